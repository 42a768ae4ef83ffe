import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Stage, Table, TableRow } from "../api";
import { IconButton } from "../parts/controls";
import { pointsAt } from "../parts/hint";
import { useSize } from "../parts/size";
import { clipped, glyph, tint } from "../parts/stages";
import { frame, show } from "../state";
import { counted, download, grouped } from "../text";

const [address, top, column, row] = [45, 20, 28, 18];

/** The drawing as a file that needs no style sheet. */
function standAlone(drawing: SVGSVGElement): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("*");
  drawing.querySelectorAll("*").forEach((element, i) => {
    const style = getComputedStyle(element);
    for (const name of ["fill", "stroke"]) copies[i]?.setAttribute(name, style.getPropertyValue(name));
    for (const name of ["class", "style"]) copies[i]?.removeAttribute(name);
  });
  copy.setAttribute("font-family", "JetBrains Mono, DejaVu Sans Mono, Menlo, monospace");
  copy.setAttribute("font-size", "11");
  return new XMLSerializer().serializeToString(copy);
}

/** A bundle: its instructions, each in its slot's place, and then its stages. */
function Row({ word, table, stages, left }: { word: TableRow; table: Table; stages: Stage[]; left: number }): JSX.Element {
  const slots = stages[0]?.slots ?? 1;
  const end = left + (word.column + word.stages.length) * column;
  const flushed = word.words.every((each) => each.flushed);
  const [each, first = 0, last = 0] = [(left - address) / slots, word.words[0]?.pc, word.words.at(-1)?.pc];
  const textEnd = address + (last % slots) * each + 7 + (word.words.at(-1)?.text.length ?? 0) * glyph;
  return (
    <>
      <path class="rule" d={`M${Math.min(left - 4, textEnd)} 8.5H${left + word.column * column - 4}`} stroke-dasharray="1 3" />
      <text class="faint" x={address - 7} y={12} text-anchor="end">
        {first}
      </text>
      {Array.from(
        { length: slots },
        (_, slot) =>
          !word.words.some(({ pc }) => pc % slots === slot) && <path class="rule" d={`M${address + slot * each} 8.5h6`} />,
      )}
      {word.words.map(({ pc, text, flushed: dropped }) => (
        <text
          class={flushed ? "faint" : dropped ? "skipped" : ""}
          x={address + (pc % slots) * each}
          y={12}
          {...pointsAt(pc, dropped ? "flushed" : "")}
        >
          {clipped(text, each - 3)}
        </text>
      ))}
      {word.stages.map((stage, i) => {
        const [x, letter = ""] = [left + (word.column + i) * column, stages[stage]?.letter];
        const waits = word.stages[i - 1] === stage;
        return (
          <g class={flushed ? "dropped" : tint(stage, stages.length)}>
            <rect
              class={word.forwarded === i ? "tile forwarded" : "tile"}
              x={x + 0.5}
              y={0.5}
              width={column - 3}
              height={row - 3}
              rx={3}
            />
            <text x={x + column / 2 - 1} y={12} text-anchor="middle">
              {(table.columns[word.column + i]?.cycles ?? 1) > 1 ? "…" : waits ? letter.toLowerCase() : letter}
            </text>
          </g>
        );
      })}
      {flushed && <path class="cross" d={`M${end + 3} 5l6 6m0-6l-6 6`} />}
    </>
  );
}

/** The classic diagram: a row for each instruction or bundle fetched, and a column for each cycle. */
export function StageTable(): JSX.Element {
  const [box, width] = useSize();
  const [tall, setTall] = useState(false);
  const drawing = useRef<SVGSVGElement>(null);
  const { table, stages = [] } = frame.value ?? {};
  const slots = stages[0]?.slots ?? 1;
  const left = slots > 1 ? Math.min(address + slots * 78, Math.round(width * 0.55)) : 140;
  const columns = Math.max(4, Math.floor((width - left - 20) / column));
  useEffect(() => show({ tableColumns: columns }), [columns]);
  useEffect(() => () => show({ tableColumns: 0 }), []);
  const pinHeading = (): void => box.current?.style.setProperty("--scrolled", `${box.current.scrollTop}px`);
  useLayoutEffect(() => {
    box.current?.scrollTo(0, box.current.scrollHeight);
    pinHeading();
  }, [table, tall]);

  const height = top + (table?.rows.length ?? 0) * row + 4;
  const save = (): void => {
    if (drawing.current) download("stages.svg", standAlone(drawing.current), "image/svg+xml");
  };
  return (
    <>
      <div class="bar plain ruled">
        <h3>Stages by cycle</h3>
        <span class="legend roomy">
          <i class="forwarded" />
          forwarded
          <i class="dropped" />
          flushed
          <code>r</code>
          stalled
        </span>
        <button class="quiet" disabled={!table} onClick={save}>
          Save SVG
        </button>
        <IconButton
          icon={tall ? "shrink" : "enlarge"}
          label={tall ? "Show the datapath" : "Hide the datapath"}
          onClick={() => setTall(!tall)}
        />
      </div>
      <div
        ref={box}
        class={tall ? "scroller stages tall" : "scroller stages"}
        tabIndex={0}
        role="group"
        aria-label="Stages by cycle"
        onScroll={pinHeading}
      >
        {!table && frame.value && <p class="empty">The table appears when the run slows or pauses.</p>}
        {table && (
          <svg
            ref={drawing}
            class="drawing"
            width={left + columns * column + 16}
            height={height}
            role="img"
            aria-label={`${counted(table.rows.length, slots > 1 ? "bundle" : "instruction")} in the cycles from ${table.columns[0]?.cycle ?? 0}`}
          >
            <rect class="paper" width="100%" height="100%" />
            <rect
              class="now"
              x={left + (table.columns.length - 1) * column - 1}
              y={top - 2}
              width={column}
              height={height - top}
              rx={4}
            />
            {table.columns.map(
              ({ cycles }, i) =>
                cycles > 1 && (
                  <rect class="fold" x={left + i * column - 1} y={top - 2} width={column} height={height - top}>
                    <title>{counted(cycles, "cycle")} in which nothing moves</title>
                  </rect>
                ),
            )}
            {table.rows.map((word, i) => (
              <g transform={`translate(0 ${top + i * row})`}>
                <Row word={word} table={table} stages={stages} left={left} />
              </g>
            ))}
            <g style={{ transform: "translateY(var(--scrolled, 0))" }}>
              <rect class="paper" y={-2} width="100%" height={top} />
              {table.columns.map(({ cycle, cycles }, i) => (
                <text class="faint" x={left + (i + 0.5) * column - 1} y={12} text-anchor="middle">
                  {cycles > 1 ? "…" : i > 0 && (cycle < 1000 ? cycle : String(cycle % 100).padStart(2, "0"))}
                </text>
              ))}
              <text
                class="faint"
                x={left + column / 2 - 1 + (Math.min(String(table.columns[0]?.cycle).length, 3) * glyph) / 2}
                y={12}
                text-anchor="end"
              >
                {clipped(`cycle ${grouped(table.columns[0]?.cycle ?? 0)}`, left)}
              </text>
            </g>
          </svg>
        )}
      </div>
    </>
  );
}
