// The real LikeC4 reads all that is written here. Its server is too slow to start for a test, so a stand-in serves.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { LikeC4 } from "likec4";
import { expect, onTestFinished, test, vi } from "vitest";
import * as hosting from "../../hosting/index.js";
import { ReloadingRuntime } from "../../hosting/run/reload/runtime.js";
import {
  addAspireC4,
  excludeFromLikeC4,
  withHideFromDashboard,
  withLocalCLI,
} from "../../integrations/likec4/index.js";
import { prepareFolder } from "../../integrations/likec4/model-file.js";
import {
  AspireMetadataInclusion,
  LikeC4RelationshipKindSyntax,
  type AspireC4Options,
} from "../../integrations/likec4/options.js";
import { printModel } from "../../integrations/likec4/print.js";
import { TestApp } from "../hosting/app.js";
import { useHost } from "../hosting/host.js";
import { folderWith, REPOSITORY, writeFiles } from "../support/commands.js";
import { FUZZ } from "../support/fuzz.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../support/podman.js";
import { describeWith } from "../support/toolchains.js";

// The test app runs on the source, and the integration would otherwise get the built copy.
vi.mock("polyhost/hosting", () => import("../../hosting/index.js"));

const STAY = "setInterval(() => {}, 1000)";
const EXIT_ON_CUE = 'setInterval(() => fs.existsSync("cue") && process.exit(3), 10)';
const SERVE = "http.createServer((_, r) => r.end(process.argv.slice(1).join())).listen(process.env.PORT)";

class DiagramApp extends TestApp {
  diagram(options?: AspireC4Options, command = [process.execPath, "-e", SERVE]) {
    return withLocalCLI(addAspireC4(this.builder, options), command);
  }

  text(file = "likec4/model.gen.c4"): string {
    return existsSync(join(this.folder, file)) ? readFileSync(join(this.folder, file), "utf8") : "";
  }

  colorOf(name: string): string | undefined {
    const own = this.text()
      .split(/^ *(?=\S+ = )/m)
      .find((block) => block.startsWith(`_${name} = `));
    return own?.match(/color (\w+)/)?.[1];
  }
}

async function parse(source: string) {
  const likec4 = await LikeC4.fromSource(source, { logger: false, printErrors: false });
  expect(likec4.getErrors(), source).toEqual([]);
  const model = await likec4.computedModel();
  await likec4.dispose();
  const byTitle = new Map([...model.elements()].map((element) => [element.title, element]));
  const arrows = [...model.relationships()].map((one) => `${one.source.title} ${one.title} ${one.target.title}`);
  return { model, byTitle, arrows };
}

test("the file follows the states, and has each relationship but no secret", async () => {
  const dashboard = { loginUrl: "http://127.0.0.1:9/login?t=the-token", otlpUrl: "http://127.0.0.1:9", otlpKey: "k" };
  useHost({ openDashboard: async () => dashboard });
  const app = new DiagramApp();
  app.diagram({ icons: { QUEUE: "tech:rabbitmq" } });
  const secret = hosting.addParameter(app.builder, "key", "hunter2-hunter2", undefined, true);
  const model = hosting.withHttpEndpoint(app.node("model", SERVE), undefined, undefined, undefined, "PORT");
  const job = app.node("style", "");
  const view = hosting.withEnvironment(hosting.withReference(app.node("view-1", STAY), model), "KEY", secret);
  hosting.waitForCompletion(hosting.waitFor(view, model), job);
  hosting.withUrl(view, hosting.expression`http://me:pass@localhost/a b?key=${secret}`, 'My "page"');
  hosting.waitFor(hosting.withParentRelationship(app.node("queue", EXIT_ON_CUE), model), model);
  hosting.addExecutable(app.builder, "this", "no-such-program", ".", []);
  hosting.withExplicitStart(hosting.addContainer(app.builder, "element", "redis:8"));
  hosting.withRelationship(view, excludeFromLikeC4(app.node("excluded", STAY)), "calls");
  hosting.withHidden(app.node("hidden", STAY));
  const running = app.run();

  // Each resource comes to its colour in its own time, and some pass through another's on the way.
  await app.until(() => app.colorOf("queue") === "green");
  writeFiles(app.folder, { cue: "" });
  const colors = { key: "green", model: "green", queue: "amber", style: "muted", "view-1": "green", this: "red" };
  await app.until(() => Object.entries(colors).every(([name, color]) => app.colorOf(name) === color));
  await app.until(() => app.text().includes("My "));
  const { byTitle, arrows, model: parsed } = await parse(app.text());
  expect(Object.fromEntries([...byTitle].map(([name, { color }]) => [name, color]))).toEqual({
    ...colors,
    element: "primary",
  });
  expect([...parsed.view("index").nodes()]).toHaveLength(7);
  expect(arrows.toSorted()).toEqual(["view-1 uses key", "view-1 uses model", "view-1 waits for style"]);
  expect(byTitle.get("queue")).toMatchObject({ id: "_model._queue", icon: "tech:rabbitmq" });
  expect(byTitle.get("queue")!.getMetadata()).toEqual({ state: "Exited", exitCode: "3" });
  expect(byTitle.get("element")).toMatchObject({ kind: "container", icon: "tech:redis", technology: "redis:8" });
  expect(byTitle.get("view-1")!.links.map(({ url }) => url)).toEqual([
    "http://localhost/a%20b?key=***",
    "http://127.0.0.1:9/consolelogs/resource/view-1",
    "http://127.0.0.1:9/structuredlogs/resource/view-1",
  ]);
  expect(app.text()).not.toMatch(/the-token|hunter2/);

  app.stop();
  await running;
  expect((await parse(app.text())).byTitle.get("model")!.color).toBe("muted");
});

test("any text arrives as it is", async () => {
  const pieces = [
    '"',
    "'",
    '"""',
    "'''",
    "\\",
    "\\n",
    "\n",
    "//",
    "/*",
    "}",
    "{",
    "${a}",
    "<b>",
    "é😀",
    " ",
    "\t",
    "a",
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => `a${parts.join("")}z`);
  const texts = fc.sample(text, FUZZ);
  const elements = texts.map((one, index) => ({
    name: `e${index}`,
    kind: "resource" as const,
    metadata: [["state", one] as [string, string]],
    links: [{ url: `http://localhost/${one}`, label: one }],
    relationships: index > 0 ? [{ type: one, target: "e0" }] : [],
  }));
  const { byTitle, model, arrows } = await parse(printModel(elements, { title: 'Shop / "A"' }));
  expect(texts.map((_, index) => byTitle.get(`e${index}`)!.getMetadata("state"))).toEqual(texts);
  expect(arrows).toHaveLength(texts.length - 1);
  expect(model.view("index").title).toBe('Shop \u2215 "A"');
  expect((await parse(printModel([], { title: "" }))).byTitle.size).toBe(0);
});

test("the options shape the file, and a hidden server is linked from each process", async () => {
  const app = new DiagramApp([], folderWith({ "own/views.c4": "views { view only { include _web } }" }));
  const diagram = app.diagram({
    outputDirectory: "out",
    fileName: "app",
    autoIconsEnabled: false,
    disableHMR: true,
    autoIncludeAspireMetadata: AspireMetadataInclusion.None,
    relationshipKindSyntax: LikeC4RelationshipKindSyntax.Bracket,
    dashboardLinkDisplayName: "Map",
    additionalDSLFiles: ["own/views.c4"],
  });
  withHideFromDashboard(diagram);
  hosting.waitForCompletion(app.node("web", STAY), app.node("job", ""));
  void app.run();

  await app.until(() => /_web = [^}]*green/.test(app.text("out/app.c4")));
  expect(app.text("out/app.c4")).toContain("_web -[waitsFor]-> _job");
  expect(app.text("out/app.c4")).not.toMatch(/icon|metadata|link/);
  expect((await parse(app.text("out/app.c4") + app.text("out/views.c4"))).model.findView("only")).toBeTruthy();
  const links = app.events.filter((event) => event.kind === "url").filter(({ isHidden }) => !isHidden);
  expect(links.map(({ resource, label }) => `${resource} ${label}`)).toEqual(["job Map", "web Map"]);
  expect(await (await fetch(links[0]!.url)).text()).toMatch(/^start,.*\/out,.*--no-react-hmr/);
});

test("a model that LikeC4 refuses keeps the server from starting, if that is asked for", async () => {
  const app = new DiagramApp([], folderWith({ "likec4/own.c4": "model { _web -> nowhere }" }));
  app.diagram({ validateBeforeStart: true }, [
    process.execPath,
    join(REPOSITORY, "node_modules/likec4/bin/likec4.mjs"),
  ]);
  app.node("web", "");
  await expect(app.run()).rejects.toThrow("'likec4' failed to start");
  expect(app.log("likec4-validate").join("\n")).toMatch(/named 'nowhere'/);
  expect(app.log("likec4-validate").join("\n")).not.toMatch(/named '_web'/);
});

test("after a reload the file is the new app's, and an edit that fails leaves it alone", async () => {
  const site = new ReloadingRuntime(() => {});
  useHost({ runtime: site, isAttended: true });
  const folder = folderWith();
  const load = (name: string, port?: number) => {
    const app = new DiagramApp([], folder);
    app.diagram();
    hosting.withHttpEndpoint(app.node(name, STAY), port, port);
    const run = app.run();
    onTestFinished(() => site.end());
    return { app, run };
  };
  const first = load("old");
  await first.app.until(() => first.app.text().includes("green"));
  await expect(load("broken", 4000).run).rejects.toThrow("both port and targetPort");
  expect(first.app.text()).toContain("_old");
  const { app } = load("new");
  await first.run;
  await vi.waitFor(() => expect(app.text()).toMatch(/_new[^]*green/), 10_000);
  expect(app.text()).not.toContain("_old");
});

test("a file of the user's own is not written over, and bad options are named", async () => {
  const app = new DiagramApp([], folderWith({ "likec4/mine.c4": "model {}" }));
  expect(() => app.diagram({ fileName: "../x" })).toThrow("without a folder");
  expect(() => app.diagram({ icons: { web: "tech:go }" } })).toThrow("The icon of 'web'");
  app.diagram({ fileName: "mine" });
  await expect(app.run()).rejects.toThrow(/Cannot set up the LikeC4 diagram: .*mine.c4 was not written by polyhost/);
  expect(app.text("likec4/mine.c4")).toBe("model {}");
});

test("copies are renewed, go once they are not listed, and never replace the user's own", () => {
  const root = folderWith({ "a/x.c4": "// a", "b/x.c4": "// b", "a/mine.c4": "", "out/mine.c4": "// mine" });
  const prepare = (...files: string[]) =>
    prepareFolder(
      join(root, "out/model.c4"),
      files.map((file) => join(root, file)),
    );
  prepare("a/x.c4");
  prepare("b/x.c4", "out/mine.c4");
  expect(readFileSync(join(root, "out/x.c4"), "utf8")).toMatch(/^\/\/ b\n/);
  expect(() => prepare("a/mine.c4")).toThrow("mine.c4 was not written by polyhost");
  expect(() => prepare("a/x.c4", "b/x.c4")).toThrow("has the name of another");
  expect(() => prepare("a/y.c4")).toThrow("does not exist");
  prepare();
  expect(readdirSync(join(root, "out"))).toEqual(["mine.c4"]);
  expect(readFileSync(join(root, "out/mine.c4"), "utf8")).toBe("// mine");
});

describeWith([PODMAN], "the server's container", () => {
  usePodman("podman");

  test("sees the model change, and is reached at both its ports", async () => {
    const script = "trap exit TERM; echo $*; for p in $PORT $HMR_PORT; do httpd -p $p -h $2; done; sleep 600 & wait";
    const entrypoint = `--change=ENTRYPOINT ${JSON.stringify(["sh", "-c", script, "likec4"])}`;
    await podman("commit", "--quiet", entrypoint, await podman("create", BUSYBOX), "ghcr.io/likec4/likec4:stand-in");
    const app = new DiagramApp([], folderWith({ "likec4/index.html": "" }));
    addAspireC4(app.builder, { containerImageTag: "stand-in", port: 18_094 });
    hosting.waitFor(app.node("web", STAY), hosting.addCustomResource(app.builder, "gate"));
    void app.run();
    await app.until(() => app.statuses("likec4").at(-1)?.health === "Healthy" && app.log("likec4").length > 0);
    expect(app.log("likec4")[0]).toMatch(/^start \/data --listen 0\.0\.0\.0/);

    const modelAt = async (port: number) => (await fetch(`http://localhost:${port}/model.gen.c4`)).text();
    expect(await modelAt(24_678)).not.toContain("green");
    app.builder.live.board.set(app.builder.find("gate")!, { state: "Running" });
    await app.until(async () => (await modelAt(18_094)).includes("green"));
  });
});
