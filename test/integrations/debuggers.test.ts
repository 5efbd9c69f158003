import { chmodSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { expect, test, vi } from "vitest";
import { GO } from "../conformance/targets/go.js";
import { PYTHON, UV } from "../conformance/targets/python.js";
import { isAlive, startRun } from "../support/apphosts.js";
import { CHROMIUM, CHROMIUM_PATH, QUIET } from "../support/chromium.js";
import { folderWith, polyhost, type Started } from "../support/commands.js";
import { dial, Editor } from "../support/debug-adapter.js";
import { describeWith, type Toolchain } from "../support/toolchains.js";
import { appHostWith, linesOf, pathWithEchoes } from "./apphost.js";

const DELVE: Toolchain = {
  name: "Delve",
  probe: ["dlv", "version"],
  howToInstall: "Put dlv on PATH, as conda-forge's package delve does.",
};
const eventually = <T>(attempt: () => Promise<T>) => vi.waitFor(attempt, { timeout: 60_000, interval: 100 });

async function shownPort(run: Started, resource: string, endpoint: string): Promise<number> {
  return Number((await run.waitFor(new RegExp(`^${resource} +\\* (?=.*${endpoint}).*://localhost:(\\d+)`, "m")))[1]);
}

const GO_PROGRAM = `//go:build extra
package main
import ("os"; "time")
var version string
func main() {
  said := version + "/" + os.Args[1]
  println("pid", os.Getpid(), said)
  time.Sleep(time.Hour)
}
`;

describeWith([GO, DELVE], "Delve", () => {
  test("a program waits for an editor or goes ahead, with its flags and arguments, and ends with the app", async () => {
    const body = `const flags = { buildTags: ["extra"], ldFlags: "-X 'main.version=1 beta'" };
      await builder.addGoApp("held", "my app", flags).withDelveServer().withAppArgs(["--log"]);
      await builder.addGoApp("free", "my app", flags).withDelveServer({ continueOnStart: true }).withArgs(["b"]);`;
    const cwd = appHostWith(["Go"], body, { "my app/go.mod": "module app\n\ngo 1.21\n", "my app/main.go": GO_PROGRAM });
    const run = startRun({ cwd }, ["--isolated"]);
    const editor = await Editor.connect(await shownPort(run, "held", "delve"));
    const value = await editor.valueAt({ mode: "remote" }, join(cwd, "my app/main.go"), 7, "said");
    expect(value).toBe('"1 beta/--log"');
    const [, pid] = await run.waitFor(/^free +\| pid (\d+) 1 beta\/b$/m);
    expect(linesOf(run.output, "held").join()).not.toContain("pid");
    expect((await run.stop()).code).toBe(0);
    expect(isAlive(Number(pid))).toBe(false);
  });
});

test("Delve gets its options, and Go still runs the steps", async () => {
  const body = `await builder.addGoApp("a", ".").withModTidy()
    .withDelveServer({ port: 19345, acceptMultiClient: true, onlySameUser: false, log: true, logOutput: "rpc" });`;
  const env = { PATH: pathWithEchoes("go", "dlv") };
  const { stdout } = await polyhost(["run"], { cwd: appHostWith(["Go"], body), env });
  expect(linesOf(stdout, "a/a-mod-tidy")).toEqual(["go mod tidy -e"]);
  expect(linesOf(stdout, "a")).toEqual([
    "dlv debug --headless --api-version=2 --listen=127.0.0.1:19345 --accept-multiclient --only-same-user=false --log --log-output=rpc . --",
  ]);
});

const PYTHON_PROGRAM = `import sys, time
while __name__ == "__main__":
    said = sys.argv[1]
    time.sleep(0.05)
`;
const ASGI_APP = `import os
async def app(scope, receive, send):
    said = scope["path"]
    await send({"type": "http.response.start", "status": 200})
    await send({"type": "http.response.body", "body": b"%d" % os.getpid()})
`;

describeWith([PYTHON, UV], "debugpy", () => {
  test("an editor stops a script and Uvicorn's worker, and without debugpy an app runs as usual", async () => {
    const body = `await builder.addPythonApp("script", "my app", "main.py").withUv().withDebugging().withArgs(["a b"])
        .withEndpoint({ name: "debugpy", port: 19678 });
      await builder.addUvicornApp("api", "my app", "web:app").withUv().withDebugging();
      await builder.addPythonApp("plain", "plain", "main.py").withUv().withDebugging();`;
    const project = (...needs: string[]) => `[project]\nname="a"\nversion="0"\ndependencies=${JSON.stringify(needs)}\n`;
    const cwd = appHostWith(["Python"], body, {
      "my app/pyproject.toml": project("debugpy==1.8.23", "uvicorn==0.38.0"),
      "my app/main.py": PYTHON_PROGRAM,
      "my app/web.py": ASGI_APP,
      "plain/pyproject.toml": project(),
      "plain/main.py": "print('ran')",
    });
    const run = startRun({ cwd });
    const port = await shownPort(run, "script", "debugpy");
    expect(port).toBe(19678);
    const editor = await Editor.connect(port);
    expect(await editor.valueAt({ justMyCode: true }, join(cwd, "my app/main.py"), 4, "said")).toBe("'a b'");

    const [, url] = await run.waitFor(/^api +\* (http\S+)/m);
    const pid = Number(await eventually(async () => (await fetch(url!)).text()));
    const apiPort = await shownPort(run, "api", "debugpy");
    const parent = await Editor.connect(apiPort);
    await parent.attach({ justMyCode: true });
    const settings = await parent.event("debugpyAttach", ({ subProcessId }) => subProcessId === pid);
    const worker = await Editor.connect(apiPort);
    const asking = setInterval(() => void fetch(`${url}/here`).catch(() => {}), 200);
    const path = await worker
      .valueAt(settings, join(cwd, "my app/web.py"), 4, "said")
      .finally(() => clearInterval(asking));
    expect(path).toBe("'/here'");
    worker.leave();

    await run.waitFor(/^plain +\* Finished/m);
    expect(linesOf(run.output, "plain")).toEqual([expect.stringMatching(/debugpy is not installed.*uv add/), "ran"]);
    expect(linesOf(run.output, "plain", "*").join()).not.toContain("tcp://");
    expect((await run.stop()).code).toBe(0);
    for (const one of [port, apiPort])
      await eventually(() => expect(dial(one).then((socket) => void socket.destroy())).rejects.toThrow("ECONNREFUSED"));
  });
});

describeWith([CHROMIUM], "a browser for debugging", () => {
  test("once started it has the app open, in a profile that goes with the run; Chromium stands in for Edge", async () => {
    // There is no screen here, and the tests may run as root.
    const flags = ["--headless", "--no-sandbox", ...QUIET].join(" ");
    const PATH = folderWith({
      chromium: `#!/bin/sh\necho "given $*"\nPATH='${process.env.PATH}' exec '${CHROMIUM_PATH}' ${flags} "$@"\n`,
    });
    chmodSync(join(PATH, "chromium"), 0o755);
    symlinkSync(process.execPath, join(PATH, "node"));
    const body = `await builder.addNodeApp("web", ".", "main.cjs").withBrowserDebugger().withHttpEndpoint({ env: "PORT" }).withHttpHealthCheck();`;
    const cwd = appHostWith(["JavaScript"], body, {
      "main.cjs": `require("http").createServer((_, response) => response.end("hello")).listen(process.env.PORT, "localhost");`,
    });
    const run = startRun({ cwd, env: { PATH } });
    await run.waitFor(/^web +\* Running, healthy/m);
    expect(linesOf(run.output, "web/web-browser", "*")).toEqual(["NotStarted"]);
    await polyhost(["resource", "web-browser", "start"], { cwd });
    const port = await shownPort(run, "web/web-browser", "devtools");
    const browser = await eventually(() => chromium.connectOverCDP(`http://localhost:${port}`));
    await eventually(async () => expect(await browser.contexts()[0]?.pages()[0]?.innerText("body")).toBe("hello"));
    const [, profile] = await run.waitFor(/--user-data-dir=(\S+)/);
    expect(existsSync(profile!)).toBe(true);
    expect((await run.stop()).code).toBe(0);
    expect([existsSync(profile!), browser.isConnected()]).toEqual([false, false]);
  });
});

test("no debugger is published", async () => {
  const apphost = (go: string, python: string, browser: string) =>
    appHostWith(
      ["Go", "Python", "JavaScript"],
      `await builder.addGoApp("go", ".")${go}; await builder.addPythonApp("py", ".", "main.py")${python};
      await builder.addNodeApp("js", ".", "main.js")${browser};`,
      { "go.mod": "module app\n", "main.py": "", "main.js": "" },
    );
  const manifestOf = async (cwd: string) => {
    await polyhost(["publish", "--publisher", "manifest", "-o", "out"], { cwd });
    return readFileSync(join(cwd, "out/aspire-manifest.json"), "utf8");
  };
  const debugged = apphost(".withDelveServer()", ".withDebugging()", ".withBrowserDebugger()");
  expect(await manifestOf(debugged)).toBe(await manifestOf(apphost("", "", "")));
});

test.each([
  ['addGoApp("a", ".").withDelveServer({ continueOnStart: true, acceptMultiClient: false })', "only with acceptMulti"],
  ['addViteApp("a", ".").withBrowserDebugger({ browser: "lynx" })', "'lynx' is not one of msedge, chrome, chromium"],
])("%s is refused", async (call, message) => {
  const { stderr } = await polyhost(["run"], { cwd: appHostWith(["Go", "JavaScript"], `await builder.${call};`) });
  expect(stderr).toContain(message);
});
