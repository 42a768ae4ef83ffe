import type { ComponentType, JSX } from "preact";
import { Board } from "./panes/board";
import { Compare } from "./panes/compare";
import { Cycles } from "./panes/cycles";
import { Datapath } from "./panes/datapath";
import { Download } from "./panes/download";
import { Exercises } from "./panes/exercises";
import { Signals } from "./panes/signals";
import { Source } from "./panes/source";
import { Notice, Status } from "./panes/status";
import { Streams } from "./panes/streams";
import { StageTable } from "./panes/table";
import { Tape } from "./panes/tape";
import { Toolbar } from "./panes/toolbar";
import { Tour } from "./panes/tour";
import { Words } from "./panes/words";
import { Hint } from "./parts/hint";
import { tab } from "./state";

function Pipeline(): JSX.Element {
  return (
    <>
      <Datapath />
      <StageTable />
    </>
  );
}

const tabs: Record<string, ComponentType> = { Pipeline, Cycles, Compare, Signals, Board, Download };

function Tabs(): JSX.Element {
  const names = Object.keys(tabs);
  const Panel = tabs[tab.value] ?? Pipeline;
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = names.indexOf(tab.value);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    tab.value = names.at(to % names.length) ?? tab.value;
    document.getElementById(`tab-${tab.value}`)?.focus();
  };
  return (
    <section class="pane views" aria-label="Processor">
      <div role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {names.map((name) => (
          <button
            role="tab"
            id={`tab-${name}`}
            aria-controls="panel"
            aria-selected={name === tab.value}
            tabIndex={name === tab.value ? 0 : -1}
            onClick={() => (tab.value = name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div role="tabpanel" id="panel" aria-labelledby={`tab-${tab.value}`}>
        <Panel />
      </div>
    </section>
  );
}

export function App(): JSX.Element {
  return (
    <>
      <Toolbar />
      <Notice />
      <Tour />
      <main>
        <Source />
        <Words />
        <Streams />
        <Exercises />
        <Tabs />
        <Tape />
      </main>
      <Status />
      <Hint />
    </>
  );
}
