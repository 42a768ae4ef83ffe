// The datapath, drawn from whatever stages the core says that it has.
import type { JSX } from "preact";
import type { CellValue, Frame, Stage, StageWord, TapeLane } from "../api";
import { pointsAt } from "../parts/hint";
import { useSize } from "../parts/size";
import { Splitter } from "../parts/splitter";
import { clipped, glyph, tint } from "../parts/stages";
import { frame } from "../state";
import { Predictor } from "./predictor";
import { chip, heading, lane, Layout, line, thickness, type Box } from "./floorplan";

/** A name in the middle of a box, along its longer side. */
function Block({ box, name, kind }: { box: Box; name: string; kind: string }): JSX.Element {
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  return (
    <>
      <rect class={kind} {...box} rx={5} />
      <text
        class="name faint"
        x={x}
        y={y + 4}
        text-anchor="middle"
        transform={box.height > box.width ? `rotate(-90 ${x} ${y})` : undefined}
      >
        {name}
      </text>
    </>
  );
}

function Wire({ d, kind }: { d: string; kind: string }): JSX.Element {
  return <path class={`wire ${kind}`} d={d} marker-end={`url(#to-${kind})`} />;
}

/** The tape as its RAMs side by side, each with the cell that it reads and the one that it writes. */
function Lanes({ box, lanes }: { box: Box; lanes: TapeLane[] }): JSX.Element {
  const each = box.width / lanes.length;
  const access = (at: CellValue | undefined, sign: string): string => {
    if (!at) return "";
    const whole = `[${at.cell}]${sign}${at.value}`;
    return clipped(whole.length * glyph > each ? `${sign}${at.value}` : whole, each);
  };
  return (
    <>
      <g class="lane-key" transform={`translate(${box.x - 6} ${box.y})`} text-anchor="end">
        <text class="name faint" y={12}>
          tape
        </text>
        <text class="live" y={26}>
          reads
        </text>
        <text class="written" y={40}>
          writes
        </text>
      </g>
      {lanes.map(({ read, write }, n) => (
        <g class="lane" transform={`translate(${box.x + n * each} ${box.y})`} text-anchor="middle">
          <title>
            Lane {n}
            {read && ` reads cell ${read.cell}, which holds ${read.value}.`}
            {write && ` It writes ${write.value} to cell ${write.cell}.`}
          </title>
          <rect class={read || write ? "memory busy" : "memory"} width={each - 2} height={box.height} rx={4} />
          <text class="faint" x={each / 2 - 1} y={12}>
            lane {n}
          </text>
          <text class="live" x={each / 2 - 1} y={26}>
            {access(read, ":")}
          </text>
          <text class="written" x={each / 2 - 1} y={40}>
            {access(write, "=")}
          </text>
        </g>
      ))}
    </>
  );
}

function Memories({ layout, lanes }: { layout: Layout; lanes?: TapeLane[] }): JSX.Element {
  const edge = (row: number): number =>
    layout.near - (layout.down ? 14 : 20) - (row && layout.firstRow - thickness + row * (thickness + 4));
  return (
    <>
      {layout.memories.map(({ name, first, last, row }) =>
        lanes && name === "tape" && !layout.down ? (
          <Lanes box={layout.box(first, last, edge(row) - layout.firstRow, edge(row))} lanes={lanes} />
        ) : (
          <Block box={layout.box(first, last, edge(row) - thickness, edge(row))} name={name} kind="memory" />
        ),
      )}
      {layout.stages.map(({ ports }, n) =>
        ports.map(({ memory, writes, active, carries }, i) => {
          const along = layout.within(n, 0.15 + (0.85 * i) / ports.length);
          const ends: [number, number][] = [
            [along, edge(layout.memories.find(({ name }) => name === memory)?.row ?? 0) + 1],
            [along, layout.near],
          ];
          return (
            <>
              <Wire d={layout.path(...(writes ? ends.reverse() : ends))} kind={active ? "live" : "idle"} />
              {!layout.down && (
                <text class="live" x={along + 7} y={layout.near - 6}>
                  {clipped(carries, (0.85 * layout.length) / ports.length)}
                </text>
              )}
            </>
          );
        }),
      )}
    </>
  );
}

function Card({ layout, stage, n }: { layout: Layout; stage: Stage; n: number }): JSX.Element {
  const { x, y, width, height } = layout.card(n);
  const idle = stage.words.every(({ flushed }) => flushed);
  const wires = stage.wires.map(({ name, value }) => ({ name, value: value || "–" }));
  const [first, last] = [layout.slot(n, 0), layout.slot(n, stage.slots - 1)];
  const titleWidth = 36 + stage.name.length * 7;
  return (
    <g class={tint(n, layout.stages.length)} data-stage={stage.name}>
      <title>{stage.does}</title>
      <rect class="card" x={x} y={y} width={width} height={height} rx={6} />
      <rect class="tile" x={x + 5} y={y + 6} width={15} height={15} rx={3} />
      <text x={x + 12.5} y={y + 17.5} text-anchor="middle">
        {stage.letter}
      </text>
      <text class="name" x={x + 25} y={y + 17.5}>
        {stage.name}
      </text>
      {stage.words.length === 0 ? (
        <g class="bubble">
          <rect {...first} width={last.x + last.width - first.x} height={last.y + last.height - first.y} rx={9} />
          <text
            class="faint"
            x={(first.x + last.x + last.width) / 2}
            y={(first.y + last.y + last.height) / 2 + 4}
            text-anchor="middle"
          >
            bubble
          </text>
        </g>
      ) : (
        Array.from({ length: stage.slots }, (_, slot) => <rect class="slot" {...layout.slot(n, slot)} rx={4} />)
      )}
      {layout.down ? (
        <text class="faint" x={x + width - 7} y={y + 17.5} text-anchor="end">
          {clipped(wires.map(({ name, value }) => `${name} ${value}`).join(" · "), width - titleWidth)}
        </text>
      ) : (
        wires.map(({ name, value }, i) => {
          const shown = clipped(value, width - 16 - Math.min(name.length + 1, 5) * glyph);
          return (
            <g transform={`translate(${x + 8} ${y + heading + stage.slots * chip + 12 + i * line})`}>
              <title>
                {name} is {value}
              </title>
              <text class="faint">{clipped(name, width - 18 - shown.length * glyph)}</text>
              <text class={idle ? "faint" : ""} x={width - 16} text-anchor="end">
                {shown}
              </text>
            </g>
          );
        })
      )}
    </g>
  );
}

function Word({ layout, word, n }: { layout: Layout; word: StageWord; n: number }): JSX.Element {
  const { x, y, width, height } = layout.slot(n, word.slot);
  // With one slot the stage's wires show the value. With more, each instruction must show its own.
  const value = (layout.stages[n]?.slots ?? 1) > 1 ? clipped(word.value, width / 2) : "";
  const room = width - 7 - (value ? value.length * glyph + 4 : 0);
  const address = width > 100 && (String(word.pc).length + 1 + word.text.length) * glyph < room ? `${word.pc} ` : "";
  return (
    <g
      class={`word ${word.flushed ? "flushed" : tint(n, layout.stages.length)}`}
      style={{ transform: `translate(${x}px, ${y}px)` }}
      {...pointsAt(word.pc, word.note)}
    >
      <rect class={word.forwarded ? "tile forwarded" : word.held ? "tile held" : "tile"} width={width} height={height} rx={4} />
      <text x={4} y={13.5}>
        <tspan class="address">{address}</tspan>
        {clipped(word.text, room)}
      </text>
      {value && (
        <g class="value">
          <rect x={width - value.length * glyph - 6} y={2} width={value.length * glyph + 4} height={height - 4} rx={3} />
          <text x={width - 4} y={13.5} text-anchor="end">
            {value}
          </text>
        </g>
      )}
    </g>
  );
}

function Returns({ layout, doing }: { layout: Layout; doing: string }): JSX.Element {
  const { stages, paths, far } = layout;
  const back = (from: number, to: number, depth: number, kind: string, label: string): JSX.Element => {
    const across = far + (depth + 1) * lane + 0.5;
    const { x, y } = layout.point((from + to) / 2, across);
    const width = label.length * glyph + 12;
    return (
      <>
        <Wire d={layout.path([from, far + 1], [from, across], [to, across], [to, far + 2])} kind={kind} />
        {!layout.down && (
          <g class={`label ${kind}`}>
            <rect x={x - width / 2} y={y - 7.5} width={width} height={15} rx={7.5} />
            <text x={x} y={y + 4} text-anchor="middle">
              {label}
            </text>
          </g>
        )}
      </>
    );
  };
  // A flush comes from the stage after the instructions that it drops.
  const dropped = stages.findLastIndex(({ words }) => words.some(({ flushed }) => flushed));
  const cause = dropped < 0 ? stages.length - 1 : Math.min(dropped + 1, stages.length - 1);
  const drawn = paths.map(({ source, target, active, carries }, i) => ({
    active,
    wire: back(
      layout.within(source, 0.4),
      layout.within(target, 0.7 - (0.5 * i) / paths.length),
      i,
      active ? "forward" : "idle",
      active ? clipped(carries, 90) : "forward",
    ),
  }));
  return (
    <>
      {back(
        layout.within(cause, 0.75),
        layout.within(0, 0.5),
        paths.length,
        dropped < 0 ? "idle" : "flush",
        dropped >= 0 && doing ? `flush: ${doing}` : "flush",
      )}
      {drawn.sort((a, b) => Number(a.active) - Number(b.active)).map(({ wire }) => wire)}
    </>
  );
}

function describe({ stages }: Frame): string {
  const contents = ({ words }: Stage): string =>
    words.map(({ text, note }) => (note ? `${text} (${note})` : text)).join(", ") || "bubble";
  return `Datapath. ${stages.map((stage) => `${stage.name}: ${contents(stage)}`).join(". ")}.`;
}

function Drawing({ now, width }: { now: Frame; width: number }): JSX.Element {
  const layout = new Layout(now.stages, width, now.lanes !== undefined);
  const { stages, registers, near, far } = layout;
  const middle = layout.down ? Math.round((near + far) / 2) + 0.5 : near + heading + chip / 2 - 1.5;
  const words = stages
    .flatMap(({ words }, n) => words.map((word) => ({ word, n })))
    .sort((a, b) => a.word.id.localeCompare(b.word.id, "en", { numeric: true }));
  return (
    <svg class="drawing" width={width} height={layout.height} role="img" aria-label={describe(now)}>
      <defs>
        {["idle", "live", "forward", "flush"].map((kind) => (
          <marker
            id={`to-${kind}`}
            class={kind}
            markerUnits="userSpaceOnUse"
            markerWidth={7}
            markerHeight={7}
            refX={5.5}
            refY={3.5}
            orient="auto"
          >
            <path d="M0 0l6.5 3.5L0 7z" />
          </marker>
        ))}
      </defs>
      <Memories layout={layout} lanes={now.lanes} />
      <Returns layout={layout} doing={now.doing} />
      {[...stages, ...registers].slice(1).map((_, n) => (
        <Wire d={layout.path([layout.end(n), middle], [layout.start(n + 1) - 1, middle])} kind="idle" />
      ))}
      {stages.map((stage, n) => (
        <Card layout={layout} stage={stage} n={n} />
      ))}
      {registers.map((name, i) => (
        <Block box={layout.card(stages.length + i)} name={name} kind="card" />
      ))}
      <g>
        {words.map(({ word, n }) => (
          <Word key={word.id} layout={layout} word={word} n={n} />
        ))}
      </g>
    </svg>
  );
}

export function Datapath(): JSX.Element {
  const [box, width] = useSize();
  return (
    <div class="datapath">
      <div ref={box} tabIndex={0} role="group" aria-label="Drawing">
        {frame.value && width > 0 ? (
          <Drawing now={frame.value} width={width} />
        ) : (
          <p class="empty">The processor appears when the program assembles.</p>
        )}
        <Predictor />
      </div>
      <Splitter pane="datapath" edge="bottom" />
    </div>
  );
}
