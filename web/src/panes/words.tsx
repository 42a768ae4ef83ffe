import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { useSize } from "../parts/size";
import { Splitter } from "../parts/splitter";
import { tint } from "../parts/stages";
import { following, frame, listing, pointed } from "../state";
import { counted, grouped } from "../text";

const rowHeight = 20;

/** The assembler's instructions. Only those in sight exist, since there may be half a million. */
export function Words(): JSX.Element {
  const [list, , height] = useSize();
  const [top, setTop] = useState(0);
  const [cursor, setCursor] = useState(0);
  const { words, slots } = listing.value;
  /** The address in each row. Padding has none. */
  const rows = useMemo(() => words.flatMap((text, word) => (text ? [word] : [])), [words]);
  const [{ pc = -1, stages = [] } = {}, point] = [frame.value ?? undefined, pointed.value];

  const reveal = (word: number | undefined): void => {
    const [box, y] = [list.current, rows.indexOf(word ?? -1) * rowHeight];
    if (box && y >= 0 && (y < box.scrollTop || y > box.scrollTop + height - rowHeight)) box.scrollTop = y - height / 3;
  };
  useEffect(() => reveal(following.value ? pc : undefined), [pc, following.value]);
  useEffect(() => reveal(point.in === "source" ? point.words[0] : undefined), [point]);

  const choose = (row: number): void => {
    const within = Math.max(0, Math.min(row, rows.length - 1));
    setCursor(within);
    reveal(rows[within]);
    const { x = 0, y = 0, width = 0 } = list.current?.getBoundingClientRect() ?? {};
    const near = new DOMRect(x, y + 6 + within * rowHeight - (list.current?.scrollTop ?? 0), width, rowHeight);
    pointed.value = { words: rows.slice(within, within + 1), in: "list", reveal: true, near };
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.floor(height / rowHeight);
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    choose(cursor + by);
  };

  const first = Math.max(0, Math.floor(top / rowHeight) - 4);
  const shown = rows.slice(first, first + height / rowHeight + 9);
  const inSight = cursor >= first && cursor < first + shown.length;
  return (
    <div class="pane words">
      <div class="bar">
        <h2>Instructions</h2>
        <span class="aside" id="word-count">
          {rows.length > 0 && (slots > 1 ? counted(words.length / slots, "bundle") : grouped(rows.length))}
        </span>
      </div>
      <div
        ref={list}
        class="list"
        role="listbox"
        aria-label="Instructions"
        tabIndex={0}
        aria-activedescendant={inSight ? `word-${cursor}` : undefined}
        onScroll={(event) => setTop(event.currentTarget.scrollTop)}
        onKeyDown={onKeyDown}
        onBlur={() => (pointed.value = { words: [] })}
        onMouseLeave={() => (pointed.value = { words: [] })}
      >
        <div
          role="none"
          style={{
            height: `${rows.length * rowHeight}px`,
            paddingTop: `${first * rowHeight}px`,
            "--digits": String(words.length).length,
          }}
        >
          {shown.map((word, i) => {
            const [row, text = ""] = [first + i, words[word]];
            const move = /^[<>]\d+ /.exec(text)?.[0] ?? "";
            const bundleEnds = slots > 1 && (word + 1) % slots === 0;
            return (
              <div
                key={word}
                id={`word-${row}`}
                class={bundleEnds ? "bundle-ends" : ""}
                role="option"
                aria-selected={point.words.includes(word)}
                aria-current={word === pc}
                aria-posinset={row + 1}
                aria-setsize={rows.length}
                aria-describedby={point.near && point.words[0] === word ? "hint" : undefined}
                onMouseEnter={({ currentTarget }) =>
                  (pointed.value = { words: [word], in: "list", near: currentTarget.getBoundingClientRect() })
                }
                onClick={() => choose(row)}
              >
                <span class="address">{word}</span>
                <span class="move">{move}</span>
                <span class="text">{text.slice(move.length)}</span>
                {stages.map(
                  (stage, n) =>
                    stage.words.some((each) => each.pc === word && !each.flushed) && (
                      <span class={`badge ${tint(n, stages.length)}`} title={stage.name}>
                        {stage.letter}
                      </span>
                    ),
                )}
              </div>
            );
          })}
        </div>
      </div>
      <Splitter pane="instructions" edge="right" />
    </div>
  );
}
