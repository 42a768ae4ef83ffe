import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { BoardNews, Calls } from "../api";
import { Lab } from "../lab";
import { Console, Prompt } from "../parts/console";
import { Select } from "../parts/controls";
import { catalogue, work } from "../state";
import { counted, fromBase64, sentence, toBase64 } from "../text";
import { Transcript } from "../transcript";

const baud = signal(0);
const output = signal(new Transcript());
const status = signal({ text: "", bad: false });
const asks = signal(false);
/** Set while a program is on the board. */
const tell = signal<((event: Calls["toBoard"]["args"]) => void) | null>(null);

/** These reject a read, but leave the port open with a new stream. A wrong baud rate causes them. */
const lineErrors: Partial<Record<string, string>> = {
  BreakError: "a break",
  FramingError: "a framing error",
  ParityError: "a parity error",
  BufferOverrunError: "an overrun",
};
const lineError = signal("");

/** Passes on what the port hears, until it has gone or `stop` is aborted. */
async function listen(port: SerialPort, stop: AbortSignal, hear: (bytes: Uint8Array) => void): Promise<void> {
  while (port.readable && !stop.aborted) {
    const reader = port.readable.getReader();
    stop.onabort = () => void reader.cancel().catch(() => undefined);
    try {
      for (let read = await reader.read(); !read.done; read = await reader.read()) hear(read.value);
      return;
    } catch (error) {
      const kind = lineErrors[(error as Error).name];
      if (!kind) return;
      lineError.value = kind;
    } finally {
      reader.releaseLock();
    }
  }
}

/** The page only carries bytes. The conversation is the command's own, in Go. */
async function converse(port: SerialPort, baudRate: number): Promise<string> {
  await port.open({ baudRate, bufferSize: 1 << 16 });
  const writer = (port.writable as WritableStream<Uint8Array>).getWriter();
  const [lab, stop] = [new Lab(), new AbortController()];
  const toBoard = (tell.value = (event) => void lab.call("toBoard", event).catch(() => undefined)); // onBoard reports failures.
  const gone = (): void => toBoard({ gone: true });
  let found = "";
  const onNews = (news: BoardNews): void => {
    if (news.send) writer.write(fromBase64(news.send)).catch(gone);
    output.value.append(fromBase64(news.output ?? ""));
    output.value.show();
    if (news.found) status.value = { text: `running on ${(found = news.found)}`, bad: false };
    if (news.asks) asks.value = true;
  };
  const result = lab.call("onBoard", { work: work.value, baud: baudRate }, onNews);
  const listening = listen(port, stop.signal, (bytes) => toBoard({ heard: toBase64(bytes) })).then(gone, gone);
  try {
    const { ending, runCycles } = await result;
    return ending === "stopped" ? ending : `${ending}. That took ${counted(runCycles, "run cycle")} on ${found}`;
  } finally {
    stop.abort();
    await Promise.allSettled([writer.close(), listening]);
    lab.close();
    writer.releaseLock();
    await port.close().catch(() => undefined); // It may have been unplugged.
  }
}

function onKey(typed: string): void {
  if (asks.value) tell.value?.({ typed });
}

async function start(baudRate: number): Promise<void> {
  try {
    const port = await navigator.serial.requestPort();
    output.value = new Transcript();
    lineError.value = "";
    status.value = { text: "looking for a loader", bad: false };
    status.value = { text: await converse(port, baudRate), bad: false };
  } catch (error) {
    const { name, message } = error as Error;
    status.value = name === "NotFoundError" ? { text: "no port was chosen", bad: false } : { text: message, bad: true };
  }
  tell.value = null;
  asks.value = false;
}

export function Board(): JSX.Element {
  const usual = catalogue.value.boards.map((board) => board.baud);
  const rates = [...new Set([...usual, 9600, 115200, 230400, 460800, 921600, 1e6, 2e6, 3e6])].sort((a, b) => a - b);
  const rate = baud.value || (usual[0] ?? 115200);
  const onInput = (typed: string, ended: boolean): void => {
    asks.value = !ended;
    tell.value?.({ typed, ended });
  };
  return (
    <div class="sheet board">
      <p>
        Send this program to an FPGA that has the loader. The board's own cells, tape and core apply. To give a board the loader:
      </p>
      <pre class="shell">{"bfcpu build --board icebreaker -o out && bfcpu flash out"}</pre>
      {"serial" in navigator ? (
        <>
          <div class="actions">
            <button class="primary" onClick={() => (tell.value ? tell.value({ stop: true }) : void start(rate))}>
              {tell.value ? "Stop" : "Choose a port…"}
            </button>
            <Select label="Baud" value={rate} options={rates} onChange={(value) => (baud.value = value)} />
          </div>
          <p role="status" class={status.value.bad ? "lines bad" : "lines"}>
            {sentence(status.value.text)}
            {lineError.value &&
              `\nThe port reported ${lineError.value}, so the baud rate may be wrong: “Baud” must be the rate that the board was built for.`}
          </p>
          <div class="board-console">
            <Console label="From the board" transcript={output} onKey={onKey} />
            {asks.value && <Prompt waiting onInput={onInput} />}
          </div>
        </>
      ) : (
        <p role="status">
          This browser has no Web Serial here. Chrome and Edge have it on a desktop, for pages from localhost or https. Without
          it, use <code>bfcpu run --port auto PROG</code>.
        </p>
      )}
    </div>
  );
}
