import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { keyboard } from "../control";
import { dialectOf } from "../dialects";
import { lab, Lab } from "../lab";
import { complain, fastForward, frame, listing, work } from "../state";
import { download, fromBase64, grouped, percent } from "../text";
import { Problem } from "./source";

const recording = signal<{ lab: Lab; done: string } | null>(null);

async function saveVerilog(): Promise<void> {
  download("bfcpu.v", await lab().call("verilog", work.value), "text/plain");
}

/** The dump comes from a second run, up to the present cycle, so it may take as long as the first. */
async function saveDump(cycle: number): Promise<void> {
  const own = new Lab();
  recording.value = { lab: own, done: "0%" };
  try {
    const zip = await own.call(
      "dump",
      { work: work.value, ...keyboard, cycle, fastForward: fastForward.value },
      (at) => (recording.value = { lab: own, done: percent(Math.min(at, cycle), cycle) }),
    );
    download("waveform.zip", fromBase64(zip), "application/zip");
  } finally {
    own.close();
    recording.value = null;
  }
}

export function Download(): JSX.Element {
  const { cycle = 0, sinceReset = 0 } = frame.value ?? {};
  const { machine } = work.value;
  const name = `program${machine.p2 ? ".p2" : dialectOf(machine)?.extension || ".b"}`;
  const refused = listing.value.problem !== undefined;
  return (
    <div class="sheet files">
      <Problem />
      <h3>Verilog</h3>
      <p>The processor on this page, with this program in its ROM, as one Verilog-2005 file.</p>
      <button disabled={refused} onClick={() => void saveVerilog().catch(complain)}>
        Save bfcpu.v
      </button>
      <h3>Waveform</h3>
      <p>
        Every signal for 1,000 cycles on each side of cycle {grouped(cycle)}. The dump counts from reset, so there it is cycle{" "}
        {grouped(sinceReset)}. Unzip it, and in that folder run <code>gtkwave run.gtkw</code>.
      </p>
      <button
        disabled={refused && !recording.value}
        onClick={() => (recording.value ? recording.value.lab.close() : void saveDump(sinceReset).catch(complain))}
      >
        {recording.value ? `Stop at ${recording.value.done}` : "Save waveform.zip"}
      </button>
      <h3>Source</h3>
      <p>The text in the editor.</p>
      <button onClick={() => download(name, work.value.source, "text/plain")}>Save {name}</button>
    </div>
  );
}
