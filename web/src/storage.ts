// What the browser keeps: small preferences, and every program that the user has worked on.
import { signal } from "@preact/signals";

type Shelf = "localStorage" | "sessionStorage";

/** A browser may refuse all storage. */
export function recall(key: string, shelf: Shelf = "localStorage"): string | null {
  try {
    return window[shelf].getItem(`bfcpu.${key}`);
  } catch {
    return null;
  }
}

export function keep(key: string, value: string | null, shelf: Shelf = "localStorage"): boolean {
  try {
    if (value === null) window[shelf].removeItem(`bfcpu.${key}`);
    else window[shelf].setItem(`bfcpu.${key}`, value);
    return true;
  } catch {
    return false;
  }
}

/** One program that is kept. Each has a key of its own, so that tabs do not write over each other's. */
export interface Draft {
  id: string;
  /** JSON, as in a link, which a later release can still read. */
  work: string;
  breakpoints: number[];
  watches: number[];
  time: number;
}

/** Those that the browser would not store. They last as long as the tab. */
export const unstored = signal<Draft[]>([]);

export function findDraft(id: string): Draft | undefined {
  try {
    const draft = unstored.peek().find((each) => each.id === id) ?? (JSON.parse(recall(`draft.${id}`) ?? "") as Draft);
    return typeof draft.work === "string" && [draft.breakpoints, draft.watches].every(Array.isArray) ? draft : undefined;
  } catch {
    return undefined;
  }
}

/** The newest comes first. */
export function drafts(): Draft[] {
  const ids = new Set(unstored.peek().map(({ id }) => id));
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith("bfcpu.draft.")) ids.add(key.slice("bfcpu.draft.".length));
  } catch {
    // Then there are only those.
  }
  return [...ids].flatMap((id) => findDraft(id) ?? []).sort((a, b) => b.time - a.time);
}

export function deleteDraft(id: string): void {
  keep(`draft.${id}`, null);
  unstored.value = unstored.peek().filter((each) => each.id !== id);
  unstored.peek().forEach(keepDraft); // There may be room now.
}

export function keepDraft(draft: Draft): void {
  const others = unstored.peek().filter(({ id }) => id !== draft.id);
  unstored.value = keep(`draft.${draft.id}`, JSON.stringify(draft)) ? others : [...others, draft];
}
