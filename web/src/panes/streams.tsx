import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { type } from "../control";
import { openInput } from "../opening";
import { Console, Prompt } from "../parts/console";
import { Check, FilePicker, IconButton } from "../parts/controls";
import { Splitter } from "../parts/splitter";
import { complain, edit, frame, interactive, output, work } from "../state";
import { counted, download, grouped } from "../text";

const enlarged = signal(false);
const starved = computed(() => frame.value?.stop === "starved");
const ended = computed(() => frame.value?.stop === "halted" || frame.value?.stop === "faulted");
const written = computed(() => counted(frame.value?.outputBytes ?? 0, "byte"));
const read = computed(() => `${grouped(frame.value?.bytesRead ?? 0)} read`);

function saveOutput(): void {
  download("output.txt", output.value.shown.value, "application/octet-stream");
}

function onKey(text: string): void {
  if (interactive.value) type(text, false);
}

export function Streams(): JSX.Element {
  const { input, inputFile, ask } = work.value;
  return (
    <>
      <div class={enlarged.value ? "pane output enlarged" : "pane output"}>
        <div class="bar">
          <h2>Output</h2>
          <span class="aside">{written}</span>
          <IconButton icon="save" label="Save all output" onClick={saveOutput} />
          <IconButton
            icon={enlarged.value ? "shrink" : "enlarge"}
            label={enlarged.value ? "Shrink" : "Enlarge"}
            onClick={() => (enlarged.value = !enlarged.value)}
          />
        </div>
        <Console label="Output" transcript={output} onKey={onKey} />
        {interactive.value && !ended.value && <Prompt waiting={starved.value} onInput={type} />}
        <Splitter pane="output" edge="top" />
      </div>
      <div class="pane input">
        <div class="bar">
          <h2>Input</h2>
          <span class="aside">{read}</span>
          <FilePicker label="File…" onFile={(file) => void openInput(file).catch(complain)} />
        </div>
        <textarea
          aria-label="Input"
          placeholder="What the program reads first"
          spellcheck={false}
          autocapitalize="off"
          value={input}
          onInput={(event) => edit({ input: event.currentTarget.value })}
        />
        {inputFile && (
          <p class="attached">
            <span title={inputFile.name}>Then {inputFile.name}</span>
            <IconButton icon="close" label="Remove the file" onClick={() => edit({ inputFile: undefined })} />
          </p>
        )}
        <Check label="Then ask me for more" value={ask} onChange={(value) => edit({ ask: value })} />
      </div>
    </>
  );
}
