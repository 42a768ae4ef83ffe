// Starts the real command, and drives its page as a user would.
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { deflateSync } from "node:zlib";
import type { Machine, Work } from "../src/api";

export { expect };
export const root = path.resolve(import.meta.dirname, "../..");
const command = path.join(root, "bin/bfcpu");

export const chromium =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)))
    .find(existsSync);

export function bfcpu(args: string[], input = ""): string {
  const { stdout, stderr, status } = spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** What 'bfcpu run' makes of a program. */
export function native(
  args: string[],
  input = "",
): { output: string; cycles: number; run_cycles: number; program_words: number } {
  const stats = test.info().outputPath("stats.json");
  const output = bfcpu(["run", ...args, "--stats", stats], input);
  return {
    output,
    ...(JSON.parse(readFileSync(stats, "utf8")) as { cycles: number; run_cycles: number; program_words: number }),
  };
}

type Counter = "cycle" | "run-cycles" | "since-reset";
type Partly = Partial<Omit<Work, "machine">> & { machine?: Partial<Machine> };

export class App {
  readonly output: Locator;
  readonly status: Locator;
  readonly source: Locator;
  readonly words: Locator;
  readonly datapath: Locator;

  constructor(
    readonly page: Page,
    readonly address: string,
  ) {
    this.output = page.getByRole("region", { name: "Output" });
    this.status = page.getByRole("contentinfo").getByRole("status");
    this.source = page.getByRole("textbox", { name: "Source" });
    this.words = page.getByRole("listbox", { name: "Instructions" }).getByRole("option");
    this.datapath = page.getByRole("img", { name: "Datapath" });
  }

  /** Opens the page, by a link if there is work, and waits until it is ready. */
  async open(work?: Partly): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(work ? this.link(work) : this.address);
    await this.ready();
  }

  link(work: Partly): string {
    return `${this.address}#v1.${deflateSync(JSON.stringify(work)).toString("base64url")}`;
  }

  /** Presses a button that asks for a file, and gives it one. */
  async upload(button: string, name: string, buffer: Buffer): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press(button)]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer });
  }

  async goTo(cycle: number): Promise<void> {
    await this.page.getByLabel("Go to cycle").fill(String(cycle));
    await this.page.keyboard.press("Enter");
    await this.expectCount("cycle", cycle);
  }

  async ready(): Promise<void> {
    await expect(this.status).toContainText("Ready");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async press(name: string, times = 1): Promise<void> {
    for (let i = 0; i < times; i++) await this.button(name).click();
  }

  async choose(label: string, option: string): Promise<void> {
    await this.page.getByLabel(label, { exact: true }).first().selectOption({ label: option });
  }

  async tab(name: string): Promise<void> {
    await this.page.getByRole("tab", { name }).click();
  }

  async flatOut(until: string | RegExp = "halted"): Promise<void> {
    await this.choose("Speed", "Flat out");
    await this.press("Run");
    await expect(this.status).toContainText(until);
    await expect(this.button("Run")).toBeVisible();
  }

  async count(id: Counter): Promise<number> {
    return Number((await this.page.locator(`#${id}`).innerText()).replaceAll(",", ""));
  }

  async expectCount(id: Counter, n: number): Promise<void> {
    await expect(this.page.locator(`#${id}`)).toHaveText(n.toLocaleString("en"));
  }

  /** Presses a button, and returns the path of the file that it saves. */
  async saved(button: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return download.path();
  }
}

/** serve starts a command that runs until it is stopped, and returns its first line. */
export const test = base.extend<{ serve: (...args: string[]) => Promise<string>; app: App }>({
  serve: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    const stop = new AbortController();
    await use(async (...args) => {
      const child = spawn(command, args, { signal: stop.signal }).on("error", () => undefined);
      const lines = createInterface(child.stdout);
      return String(await Promise.race([once(lines, "line"), once(lines, "close")]));
    });
    stop.abort();
    expect(errors).toEqual([]);
  },
  app: async ({ page, serve }, use) => use(new App(page, await serve("web", "--no-open"))),
});
