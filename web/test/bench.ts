// Times one program in the page and in 'bfcpu run', turn about, on each core, with fast-forwarding and without.
import { existsSync } from "node:fs";
import path from "node:path";
import { App, expect, native, root, test } from "./harness";

const corpus = path.resolve(root, process.env.BFCPU_CORPUS || "../shared/corpus");
const inClone = path.join(corpus, "testing/Mandelbrot.b");
const program = process.env.PROG || (existsSync(inClone) ? inClone : path.join(corpus, "Mandelbrot.b"));

const ways = ["fast-forward", "netlist"].flatMap((way) => ["scalar", "wide"].map((cpu) => [way, cpu] as const));

for (const [way, cpu] of ways) {
  test(`${path.basename(program)} on ${cpu}, ${way}`, async ({ page, serve }) => {
    test.skip(!existsSync(program), `${program} is not there; give PROG`);
    test.setTimeout(3_600_000);
    const flags = [program, "--cpu", cpu];
    const began = performance.now();
    const want = native(way === "netlist" ? flags : [...flags, "--fast-forward"]);
    const nativeSeconds = (performance.now() - began) / 1000;

    const app = new App(page, await serve("web", "--no-open", ...flags));
    await app.open();
    await page.getByLabel("Then ask me for more").uncheck();
    await page.getByLabel("Fast-forward").setChecked(way !== "netlist");
    await app.choose("Speed", "Flat out");
    // The page times itself, since polling it from here would take a share of the processor.
    const [pageSeconds, longestTask] = await page.evaluate(
      () =>
        new Promise<[number, number]>((done) => {
          const [status, start] = [document.querySelector("footer p") as HTMLElement, performance.now()];
          let longest = 0;
          new PerformanceObserver(
            (tasks) => (longest = Math.max(longest, ...tasks.getEntries().map(({ duration }) => duration))),
          ).observe({ type: "longtask" });
          new MutationObserver(() => {
            if (/halted|fault/.test(status.textContent)) done([(performance.now() - start) / 1000, longest]);
          }).observe(status, { subtree: true, characterData: true, childList: true });
          document.querySelector<HTMLElement>(".transport .primary")?.click();
        }),
    );
    await expect.poll(() => app.output.textContent()).toBe(want.output);
    await app.expectCount("since-reset", want.cycles);
    await app.expectCount("run-cycles", want.run_cycles);
    console.log(
      `${cpu}, ${way}: ${want.cycles} cycles; bfcpu run ${nativeSeconds.toFixed(1)} s, page ${pageSeconds.toFixed(1)} s: ` +
        `${(nativeSeconds / pageSeconds).toFixed(2)} of its speed. The page was never busy for more than ${Math.max(longestTask, 50)} ms.`,
    );
  });
}
