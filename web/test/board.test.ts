import type { Page } from "@playwright/test";
import { constants, openSync } from "node:fs";
import { ReadStream } from "node:tty";
import { bfcpu, expect, test } from "./harness";

/** Chromium lists no pseudo-terminals, so this stands in for its Web Serial, and carries bytes to one. */
async function plugIn(page: Page, device: string, faults: string[] = []): Promise<() => void> {
  const line = new ReadStream(openSync(device, constants.O_RDWR | constants.O_NOCTTY));
  type Scope = { toPort: (bytes: number[]) => Promise<void>; fromPort?: (bytes: number[]) => void };
  line.on("error", () => undefined);
  line.on(
    "data",
    (bytes: Buffer) =>
      void page.evaluate((heard) => (window as unknown as Scope).fromPort?.(heard), [...bytes]).catch(() => undefined),
  );
  await page.exposeFunction("toPort", (bytes: number[]) => void line.write(Buffer.from(bytes)));
  await page.addInitScript((errors) => {
    const scope = window as unknown as Scope;
    const port = {
      readable: null as ReadableStream | null,
      writable: null as WritableStream | null,
      open() {
        if (port.readable) throw new Error("The port is already open.");
        port.writable = new WritableStream<Uint8Array>({ write: (bytes) => scope.toPort([...bytes]) });
        port.listen();
      },
      /** As in Web Serial, a line error ends a stream and the port gets another, but a lost device leaves none. */
      listen() {
        port.readable = new ReadableStream(
          {
            start: (queue) => (scope.fromPort = (bytes) => queue.enqueue(new Uint8Array(bytes))),
            pull(queue) {
              const name = errors.shift();
              if (!name) return;
              queue.error(new DOMException("The line is at fault.", name));
              if (name === "NetworkError") port.readable = null;
              else port.listen();
            },
            cancel: () => (scope.fromPort = undefined),
          },
          { highWaterMark: 0 },
        );
      },
      close() {
        if (port.readable?.locked || port.writable?.locked) return Promise.reject(new Error("A stream is locked."));
        return Promise.resolve((port.readable = port.writable = null));
      },
    };
    Object.defineProperty(navigator, "serial", { value: { requestPort: () => port } });
  }, faults);
  return () => line.destroy();
}

// The link gives up on a board that is silent for a few seconds, as a simulated one can be on a starved machine.
test.describe.configure({ retries: 3 });

test("a program runs on the simulated board over Web Serial", async ({ app, page, serve }) => {
  const unplug = await plugIn(page, await serve("board", "--board", "icebreaker"));
  const [output, status] = [page.getByRole("region", { name: "From the board" }), page.getByRole("tabpanel").getByRole("status")];
  await app.open({ source: bfcpu(["examples", "rot13"]), input: "ab " });
  await app.tab("Board");
  await app.press("Choose a port…");
  await expect(output).toHaveText("no ");
  await page.getByLabel("Line for the program").fill("Hello");
  await app.press("End input");
  await expect(status).toContainText(/The program has halted\. That took [\d,]+ run cycles on icebreaker/);
  await expect(output).toHaveText("no Uryyb");

  await app.source.fill("+[]");
  await app.press("Choose a port…");
  await expect(status).toContainText("Running on icebreaker");
  await app.press("Stop");
  await expect(status).toHaveText("Stopped.");
  unplug();
});

test("errors on the line are not fatal, and only a lost port is an unplugged board", async ({ app, page, serve }) => {
  const faults = ["NetworkError", "BreakError", "ParityError", "BufferOverrunError", "FramingError"];
  const unplug = await plugIn(page, await serve("board", "--board", "icebreaker"), faults);
  const status = page.getByRole("tabpanel").getByRole("status");
  await app.open({ source: "+" });
  await app.tab("Board");
  await app.press("Choose a port…");
  await expect(status).toContainText("unplugged");
  await app.press("Choose a port…");
  await expect(status).toContainText(/has halted.*a framing error, so the baud rate may be wrong/s);
  unplug();
});

test("a browser with no Web Serial is told what to do", async ({ app, page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "serial"));
  await app.open();
  await app.tab("Board");
  await expect(page.getByRole("tabpanel")).toContainText("bfcpu run --port auto");
});
