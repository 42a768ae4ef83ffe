// The source in CodeMirror, tied to the shared state in both directions.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import {
  Compartment,
  MapMode,
  RangeSet,
  StateEffect,
  StateField,
  type Extension,
  type Range,
  type RangeValue,
  type StateEffectType,
  type Transaction,
} from "@codemirror/state";
import {
  Decoration,
  EditorView,
  GutterMarker,
  MatchDecorator,
  ViewPlugin,
  keymap,
  lineNumberMarkers,
  lineNumbers,
  placeholder,
  type DecorationSet,
  type PluginValue,
  type ViewUpdate,
} from "@codemirror/view";
import { batch, computed, effect } from "@preact/signals";
import { turnPage } from "./opening";
import { breakpoints, edit, following, frame, hashes, inStep, listing, pointed, work } from "./state";
import { sentence } from "./text";

/** Marks that are replaced as a whole, and follow edits until then. */
interface Layer<T extends RangeValue = Decoration> {
  field: StateField<RangeSet<T>>;
  replace: StateEffectType<Range<T>[]>;
}

function layer<T extends RangeValue>(provide: (field: StateField<RangeSet<T>>) => Extension): Layer<T> {
  const replace = StateEffect.define<Range<T>[]>();
  const update = (marks: RangeSet<T>, { effects, changes }: Transaction): RangeSet<T> => {
    const next = effects.find((each): each is StateEffect<Range<T>[]> => each.is(replace));
    return next ? RangeSet.of(next.value, true) : marks.map(changes);
  };
  return { field: StateField.define({ create: () => RangeSet.of<T>([]), update, provide }), replace };
}

const textLayer = (): Layer => layer((field) => EditorView.decorations.from(field));
const [present, pointing, heat, stops] = [textLayer(), textLayer(), textLayer(), textLayer()];
const dots = layer<GutterMarker>((field) => lineNumberMarkers.from(field));
const dot = new (class extends GutterMarker {
  override elementClass = "has-breakpoint";
})();

const kinds = { move: "<>RL", add: "+-rλ", loop: "[]()", io: ".,!ô" };

/** This only colours the text. The assembler decides what it means. */
function colours(pattern: string, stopsAtHashes: boolean): Extension {
  const matcher = new MatchDecorator({
    regexp: new RegExp(stopsAtHashes ? `${pattern}|#` : pattern, "gu"),
    decoration: ([text]) => {
      if (text === "#" && stopsAtHashes) return Decoration.mark({ class: "command stop" });
      const kind = Object.entries(kinds).find(([, characters]) => characters.includes(text.charAt(0)));
      return kind ? Decoration.mark({ class: `command ${kind[0]}` }) : null;
    },
  });
  const colour = (view: EditorView): PluginValue & { marks: DecorationSet } => ({
    marks: matcher.createDeco(view),
    update(update: ViewUpdate): void {
      this.marks = matcher.updateDeco(update, this.marks);
    },
  });
  return ViewPlugin.define(colour, { decorations: ({ marks }) => marks });
}

const commandPattern = computed(() => {
  const { p2, hashComments, wipe } = work.value.machine;
  if (p2) return "#.*|(?<![\\p{L}])(?=[RLrλô′']+(?!\\p{L}))[RLrλô′']+|[()]+";
  return `${hashComments ? "#.*|" : ""}[<>]+|[+-]+|[[\\]]+|[.,${wipe ? "!" : ""}]+`;
});

/** Wrapping would spoil text that was laid out in columns, but many programs are one long line. */
const hasLongLines = computed(() => /^.{101}/m.test(work.value.source));

function markWord(pc: number, name: string): Range<Decoration>[] {
  const [from = 0, to = 0] = [listing.value.from[pc], listing.value.to[pc]];
  // Text full of NULs is taken for UTF-16, and its places may then lie past the end.
  return from < to && to <= (listing.value.of?.source.length ?? 0) ? [Decoration.mark({ class: name }).range(from, to)] : [];
}

function pointAt(place: number | null): void {
  const { from, to } = listing.peek();
  const words: number[] = [];
  if (place !== null && inStep.peek()) from.forEach((start, pc) => start <= place && place < (to[pc] ?? 0) && words.push(pc));
  if (words.join() !== pointed.peek().words.join()) pointed.value = { words, in: "source" };
}

/** Clears the breakpoints from one place to another, or sets one if there are none. */
function toggleBreakpoint(from: number, to: number): boolean {
  const others = breakpoints.value.filter((place) => place < from || place > to);
  breakpoints.value = others.length < breakpoints.value.length ? others : [...others, from];
  return true;
}

function characterUnder(view: EditorView, { clientX: x, clientY: y }: MouseEvent): number | null {
  const gap = view.posAtCoords({ x, y });
  if (gap === null) return null;
  return (
    [gap, gap - 1].find((place) => {
      const box = place >= 0 && view.coordsForChar(place);
      return box && box.left <= x && x <= box.right;
    }) ?? null
  );
}

/** Returns a function that takes the editor away again. */
export function mountEditor(parent: HTMLElement): () => void {
  const [syntax, wrapping] = [new Compartment(), new Compartment()];
  let text = work.peek().source;
  const onUpdate = ({ docChanged, selectionSet, changes, state, transactions }: ViewUpdate): void => {
    if (docChanged && transactions.some((each) => !each.isUserEvent("open"))) {
      changes.iterChangedRanges((from, to) => to - from > Math.max(1, changes.length / 2) && turnPage());
      text = state.doc.toString();
      batch(() => {
        breakpoints.value = breakpoints.value.flatMap((place) =>
          place <= changes.length ? (changes.mapPos(place, 1, MapMode.TrackDel) ?? []) : [],
        );
        pointed.value = { words: [] };
        edit({ source: text });
      });
    } else if (selectionSet) pointAt(state.selection.main.head);
  };
  const view: EditorView = new EditorView({
    parent,
    doc: text,
    extensions: [
      lineNumbers({ domEventHandlers: { click: (_, line) => toggleBreakpoint(line.from, line.to) } }),
      history(),
      keymap.of([
        { key: "F9", run: ({ state: { selection } }) => toggleBreakpoint(selection.main.head, selection.main.head) },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      placeholder("Type or paste a program, or choose an example."),
      wrapping.of([]),
      EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
      EditorView.updateListener.of(onUpdate),
      EditorView.domEventHandlers({
        mousemove: (event) => pointAt(characterUnder(view, event)),
        mouseleave: () => pointAt(null),
      }),
      [syntax.of([]), stops.field, present.field, pointing.field, heat.field, dots.field],
    ],
  });

  /** Marks the text, and scrolls only the editor to show the first mark. */
  const mark = ({ replace }: Layer, marks: Range<Decoration>[], reveal = false): void => {
    view.dispatch({ effects: replace.of(marks) });
    if (!reveal || !marks[0]) return;
    const [line, { scrollTop, scrollLeft, clientHeight, clientWidth }] = [view.lineBlockAt(marks[0].from), view.scrollDOM];
    const top = line.top + ((marks[0].from - line.from) / (line.length + 1)) * line.height;
    if (top < scrollTop || top > scrollTop + clientHeight - 30) view.scrollDOM.scrollTop = top - clientHeight / 3;
    const left = (marks[0].from - line.from) * view.defaultCharacterWidth;
    if (left < scrollLeft || left > scrollLeft + clientWidth - 60) view.scrollDOM.scrollLeft = left - clientWidth / 2;
  };
  const pc = computed(() => frame.value?.pc ?? -1);
  const hot = computed(() => frame.value?.heat);

  const ends = [
    effect(() => {
      if (work.value.source === text) return;
      text = work.value.source;
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: text },
        userEvent: "open",
        annotations: isolateHistory.of("full"),
      });
      view.scrollDOM.scrollTo(0, 0);
    }),
    effect(() =>
      view.dispatch({
        effects: syntax.reconfigure(colours(commandPattern.value, hashes.value && !commandPattern.value.includes("#"))),
      }),
    ),
    effect(() => view.dispatch({ effects: wrapping.reconfigure(hasLongLines.value ? EditorView.lineWrapping : []) })),
    effect(() => {
      const { doc } = view.state;
      const places = breakpoints.value.filter((place) => place <= doc.length);
      view.dispatch({ effects: dots.replace.of(places.map((place) => dot.range(doc.lineAt(place).from))) });
      const inLine = places.filter((place) => place > doc.lineAt(place).from && place < doc.length);
      mark(
        stops,
        inLine.map((place) => Decoration.mark({ class: "breakpoint" }).range(place, place + 1)),
      );
    }),
    effect(() => {
      if (!inStep.value) return;
      const { at, message = "" } = listing.value.problem ?? {};
      const errors =
        at === undefined
          ? []
          : [{ from: at, to: Math.min(at + 1, text.length), severity: "error" as const, message: sentence(message) }];
      view.dispatch(setDiagnostics(view.state, errors));
    }),
    effect(() => mark(present, inStep.value ? markWord(pc.value, "present") : [], following.value)),
    effect(() =>
      mark(pointing, inStep.value ? pointed.value.words.flatMap((word) => markWord(word, "pointed")) : [], pointed.value.reveal),
    ),
    effect(() => {
      const words = (inStep.value && hot.value) || [];
      const most = words[0]?.cycles ?? 1;
      mark(
        heat,
        words.flatMap((word) => markWord(word.pc, `heat${Math.ceil(4 * Math.sqrt(word.cycles / most))}`)),
      );
    }),
  ];
  return () => {
    for (const end of ends) end();
    view.destroy();
  };
}
