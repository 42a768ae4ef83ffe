import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { frame, listing, pointed, show } from "../state";
import { grouped, percent, sentence } from "../text";

function Meter({ part, whole, kind }: { part: number; whole: number; kind: string }): JSX.Element {
  return (
    <td class="meter">
      <span class={kind} style={{ width: percent(part, whole) }} />
    </td>
  );
}

export function Cycles(): JSX.Element {
  useEffect(() => {
    show({ heat: true });
    return () => show({ heat: false });
  }, []);
  const { uses = [], heat = [], runCycles = 0 } = frame.value ?? {};
  const { words } = listing.value;
  const total = uses.reduce((sum, { cycles }) => sum + cycles, 0);
  return (
    <div class="sheet" tabIndex={0} role="group" aria-label="Where the cycles went">
      <table>
        <caption>Cycles since the first fetch</caption>
        <tbody>
          {uses.map(({ name, meaning, cycles }) => (
            <tr>
              <th scope="row">{name}</th>
              <td class="figure">{grouped(cycles)}</td>
              <td class="figure aside">{percent(cycles, total)}</td>
              <Meter part={cycles} whole={total} kind={name} />
              <td class="aside roomy">{sentence(meaning)}</td>
            </tr>
          ))}
        </tbody>
      </table>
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
            <tr onMouseEnter={() => (pointed.value = { words: [pc], in: "source" })}>
              <td>
                <button class="link" onClick={() => (pointed.value = { words: [pc], in: "source", reveal: true })}>
                  <span class="aside">{pc}</span> {words[pc]}
                </button>
              </td>
              <td class="code aside roomy">{text}</td>
              <td class="figure">{grouped(cycles)}</td>
              <Meter part={cycles} whole={heat[0]?.cycles ?? 1} kind="hot" />
              <td class="figure aside">{percent(cycles, runCycles)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {heat.length === 0 && <p class="aside">No instruction has retired yet. Run the program, or take some steps.</p>}
    </div>
  );
}
