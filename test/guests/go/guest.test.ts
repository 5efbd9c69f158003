import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { GO } from "../../conformance/targets/go.js";
import { folderWith, polyhost, run, startPolyhost, succeed, writeFiles } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";

const CONFIG = JSON.stringify({ appHost: { path: "apphost.go", language: "go" } });
const BUILDING = "Building the apphost";
const NAMES_THE_SDK = "require apphost/modules/aspire v0.0.0\n\nreplace apphost/modules/aspire => ./.aspire/modules\n";

/** Prints `said: <value>` once it has reached the server, and ends. */
function appHost(value: string, extraImport = ""): string {
  return `package main

import (
	"fmt"
	"apphost/modules/aspire"
	${extraImport && JSON.stringify(extraImport)}
)

func main() {
	if _, err := aspire.CreateBuilder(); err == nil {
		fmt.Println("said:", ${value})
	}
}
`;
}

const words = (text: string) => `package words\n\nconst Text = "${text}"\n`;

/** Packs a module as a proxy serves it. */
const ZIP = `package main

import (
	"archive/zip"
	"os"
)

func main() {
	file, _ := os.Create("example.test/words/@v/v1.0.0.zip")
	archive := zip.NewWriter(file)
	entry, _ := archive.Create("example.test/words@v1.0.0/words.go")
	entry.Write([]byte(${JSON.stringify(words("downloaded"))}))
	archive.Close()
}
`;

async function outputOf(cwd: string, env?: Record<string, string>): Promise<string> {
  return (await polyhost(["run"], { cwd, env })).output;
}

test("a Go apphost without Go says how to get it", async () => {
  const folder = folderWith({ "apphost.go": appHost("1"), "aspire.config.json": CONFIG });
  expect(await outputOf(folder, { PATH: "" })).toMatch(/needs Go 1\.23 or later, and 'go' is not on PATH.*go\.dev/);
});

test.skipIf(process.platform === "win32")("a Go apphost names a Go that is too old", async () => {
  const bin = folderWith({ go: "#!/bin/sh\necho go version go1.21.5 linux/amd64\n" });
  chmodSync(join(bin, "go"), 0o755);
  const folder = folderWith({ "apphost.go": appHost("1"), "aspire.config.json": CONFIG });
  expect(await outputOf(folder, { PATH: bin })).toMatch(/needs Go 1\.23 or later, and .* is 1\.21\.5/);
});

describeWith([GO], "a Go apphost", () => {
  test("runs as scaffolded", async () => {
    const folder = folderWith();
    expect((await polyhost(["init", "--language", "go"], { cwd: folder })).code).toBe(0);
    expect((await run("gofmt", ["-d", "apphost.go"], { cwd: folder })).output).toBe("");
    await succeed("go", ["vet", "."], { cwd: folder });
    const app = startPolyhost(["run"], { cwd: folder });
    onTestFinished(() => app.stop().then(() => {}));
    const [, url = ""] = await app.waitFor(/hello.*?(http:\/\/localhost:\d+)/);
    await expect.poll(() => fetch(url).then((response) => response.text()), { timeout: 60_000 }).toBe("Hello");
  });

  test("needs no go.mod, in an odd folder, and is built again only after a change", async () => {
    const folder = join(folderWith(), "my äpp");
    writeFiles(folder, {
      "apphost.go": appHost("words.Text", "apphost/words"),
      "words/words.go": words("one"),
      "aspire.config.json": CONFIG,
    });
    expect(await outputOf(folder)).toMatch(new RegExp(`${BUILDING}[^]*said: one`));
    expect(existsSync(join(folder, "go.mod"))).toBe(false);

    const unchanged = await outputOf(folder);
    expect(unchanged).toContain("said: one");
    expect(unchanged).not.toContain(BUILDING);

    writeFiles(folder, { "words/words.go": words("two") });
    expect(await outputOf(folder)).toContain("said: two");
    writeFiles(folder, { "more.go": 'package main\n\nfunc init() { println("added") }\n' });
    expect(await outputOf(folder)).toContain("added");
    rmSync(join(folder, ".aspire/bin"), { recursive: true });
    expect(await outputOf(folder)).toContain("said: two");
  });

  test("builds inside a module that does not name the SDK, and leaves its go.mod alone", async () => {
    const goMod = "module example.test/shop\n\ngo 1.21\n";
    const root = folderWith({
      "go.mod": goMod,
      "words/words.go": words("shared"),
      "host/apphost.go": appHost("words.Text", "example.test/shop/words"),
      "host/aspire.config.json": CONFIG,
    });
    expect(await outputOf(join(root, "host"))).toContain("said: shared");
    expect(readFileSync(join(root, "go.mod"), "utf8")).toBe(goMod);
  });

  test("gets the modules that its go.mod requires", async () => {
    const proxy = folderWith({
      "zip.go": ZIP,
      "example.test/words/@v/v1.0.0.info": '{"Version":"v1.0.0"}',
      "example.test/words/@v/v1.0.0.mod": "module example.test/words\n",
    });
    await succeed("go", ["run", "zip.go"], { cwd: proxy });
    const folder = folderWith({
      "go.mod": `module apphost\n\ngo 1.23\n\nrequire example.test/words v1.0.0\n\n${NAMES_THE_SDK}`,
      "apphost.go": appHost("words.Text", "example.test/words"),
      "aspire.config.json": CONFIG,
    });
    const env = {
      GOPROXY: pathToFileURL(proxy).href,
      GOSUMDB: "off",
      GOMODCACHE: folderWith(),
      GOFLAGS: "-modcacherw",
    };
    expect(await outputOf(folder, env)).toContain("said: downloaded");
  });

  test("shows the compiler's message, and no stack trace", async () => {
    const folder = folderWith({ "apphost.go": appHost("missing"), "aspire.config.json": CONFIG });
    const { code, output } = await polyhost(["run"], { cwd: folder });
    expect(code).not.toBe(0);
    expect(output).toMatch(/apphost\.go:11:\d+: undefined: missing/);
    expect(output).not.toMatch(/^\s+at /m);
  });
});
