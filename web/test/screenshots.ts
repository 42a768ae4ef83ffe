// Takes the README's picture, and one of every pane at both sizes and in both themes.
import { root, test, type App } from "./harness";
import { sizes, visitEveryPane } from "./panes";

for (const [size, viewport] of Object.entries(sizes)) {
  for (const colorScheme of ["light", "dark"] as const) {
    test.describe(() => {
      test.use({ viewport, colorScheme, hasTouch: size === "phone", contextOptions: { reducedMotion: "reduce" } });
      test(`${size} ${colorScheme}`, async ({ app, page }) => {
        await visitEveryPane(app, (pane) =>
          page.screenshot({ path: `${root}/out/web/${size}-${colorScheme}-${pane}.png`, fullPage: true }),
        );
      });
    });
  }
}

async function stepUntil(app: App, shown: RegExp): Promise<void> {
  for (let cycle = await app.count("cycle"); !shown.test((await app.datapath.getAttribute("aria-label")) ?? "");) {
    await app.press("Step a cycle");
    await app.expectCount("cycle", ++cycle);
  }
}

test.describe(() => {
  test.use({ viewport: { width: 1500, height: 800 }, deviceScaleFactor: 1.5, contextOptions: { reducedMotion: "reduce" } });
  test("readme", async ({ app, page }) => {
    await app.open();
    await app.press("Skip");
    await app.choose("Example", "fibonacci");
    await app.choose("Predictor", "counters");
    await app.goTo(30_000);
    await stepUntil(app, /flushed/);
    await stepUntil(app, /^(?!.*(bubble|flushed|fetch: add -1 ])).*forwarded/);
    await page.getByLabel("Go to cycle").blur();
    await page.mouse.move(0, 0);
    await page.screenshot({ path: `${root}/docs/img/web.png` });
  });
});
