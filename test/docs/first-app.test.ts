import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { GO } from "../conformance/targets/go.js";
import { PYTHON } from "../conformance/targets/python.js";
import { CHROMIUM, launchChromium } from "../support/chromium.js";
import { folderWith, Started, writeFiles } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { podman, PODMAN, usePodman } from "../support/podman.js";
import { makeImage, SERVERS } from "../support/service-images.js";
import { describeWith } from "../support/toolchains.js";
import { installPolyhost, runScript, savedFiles, type Environment } from "./tutorial.js";

const PAGE = "docs/start/first-app.md";
const [setUp = "", start = "", look = "", restart = ""] = codeBlocks(PAGE, "sh");
const [setUpOutput, startOutput = "", lookOutput = "", restartOutput] = codeBlocks(PAGE, "text");

/** Ports and the dashboard's token differ in each run. */
function steadyLines(output: string): string[] {
  return output.replace(/:\d{4,5}\b|t=\w+/g, "").split("\n");
}

async function sign(url: string, message: string): Promise<unknown> {
  return (await fetch(`${url}/api/entries`, { method: "POST", body: message })).json();
}

async function signInBrowser(url: string, message: string): Promise<string | null> {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url, { waitUntil: "networkidle" });
  await page.getByLabel("Message").fill(message);
  await page.getByRole("button", { name: "Sign" }).click();
  return page.locator("pre:not(:empty)").textContent();
}

describeWith([PODMAN, SERVERS, CHROMIUM, PYTHON, GO], "the first app", () => {
  let env: Environment;
  beforeAll(async () => {
    env = await installPolyhost();
  });
  usePodman("podman");
  beforeAll(() => makeImage("postgres"));

  async function makeApp(language: string, appHost: string): Promise<{ cwd: string; output: string }> {
    const parent = folderWith();
    const { output } = await runScript(setUp.replace("typescript", language), parent, env);
    const cwd = join(parent, "guestbook");
    const files = Object.entries(savedFiles(PAGE)).filter(([path]) => path === appHost || path.includes("/"));
    writeFiles(cwd, Object.fromEntries(files));
    return { cwd, output };
  }

  async function startApp(cwd: string): Promise<{ app: Started; url: string }> {
    const app = new Started("sh", ["-c", `exec ${start}`], { cwd, env });
    onTestFinished(async () => {
      await app.stop("SIGTERM");
    });
    const [, url = ""] = await app.waitFor(/^web +\* (http:\S+)/m);
    return { app, url };
  }

  test("it prints what the page shows, and keeps its entries in PostgreSQL for the next run", async () => {
    const { cwd, output } = await makeApp("typescript", "apphost.mts");
    expect(output).toBe(setUpOutput);

    const { app, url } = await startApp(cwd);
    expect(steadyLines(app.output)).toEqual(expect.arrayContaining(steadyLines(startOutput)));
    expect(await signInBrowser(url, "Hello")).toBe("Hello");
    await app.waitFor(/Signed: Hello/);
    expect(steadyLines((await runScript(look, cwd, env)).output)).toEqual(steadyLines(lookOutput));
    expect((await runScript(restart, cwd, env)).output).toBe(restartOutput);
    expect((await app.stop()).code).toBe(0);
    expect(await podman("ps", "--all", "--quiet")).toBe("");
    expect(await podman("volume", "ls", "--quiet")).toMatch(/-postgres-data$/m);

    expect(await sign((await startApp(cwd)).url, "Again")).toEqual(["Hello", "Again"]);
  });

  test.each([
    ["python", "apphost.py"],
    ["go", "apphost.go"],
  ])("its apphost in %s runs the same app", async (language, appHost) => {
    const { cwd } = await makeApp(language, appHost);
    expect(await sign((await startApp(cwd)).url, "Hello")).toEqual(["Hello"]);
  });
});

test("the README's apphost is the tutorial's", () => {
  expect(savedFiles(PAGE)["apphost.mts"]).toContain(codeBlocks("README.md", "ts")[0]);
});
