import { App, expect, test } from "./harness";

test("the tour gives back the user's work, and keeps what is edited during it", async ({ app, page }) => {
  await app.open({ source: "mine\n+" });
  await page.locator(".cm-gutterElement").filter({ hasText: /^2$/ }).click();
  await app.press("Show me");
  await app.source.fill("first edit");
  await app.press("Next");
  await expect(app.datapath).toHaveAttribute("aria-label", /forwarded/);
  await app.press("Skip");
  await expect(app.source).toHaveText("mine+");
  await page.reload();
  await expect(page.locator(".has-breakpoint")).toHaveText("2");
  await expect(page.getByRole("complementary", { name: "Tour" })).toHaveCount(0);

  await app.press("Tour");
  await app.source.fill("second edit");
  await app.press("Skip");
  await expect(app.source).toHaveText("second edit");
  await app.press("Earlier…");
  await expect(page.getByRole("dialog").locator("code")).toHaveText(["mine +", "first edit"]);
  await page.getByRole("button", { name: /^first edit/ }).click();
  await expect(app.source).toHaveText("first edit");
});

test("a link, an example, a file, a paste and another tab all leave the work before them", async ({ app, page, context }) => {
  await app.open();
  await app.source.fill("typed");
  await page.goto(app.link({ source: "linked" }));
  await expect(app.source).toHaveText("linked");
  await app.press("Bring it back");
  await expect(app.source).toHaveText("typed");

  const other = new App(await context.newPage(), app.address);
  await other.open();
  for (const [each, text] of [
    [other, " there"],
    [app, " here"],
  ] as const) {
    await each.source.press("End");
    await each.page.keyboard.insertText(text);
  }
  await other.page.close();
  await app.upload("Open…", "a.b", Buffer.from("filed"));
  await expect(app.source).toHaveText("filed");
  await app.source.fill("pasted");
  await app.choose("Example", "rot13");
  await app.choose("Example", "hello");
  await page.reload();
  await app.press("Earlier…");
  const kept = page.getByRole("dialog").locator("code");
  await expect(kept).toHaveText(["pasted", "filed", "typed here", "typed there", "linked"]);
  page.once("dialog", (question) => void question.accept());
  await app.button("Delete").first().click();
  await expect(kept).toHaveCount(4);
});

test("a browser that stores nothing says so, and still gives work back", async ({ app, page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("Full.", "QuotaExceededError");
    };
  });
  await app.open();
  await app.source.fill("mine");
  await expect(page.getByRole("alert")).toContainText("will not store");
  await app.choose("Example", "rot13");
  await app.press("Bring it back");
  await expect(app.source).toHaveText("mine");
});

test("a full store says so until room is made, even after a reload", async ({ app, page }) => {
  page.on("dialog", (question) => void question.accept());
  await app.open();
  await app.source.fill("old ".repeat(3000));
  await app.choose("Example", "rot13");
  await page.evaluate(() => {
    for (let size = 1 << 22; size > 0; size >>= 1) {
      try {
        localStorage.setItem(String(size), "x".repeat(size));
      } catch {
        // A smaller one may still fit.
      }
    }
  });
  await app.source.fill("mine ".repeat(1000));
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("will not store");
  await app.press("Earlier…");
  await app.press("Delete");
  await expect(page.getByText("will not store")).toHaveCount(0);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).toMatch(/draft[^}]*mine/);
});

test("a tab that is left keeps the program that another tab went on with", async ({ app, page, context }) => {
  await app.open();
  await app.source.fill("first");
  const other = new App(await context.newPage(), app.address);
  await other.open();
  await other.source.press("End");
  await other.source.press("Backspace");
  await page.goto("about:blank");
  await other.press("Earlier…");
  await expect(other.page.getByRole("dialog").locator("code")).toHaveText(["first"]);
});

// Release cb832c2 wrote these, and people keep them, so they must open for ever.
const released = {
  work: String.raw`{"source":"é ,[.,]","input":"in","ask":false,"machine":{"level":1,"cpu":"wide","guess":"counters","cellBits":16,"tape":300,"start":7,"bounds":"wrap","eof":"zero","newline":"lf","clocksPerBit":16,"strict":false,"endMarker":"§","hashComments":false,"wipe":false,"p2":false}}`,
  link: "v1.eJw8jkFKBDEURPeeQmr9kRkFhb8c14J7cRHT1XbodBLyExsc5jziNfRiMg70sqDq1TvCcq-eUPx-X8vLjbxCEFLpDYqQIHA2Q0cXjYLF-SkkQo-I_GCE7gW-dCjWMBCC904zKHzuqbEaBJ4xHkIz6P5e0Fwh9G63E1hztUEfBG-5p-E8W6srEDCPUHyyZggS1_h_ijiecTH72Z5ZD6FdkNZq8G2TZBqeXJ1Zofj5gmByNj3mZWFqtrXWULiFcgsdXTSeTld_AwBadFko",
};

test("the saved work and the link of a release open whole", async ({ app, page }) => {
  const expectWhole = async (): Promise<void> => {
    await expect(app.source).toHaveText("é ,[.,]");
    const now = await page.evaluate(() => sessionStorage.getItem("bfcpu.work"));
    expect(JSON.parse(now ?? "")).toMatchObject(JSON.parse(released.work) as Record<string, unknown>);
  };
  await page.addInitScript((text) => location.host && localStorage.setItem("bfcpu.work", text), released.work);
  await app.open();
  await expectWhole();
  await app.choose("Example", "hello");
  await page.goto(`${app.address}#${released.link}`);
  await expectWhole();
  await app.flatOut();
  await expect(app.output).toHaveText("in");
});
