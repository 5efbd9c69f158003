import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GO } from "../conformance/targets/go.js";
import { startRun } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith, linesOf, pathWithEchoes } from "./apphost.js";

const moduleFile = (name: string) => `module ${name}\n\ngo 1.21\n`;
const SERVER = `//go:build extra
package main
import ("encoding/json"; "net/http"; "os"; "example.com/words")
var version string
func main() {
  panic(http.ListenAndServe("localhost:"+os.Getenv("PORT"), http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
    json.NewEncoder(w).Encode(append([]string{words.Hello, version, os.Getenv("OTEL_SERVICE_NAME")}, os.Args[1:]...))
  })))
}
`;

describeWith([GO], "Go apps", () => {
  test("a server is tidied, vendored, vetted, built with its flags, and stopped", async () => {
    const body = `const word = await builder.addParameter("word", { value: "two words" });
      await builder.addGoApp("api", "my api", { packagePath: "./cmd/api", buildTags: ["extra"], ldFlags: "-X 'main.version=1 beta'" })
        .withVetTool().withModVendor().withModTidy().withArgs(["last"]).withAppArgs(["dropped"]).withAppArgs(["-n", 3, word])
        .withHttpEndpoint({ env: "PORT" }).withHttpHealthCheck();`;
    const cwd = appHostWith(["Go"], body, {
      "my api/go.mod": `${moduleFile("api")}replace example.com/words => ../words\n`,
      "my api/cmd/api/main.go": SERVER,
      "words/go.mod": moduleFile("example.com/words"),
      "words/words.go": 'package words\nconst Hello = "hello"\n',
    });
    const run = startRun({ cwd, env: { GOPROXY: "off" } });
    await run.waitFor(/^api +\* (Running, healthy|Failed|Exited)/m);
    const [, url] = await run.waitFor(/^api +\* (http\S+)/m);
    expect(await (await fetch(url!)).json()).toEqual(["hello", "1 beta", "api", "-n", "3", "two words", "last"]);
    expect(readFileSync(`${cwd}/my api/go.mod`, "utf8")).toContain("require example.com/words");
    expect(existsSync(`${cwd}/my api/vendor/example.com/words/words.go`)).toBe(true);
    expect((await run.stop()).code).toBe(0);
  });

  test("a missing folder is named, and an app that vet faults does not start", async () => {
    const body = `await builder.addGoApp("no-folder", "nowhere").withModTidy();
      await builder.addGoApp("sloppy", "app").withVetTool();`;
    const cwd = appHostWith(["Go"], body, {
      "app/go.mod": moduleFile("app"),
      "app/main.go": "package main\nfunc main() { x := 1; x = x; println(x) }\n",
    });
    const { stdout } = await polyhost(["run"], { cwd });
    expect(["no-folder", "sloppy"].map((name) => linesOf(stdout, name, "*").at(-1))).toEqual([
      `FailedToStart: The folder ${cwd}/nowhere does not exist.`,
      "FailedToStart: It waits for 'sloppy-vet-tool', which ended with exit code 1.",
    ]);
    expect(linesOf(stdout, "sloppy/sloppy-vet-tool").join()).toContain("self-assignment");
  });
});

test("the compiler's flags come before the package", async () => {
  const body = `await builder.addGoApp("a", ".", { raceDetector: true, buildTags: ["x", "y"], gcFlags: "all=-N -l" }).withModDownload();`;
  const { stdout } = await polyhost(["run"], { cwd: appHostWith(["Go"], body), env: { PATH: pathWithEchoes("go") } });
  expect(linesOf(stdout, "a/a-mod-download")).toEqual(["go mod download"]);
  expect(linesOf(stdout, "a")).toEqual(["go run -race -tags=x,y -gcflags=all=-N -l ."]);
});

test("an argument that stands for no text is refused", async () => {
  const body = 'await builder.addGoApp("a", ".").withAppArgs(["fine", { term: 1 }]);';
  const { stderr, code } = await polyhost(["run"], { cwd: appHostWith(["Go"], body) });
  expect(stderr).toContain("Argument 2 has to be text, a number");
  expect(code).not.toBe(0);
});
