import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { pointsAt } from "../parts/hint";
import { frame, listing, pointed, show } from "../state";
import { counted, grouped, percent, sentence } from "../text";

/** The textbook's words for two columns of 'bfcpu profile'. */
const causes: Record<string, string> = { guess: "mispredict", pause: "fill, multi-cycle" };

function Meter({ part, whole, kind }: { part: number; whole: number; kind: string }): JSX.Element {
  return (
    <td class="meter">
      <span class={kind} style={{ width: percent(part, whole) }} />
    </td>
  );
}

/** A row that begins with an instruction and its commands, and points at them in the source. */
function InstructionRow({ pc, text, children }: { pc: number; text: string; children: ComponentChildren }): JSX.Element {
  return (
    <tr onMouseEnter={() => (pointed.value = { words: [pc], in: "source" })}>
      <td>
        <button
          class="link"
          onMouseEnter={pointsAt(pc).onMouseEnter}
          onClick={() => (pointed.value = { words: [pc], in: "source", reveal: true })}
        >
          <span class="aside">{pc}</span> {listing.value.words[pc]}
        </button>
      </td>
      <td class="code aside roomy">{text}</td>
      {children}
    </tr>
  );
}

export function Cycles(): JSX.Element {
  useEffect(() => {
    show({ heat: true });
    return () => show({ heat: false });
  }, []);
  const { uses = [], heat = [], runCycles = 0, measures, skippedCycles } = frame.value ?? {};
  const { figures = [], branches = [] } = measures ?? {};
  return (
    <div class="sheet" tabIndex={0} role="group" aria-label="Where the cycles went">
      <table>
        <caption>
          {counted(runCycles, "run cycle")}{" "}
          <span class="aside">They leave out the first fetch, the present cycle and the UART.</span>
        </caption>
        <tbody>
          {uses.map(({ name, meaning, cycles, share }) => (
            <tr>
              <th scope="row">{causes[name] ?? name}</th>
              <td class="figure">{grouped(cycles)}</td>
              <td class="figure aside">{share}</td>
              <Meter part={share === "-" ? 0 : cycles} whole={runCycles} kind={name} />
              <td class="aside roomy">{sentence(meaning)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <table>
        <caption>Measures</caption>
        <tbody>
          {figures.map(({ name, value, meaning }) => (
            <tr>
              <th scope="row">{name}</th>
              <td class="figure">{/^\d+$/.test(value) ? grouped(Number(value)) : value}</td>
              <td class="aside roomy">{sentence(meaning)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {branches.length > 0 && (
        <table onMouseLeave={() => (pointed.value = { words: [] })}>
          <caption>
            Branches <span class="aside">The most mispredicted come first.</span>
          </caption>
          <thead>
            <tr>
              <th>Instruction</th>
              <th class="roomy">Source</th>
              <th class="figure">Runs</th>
              <th class="figure">Mispredicts</th>
              <th class="figure">Accuracy</th>
            </tr>
          </thead>
          <tbody>
            {branches.map(({ pc, text, runs, mispredicts, accuracy }) => (
              <InstructionRow pc={pc} text={text}>
                <td class="figure">{grouped(runs)}</td>
                <td class="figure">{grouped(mispredicts)}</td>
                <td class="figure">{accuracy}</td>
              </InstructionRow>
            ))}
          </tbody>
        </table>
      )}
      <table onMouseLeave={() => (pointed.value = { words: [] })}>
        <caption>
          Hottest instructions <span class="aside">The source is shaded by the same counts.</span>
        </caption>
        <thead>
          <tr>
            <th>Instruction</th>
            <th class="roomy">Source</th>
            <th class="figure">Run cycles</th>
            <th class="figure" colSpan={2}>
              Share
            </th>
          </tr>
        </thead>
        <tbody>
          {heat.slice(0, 12).map(({ pc, cycles, text }) => (
            <InstructionRow pc={pc} text={text}>
              <td class="figure">{grouped(cycles)}</td>
              <Meter part={cycles} whole={heat[0]?.cycles ?? 1} kind="hot" />
              <td class="figure aside">{percent(cycles, runCycles)}</td>
            </InstructionRow>
          ))}
        </tbody>
      </table>
      {heat.length === 0 && (
        <p class="aside">
          {skippedCycles
            ? `${grouped(skippedCycles)} cycles were fast-forwarded. To count by instruction, turn Fast-forward off and start again.`
            : "No instruction has retired yet. Run the program, or take some steps."}
        </p>
      )}
    </div>
  );
}
