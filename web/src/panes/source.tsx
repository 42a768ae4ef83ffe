import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { inDialect } from "../dialects";
import { mountEditor } from "../editor";
import { example, open, openFile } from "../opening";
import { Check, FilePicker, Select } from "../parts/controls";
import { Splitter } from "../parts/splitter";
import { catalogue, complain, dialog, editMachine, hashes, inStep, listing, work } from "../state";
import { unstored } from "../storage";
import { counted, sentence } from "../text";
import { DialectChoice } from "./machine";

/** Why the program does not assemble, if it does not. */
export function Problem(): JSX.Element | null {
  const { problem } = listing.value;
  return problem ? <p class={inStep.value ? "problem" : "problem stale"}>{sentence(problem.message)}</p> : null;
}

function Misread(): JSX.Element | null {
  const { misread, problem } = listing.value;
  if (!misread) return null;
  const { dialect, commands, found } = misread;
  return (
    <div class="offer" role="alert">
      <p>
        {!problem && `This dialect finds ${found ? `only ${counted(found, "command")}` : "no commands"} here. `}
        The {dialect} dialect finds {counted(commands, "command")}.
      </p>
      <button onClick={() => editMachine(inDialect(dialect, work.value.machine))}>Use the {dialect} dialect</button>
    </div>
  );
}

export function Source(): JSX.Element {
  const editor = useRef<HTMLDivElement>(null);
  useEffect(() => mountEditor(editor.current as HTMLElement), []);
  const { examples } = catalogue.value;
  const { source, machine } = work.value;
  const shown = examples.find((each) => each.source === source)?.name ?? "Examples";
  const choose = (name: string): void => void open(example(name, work.value), { builtIn: true });
  return (
    <div class="pane source">
      <div class="bar">
        <h2>Source</h2>
        <Select bare label="Example" value={shown} options={examples.map(({ name }) => name)} onChange={choose} />
        <FilePicker label="Open…" onFile={(file) => void openFile(file).catch(complain)} />
        <button class="quiet" onClick={() => (dialog.value = "earlier")}>
          Earlier…
        </button>
      </div>
      <div ref={editor} class="editor" />
      <Problem />
      <Misread />
      {unstored.value.length > 0 && (
        <p class="problem" role="alert">
          This browser will not store your work. Save it under Download, or delete some under Earlier.
        </p>
      )}
      <div class="foot">
        <DialectChoice />
        {!machine.p2 && !machine.hashComments && (
          <Check label="# is a breakpoint" value={hashes.value} onChange={(value) => (hashes.value = value)} />
        )}
      </div>
      <Splitter pane="source" edge="right" />
    </div>
  );
}
