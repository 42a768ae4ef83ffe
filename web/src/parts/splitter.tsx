import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { keep, recall } from "../storage";

interface SplitterProps {
  /** The pane that it lies in. The style sheet reads that pane's size from the variable of this name. */
  pane: string;
  edge: "right" | "top" | "bottom";
}

/** An edge that can be dragged, or moved with the arrow keys. A double click or Enter puts it back. */
export function Splitter({ pane, edge }: SplitterProps): JSX.Element {
  const handle = useRef<HTMLDivElement>(null);
  const [share, setShare] = useState(0);
  const across = edge === "right";
  const whole = (): number => (across ? innerWidth : innerHeight);
  const box = (): DOMRect => (handle.current?.parentElement as HTMLElement).getBoundingClientRect();
  const size = (): number => (across ? box().width : box().height);
  const apply = (value: string | null): void => {
    document.documentElement.style.setProperty(`--${pane}`, value);
    setShare(Math.round((100 * size()) / whole()));
  };
  const resize = (pixels?: number): void => {
    const value = pixels === undefined ? null : `${Math.max(0, (100 * pixels) / whole()).toFixed(2)}${across ? "vw" : "vh"}`;
    keep(`size.${pane}`, value);
    apply(value);
  };
  useLayoutEffect(() => apply(recall(`size.${pane}`)), []);

  const onPointerMove = ({ pointerId, clientX, clientY }: PointerEvent): void => {
    if (!handle.current?.hasPointerCapture(pointerId)) return;
    resize({ right: clientX - box().left, top: box().bottom - clientY, bottom: clientY - box().top }[edge]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (by) resize(size() + by * (edge === "top" ? -24 : 24));
    else if (event.key === "Enter") resize();
    else return;
    event.preventDefault();
  };
  return (
    <div
      ref={handle}
      class={`splitter ${edge}`}
      role="separator"
      aria-label={`Size of the ${pane} pane`}
      aria-orientation={across ? "vertical" : "horizontal"}
      aria-valuenow={share}
      tabIndex={0}
      onPointerDown={(event) => {
        event.preventDefault(); // Lest the drag select text.
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={onPointerMove}
      onDblClick={() => resize()}
      onKeyDown={onKeyDown}
    />
  );
}
