// Moves the run on screen. The page asks the worker for one short slice at a
// time, so a pause needs no answer and a flood of output cannot pile up.
import { batch, effect, untracked } from "@preact/signals";
import type { Frame, Request } from "./api";
import { lab, type Lab } from "./lab";
import {
  breakpoints,
  complain,
  fastForward,
  flatOut,
  following,
  hashes,
  frame,
  interactive,
  listing,
  output,
  pace,
  running,
  show,
  speed,
  view,
  watches,
  work,
} from "./state";
import { fromBase64 } from "./text";
import { Transcript } from "./transcript";

/** Above this many cycles a second, the table and the waveform would be a blur, and wait for a pause. */
const legibleSpeed = 2000;
/** No speed below flat out asks for more cycles than this at once. */
const pacedCycles = 2e5;
const typingPause = 120;
/** An endless flood would otherwise take all memory. */
const mostOutputMiB = 128;

/** The part of a request that says where to go. */
export type Move = Omit<Request, "breakpoints" | "watches" | "view">;

type Task = (wanted: () => boolean) => Promise<unknown>;

let era = 0;
let queue = Promise.resolve();
let loadedIn: Lab | undefined;
let latest: { frame: Frame | null; output: Transcript } = { frame: null, output: output.peek() };
let drawing = 0;
let typedAhead: { text: string; ended: boolean }[] = [];
let afterInput: () => void = run;

/** What has been typed to this run. */
export let keyboard = { typed: [] as string[], ended: false };

/** Tasks take turns, and each finds the work loaded. An interruption drops them all. */
function enqueue(task: Task): void {
  const mine = era;
  const wanted = (): boolean => mine === era;
  queue = queue
    .then(async () => {
      if (wanted()) await load();
      if (wanted() && !listing.value.problem) await task(wanted);
    })
    .catch(complain)
    .finally(() => {
      if (wanted() && (listing.value.problem || loadedIn?.ended)) running.value = false;
    });
}

function interrupt(): void {
  era++;
  running.value = false;
}

async function load(): Promise<void> {
  if (loadedIn === lab()) return;
  const of = work.value;
  loadedIn = lab();
  listing.value = { ...(await loadedIn.call("load", of)), of };
  cancelAnimationFrame(drawing);
  keyboard = { typed: [], ended: false };
  typedAhead = [];
  interactive.value = false;
  latest = { frame: null, output: new Transcript() };
  if (listing.value.problem) draw();
}

function draw(): void {
  cancelAnimationFrame(drawing);
  batch(() => {
    frame.value = latest.frame;
    output.value = latest.output;
    latest.output.show(latest.frame?.outputBytes ?? 0);
  });
}

async function ask(move: Move, blurred = false): Promise<Frame> {
  const cells = work.value.machine.tape;
  const next = await lab().call("go", {
    ...move,
    fastForward: fastForward.value && (move.until !== "run" || (move.count ?? 0) > pacedCycles),
    breakpoints: breakpoints.value,
    hashes: hashes.value,
    watches: watches.value.filter((cell) => cell < cells),
    view: blurred ? { ...view.value, tableColumns: 0, waveCycles: 0 } : view.value,
  });
  latest.frame = next;
  latest.output.append(fromBase64(next.output ?? ""));
  if (next.output && latest.output.length > mostOutputMiB << 20 && running.value) {
    complain(new Error(`the output has passed ${mostOutputMiB} MiB, which is all that the page keeps; 'bfcpu run' has no limit`));
    pause();
  }
  cancelAnimationFrame(drawing);
  drawing = requestAnimationFrame(draw);
  return next;
}

/** Makes a move, however many slices it takes. */
async function complete(move: Move, wanted: () => boolean): Promise<Frame> {
  let now = await ask(move);
  const [wasRunning, began] = [running.value, performance.now()];
  while (now.stop === "busy" && wanted()) {
    if (performance.now() - began > 400) running.value = true; // So that it can be paused.
    now = await ask({ until: "resume" });
  }
  if (wanted()) running.value = wasRunning;
  draw();
  if (now.stop === "starved" && wanted()) await answer();
  return now;
}

function look(): void {
  enqueue((wanted) => complete({ until: "here" }, wanted));
}

function follow(): void {
  following.value = true;
  show({ tapeFirst: null });
}

export function step(move: Move): void {
  if (running.value) interrupt();
  follow();
  // A step of one cycle has been taken by the time that the program waits.
  afterInput = move.until === "cycle" ? look : () => step(move);
  enqueue((wanted) => complete(move, wanted));
}

/** Steps until the processor shows something, if it does so soon. */
export function seek(found: (now: Frame) => boolean): void {
  enqueue(async (wanted) => {
    let now = await complete({ until: "here" }, wanted);
    for (let left = 300; left > 0 && wanted() && !found(now) && now.stop !== "halted"; left--) {
      now = await ask({ until: "run", count: 1 }, true);
    }
    follow();
    await complete({ until: "here" }, wanted);
  });
}

let gauged = { cycle: 0, at: 0 };

/** Works out the pace, twice a second. */
function gauge(cycle: number): void {
  const at = performance.now();
  if (gauged.at && at - gauged.at < 500) return;
  if (gauged.at) pace.value = (1000 * (cycle - gauged.cycle)) / (at - gauged.at);
  gauged = { cycle, at };
}

/** The speed gathers from `began`, which input does not put back. */
export function run(began = performance.now()): void {
  interrupt();
  if (latest.frame?.stop === "halted" || latest.frame?.stop === "faulted") loadedIn = undefined;
  running.value = true;
  follow();
  afterInput = () => run(began);
  gauged.at = pace.value = 0;
  enqueue(async (wanted) => {
    for (let owed = 1, then = performance.now(); wanted();) {
      // Gathering speed, it reaches 10 cycles a second in two seconds, and flat out in five.
      const rate = speed.value || Math.min(flatOut, 3 * 2 ** (((performance.now() - began) / 1000) ** 3 / 4.5));
      if (owed < 1) await new Promise((wake) => setTimeout(wake, 15));
      else {
        following.value = rate <= legibleSpeed;
        const now = await ask({ until: "run", count: Math.floor(owed) }, rate > legibleSpeed);
        if (rate > legibleSpeed) gauge(now.cycle);
        if (now.stop !== "arrived" && now.stop !== "busy") break;
        owed %= 1;
      }
      owed += (rate * Math.min(performance.now() - then, 100)) / 1000;
      then = performance.now();
    }
    if (wanted()) pause();
  });
}

export function pause(): void {
  interrupt();
  following.value = true;
  look();
}

export function restart(): void {
  loadedIn = undefined;
  follow();
  pause();
}

/** Gives the program a line when it next waits, which may be now. */
export function type(text: string, ended: boolean): void {
  typedAhead.push({ text, ended });
  if (ended) interactive.value = false;
  lookIfIdle();
}

async function answer(): Promise<void> {
  interactive.value = !typedAhead.some(({ ended }) => ended);
  const line = typedAhead.shift();
  if (!line) return;
  keyboard = { typed: [...keyboard.typed, line.text], ended: line.ended };
  const mine = era;
  await ask({ until: "here", typed: line.text, ended: line.ended });
  if (mine === era) afterInput();
}

/** Keeps the run in step with the work and the view. */
export function startControl(): void {
  let pending = 0;
  work.subscribe(() => {
    interrupt();
    loadedIn = undefined;
    following.value = false;
    clearTimeout(pending);
    pending = window.setTimeout(lookIfIdle, typingPause);
  });
  effect(() => {
    if (view.value.tapeCells > 0) untracked(lookIfIdle);
  });
}

function lookIfIdle(): void {
  if (!running.value) look();
}
