// A transcript, drawn by xterm.js.
import { effect, signal } from "@preact/signals";
import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import type { Transcript } from "./transcript";

/** The screen that a program which moves the cursor may count on. */
const classic = { cols: 80, rows: 25 };
/** Lines of up to this length are not wrapped, since they are often a picture. */
const widest = 160;
/** The most that is replayed after going back or resizing, and the furthest that the screen lags a flood. */
const replayBytes = 1 << 20;
const [smallestFont, usualFont, largestFont] = [6, 12, 16];

/* eslint-disable no-control-regex -- These are about control characters. */
const movesCursor = /\x1b\[[\d;]*[AHf]/;
/** Those that a terminal would drop without a trace. */
const idleControls = /[\0-\x06\x0e-\x1a\x1c-\x1f\x7f]/g;
/* eslint-enable no-control-regex */
const fullReset = "\x1bc";

function picture(control: string): string {
  return String.fromCharCode(0x2400 + Math.min(control.charCodeAt(0), 0x21));
}

await document.fonts.load('12px "JetBrains Mono"').catch(() => undefined); // A terminal measures its type only once.
Terminal.strings.promptLabel = "Keys for the program";

export class Screen {
  /** What is on the screen and in its scrollback, for a screen reader. */
  readonly text = signal("");
  /** Whether the program has moved the cursor, and so needs all of a classic screen. */
  readonly draws = signal(false);
  readonly close: () => void;

  private readonly terminal = new Terminal({
    convertEol: true,
    cursorInactiveStyle: "none",
    fontFamily: '"JetBrains Mono", ui-monospace, monospace',
    fontSize: usualFont,
    logLevel: "off",
    theme: { background: "#12151a", foreground: "#e3e7ee" },
  });
  private readonly fit = new FitAddon();
  private decoder = new TextDecoder();
  private written: { of?: Transcript; bytes: number } = { bytes: 0 };
  private longestLine = 0;
  private busy = false;
  private resized = true;

  constructor(
    private readonly box: HTMLElement,
    private readonly transcript: { readonly value: Transcript },
    onKey: (text: string) => void,
  ) {
    const { terminal } = this;
    terminal.loadAddon(this.fit);
    terminal.open(box);
    terminal.attachCustomKeyEventHandler(({ key, ctrlKey, metaKey }) => key !== "Tab" && !ctrlKey && !metaKey);
    terminal.onKey(({ key }) => onKey(key === "\r" ? "\n" : key));
    const observer = new ResizeObserver(() => {
      this.resized = true;
      this.update();
    });
    observer.observe(box, { box: "border-box" });
    const stop = effect(() => {
      if (transcript.value.shown.value.length >= 0) queueMicrotask(() => this.update());
    });
    this.close = () => {
      this.busy = true;
      stop();
      observer.disconnect();
      terminal.dispose();
    };
  }

  /** Writes what is new, one piece at a time. A terminal cannot go back, so for that it starts again. */
  private update(again = false): void {
    if (this.busy) return;
    const of = this.transcript.value;
    const bytes = of.shown.value;
    if (of !== this.written.of) [this.draws.value, this.longestLine, this.resized] = [false, 0, true];
    if (this.resized && this.resize()) again = true;
    again ||= of !== this.written.of || bytes.length < this.written.bytes || bytes.length > this.written.bytes + replayBytes;
    if (!again && bytes.length === this.written.bytes) return;

    if (again) this.decoder = new TextDecoder();
    const from = again ? Math.max(0, bytes.length - replayBytes) : this.written.bytes;
    const text = this.decoder.decode(bytes.subarray(from), { stream: true }).replace(idleControls, picture);
    this.written = { of, bytes: bytes.length };
    if (this.outgrown(bytes.subarray(Math.max(0, from - widest))) && this.resize()) {
      this.update(true);
      return;
    }
    this.busy = true;
    this.terminal.write(again ? fullReset + text : text, () => {
      this.busy = false;
      this.text.value = this.read();
      this.update();
    });
  }

  /** Notes what room the latest output needs, and reports whether that is more than before. */
  private outgrown(latest: Uint8Array): boolean {
    if (this.draws.value) return false;
    const text = new TextDecoder().decode(latest);
    this.draws.value = movesCursor.test(text);
    const before = this.longestLine;
    for (const { length } of text.split("\n")) {
      if (length <= widest) this.longestLine = Math.max(this.longestLine, 10 * Math.ceil(length / 10));
    }
    return this.draws.value || this.longestLine > before;
  }

  /** Fills the box, or fits a classic screen to it by the size of the type. It reports whether the rows or columns changed. */
  private resize(): boolean {
    const { terminal, box } = this;
    const least = this.draws.value ? classic : { cols: this.longestLine, rows: 1 };
    const measure = (fontSize: number): typeof classic => {
      terminal.options.fontSize = fontSize;
      return this.fit.proposeDimensions() ?? least;
    };
    this.resized = false;
    if (!box.clientHeight) return false;
    let size = this.draws.value ? largestFont : usualFont;
    let room = measure(size);
    while (this.draws.value && size > smallestFont && (room.cols < least.cols || room.rows < least.rows))
      room = measure((size -= 0.5));
    const [cols, rows] = [Math.max(room.cols, least.cols), this.draws.value ? classic.rows : room.rows];
    const changed = cols !== terminal.cols || rows !== terminal.rows;
    terminal.resize(cols, rows);
    return changed;
  }

  private read(): string {
    const { active } = this.terminal.buffer;
    let [text, blank] = ["", ""];
    for (let y = 0; y < active.length; y++) {
      const line = active.getLine(y);
      const content = line?.translateToString(true) ?? "";
      if (y > 0 && !line?.isWrapped) blank += "\n";
      if (content || y <= active.baseY + active.cursorY) [text, blank] = [text + blank + content, ""];
    }
    return text;
  }
}
