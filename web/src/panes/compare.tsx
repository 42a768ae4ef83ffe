import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import type { Calls, Machine, Measurement, Place, Work } from "../api";
import { Closed, lab as sharedLab, Lab } from "../lab";
import { Select } from "../parts/controls";
import { catalogue, fastForward, listing, work } from "../state";
import { counted, duration, grouped, sentence } from "../text";
import { CoreChoices } from "./machine";
import { Problem } from "./source";

interface Side {
  changes: Partial<Machine>;
  result?: Measurement;
  place?: Place;
  error?: string;
}

const sides = [
  signal<Side>({ changes: { cpu: "scalar", guess: "" } }),
  signal<Side>({ changes: { cpu: "wide", guess: "", forwarding: undefined } }),
] as const;
const board = signal("ulx3s-25f");
const labs = signal<Lab[]>([]);

function stop(): void {
  for (const lab of labs.value) lab.close();
  labs.value = [];
}

function forget(): void {
  stop();
  for (const side of sides) side.value = { changes: side.value.changes };
}

work.subscribe(forget);

function workOf({ changes }: Side): Work {
  return { ...work.value, machine: { ...work.value.machine, ...changes } };
}

/** Finds each machine's clock on the board. If a machine cannot be made, its run says why. */
function fit(): void {
  for (const side of sides) {
    const request = (): Calls["fit"]["args"] => ({ work: workOf(side.value), board: board.value });
    const asked = request();
    side.value = { ...side.value, place: undefined };
    const note = (place: Place): void => {
      if (JSON.stringify(request()) === JSON.stringify(asked)) side.value = { ...side.value, place };
    };
    sharedLab()
      .call("fit", asked)
      .then(note, () => undefined);
  }
}

/** Each machine gets a worker, so they run at the same time. */
function compare(): void {
  forget();
  fit();
  labs.value = sides.map((side) => {
    const [lab, { changes }] = [new Lab(), side.value];
    const note = (result: Measurement): void => void (side.value = { ...side.value, result });
    lab
      .call("measure", { work: workOf(side.value), fastForward: fastForward.value }, note)
      .then(note, (error: unknown) => {
        if (!(error instanceof Closed)) side.value = { changes, error: (error as Error).message };
      })
      .finally(() => {
        lab.close();
        labs.value = labs.value.filter((other) => other !== lab);
      });
    return lab;
  });
}

function seconds({ result, place }: Side): number | undefined {
  return result && place?.mhz ? result.runCycles / place.mhz / 1e6 : undefined;
}

function Verdict(): JSX.Element {
  const [a, b] = sides.map((side) => side.value.result);
  if (labs.value.length > 0) return <>Both get the same input, and then its end.</>;
  if (!a || !b) return <>Choose two machines. Both get this program and its input, and then the end of input.</>;
  if (a.status === "running" || b.status === "running") return <>Stopped before the end, so the output was not compared.</>;
  if (a.outputHash !== b.outputHash || a.status !== b.status)
    return <strong class="bad">The output or the ending differs, which is a bug in bfcpu.</strong>;
  const [timeA, timeB] = sides.map((side) => seconds(side.value));
  const [ratio, measure] = timeA && timeB ? [timeA / timeB, `on ${board.value}`] : [a.runCycles / b.runCycles, "by cycles"];
  const speed =
    ratio === 1 ? "They are equally fast" : `${ratio > 1 ? "B" : "A"} is ${Math.max(ratio, 1 / ratio).toFixed(2)} times as fast`;
  return (
    <>
      <strong class="good">The output agrees.</strong> {speed} {measure}.
    </>
  );
}

export function Compare(): JSX.Element {
  const busy = labs.value.length > 0;
  const badSource = listing.value.problem?.at !== undefined; // Any other problem may be one machine's alone.
  const row = (label: ComponentChildren, cell: (result: Measurement, side: Side) => ComponentChildren): JSX.Element => (
    <tr>
      <th scope="row">{label}</th>
      {sides.map(({ value: side }) => (
        <td class="figure">{side.result ? cell(side.result, side) : <span class="aside">–</span>}</td>
      ))}
    </tr>
  );
  const time = (_: Measurement, side: Side): ComponentChildren => {
    const [taken, place] = [seconds(side), side.place];
    if (!place) return "…";
    if (taken === undefined)
      return (
        <span class="aside" title={place.refusal}>
          does not fit
        </span>
      );
    return (
      <>
        <span class="aside">at {Number(place.mhz.toFixed(1))} MHz </span>
        {duration(taken)}
      </>
    );
  };
  return (
    <div class="sheet compare">
      <table>
        <thead>
          <tr>
            <td />
            {sides.map((side, i) => (
              <th scope="col">
                <fieldset class="form">
                  <legend>Machine {"AB"[i]}</legend>
                  <CoreChoices
                    machine={workOf(side.value).machine}
                    onChange={(change) => {
                      side.value = { changes: { ...side.value.changes, ...change } };
                      forget();
                    }}
                  />
                </fieldset>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {row("Instructions", ({ words }) => grouped(words))}
          {row("Run cycles", ({ runCycles }) => grouped(runCycles))}
          {row("CPI", ({ cpi }) => cpi)}
          {row("Mispredicts", ({ mispredicts }) => grouped(mispredicts))}
          {row("Stall cycles", ({ stallCycles }) => grouped(stallCycles))}
          {row(
            <Select
              label="Time on"
              value={board.value}
              options={catalogue.value.boards.map(({ name }) => name)}
              onChange={(name) => {
                board.value = name;
                fit();
              }}
            />,
            time,
          )}
          {row(
            "Ending",
            ({ status, outputBytes }) => `${status === "running" && !busy ? "stopped" : status}, ${counted(outputBytes, "byte")}`,
          )}
        </tbody>
      </table>
      <div class="actions">
        <button class="primary" disabled={badSource} onClick={busy ? stop : compare}>
          {busy ? "Stop" : "Compare"}
        </button>
        <p role="status">
          <Verdict />
        </p>
      </div>
      {badSource && <Problem />}
      {sides.map(
        ({ value: { error } }, i) =>
          error && (
            <p class="bad" role="alert">
              Machine {"AB"[i]}: {sentence(error)}
            </p>
          ),
      )}
      <p class="aside">
        The count of instructions includes the no-ops that pad bundles. A time is the run cycles at that board's clock. It leaves
        out start-up and waits on the UART.
      </p>
    </div>
  );
}
