import type { JSX } from "preact";
import { run, step } from "../control";
import { Check, Entry, IconButton } from "../parts/controls";
import { dialog, editMachine, fastForward, following, frame, listing, notice, pace, running, work } from "../state";
import { grouped, sentence } from "../text";

/** Run cycles after which a run is worth the optimiser. */
const longRun = 2e6;

function optimise(): void {
  editMachine({ level: 2 });
  run(-Infinity); // It had gathered speed already.
}

export function Status(): JSX.Element {
  const [now, { problem }] = [frame.value, listing.value];
  const rate = pace.value.toLocaleString("en", { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 2 });
  const blur = running.value && !following.value && now?.stop === "arrived";
  const message = blur
    ? `running${pace.value ? ` at ${rate} cycles a second` : ""}`
    : (problem?.message ?? now?.message ?? "starting");
  const bad = problem !== undefined || now?.stop === "faulted";
  return (
    <footer>
      <p role="status" aria-live={running.value ? "off" : "polite"} class={bad ? "bad" : ""}>
        {sentence(now?.fastForwardNote ? `${message}; ${now.fastForwardNote}` : message)}
      </p>
      {now?.stop === "faulted" && <button onClick={() => (dialog.value = "machine")}>Change the machine…</button>}
      {now && now.runCycles > longRun && work.value.machine.level < 2 && (
        <span class="offer">
          {!fastForward.value && <span class="roomy">This is a long run, and -O2 often needs far fewer cycles.</span>}
          <button onClick={optimise}>Run it at -O2</button>
        </span>
      )}
      {now && (
        <dl>
          {(now.stop === "halted" || now.stop === "faulted") && (
            <>
              <dt title="The cycles after the first fetch and before the last instruction stops the core, less the waits for the UART">
                Run cycles
              </dt>
              <dd id="run-cycles">{grouped(now.runCycles)}</dd>
            </>
          )}
          <dt title="The program's first cycle is 1">Cycle</dt>
          <dd id="cycle">{grouped(now.cycle)}</dd>
          <dt class="roomy" title="With start-up, as the command and a waveform dump count cycles">
            Since reset
          </dt>
          <dd class="roomy" id="since-reset">
            {grouped(now.sinceReset)}
          </dd>
        </dl>
      )}
      <span title="Flat out, on the way to a cycle and in Compare, the instruction-level model runs the stretches between input and output. The counts stay the same.">
        <Check label="Fast-forward" value={fastForward.value} onChange={(on) => (fastForward.value = on)} />
      </span>
      <Entry number label="Go to cycle" onEnter={(text) => step({ until: "at", count: Number(text) })} />
    </footer>
  );
}

export function Notice(): JSX.Element | null {
  if (!notice.value) return null;
  const { text, bad, link, action } = notice.value;
  return (
    <aside class={bad ? "notice bad" : "notice"} aria-label="Notice">
      <p role="alert">{text}</p>
      {link && <input readOnly aria-label="Link" value={link} onFocus={(event) => event.currentTarget.select()} />}
      {action && <button onClick={action.take}>{action.label}</button>}
      <IconButton icon="close" label="Dismiss" onClick={() => (notice.value = null)} />
    </aside>
  );
}
