import { readFileSync } from "node:fs";
import { App, bfcpu, expect, native, test } from "./harness";

const six = "++[>+++<-]>.";

test("the first screen runs an example, with the pipeline moving", async ({ app }) => {
  await app.open();
  await app.press("Run");
  await expect(app.datapath).toHaveAttribute("aria-label", /retire: (?!bubble)/);
  await expect(app.output).toHaveText("Hello World!\n");
  await expect(app.status).toContainText("halted");
});

for (const cpu of ["scalar", "wide"]) {
  test(`the command's program and flags give run's bytes and cycles on the ${cpu} core`, async ({ page, serve }) => {
    const flags = ["example:fibonacci.b", "--cell-bits", "16", "--tape", "2000", "--cpu", cpu];
    const want = native(flags);
    const app = new App(page, await serve("web", "--no-open", ...flags));
    expect(app.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    await app.open();
    await app.press("Run");
    await expect(app.status).toContainText("halted");
    await expect.poll(() => app.output.textContent()).toBe(want.output);
    await app.expectCount("since-reset", want.cycles);
    await app.expectCount("run-cycles", want.run_cycles);
  });
}

test("fast-forward gives run's cycles flat out, on the way to a cycle and in Compare, and is not in a link", async ({
  app,
  page,
}) => {
  const source = "-[>-[>-[-]<-]<---]++++++++[>++++++++<-]>+.";
  const want = native(["-O0", "-e", source, "--fast-forward"]);
  await app.open({ source, machine: { level: 0 } });
  const link = page.url();
  await page.getByLabel("Fast-forward").check();
  await app.flatOut();
  await expect(app.output).toHaveText(want.output);
  await app.expectCount("since-reset", want.cycles);
  await app.expectCount("run-cycles", want.run_cycles);
  await app.goTo(9_000_000);
  await app.tab("Cycles");
  await expect(page.getByText("cycles were fast-forwarded")).toBeVisible();
  await app.tab("Compare");
  await app.press("Compare");
  await expect(page.getByText("The output agrees.")).toBeVisible();
  await expect(page.getByRole("row", { name: "Run cycles" })).toContainText(want.run_cycles.toLocaleString("en"));
  expect(page.url()).toBe(link);
});

test("steps go forward and back by cycle and by word, and the drawing shows forwarding and flushes", async ({ app, page }) => {
  await app.open({ source: six, machine: { level: 0 } });
  const start = await app.count("cycle");
  expect(start).toBe(1);
  await app.press("Step a cycle", 4);
  await app.expectCount("cycle", start + 4);
  await expect(app.datapath).toHaveAttribute(
    "aria-label",
    /execute: add 1 \(cell 0 is 1, forwarded from retire\)\. retire: add 1 \(cell 0 becomes 1\)/,
  );
  await expect(app.datapath.locator(".wire.forward")).toHaveCount(1);
  await app.press("Step an instruction", 16);
  await expect(app.status).toHaveText("Mispredict.");
  await expect(app.datapath.locator(".word.flushed")).toHaveCount(3);
  await expect(app.datapath.locator(".wire.flush")).toHaveCount(1);
  await expect(page.getByRole("button", { name: "Cell 1: 6" })).toBeVisible();
  await app.press("Step an instruction");
  await app.expectCount("cycle", start + 24);
  await app.press("Back an instruction");
  await app.press("Back a cycle");
  await app.expectCount("cycle", start + 19);
  await app.press("Start again");
  await app.expectCount("cycle", start);
});

test("a slow run counts cycles one by one", async ({ app, page }) => {
  await app.open({ source: "+[]", machine: { level: 0 } });
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await app.choose("Speed", "1 cycle/s");
  await app.press("Run");
  let elapsed = 0;
  await expect
    .poll(
      async () => {
        await page.clock.runFor(100);
        elapsed += 100;
        return app.count("cycle");
      },
      { intervals: [0] },
    )
    .toBeGreaterThanOrEqual(4);
  expect(elapsed).toBeGreaterThanOrEqual(2000); // The first is at once.
});

test("breakpoints and watches stop a run both ways", async ({ app, page }) => {
  await app.open({ source: "+++\n[>++\n<-]", machine: { level: 0 } });
  await page.locator(".cm-gutterElement").filter({ hasText: /^3$/ }).click();
  await app.flatOut("Breakpoint at line 3, column 1");
  await expect(page.getByRole("button", { name: "Cell 1: 2" })).toBeVisible();
  await app.press("Run");
  await expect(page.getByRole("button", { name: "Cell 1: 4" })).toBeVisible();
  await app.press("Back to a breakpoint");
  await page.getByRole("button", { name: "Cell 1: 2" }).waitFor();
  await page.getByRole("button", { name: "Cell 0: 3" }).click();
  await app.flatOut("Watch: cell 0 went from 3 to 2");

  // A breakpoint moves with its line.
  await app.press("Clear 1 watch");
  await app.source.press("Control+Home");
  await page.keyboard.type("note\n");
  await app.flatOut("Breakpoint at line 4, column 1");
});

test("a program asks for input, line by line", async ({ app, page }) => {
  await app.open({ source: bfcpu(["examples", "rot13"]), input: "ab " });
  await app.flatOut("waits for input");
  await expect(app.output).toHaveText("no ");
  await expect(page.getByLabel("Line for the program")).toBeFocused();
  await page.keyboard.type("Hello\ns0\nc\n"); // Typed ahead, these are not the debugger's keys.
  await expect(app.output).toHaveText("no Uryyb\nf0\np\n");
  await page.getByLabel("Line for the program").fill("z");
  await app.press("End input");
  await expect(app.status).toContainText("halted");
  await expect.poll(() => app.output.textContent()).toBe("no Uryyb\nf0\np\nm");
});

test("a fault names its place and a cure that works", async ({ app, page }) => {
  await app.open({ source: "+\n <+" });
  await app.flatOut(/Line 2, column \d: fault: cell -1 is off the left end of the tape; “Starting cell” set to 64/);
  await app.press("Change the machine…");
  await page.getByLabel("Starting cell").fill("64");
  await app.press("Close");
  await app.flatOut();
});

for (const [name, source] of [
  ["an endless loop", "+[]"],
  ["a flood of output", "+[>.+<]"],
] as const) {
  test(`Pause ends ${name}`, async ({ app }) => {
    await app.open({ source, machine: { clocksPerBit: 4 } });
    await app.choose("Speed", "Flat out");
    await app.press("Run");
    await expect.poll(() => app.count("cycle")).toBeGreaterThan(1_500_000);
    await app.press("Pause");
    await expect(app.page.getByRole("img", { name: /in the cycles from/ })).toBeVisible();
    const paused = await app.count("cycle");
    await app.press("Back a cycle");
    await app.expectCount("cycle", paused - 1);
    expect((await app.output.textContent())?.length).toBeLessThanOrEqual(200_000);
  });
}

test("memory stays level over a hundred edits and runs", async ({ app, page }) => {
  await app.open({ machine: { tape: 4096 } });
  await app.choose("Speed", "Flat out");
  const [worker] = page.workers();
  if (!worker) throw new Error("the page has no worker");
  type Scope = { kernels: WeakRef<object>[]; memory: WebAssembly.Memory; gc: () => void };
  await worker.evaluate(() => {
    const kernels = ((self as unknown as Scope).kernels = [] as WeakRef<object>[]);
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(module: WebAssembly.Module, imports?: WebAssembly.Imports) {
        super(module, imports);
        kernels.push(new WeakRef(this.exports.run as object));
      }
    };
  });
  const devtools = await page.context().newCDPSession(page);
  const use = async (from: number, to: number): Promise<{ go: number; kernels: number; made: number; page: number }> => {
    for (let n = from; n < to; n++) {
      await app.source.fill(`+++[>+++++++++++<-]>${"+".repeat(n % 90)}.${"+".repeat(n)}`);
      await page.keyboard.press("Control+Enter");
      await expect(app.output).toHaveText(String.fromCharCode(33 + (n % 90)));
    }
    await devtools.send("HeapProfiler.collectGarbage");
    await worker.evaluate(() => (self as unknown as Scope).gc());
    const inWorker = await worker.evaluate(() => {
      const { memory, kernels } = self as unknown as Scope;
      return { go: memory.buffer.byteLength, kernels: kernels.filter((kernel) => kernel.deref()).length, made: kernels.length };
    });
    return { ...inWorker, page: (await devtools.send("Runtime.getHeapUsage")).usedSize };
  };
  const [early, late] = [await use(0, 20), await use(20, 100)];
  console.log("After 20 and 100 runs:", early, late);
  expect(late.made).toBeGreaterThanOrEqual(100);
  expect(late.kernels).toBeLessThan(30);
  expect(late.go - early.go).toBeLessThan(12 << 20);
  expect(late.page - early.page).toBeLessThan(3 << 20);
});

test("a long run is offered -O2", async ({ app, page }) => {
  await app.open({ source: "-[>-[>-[>+<-]<-]<-]++++++[>+++++++++++<-]>.", machine: { level: 1 } });
  await expect(app.button("Run it at -O2")).toHaveCount(0);
  await app.choose("Speed", "Flat out");
  await app.press("Run");
  await app.press("Run it at -O2");
  await expect(page.getByLabel("Level")).toHaveValue("2");
  await expect(app.output).toHaveText("B");
  await expect.poll(() => app.count("run-cycles")).toBeLessThan(1000);
});

test("# is a breakpoint by choice", async ({ app, page }) => {
  await app.open({ source: "++#+", machine: { level: 0 } });
  await app.flatOut();
  await page.getByLabel("# is a breakpoint").check();
  await app.flatOut("Breakpoint at line 1, column 4");
  await expect(page.getByRole("button", { name: "Cell 0: 2" })).toBeVisible();
});

test("the output is a terminal that draws, goes back, and takes keys", async ({ app, page }) => {
  const input = "gone\x1b[H\x1b[2J\x1b[25;78Hend\x1b[2;3Htop\x1b[H";
  await app.open({ source: ",[.,]", input });
  await app.flatOut("waits for input");
  const drawn = `\n  top${"\n".repeat(23)}${" ".repeat(77)}end`;
  await expect.poll(() => app.output.textContent()).toBe(drawn);
  await expect(page.locator(".xterm-rows").getByText("end")).toBeInViewport({ ratio: 1 });
  await page.locator(".xterm-screen").click();
  await page.keyboard.type("c0");
  await expect.poll(() => app.output.textContent()).toBe(`c0${drawn}`);
  await app.goTo(1200);
  await expect(app.output).toHaveText(/^go?n?e?$/);
});

test("a file's bytes go in, and all of the output is saved as it was written", async ({ app, page }) => {
  const bytes = Buffer.from([...Array.from({ length: 255 }, (_, i) => i + 1), ...Buffer.from("\n".repeat(1100))]); // More lines than are shown.
  await app.open({ source: ",[.,]", input: "first", machine: { eof: "zero", clocksPerBit: 4 } });
  await app.upload("File…", "noise.bin", bytes);
  await expect(page.getByText("Then noise.bin")).toBeVisible();
  await page.reload();
  await app.flatOut();
  expect(readFileSync(await app.saved("Save all output")).equals(Buffer.concat([Buffer.from("first"), bytes]))).toBe(true);
});
