import { expect, test } from "vitest";
import { startRun } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";
import { appHostWith, linesOf, pathWithEchoes } from "./apphost.js";

const packageFile = (more: object) => JSON.stringify({ private: true, type: "module", ...more });

test("Vite is installed and started, and proxies to a Node API that it knows only by reference", async () => {
  const body = `const api = await builder.addNodeApp("api", "api", "main.mjs").withHttpEndpoint({ env: "PORT" }).withHttpHealthCheck();
    await builder.addViteApp("web", "web").withViteConfig("own.config.js").withReference(api).waitFor(api).withHttpHealthCheck();`;
  const cwd = appHostWith(["JavaScript"], body, {
    "api/main.mjs": `import { createServer } from "node:http";
      createServer((_, response) => response.end(process.env.NODE_ENV)).listen(process.env.PORT, "localhost");`,
    "web/package.json": packageFile({ scripts: { dev: "vite" }, devDependencies: { vite: "7.1.12" } }),
    "web/own.config.js": 'export default { server: { proxy: { "/api": process.env.API_HTTP } } };',
    "web/index.html": "<h1>Hello</h1>",
  });
  const run = startRun({ cwd, env: { npm_config_audit: "false", npm_config_prefer_offline: "true" } });
  await run.waitFor(/^web +\* (Running, healthy|Failed|Exited)/m);
  const [, url] = await run.waitFor(/^web +\* (http\S+)/m);
  expect(await (await fetch(url!)).text()).toMatch(/@vite\/client[^]*<h1>Hello/);
  expect(await (await fetch(`${url}/api`)).text()).toBe("development");
  expect((await run.stop()).code).toBe(0);
  await expect(fetch(url!)).rejects.toThrow("fetch failed");
});

test("each package manager gets its own command lines", async () => {
  const body = `await builder.addViteApp("a", "app", { runScriptName: "start" }).withPnpm({ installArgs: ["--frozen-lockfile"] });
    await builder.addNextJsApp("b", "app").withNpm({ installCommand: "ci" });
    await builder.addNodeApp("c", "app", "main.js").withRunScript("watch", { args: ["a b"] }).withYarn();
    await builder.addBunApp("d", "app", "main.js").withArgs(["--hot"]);`;
  const cwd = appHostWith(["JavaScript"], body, { "app/package.json": "{}", "app/main.js": "" });
  const { stdout, code } = await polyhost(["run"], {
    cwd,
    env: { PATH: pathWithEchoes("npm", "pnpm", "yarn", "bun") },
  });
  const ran = (name: string) =>
    [`${name}/${name}-installer`, name].flatMap((one) => linesOf(stdout.replace(/\d{5}/g, "PORT"), one));
  expect(["a", "b", "c", "d"].map(ran)).toEqual([
    ["pnpm install --frozen-lockfile", "pnpm run start --port PORT"],
    ["npm ci", "npm run dev -- -p PORT"],
    ["yarn install", "yarn run watch a b"],
    ["bun install", "bun main.js --hot"],
  ]);
  expect(stdout).toMatch(/b-installer +\* Waiting for a-installer to finish/);
  expect(code).toBe(0);
});

test("an installer that is left to the user does not hold its app back", async () => {
  const body = 'await builder.addNodeApp("api", ".", "main.js").withNpm({ install: false });';
  const run = startRun({
    cwd: appHostWith(["JavaScript"], body, { "package.json": "{}", "main.js": "console.log('up')" }),
  });
  await run.waitFor(/^api +\| up/m);
  expect(linesOf(run.output, "api/api-installer", "*")).toEqual(["NotStarted"]);
});

test("what is missing or fails is named, and only its own app does not start", async () => {
  const body = `await builder.addViteApp("no-folder", "nowhere");
    await builder.addJavaScriptApp("no-package", "plain");
    await builder.addNodeApp("no-script", "plain", "mian.js");
    await builder.addJavaScriptApp("broken", "broken");
    await builder.addNodeApp("fine", "plain", "main.js");`;
  const cwd = appHostWith(["JavaScript"], body, {
    "plain/main.js": "console.log('up')",
    "broken/package.json": packageFile({ scripts: { preinstall: "echo its own words; exit 3" } }),
  });
  const { stdout, code } = await polyhost(["run"], { cwd });
  const end = (name: string) => linesOf(stdout, name, "*").at(-1);
  expect(["no-folder", "no-package", "no-script", "broken"].map(end)).toEqual([
    `FailedToStart: The folder ${cwd}/nowhere does not exist.`,
    `FailedToStart: The package file ${cwd}/plain/package.json does not exist.`,
    `FailedToStart: The script ${cwd}/plain/mian.js does not exist.`,
    "FailedToStart: It waits for 'broken-installer', which ended with exit code 3.",
  ]);
  expect(linesOf(stdout, "broken/broken-installer")).toContain("its own words");
  expect([linesOf(stdout, "fine"), code]).toEqual([["up"], 1]);
});

test("an app tells its name, command and folder", async () => {
  const body = `const api = await builder.addNodeApp("api", "app", "main.js");
    console.log(await api.name(), await api.command(), await api.workingDirectory());`;
  const cwd = appHostWith(["JavaScript"], body, { "app/main.js": "" });
  expect((await polyhost(["run"], { cwd })).stdout).toContain(`api node ${cwd}/app\n`);
});
