// All that the panes share.
import { computed, signal } from "@preact/signals";
import type { Catalogue, Frame, Listing, Machine, View, Work } from "./api";
import { Closed } from "./lab";
import { sentence } from "./text";
import { Transcript } from "./transcript";

// These two are set before anything is drawn.
export const catalogue = signal(undefined as unknown as Catalogue);
export const work = signal(undefined as unknown as Work);

/** The instructions, and the work that they were made from. */
export const listing = signal<Listing & { of?: Work }>({ slots: 1, words: [], from: [], to: [], help: {} });
/** Whether places in the listing are places in the editor. */
export const inStep = computed(() => listing.value.of?.source === work.value.source);
export const frame = signal<Frame | null>(null);
export const output = signal(new Transcript());
export const running = signal(false);
/** Whether the run has asked for input, and can be typed to. */
export const interactive = signal(false);
/** Whether the source and the instructions should scroll to the frame's instruction. */
export const following = signal(false);

/** Cycles a second. Zero starts slowly and gathers speed. */
export const speed = signal(0);
/** The cycles a second that a fast run achieves, or zero until that is known. */
export const pace = signal(0);
export const flatOut = 1e12;
/** Whether long runs may skip the netlist. It changes no result, so it is no part of the work. */
export const fastForward = signal(false);

export const breakpoints = signal<number[]>([]);
/** Whether each # in the source is a breakpoint too. */
export const hashes = signal(false);
export const watches = signal<number[]>([]);
export const view = signal<View>({ tapeCells: 16, tapeFirst: null, tableColumns: 0, heat: false, waveCycles: 0, waves: [] });

/** The instructions that the user points at, and where. A hint about the first is shown beside `near`. */
export const pointed = signal<{ words: number[]; in?: "source" | "list"; reveal?: boolean; near?: DOMRect; note?: string }>({
  words: [],
});
export const tab = signal("Pipeline");
/** Whether the exercises are on screen, where they cover the output and the input. */
export const exercising = signal(false);
export const dialog = signal<"machine" | "help" | "earlier" | null>(null);
export const notice = signal<{ text: string; bad?: boolean; link?: string; action?: { label: string; take: () => void } } | null>(
  null,
);

export function edit(change: Partial<Work>): void {
  work.value = { ...work.value, ...change };
}

export function editMachine(change: Partial<Machine>): void {
  edit({ machine: { ...work.value.machine, ...change } });
}

export function show(change: Partial<View>): void {
  const next = { ...view.peek(), ...change };
  if (JSON.stringify(next) !== JSON.stringify(view.peek())) view.value = next;
}

export function complain(error: unknown): void {
  if (!(error instanceof Closed)) notice.value = { text: sentence((error as Error).message), bad: true };
}
