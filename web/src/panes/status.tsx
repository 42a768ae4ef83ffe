import type { JSX } from "preact";
import { step } from "../control";
import { Entry, IconButton } from "../parts/controls";
import { following, frame, listing, notice, pace, running } from "../state";
import { grouped, sentence } from "../text";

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
        {sentence(message)}
      </p>
      {now && (
        <dl>
          <dt title="Cycles spent executing: not clearing the tape, linking the program or waiting on the UART">Run cycles</dt>
          <dd id="run-cycles">{grouped(now.runCycles)}</dd>
          <dt title="Cycles since reset">Cycle</dt>
          <dd id="cycle">{grouped(now.cycle)}</dd>
        </dl>
      )}
      <Entry number label="Go to cycle" onEnter={(text) => step({ until: "at", count: Number(text) })} />
    </footer>
  );
}

export function Notice(): JSX.Element | null {
  if (!notice.value) return null;
  const { text, bad, link } = notice.value;
  return (
    <aside class={bad ? "notice bad" : "notice"} aria-label="Notice">
      <p role="alert">{text}</p>
      {link && <input readOnly aria-label="Link" value={link} onFocus={(event) => event.currentTarget.select()} />}
      <IconButton icon="close" label="Dismiss" onClick={() => (notice.value = null)} />
    </aside>
  );
}
