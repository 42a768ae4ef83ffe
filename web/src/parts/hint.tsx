import type { JSX } from "preact";
import { listing, pointed } from "../state";

/** The handlers that make an element stand for an instruction: pointing at it marks that everywhere, and explains it. */
export function pointsAt(pc: number, note = ""): { onMouseEnter: (event: MouseEvent) => void; onMouseLeave: () => void } {
  return {
    onMouseEnter: ({ currentTarget }) =>
      (pointed.value = { words: [pc], in: "source", near: (currentTarget as Element).getBoundingClientRect(), note }),
    onMouseLeave: () => (pointed.value = { words: [] }),
  };
}

const width = 280;

export function Hint(): JSX.Element | null {
  const { words, near, note, in: where } = pointed.value;
  const text = listing.value.words[words[0] ?? -1];
  if (!near || !text) return null;
  // In the list it goes beside the row, so that it hides none of the others.
  const [x, y] = where === "list" ? [near.right + 6, near.top] : [near.left + 24, near.bottom + 6];
  const left = Math.max(8, Math.min(x, innerWidth - width - 8));
  const place = y < innerHeight - 150 ? { top: `${y}px` } : { bottom: `${innerHeight - near.top + 6}px` };
  return (
    <div role="tooltip" id="hint" style={{ ...place, left: `${left}px`, width: `${width}px` }}>
      <code>{text}</code>
      <p>{listing.value.help[text]}</p>
      {note && <p class="aside">Now: {note}.</p>}
    </div>
  );
}
