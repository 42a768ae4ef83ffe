import type { Locator } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { bfcpu, expect, native, test } from "./harness";

const six = "++[>+++<-]>.";

test("the table of stages is saved as an SVG that stands alone", async ({ app, page }) => {
  await app.open({ source: six, machine: { level: 1 } });
  await app.press("Step an instruction", 6);
  await expect(app.status).toHaveText("Output.");
  const file = await app.saved("Save SVG");
  await page.route("**/stages.svg", (route) => route.fulfill({ path: file, contentType: "image/svg+xml" }));
  await page.goto(`${app.address}stages.svg`);
  await expect(page.locator("svg > g[transform]").first()).toHaveText("0add 2 [FDRXW");
  await expect(page.locator("svg > g[transform]").first().locator("rect").last()).toHaveCSS("fill", "rgb(205, 239, 214)");
});

test("the cycles are counted by use, and shade the source", async ({ app, page }) => {
  await app.open({ source: six, machine: { level: 0 } });
  await app.flatOut();
  await app.tab("Cycles");
  for (const row of [
    /^work 19 /,
    /^mispredict 3 /,
    /^fill, multi-cycle 6 /,
    /^9 test \] \] 5 /,
    /^CPI 1\.47 /,
    /^9 test \] \] 2 1 50\.0%/,
  ])
    await expect(page.getByRole("row", { name: row })).toBeVisible();
  await expect(page.locator(".heat4").first()).toHaveText("]");
  await app.tab("Pipeline");
  await expect(page.locator(".heat4")).toHaveCount(0);
});

test("two machines run side by side, and can be stopped", async ({ app, page }) => {
  const [a, b] = [native(["example:hello.b", "-O0"]), native(["example:hello.b", "--cpu", "wide"])];
  await app.open({ source: bfcpu(["examples", "hello"]) });
  await app.tab("Compare");
  await page.getByRole("group", { name: "Machine A" }).getByLabel("Level").selectOption("0");
  await app.press("Compare");
  await expect(page.getByText(/The output agrees\. B is \d+\.\d\d times as fast on ulx3s-25f/)).toBeVisible();
  const cells = (row: RegExp): Locator => page.getByRole("row", { name: row }).getByRole("cell");
  await expect(cells(/^Instructions/)).toHaveText([a, b].map((each) => each.program_words.toLocaleString("en")));
  await expect(cells(/^Run cycles/)).toHaveText([a, b].map((each) => each.run_cycles.toLocaleString("en")));
  await expect(cells(/^Time on/)).toHaveText([/at [\d.]+ MHz [\d.]+ [mµ]s/, /MHz/]);

  await app.source.fill("+[]");
  await app.press("Compare");
  await expect(cells(/^Ending/)).toHaveText([/running/, /running/]);
  await app.press("Stop");
  await expect(page.getByText("the output was not compared")).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(1);
});

test("the waveform follows the cycle, and takes any net", async ({ app, page }) => {
  await app.open({ source: six, machine: { level: 1 } });
  await app.tab("Signals");
  await page.getByRole("img", { name: /wrong_guess 0/ }).waitFor();
  await page.getByLabel("Add a signal").fill("cpu.tape.write_addr");
  await page.keyboard.press("Enter");
  await app.press("Step an instruction", 4);
  await page.getByRole("img", { name: /cpu.tape.write_addr 1,.* retire result 6,/ }).waitFor();
  await app.press("Step an instruction");
  await page.getByRole("img", { name: /wrong_guess 1, flush 1/ }).waitFor();
});

test("the downloads are what the command writes", async ({ app }) => {
  await app.open({ source: ",[.,]", input: "ab", ask: false, machine: { eof: "zero" } });
  await app.flatOut();
  await app.tab("Download");
  const flags = ["-e", ",[.,]", "--eof", "zero"];
  expect(readFileSync(await app.saved("Save bfcpu.v"), "utf8")).toBe(bfcpu(["verilog", ...flags]));
  expect(readFileSync(await app.saved("Save program.b"), "utf8")).toBe(",[.,]");

  const folder = test.info().outputPath();
  execFileSync("python3", ["-m", "zipfile", "-e", await app.saved("Save waveform.zip"), folder]);
  bfcpu(
    ["run", ...flags, "--vcd", `${folder}/native.vcd`, "--trigger", `cycle:${await app.count("since-reset")}`, "--after", "1000"],
    "ab",
  );
  bfcpu(["wave", "diff", `${folder}/run.vcd`, `${folder}/native.vcd`]);
  const view = readFileSync(`${folder}/run.gtkw`, "utf8");
  expect(view).toContain('[dumpfile] "run.vcd"');
  expect(view).toContain(" run.filters/words.txt");
  expect(readFileSync(`${folder}/run.filters/words.txt`, "utf8")).toContain("halt");
});

test("pointing at an instruction says what it does, and an empty stage is a bubble", async ({ app, page }) => {
  await app.open({ source: six, machine: { level: 1 } });
  await app.words.nth(1).hover();
  await expect(page.getByRole("tooltip")).toContainText("Moves the head 1 cell right. Adds the constant to the cell.");
  await app.goTo(3);
  await expect(app.datapath.locator(".bubble")).toHaveCount(2);
  await expect(app.datapath.locator('[data-stage="retire"]')).toContainText("result–");
  await app.datapath.locator(".word").filter({ hasText: "add 2 [" }).hover();
  await expect(page.getByRole("tooltip")).toContainText(/Branches past the end of the loop.*Now: at cell 0/);
});

test("the wide core shows its lanes and eight bundles on a small laptop, and panes keep the size they are given", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await app.open({ source: "+[>+>++>+++<<<]", machine: { level: 1, cpu: "wide" } });
  await app.press("Skip");
  await app.goTo(20);
  await expect(app.datapath.locator(".lane").nth(3)).toContainText(/\[3\]:\d+\[3\]=\d+/);
  const table = page.getByRole("group", { name: "Stages by cycle" });
  await expect(table.locator("svg > g[transform]").nth(-8)).toBeInViewport({ ratio: 0.9 });

  const predictor = page.getByRole("group", { name: "Branch prediction" });
  await expect(predictor).toContainText(/gshareHistory 0{8}Entry \d+ strongly\snot zeroFor .* not zero: taken/);

  const width = async (): Promise<number> => Math.round((await page.locator(".source").boundingBox())?.width ?? 0);
  await page.getByRole("separator", { name: "source" }).hover();
  await page.mouse.down();
  await page.mouse.move(350, 200);
  await page.mouse.up();
  expect(await width()).toBe(350);
  await page.reload();
  await page.getByRole("separator", { name: "source" }).press("ArrowRight");
  expect(await width()).toBe(374);
});

test("forwarding can be turned off, on the page and in a comparison", async ({ app, page }) => {
  const cycles = ["off", "on"].map((each) => native(["-e", six, "-O0", "--forwarding", each]).run_cycles);
  await app.open({ source: six, machine: { level: 0 } });
  await app.choose("Forwarding", "off");
  await app.goTo(4);
  await expect(app.datapath).toHaveAttribute("aria-label", /read: add 1 \(stalled by a data hazard/);
  await app.tab("Compare");
  await page.getByRole("group", { name: "Machine B" }).getByLabel("Core").selectOption("scalar");
  await app.press("Compare");
  await expect(page.getByRole("row", { name: /^Run cycles/ }).getByRole("cell")).toHaveText(cycles.map(String));
});
