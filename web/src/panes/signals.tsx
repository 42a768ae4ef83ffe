import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Waves } from "../api";
import { Entry } from "../parts/controls";
import { useSize } from "../parts/size";
import { clipped, glyph } from "../parts/stages";
import { complain, frame, show, view } from "../state";
import { grouped } from "../text";

const [column, row, top, swing] = [34, 22, 22, 14];

/** One signal, as stretches of one value. */
function Trace({ bits, values }: Waves["rows"][number]): JSX.Element {
  const starts = values.flatMap((value, i) => (value === values[i - 1] ? [] : [i]));
  const stretches = starts.map((start, i) => ({
    value: values[start] ?? "",
    x: start * column,
    width: ((starts[i + 1] ?? values.length) - start) * column,
  }));
  if (bits === 1) {
    const line = stretches.map(({ value, x, width }, i) => `${i ? "L" : "M"}${x} ${value === "0" ? swing : 0}h${width}`).join("");
    return (
      <>
        <path class="level" d={`${line}V${swing}H0z`} />
        <path class="bit" d={line} />
      </>
    );
  }
  return (
    <>
      {stretches.map(({ value, x, width }) => (
        <>
          <path class="bus" d={`M${x} ${swing / 2}l2 ${-swing / 2}h${width - 4}l2 ${swing / 2}l-2 ${swing / 2}h${4 - width}z`}>
            <title>{value}</title>
          </path>
          <text x={x + width / 2} y={swing - 3} text-anchor="middle" pointer-events="none">
            {clipped(value, width - 4)}
          </text>
        </>
      ))}
    </>
  );
}

export function Signals(): JSX.Element {
  const [box, width] = useSize();
  const left = Math.min(190, width * 0.4);
  const cycles = Math.max(2, Math.floor((width - left - 12) / column));
  useEffect(() => show({ waveCycles: cycles }), [cycles]);
  useEffect(() => () => show({ waveCycles: 0 }), []);

  const { cycle = 0, waves } = frame.value ?? {};
  const { first = cycle, rows = [], names = [] } = waves ?? {};
  const height = top + rows.length * row;
  const choices = useMemo(
    () => (
      <datalist id="nets">
        {names.map((name) => (
          <option value={name} />
        ))}
      </datalist>
    ),
    [names.join()],
  );
  const add = (name: string): void => {
    if (names.includes(name)) show({ waves: [name, ...view.value.waves.filter((other) => other !== name)] });
    else complain(new Error(`the design has no signal ${name.slice(0, 80)}; the box lists them as you type`));
  };
  return (
    <>
      <div class="bar plain signals">
        <span class="aside">Up to the present cycle</span>
        {view.value.waves.length > 0 && (
          <button class="quiet" onClick={() => show({ waves: [] })}>
            Remove mine
          </button>
        )}
        <Entry label="Add a signal" list="nets" onEnter={add} />
        {choices}
      </div>
      <div ref={box} class="scroller" tabIndex={0} role="group" aria-label="Waveform">
        {!waves && frame.value && <p class="empty">The signals appear when the run slows or pauses.</p>}
        {waves && (
          <svg
            class="drawing waves"
            width={width}
            height={height}
            role="img"
            aria-label={`In this cycle: ${rows.map(({ name, values }) => `${name} ${values.at(-1) ?? ""}`).join(", ")}`}
          >
            <rect class="now" x={left + (cycle - first) * column} y={2} width={column} height={height - 2} rx={4} />
            {Array.from(
              { length: cycle - first + 1 },
              (_, i) =>
                (cycle - first - i) % (cycle < 1000 ? 1 : 4) === 0 && (
                  <text class="faint" x={left + (i + 0.5) * column} y={14} text-anchor="middle">
                    {grouped(first + i)}
                  </text>
                ),
            )}
            {rows.map((each, i) => (
              <g transform={`translate(${left} ${top + i * row + 0.5})`}>
                <text x={-10} y={swing - 3} text-anchor="end">
                  <title>{each.name}</title>
                  {each.name.length * glyph > left - 16 ? `…${each.name.slice(1 - Math.floor((left - 16) / glyph))}` : each.name}
                </text>
                <Trace {...each} />
              </g>
            ))}
          </svg>
        )}
      </div>
    </>
  );
}
