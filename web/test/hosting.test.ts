import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { App, expect, root, test } from "./harness";

const dist = path.join(root, "web/dist");
const types: Partial<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** What is fetched only when it is wanted. */
const later = /terminal-|licences|exercises|answers/;

test("the first load is under 3 MB gzipped", () => {
  const first = readdirSync(dist).filter((name) => !later.test(name));
  const bytes = first.reduce((sum, name) => sum + gzipSync(readFileSync(path.join(dist, name))).length, 0);
  console.log(`The first load is ${bytes} bytes gzipped.`);
  expect(bytes).toBeLessThan(3_000_000);
});

test("the licence of every package in the page comes with it", () => {
  const { dependencies } = JSON.parse(readFileSync(path.join(root, "web/package.json"), "utf8")) as { dependencies: object };
  const licences = readFileSync(path.join(dist, "licences.txt"), "utf8");
  for (const name of Object.keys(dependencies)) expect(licences).toMatch(new RegExp(`==== ${name} ====\\s+[^=\\s]`));
});

for (const unpacks of [false, true]) {
  test(`the folder works from a deep path of a host that ${unpacks ? "marks" : "does not mark"} .gz as an encoding`, async ({
    page,
  }) => {
    const server = createServer(({ url = "" }, reply) => {
      const file = path.join(dist, path.basename(url.endsWith("/") ? "index.html" : url));
      if (!existsSync(file)) return void reply.writeHead(404).end();
      if (unpacks && file.endsWith(".gz")) reply.setHeader("Content-Encoding", "gzip");
      reply.setHeader("Content-Type", types[path.extname(file)] ?? "application/octet-stream").end(readFileSync(file));
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const app = new App(page, `http://127.0.0.1:${(server.address() as AddressInfo).port}/a/b%20c/`);
    const asked: string[] = [];
    page.context().on("request", (request) => asked.push(request.url()));
    await app.open();
    expect(asked.filter((url) => later.test(url))).toEqual([]);
    await app.flatOut();
    await expect(app.output).toHaveText("Hello World!\n");
    expect(asked).toContain(`${app.address}bfcpu.wasm.gz`);
    expect(asked.filter((url) => !url.startsWith(app.address))).toEqual([]);
    server.close().closeAllConnections();
  });
}
