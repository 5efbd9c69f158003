// A description is data, and a host is passed in, so apps in one process have nothing in common.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import type { AppEvent } from "../../hosting/core/status.js";
import * as hosting from "../../hosting/index.js";
import { folderWith } from "../support/commands.js";
import { TestApp } from "./app.js";
import { createBuilder } from "./host.js";

const SERVE = "require('http').createServer((_, out) => out.end(process.env.WHO)).listen(process.env.PORT)";

function shop(who: string, heard: AppEvent[]) {
  const app = new TestApp([`--Parameters:who=${who}`], undefined, {
    isIsolated: true,
    onEvent: (event) => heard.push(event),
  });
  const web = hosting.withHttpHealthCheck(hosting.withHttpEndpoint(app.node("web", SERVE), 8080, 3000, "http", "PORT"));
  hosting.withEnvironment(web, "WHO", hosting.addParameter(app.builder, "who"));
  const answer = async () => {
    await app.until(() => app.statuses("web").at(-1)?.health === "Healthy");
    return (await fetch(hosting.getEndpoint(web, "http").url)).text();
  };
  return { app, web, answer };
}

/** The fields of a resource that its apphost has set, without the way back to its app. */
const describe = (resource: object) =>
  inspect(
    Object.entries(resource).filter(([name]) => name !== "builder"),
    { depth: 3 },
  );

test("two apps with the same names run at once, each with its own host, beside a third that is published", async () => {
  const [heardOfFirst, heardOfSecond]: [AppEvent[], AppEvent[]] = [[], []];
  const [first, second] = [shop("first", heardOfFirst), shop("second", heardOfSecond)];
  const firstRun = first.app.run();
  void second.app.run();
  const folder = folderWith();
  const published = createBuilder({ args: ["--publisher=manifest"], projectDirectory: folder });
  hosting.addContainer(published, "web", "nginx");
  await hosting.build(published).run();

  expect(existsSync(join(folder, "aspire-output/aspire-manifest.json"))).toBe(true);
  expect([await first.answer(), await second.answer()]).toEqual(["first", "second"]);
  first.app.stop();
  await firstRun;
  expect(await second.answer()).toBe("second");
  expect([heardOfFirst, heardOfSecond]).toEqual([first.app.events, second.app.events]);
  expect(heardOfFirst).not.toEqual(heardOfSecond);
});

test("a run, even an isolated one, leaves the description as it was", async () => {
  const { app, web, answer } = shop("only", []);
  const before = describe(web);
  void app.run();
  await answer();
  expect(hosting.getEndpoint(web, "http").targetPort).not.toBe(3000);
  expect(describe(web)).toBe(before);
  expect(before).toContain("targetPort: 3000");
});
