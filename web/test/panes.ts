import { expect, type App } from "./harness";

export const sizes = { desktop: { width: 1280, height: 720 }, phone: { width: 390, height: 844 } };

/** Brings up each pane with something in it, and calls look. */
export async function visitEveryPane(app: App, look: (pane: string) => Promise<unknown>): Promise<void> {
  const { page } = app;
  await app.open();
  await look("first");

  await app.press("Show me");
  for (const [pane, shown] of [
    ["words", /retire: add/],
    ["forwarding", /forwarded/],
    ["flush", /flushed/],
    ["optimiser", /set 6/],
    ["wide", /\), /],
  ] as const) {
    await expect(app.datapath).toHaveAttribute("aria-label", shown);
    await expect(page.getByRole("img", { name: /in the cycles from/ })).toBeVisible();
    await look(`tour-${pane}`);
    await app.press(pane === "wide" ? "Finish" : "Next");
  }

  await app.choose("Example", "rot13");
  await page.getByRole("textbox", { name: "Input" }).fill("Hello, pipeline\n");
  await app.flatOut("waits for input");
  await look("asking");
  await page.getByRole("button", { name: /^Cell 1:/ }).click();
  await page.locator(".cm-gutterElement").filter({ hasText: /^12$/ }).dispatchEvent("click");
  await app.tab("Cycles");
  await expect(page.getByRole("row", { name: /add/ }).first()).toBeVisible();
  await look("cycles");

  await app.press("Back an instruction", 9);
  await app.tab("Signals");
  await expect(page.getByRole("img", { name: /In this cycle/ })).toBeVisible();
  await look("signals");

  await app.tab("Compare");
  await page.getByRole("group", { name: "Machine B" }).getByLabel("Core").selectOption("scalar");
  await page.getByRole("group", { name: "Machine B" }).getByLabel("Level").selectOption("2");
  await app.press("Compare");
  await expect(page.getByText(/The output agrees.* on ulx3s/)).toBeVisible();
  await look("compare");
  for (const name of ["Board", "Download"]) {
    await app.tab(name);
    await look(name.toLowerCase());
  }

  for (const [pane, button] of [
    ["machine", "More of the machine"],
    ["help", "Help"],
  ] as const) {
    await app.press(button);
    await expect(page.getByRole("dialog")).toBeVisible();
    await look(pane);
    await app.press("Close");
  }

  await app.tab("Pipeline");
  await app.press("Share");
  await app.source.fill("Count down\n+++[>+<-\n>.");
  await expect(page.locator(".problem")).toBeVisible();
  await look("error");
}
