import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, native, root, test } from "./harness";

test("each exercise is set up as its command is, and loses no work", async ({ app, page }) => {
  const exercises = readFileSync(path.join(root, "docs/exercises.md"), "utf8").split("\n## ").slice(1);
  expect(exercises).toHaveLength(6);
  await app.open({ source: "+++ mine" });
  await app.press("Exercises");
  const question = page.getByRole("article", { name: "Question" });
  for (const text of exercises) {
    const [, input = "", flags = "", source = ""] = /```sh\n(?:printf (\S+) \| )?bfcpu \S+ (.*) -e '(.*?)'/.exec(text) ?? [];
    await app.choose("Exercise", text.slice(0, text.indexOf("\n")));
    await expect(question).toContainText(source);
    await expect(app.source).toHaveText(source);
    await expect(page.getByRole("tab", { selected: true })).toHaveText(/opens this in \*(\w+)/.exec(text)?.[1] ?? "");
    await app.expectCount("cycle", Number(/, at cycle (\d+)/.exec(text)?.[1] ?? 1));
    for (const net of text.match(/cpu\.[\w.]+/g) ?? []) await expect(page.getByLabel("Waveform")).toContainText(net);
    await app.flatOut();
    await app.expectCount("run-cycles", native([...flags.split(" "), "-e", source], input).run_cycles);
    await expect(question.getByRole("columnheader", { name: "Flags" })).toBeHidden();
    await question.getByText("Answer", { exact: true }).click();
    await expect(question.getByRole("columnheader", { name: "Flags" })).toBeVisible();
  }
  await page.reload();
  await expect(question).toContainText("wrong_guess");
  await app.press("Close");
  await expect(app.output).toBeVisible();
  await app.press("Exercises");
  await expect(app.output).toBeHidden();
  await page.goto(app.link({ source: "linked" }));
  await expect(app.output).toBeVisible();
  await app.press("Earlier…");
  await expect(page.getByRole("dialog")).toContainText("+++ mine");
});
