import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { pause, restart, run, step, type Move } from "../control";
import { share } from "../opening";
import { Dialog, Icon, IconButton, Select } from "../parts/controls";
import { complain, dialog, editMachine, exercising, flatOut, running, speed, work } from "../state";
import { keep, recall } from "../storage";
import { Earlier } from "./earlier";
import { CoreChoices, MachineDialog } from "./machine";
import { startTour } from "./tour";

const speeds = [
  [0, "Speeding up"],
  [1, "1 cycle/s"],
  [3, "3 cycles/s"],
  [10, "10 cycles/s"],
  [100, "100 cycles/s"],
  [1e4, "10,000/s"],
  [1e6, "1,000,000/s"],
  [flatOut, "Flat out"],
] as const;

/** The keys are the terminal debugger's. */
const moves: { until: Move["until"]; on: string; back: string; what: string }[] = [
  { until: "cycle", on: ".", back: ",", what: "One cycle" },
  { until: "word", on: "s", back: "S", what: "One instruction" },
  { until: "break", on: "c", back: "C", what: "To a breakpoint or a watch, flat out" },
  { until: "loop", on: "o", back: "O", what: "Out of the present loop" },
];

function toggle(): void {
  (running.value ? pause : run)();
}

let lastKey = 0;

function onKey(event: KeyboardEvent): void {
  const [target, chord] = [event.target as HTMLElement, event.ctrlKey || event.metaKey];
  if (target.closest("dialog")) return;
  if (chord && event.key === "Enter") {
    event.preventDefault(); // The editor leaves alone what has been handled.
    toggle();
  } else if (event.key === "Escape" && running.value) pause();
  if (chord || event.altKey || target.closest("input, textarea, select, [contenteditable]")) return;
  if (event.repeat && event.timeStamp - lastKey < 80) return; // Lest steps pile up, and go on after the key is let go.
  lastKey = event.timeStamp;
  const move = moves.find(({ on, back }) => event.key === on || event.key === back);
  if (move) step({ until: move.until, backward: event.key === move.back });
  else if (event.key === "0") restart();
}

function Help({ onClose }: { onClose: () => void }): JSX.Element {
  const keys = [
    [["Ctrl Enter"], "Run or pause, from anywhere"],
    ...moves.map(({ on, back, what }) => [[on, back], `${what}: forward, back`] as const),
    [["0"], "Start again"],
    [["F9"], "Set or clear a breakpoint at the cursor"],
  ] as const;
  return (
    <Dialog title="Help" onClose={onClose}>
      <p>
        This is a real processor for Brainfuck, simulated cycle by cycle in your browser from the description that also gives its
        Verilog. Nothing that you type leaves this page.
      </p>
      <p>
        Click beside a line to set a breakpoint, and on a cell of the tape to watch it. Point at an instruction to see what it
        does. Drag the edge of a pane to resize it.
      </p>
      <dl class="keys">
        {keys.map(([names, what]) => (
          <>
            <dt>
              {names.map((name) => (
                <kbd>{name}</kbd>
              ))}
            </dt>
            <dd>{what}</dd>
          </>
        ))}
      </dl>
      <p class="aside">
        <a href="licences.txt">Licences</a>
      </p>
    </Dialog>
  );
}

function setTheme(theme: string | null): void {
  if (theme) keep("theme", (document.documentElement.style.colorScheme = theme));
}

function switchTheme(): void {
  const chosen = document.documentElement.style.colorScheme;
  setTheme((chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches) ? "light" : "dark");
}

setTheme(recall("theme"));

const dialogs = { machine: MachineDialog, help: Help, earlier: Earlier };

export function Toolbar(): JSX.Element {
  const Open = dialog.value && dialogs[dialog.value];
  useEffect(() => {
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, []);
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" />
        bfcpu
      </h1>
      <div class="transport" role="group" aria-label="Motion">
        <button class="primary" title="Ctrl Enter" onClick={toggle}>
          <Icon name={running.value ? "pause" : "run"} />
          {running.value ? "Pause" : "Run"}
        </button>
        <IconButton icon="restart" label="Start again" keys="0" onClick={restart} />
        <span class="steps">
          <IconButton
            icon="rewind"
            label="Back to a breakpoint"
            keys="C"
            onClick={() => step({ until: "break", backward: true })}
          />
          <IconButton
            icon="backWord"
            label="Back an instruction"
            keys="S"
            onClick={() => step({ until: "word", backward: true })}
          />
          <IconButton icon="back" label="Back a cycle" keys="," onClick={() => step({ until: "cycle", backward: true })} />
          <IconButton icon="on" label="Step a cycle" keys="." onClick={() => step({ until: "cycle" })} />
          <IconButton icon="onWord" label="Step an instruction" keys="s" onClick={() => step({ until: "word" })} />
        </span>
        <Select bare label="Speed" value={speed.value} options={speeds} onChange={(value) => (speed.value = value)} />
      </div>
      <div class="machine" role="group" aria-label="Machine">
        <CoreChoices machine={work.value.machine} onChange={editMachine} />
        <IconButton icon="machine" label="More of the machine" onClick={() => (dialog.value = "machine")} />
      </div>
      <div class="extras">
        <button class="quiet" onClick={() => void share().catch(complain)}>
          Share
        </button>
        <button class="quiet" onClick={startTour}>
          Tour
        </button>
        <button class="quiet" aria-expanded={exercising.value} onClick={() => (exercising.value = !exercising.value)}>
          Exercises
        </button>
        <IconButton icon="theme" label="Light or dark" onClick={switchTheme} />
        <IconButton icon="help" label="Help" onClick={() => (dialog.value = "help")} />
      </div>
      {Open && <Open onClose={() => (dialog.value = null)} />}
    </header>
  );
}
