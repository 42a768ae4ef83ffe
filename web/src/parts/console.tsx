import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { complain, running } from "../state";
import type { Screen } from "../terminal";
import type { Transcript } from "../transcript";

interface ConsoleProps {
  label: string;
  transcript: { readonly value: Transcript };
  /** Takes each key that is pressed in the terminal. It must not change. */
  onKey: (text: string) => void;
}

/** A program's output in a terminal, and the same text as a region that a screen reader can read. */
export function Console({ label, transcript, onKey }: ConsoleProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const [screen, setScreen] = useState<Screen>();
  // The terminal is large, so it is no part of the first load.
  const needed = useComputed(() => running.value || transcript.value.shown.value.length > 0).value || screen !== undefined;
  useEffect(() => {
    if (!needed || screen) return;
    let wanted = true;
    import("../terminal").then(
      (loaded) => wanted && setScreen(new loaded.Screen(box.current as HTMLElement, transcript, onKey)),
      () => complain(new Error("the terminal could not be fetched; check the connection, and reload the page")),
    );
    return () => (wanted = false);
  }, [needed]);
  useEffect(() => screen?.close, [screen]);
  return (
    <div class={screen?.draws.value ? "console draws" : "console"}>
      <pre role="region" aria-label={label}>
        {screen?.text}
      </pre>
      <div ref={box} class="screen" />
    </div>
  );
}

/** Asks for a line. As at a terminal, Ctrl-D sends what there is with no newline, or else ends the input. */
export function Prompt({ waiting, onInput }: { waiting: boolean; onInput: (text: string, ended: boolean) => void }): JSX.Element {
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (waiting && !document.activeElement?.closest(".console")) box.current?.focus();
  }, [waiting]);
  const send = (event: Event, newline: string, ended: boolean): void => {
    event.preventDefault();
    const input = box.current as HTMLInputElement;
    onInput(input.value + newline, ended);
    input.value = "";
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey && event.key === "d") send(event, "", !box.current?.value);
  };
  return (
    <form class={waiting ? "prompt waiting" : "prompt"} onSubmit={(event) => send(event, "\n", false)}>
      <input
        ref={box}
        aria-label="Line for the program"
        placeholder="Type a line"
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
        onKeyDown={onKeyDown}
      />
      <button>Send</button>
      <button type="button" onClick={(event) => send(event, "", true)}>
        End input
      </button>
    </form>
  );
}
