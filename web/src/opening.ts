// Where work comes from, and how what it replaces is kept.
import { batch, effect, signal, untracked } from "@preact/signals";
import type { Work } from "./api";
import { forFile, inDialect } from "./dialects";
import { lab } from "./lab";
import { breakpoints, catalogue, complain, edit, exercising, flatOut, hashes, notice, speed, watches, work } from "./state";
import { drafts, findDraft, keep, keepDraft, recall, unstored, type Draft } from "./storage";
import { counted, toBase64 } from "./text";

export interface Opening {
  /** The work is the page's own, such as an example, and is not worth keeping until it is edited. */
  builtIn?: boolean;
  /** It is a stop of the tour, so until it is edited a reload brings back what it replaced. */
  tour?: boolean;
  exercise?: boolean;
  /** It was kept before, with these breakpoints and watches. */
  draft?: Draft;
  breakpoints?: number[];
  watches?: number[];
}

/** How the work on screen was opened, with the draft that it has by now. */
export const opened = signal<Opening>({ builtIn: true });
let untouched = "";

/** What the user makes. Trying an example on another machine is not yet work to keep. */
function handiwork(): string {
  const { source, input, inputFile } = work.value;
  return JSON.stringify([source, input, inputFile, breakpoints.value, watches.value]);
}

function store(): Draft {
  const now = { work: JSON.stringify(work.value), breakpoints: breakpoints.value, watches: watches.value };
  const same = (a?: typeof now, b = now): boolean =>
    a?.work === b.work && String(a.breakpoints) === String(b.breakpoints) && String(a.watches) === String(b.watches);
  const before = opened.value.draft;
  // If another tab has changed the draft meanwhile, each goes on with its own.
  const mine = before && same(findDraft(before.id), before) ? before : drafts().find((each) => same(each));
  const draft = { ...now, id: mine?.id ?? Math.random().toString(36).slice(2), time: Date.now() };
  keepDraft(draft);
  opened.value = { draft, tour: opened.value.tour };
  return draft;
}

/**
 * Replaces the work on screen, and loses nothing: unless that was built in and untouched, it is
 * kept under Earlier, and a notice offers it back. Every way of opening work comes through here.
 * It returns the draft of what was replaced.
 */
export function open(next: Work, how: Opening = {}): Draft | undefined {
  const replaced = !opened.value.builtIn && (work.value.source || work.value.input || work.value.inputFile) ? store() : undefined;
  batch(() => {
    opened.value = how;
    exercising.value = how.exercise ?? false;
    breakpoints.value = (how.draft ?? how).breakpoints ?? [];
    watches.value = (how.draft ?? how).watches ?? [];
    work.value = { ...next, source: next.source.replace(/\r\n?/g, "\n") }; // As the editor has it.
    untouched = handiwork();
    notice.value = null;
    if (replaced && replaced.work !== JSON.stringify(work.value)) offerBack(replaced);
  });
  return replaced;
}

/** Keeps the draft as it is, before an edit that removes most of the source. Later edits go to a new one. */
export function turnPage(): void {
  if (opened.value.builtIn) return;
  store();
  opened.value = { tour: opened.value.tour };
}

export function offerBack(draft: Draft): void {
  const take = (): void => void reopen(draft).catch(complain);
  notice.value = { text: "The program that was here is kept under Earlier.", action: { label: "Bring it back", take } };
}

export async function reopen(draft: Draft): Promise<void> {
  open(await lab().call("readJSON", draft.work), { draft });
}

/** An example, in its own dialect, on the level and core of `on`. */
export function example(name: string, on: Work): Work {
  const { examples, blank } = catalogue.value;
  const { source = "", dialect = "" } = examples.find((each) => each.name === name) ?? {};
  return { ...blank, source, machine: inDialect(dialect, on.machine) };
}

async function contents(file: File): Promise<string> {
  if (file.size > 4 << 20) throw new Error(`the file has ${counted(file.size, "byte")}, and the page takes at most 4 MiB`);
  return toBase64(new Uint8Array(await file.arrayBuffer()));
}

export async function openFile(file: File): Promise<void> {
  const source = await lab().call("decode", await contents(file));
  open({ ...work.value, source, machine: forFile(file.name, work.value.machine) });
}

/** As with 'bfcpu run --input', the end of the file is the end of input. */
export async function openInput(file: File): Promise<void> {
  edit({ inputFile: { name: file.name, data: await contents(file) }, ask: false });
}

/** Opens the link in the address, and takes it out, so that a reload keeps later edits. */
async function openLink(): Promise<void> {
  const link = location.hash.slice(1);
  if (!link) return;
  history.replaceState(null, "", location.pathname + location.search);
  open(await lab().call("readLink", link));
}

export async function share(): Promise<void> {
  const link = `${location.origin}${location.pathname}#${await lab().call("writeLink", work.value)}`;
  try {
    await navigator.clipboard.writeText(link);
    notice.value = { text: "Copied a link to this program, its input and its machine.", link };
  } catch {
    notice.value = { text: "Copy this link to the program, its input and its machine.", link };
  }
}

/** The text of start.json, in which 'bfcpu web' puts its program. */
async function fetchStart(): Promise<string | null> {
  const response = await fetch("start.json");
  const text = response.ok ? (await response.text()).trim() : "";
  return text.startsWith("{") ? text : null;
}

/** Opens work that was stored as text. It counts as built in if the command or the page can give it again. */
async function openStored(text: string, fromCommand: boolean): Promise<void> {
  const stored = await lab().call("readJSON", text);
  const { examples, blank } = catalogue.value;
  if (fromCommand) stored.source ||= example("hello", blank).source;
  const draft = fromCommand ? undefined : drafts().find((each) => each.work === text);
  const isExample = !stored.input && !stored.inputFile && examples.some(({ source }) => source === stored.source);
  open(stored, { draft, builtIn: !draft && isExample });
}

/** Releases that had no drafts kept only the latest work, and the tab's. Each gets a draft before it is written over. */
function adoptOldWork(): void {
  for (const shelf of ["localStorage", "sessionStorage"] as const) {
    const text = recall("work", shelf);
    if (recall("drafted", shelf) === fingerprint(text)) continue;
    if (text && !drafts().some((each) => each.work === text))
      keepDraft({ id: `${shelf}${Date.now()}`, work: text, breakpoints: [], watches: [], time: Date.now() });
  }
}

/** Opens the first of: a link, this tab's work, the server's program, the latest work, an example. */
export async function restore(): Promise<void> {
  const start = await fetchStart();
  const startKey = fingerprint(start);
  const mine = recall("start", "sessionStorage") === startKey ? recall("work", "sessionStorage") : null;
  const stored = mine ?? start ?? recall("work");
  adoptOldWork();

  const { blank } = catalogue.value;
  open(example("hello", { ...blank, machine: { ...blank.machine, level: 1 } }), { builtIn: true }); // At -O2 its loop is gone.
  try {
    if (stored) await openStored(stored, !mine && stored === start);
    if (mine && !opened.value.builtIn) store(); // Its draft may have been refused, or taken over by another tab.
  } catch (error) {
    complain(new Error(`the saved work cannot be used: ${(error as Error).message}`));
  }
  exercising.value = mine !== null && recall("exercising", "sessionStorage") === "true";
  exercising.subscribe((value) => keep("exercising", String(value), "sessionStorage"));
  await openLink().catch(complain);
  if (!mine && notice.value?.action) notice.value = null; // Nothing was on screen in this tab.
  addEventListener("hashchange", () => void openLink().catch(complain));

  // Whoever names a program on the command line wants its output.
  speed.value = Number(recall("speed", "sessionStorage") ?? (start?.includes('"source"') ? flatOut : 0));
  speed.subscribe((value) => keep("speed", String(value), "sessionStorage"));
  hashes.value = recall("hashes") === "true";
  hashes.subscribe((value) => keep("hashes", String(value)));
  saveEveryChange(startKey);
}

function saveEveryChange(startKey: string): void {
  const first = work.value;
  const save = (edited: boolean): void => {
    if (edited || opened.value.draft) store();
    if (opened.value.tour && opened.value.builtIn) return;
    const text = JSON.stringify(work.value);
    const note = (shelf?: "sessionStorage"): boolean => keep("work", text, shelf) && keep("drafted", fingerprint(text), shelf);
    if (note("sessionStorage")) keep("start", startKey, "sessionStorage");
    if (work.value !== first || edited) note(); // Only looking at a link must not replace the latest work.
  };
  effect(() => {
    const edited = handiwork() !== untouched;
    untracked(() => save(edited));
  });
  addEventListener("pagehide", () => opened.value.draft && store()); // Another tab may have taken the draft over.
  addEventListener("beforeunload", (event) => unstored.value.length > 0 && event.preventDefault());
}

function fingerprint(text: string | null): string {
  let hash = 0;
  for (const c of text ?? "") hash = (Math.imul(hash, 31) + c.charCodeAt(0)) | 0;
  return String(hash);
}
