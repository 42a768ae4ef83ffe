import { batch, computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Frame, Machine, StageWord, Work } from "../api";
import { seek } from "../control";
import { example, offerBack, open, opened, type Opening } from "../opening";
import { catalogue, exercising, notice, tab, work } from "../state";
import { keep, recall } from "../storage";

const small = "Put 2 in a cell\n++\n\nAdd 3 to the next cell that many times\n[>+++<-]\n\nWrite the result\n>.\n";

function anyWord(test: (word: StageWord) => boolean): (now: Frame) => boolean {
  return ({ stages }) => stages.some(({ words }) => words.some(test));
}

function full({ stages }: Frame): boolean {
  return stages.every(({ words }) => words.length > 0);
}

/** Each stop runs the processor until it shows what the text tells of. */
const stops: {
  title: string;
  text: string;
  example?: string;
  pane?: string;
  machine: Partial<Machine>;
  until: (now: Frame) => boolean;
}[] = [
  {
    title: "The pipeline",
    text: "At -O0 each command is one instruction. An instruction moves on one stage each cycle, so several are in the pipeline at once. Step forward and back with the arrows beside Run.",
    machine: { level: 0 },
    until: full,
  },
  {
    title: "Forwarding",
    text: "The second + needs a cell that the first has not yet written, which is a data hazard. It does not stall: the amber path forwards the new value from the stage ahead.",
    machine: { level: 0 },
    until: anyWord(({ forwarded }) => forwarded),
  },
  {
    title: "A mispredict",
    text: "Fetch cannot wait to learn which way the branch ] will go, so it predicts that the loop repeats. This time the cell is zero, so the instructions behind the branch are flushed, and leave bubbles.",
    machine: { level: 0 },
    until: anyWord(({ flushed }) => flushed),
  },
  {
    title: "The optimiser",
    text: "At -O2 the assembler sees what the loop comes to, and three instructions are left. Point at one to see its source, and try -O1 for the step between.",
    pane: ".words",
    machine: { level: 2 },
    until: full,
  },
  {
    title: "The wide core",
    text: "This is a four-issue VLIW core. It runs a bundle of up to four instructions each cycle, each on its own lane of the tape, and its branch predictor learns. Race it under Compare.",
    example: "hello",
    machine: { level: 1, cpu: "wide" },
    until: ({ stages }) => stages.filter(({ words }) => words.length > 1).length > 2,
  },
];

const at = signal(0);
const invited = signal(recall("toured") === null);

/** What the tour replaced, and gives back at its end. */
const setAside = signal<{ work: Work; how: Opening } | null>(null);
/** Opening any other work leaves the tour, but editing a stop does not. */
const touring = computed(() => setAside.value && opened.value.tour);

function visit(n: number): void {
  const [stop, { blank }] = [stops[n], catalogue.value];
  if (!stop) return;
  const [starts, before] = [!touring.value, work.value];
  const source = stop.example ? example(stop.example, blank).source : small;
  batch(() => {
    const draft = open({ ...blank, source, machine: { ...blank.machine, ...stop.machine } }, { builtIn: true, tour: true });
    if (starts) [setAside.value, notice.value] = [{ work: before, how: { draft, builtIn: !draft } }, null];
    at.value = n;
    tab.value = "Pipeline";
  });
  seek(stop.until);
  document.querySelector(stop.pane ?? ".views")?.scrollIntoView(); // On a phone it may be out of sight.
}

export function startTour(): void {
  visit(0);
}

/** A stop that has been edited stays on screen. */
function endTour(): void {
  const before = touring.value ? setAside.value : null;
  keep("toured", "yes");
  batch(() => {
    if (before && opened.value.builtIn) open(before.work, before.how);
    else if (before?.how.draft) offerBack(before.how.draft);
    setAside.value = null;
    invited.value = false;
  });
}

export function Tour(): JSX.Element | null {
  const stop = touring.value && stops[at.value];
  if (!stop && (!invited.value || exercising.value)) return null;
  const last = at.value === stops.length - 1;
  return (
    <aside class={stop ? "tour under-way" : "tour"} aria-label="Tour">
      <p aria-live="polite">
        {stop ? (
          <>
            <strong>{stop.title}.</strong> {stop.text}
          </>
        ) : (
          <>
            <strong>A real processor for Brainfuck, cycle by cycle.</strong> Press Run, or see how it works in five short steps.
          </>
        )}
      </p>
      <div class="actions">
        {stop && (
          <span class="aside">
            {at.value + 1} of {stops.length}
          </span>
        )}
        {stop && (
          <button disabled={at.value === 0} onClick={() => visit(at.value - 1)}>
            Previous
          </button>
        )}
        <button key="on" onClick={!stop ? startTour : last ? endTour : () => visit(at.value + 1)}>
          {!stop ? "Show me" : last ? "Finish" : "Next"}
        </button>
        <button key="skip" class="quiet" onClick={endTour}>
          Skip
        </button>
      </div>
    </aside>
  );
}
