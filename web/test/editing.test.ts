import { App, bfcpu, expect, test } from "./harness";

test("words follow the source as one types, and each marks the other", async ({ app, page }) => {
  await app.open({ source: "", machine: { level: 1 } });
  await app.source.click();
  await page.keyboard.insertText("é😀 ,");
  await page.keyboard.type("[>+++<-]");
  await expect(app.words).toHaveText([/in/, /test \[/, />1 add 3/, /<1 add -1 \]/, /halt/]);
  await app.words.nth(2).hover();
  await expect.poll(async () => (await page.locator(".pointed").allTextContents()).join("")).toBe(">+++");
  await page.locator(".command", { hasText: "-" }).hover();
  await expect(page.getByRole("listbox").getByRole("option", { selected: true })).toHaveText(/add -1/);
});

test("an error is shown in place, and goes when it is mended", async ({ app, page }) => {
  await app.open({ source: "+" });
  await app.source.fill("😀\n😀 +]");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("]");
  await expect(page.locator(".problem")).toContainText("Line 2, column 4");
  await app.press("Run");
  await expect(app.button("Run")).toBeVisible();
  await app.source.press("Backspace");
  await app.ready();
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("the machine's rules can be changed, and an impossible one is explained", async ({ app, page }) => {
  await app.open({ source: "-" });
  await app.press("More of the machine");
  await page.getByLabel("Starting cell").fill("70000");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(
    "“Starting cell” is 70000, but the tape's cells are 0 to 65535",
  );
  await app.choose("Dialect", "never");
  await app.press("Close");
  await app.flatOut();
  await expect(page.getByRole("button", { name: "Cell 0: 4294967295" })).toBeVisible();
  await app.choose("Cells as", "signed");
  await expect(page.getByRole("button", { name: "Cell 0: -1" })).toBeVisible();
});

test("a file in another encoding opens, and so does an example in another dialect", async ({ app, page }) => {
  await app.open();
  await app.upload("Open…", "a.b", Buffer.from("\ufeffcafé\r\n+.", "utf16le"));
  await expect(page.locator(".cm-line")).toHaveText(["café", "+."]);
  await app.choose("Example", "add");
  await app.flatOut();
  await expect(page.getByRole("button", { name: "Cell 65535: 7" })).toBeVisible();
});

test("edits survive a reload, even of the command's program", async ({ page, serve }) => {
  const app = new App(page, await serve("web", "--no-open", "-e", "+++"));
  await app.open();
  await expect(app.source).toHaveText("+++");
  await app.source.fill("mine ,.");
  await app.choose("Level", "-O0");
  await page.reload();
  await expect(app.source).toHaveText("mine ,.");
  await expect(page.getByLabel("Level")).toHaveValue("0");
});

test("a link holds the program, its input and its machine, all as text", async ({ app, page, browser }) => {
  const markup = `<img src=x onerror="document.title='hit'"></pre><script>alert(1)</script>`;
  const source = `,[.[-],] [${markup}]`;
  await app.open();
  await app.source.fill(source);
  await page.getByRole("textbox", { name: "Input" }).fill(`${markup}\x1b[1m\x06`);
  await page.getByLabel("Then ask me for more").uncheck();
  await app.choose("Predictor", "counters");
  await app.press("Share");
  const link = await page.getByLabel("Link").inputValue();

  const other = new App(await browser.newPage(), link);
  await other.open();
  await expect(other.source).toHaveText(source);
  await expect(other.page.getByLabel("Predictor")).toHaveValue("counters");
  await other.flatOut();
  await expect(other.output).toHaveText(`${markup}␆`);
  await expect(other.page.locator("main :is(img, script)")).toHaveCount(0);
  await other.page.close();
});

test("a bad link is explained, and costs no work", async ({ app, page }) => {
  await app.open();
  await app.source.fill("mine");
  for (const [link, message] of [
    ["v1.eJyrVirOLy1KTlWy", "The link is damaged"],
    ["v7.abc", "version 7"],
    [`v1.${"A".repeat(70_000)}`, "too large"],
  ] as const) {
    await page.goto(`${app.address}#${link}`);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(app.source).toHaveText("mine");
  }
});

test("the dialect is shown, follows a file, and is offered when the source is in another", async ({ app, page }) => {
  const dialect = page.getByLabel("Dialect");
  await app.open();
  await app.choose("Example", "add");
  await expect(dialect).toHaveValue("p2");
  await app.source.fill(bfcpu(["examples", "hello"]));
  await app.press("Use the default dialect");
  await app.flatOut();
  await expect(app.output).toHaveText("Hello World!\n");
  for (const [name, picked] of [
    ["a.BM", "brainmess"],
    ["a.p2", "p2"],
    ["a.b", "default"],
  ] as const) {
    await app.upload("Open…", name, Buffer.from(name));
    await expect(dialect).toHaveValue(picked);
  }
});

test("Compare and Download show a bracket error as the editor does", async ({ app, page }) => {
  await app.open({ source: "+" });
  await app.source.fill("+\n +]");
  for (const [tab, button] of [
    ["Compare", "Compare"],
    ["Download", "Save bfcpu.v"],
  ] as const) {
    await app.tab(tab);
    await expect(page.locator(".problem")).toHaveText(Array(2).fill("Line 2, column 3: unmatched ]: no [ opens it."));
    await expect(app.button(button)).toBeDisabled();
  }
});
