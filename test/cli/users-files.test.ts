// Commands that rewrite a user's files change their content alone, and survive each other and being killed.

import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { appHostWith } from "../integrations/apphost.js";
import { folderWith, polyhost } from "../support/commands.js";

const read = (...path: string[]) => fs.readFileSync(join(...path), "utf8");
const listing = (folder: string) => fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).toSorted();

test("four adds at once keep every package, in the SDK too, and the file's mode", async () => {
  const cwd = appHostWith([], "");
  fs.chmodSync(join(cwd, "aspire.config.json"), 0o600);
  const names = ["Kafka", "Nats", "Redis", "Seq"];
  const results = await Promise.all(names.map((name) => polyhost(["add", `Aspire.Hosting.${name}`], { cwd })));
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  const { packages } = JSON.parse(read(cwd, "aspire.config.json"));
  expect(Object.keys(packages).toSorted()).toEqual(names.map((name) => `Aspire.Hosting.${name}`));
  expect(fs.statSync(join(cwd, "aspire.config.json")).mode & 0o777).toBe(0o600);
  const sdk = join(cwd, ".aspire/modules");
  const texts = listing(sdk).flatMap((path) => (fs.statSync(join(sdk, path)).isFile() ? read(sdk, path) : []));
  for (const name of names) expect(texts.some((text) => text.includes(`/add${name}"`))).toBe(true);
});

test("publish adds to the file that a linked .env leads to", async () => {
  const body = `await builder.addDockerComposeEnvironment("shop");
    await builder.addContainer("web", "nginx").withEnvironment("KEY", builder.addParameter("key"));`;
  const cwd = appHostWith(["Docker"], body, { "mine.env": "MINE=1\n", "out/.keep": "" });
  fs.chmodSync(join(cwd, "mine.env"), 0o640);
  fs.symlinkSync("../mine.env", join(cwd, "out/.env"));
  expect((await polyhost(["publish", "-o", "out"], { cwd })).code).toBe(0);
  expect(fs.readlinkSync(join(cwd, "out/.env"))).toBe("../mine.env");
  expect(read(cwd, "mine.env")).toMatch(/^MINE=1\n[^]*^KEY=$/m);
  expect(fs.statSync(join(cwd, "mine.env")).mode & 0o777).toBe(0o640);
});

test("after a first publish was killed, the next takes over its files and leaves no draft", async () => {
  const body = `await builder.addKubernetesEnvironment("shop");
    await builder.addContainer("web", "nginx:" + process.env.TAG).withEnvironment("TAG", process.env.TAG!).withHttpEndpoint({ targetPort: 80 });`;
  const cwd = appHostWith(["Kubernetes"], body);
  const killer = folderWith({
    "kill.cjs": `const fs = require("node:fs"); const { renameSync } = fs; let count = 0;
      fs.renameSync = (from, to) => { if (to.includes("/templates/") && ++count === 2) process.kill(process.pid, "SIGKILL"); renameSync(from, to); };
      require("node:module").syncBuiltinESMExports();`,
  });
  const env = { TAG: "1", NODE_OPTIONS: `--require ${killer}/kill.cjs` };
  expect((await polyhost(["publish", "-o", "out"], { cwd, env })).code).toBe(null);
  expect(listing(join(cwd, "out")).join()).toContain(".tmp");

  for (const folder of ["out", "fresh"]) {
    const { code, output } = await polyhost(["publish", "-o", folder], { cwd, env: { TAG: "2" } });
    expect(code, output).toBe(0);
  }
  expect(listing(join(cwd, "out"))).toEqual(listing(join(cwd, "fresh")));
});
