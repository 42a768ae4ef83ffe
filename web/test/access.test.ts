import axe from "axe-core";
import { expect, test } from "./harness";
import { sizes, visitEveryPane } from "./panes";

for (const [size, colorScheme] of [
  ["desktop", "light"],
  ["phone", "dark"],
] as const) {
  test.describe(() => {
    test.use({ viewport: sizes[size], colorScheme, hasTouch: size === "phone" });
    test(`every pane fits a ${size}, and axe finds nothing serious in the ${colorScheme} theme`, async ({ app, page }) => {
      await page.addInitScript(axe.source);
      await visitEveryPane(app, async (pane) => {
        const { violations } = await page.evaluate(() =>
          (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ["violations"] }),
        );
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        expect
          .soft(
            serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary ?? ""}`)),
            pane,
          )
          .toEqual([]);
        const [width, height] = await page.evaluate(() => [
          document.documentElement.scrollWidth,
          document.documentElement.scrollHeight,
        ]);
        expect.soft(width, pane).toBe(sizes[size].width);
        if (size === "desktop") expect.soft(height, pane).toBe(sizes[size].height);
      });
    });
  });
}

test("the keyboard alone edits, stops, steps, watches and changes views", async ({ app, page }) => {
  const { keyboard } = page;
  const tabTo = async (name: RegExp): Promise<void> => {
    const focused = (): Promise<string> =>
      page.evaluate(() => document.activeElement?.getAttribute("aria-label") ?? document.activeElement?.textContent ?? "");
    for (let left = 40; !name.test(await focused()); left--) {
      expect(left, `Tab never reaches ${name.source}`).toBeGreaterThan(0);
      await keyboard.press("Tab");
    }
  };
  await app.open({ source: "", machine: { level: 0 } });
  await tabTo(/^Source$/);
  await keyboard.type("++>+<-");
  await keyboard.press("ArrowLeft");
  await keyboard.press("ArrowLeft");
  await keyboard.press("F9");
  await keyboard.press("Control+Enter");
  await expect(app.status).toHaveText("Breakpoint at line 1, column 5.");
  await expect(app.source).toHaveText("++>+<-");

  await tabTo(/^Instructions$/);
  await keyboard.press("ArrowDown");
  await keyboard.press("ArrowDown");
  await expect(page.locator(".pointed")).toHaveText(">");
  const cycle = await app.count("cycle");
  await keyboard.type(",,,.");
  await app.expectCount("cycle", cycle - 2);

  await tabTo(/^Pipeline$/);
  await keyboard.press("ArrowRight");
  await expect(page.getByText("Hottest instructions")).toBeVisible();
  await tabTo(/^Cell 0/);
  await keyboard.press("ArrowRight");
  await keyboard.press("Space");
  await keyboard.press("c");
  await expect(app.status).toHaveText("Watch: cell 1 went from 0 to 1.");
});
