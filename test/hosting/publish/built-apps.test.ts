// Generated Dockerfiles, built by Podman on stand-in base images, and run as the Compose file says.

import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, test, vi } from "vitest";
import { addDockerComposeEnvironment, withDashboard } from "../../../integrations/docker/index.js";
import * as go from "../../../integrations/go/index.js";
import * as java from "../../../integrations/java/index.js";
import * as js from "../../../integrations/javascript/index.js";
import * as python from "../../../integrations/python/index.js";
import * as rust from "../../../integrations/rust/index.js";
import { GO } from "../../conformance/targets/go.js";
import { JDK } from "../../conformance/targets/java.js";
import { PYTHON } from "../../conformance/targets/python.js";
import { CARGO } from "../../conformance/targets/rust.js";
import { makeBaseImages } from "../../support/base-images.js";
import { folderWith, run, succeed } from "../../support/commands.js";
import { podman, PODMAN, usePodman } from "../../support/podman.js";
import { describeWith } from "../../support/toolchains.js";
import { Publishing } from "./publishing.js";

const TEXT = `it's "a b" $HOME`;

function building(files: Record<string, string>): Publishing {
  const app = new Publishing(["--step=built"], folderWith(files));
  withDashboard(addDockerComposeEnvironment(app.builder, "compose"), false);
  hosting.addStep(app.builder.pipeline, "built", async () => {}, ["publish", "build"]);
  return app;
}

function serving<T extends hosting.ExecutableResource>(app: T): T {
  return hosting.withHttpHealthCheck(hosting.withHttpEndpoint(app, undefined, 8080, undefined, "PORT"));
}

const plain = (text: string) => text.replaceAll("$$", "$");

function runArgs(app: Publishing, name: string): string[] {
  const { environment = {}, command = [] } = app.data("docker-compose.yaml").services[name];
  const variables = Object.entries<string>(environment).map(([key, value]) => `--env=${key}=${plain(value)}`);
  return [...variables, `localhost/${name}:publish-${app.builder.identity.hash.slice(0, 8)}`, ...command.map(plain)];
}

const outputOf = (app: Publishing, name: string) => podman("run", "--rm", "--network=none", ...runArgs(app, name));

/** What the service answers, once its own health check passes. */
async function answerOf(app: Publishing, name: string) {
  const id = await podman("run", "--detach", "--publish=127.0.0.1::8080", ...runArgs(app, name));
  const check = plain(app.data("docker-compose.yaml").services[name].healthcheck.test[1]);
  await vi
    .waitFor(() => podman("exec", id, "sh", "-c", check), { timeout: 30_000, interval: 200 })
    .catch(async () => {
      throw new Error((await run("podman", ["logs", id])).output);
    });
  return (await fetch(`http://${await podman("port", id, "8080")}`)).json();
}

const nodeServer = (more: string) => `const fs = require("fs");
  fs.writeFileSync("written", "");
  const facts = { uid: process.getuid(), args: process.argv.slice(2), files: fs.readdirSync("."), ${more} };
  require("http").createServer((_, response) => response.end(JSON.stringify(facts))).listen(process.env.PORT, process.env.HOST);`;

const localPackage = (folder: string, name: string) => ({
  [`${folder}/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0" }),
  [`${folder}/${name}/index.js`]: `module.exports = "${name}";`,
});

describeWith([PODMAN], "generated images", () => {
  usePodman("podman");

  test("a Node server has its packages and a front end's build, but nothing private", async () => {
    await makeBaseImages("node");
    const app = building({
      "api/package.json": '{ "dependencies": { "words": "file:words" } }',
      ...localPackage("api", "words"),
      "api/my server.js": nodeServer('words: require("words"), page: fs.readFileSync("public/index.html", "utf8")'),
      "api/.env": "",
      "api/.npmrc": "",
      "api/node_modules/words/index.js": "stale",
      "api/notes": "",
      "api/.dockerignore": "notes\n.dockerignore",
      "web/package.json": JSON.stringify({ scripts: { "it's built": "node build.js" } }),
      "web/build.js": `const fs = require("fs"); fs.mkdirSync("dist");
        fs.writeFileSync("dist/index.html", process.argv[2] + process.env.TITLE);`,
    });
    const web = js.withBuildScript(js.addViteApp(app.builder, "web", "web"), "it's built", ["--", TEXT]);
    await hosting.publishAsDockerFile(web, async (image) => void hosting.withBuildArg(image, "TITLE", "!"));
    const api = hosting.withArgs(serving(js.addNodeApp(app.builder, "api", "api", "my server.js")), [TEXT]);
    hosting.publishWithContainerFilesFromResource(api, web, "public");
    await app.publish();

    expect(await answerOf(app, "api")).toEqual({
      uid: 1000,
      args: [TEXT],
      files: ["my server.js", "node_modules", "package-lock.json", "package.json", "public", "words", "written"],
      words: "words",
      page: `${TEXT}!`,
    });
  });

  test("a package script has its arguments and only its production packages", async () => {
    await makeBaseImages("node");
    const scripts = { build: "cp source.js built.js", start: "node built.js" };
    const packages = { dependencies: { words: "file:words" }, devDependencies: { tool: "file:tool" } };
    const app = building({
      "package.json": JSON.stringify({ scripts, ...packages }),
      ...localPackage(".", "words"),
      ...localPackage(".", "tool"),
      "source.js": nodeServer('packages: fs.readdirSync("node_modules").filter((name) => name[0] !== ".")'),
    });
    const site = hosting.withArgs(serving(js.addJavaScriptApp(app.builder, "site", ".")), ["--own", TEXT]);
    js.publishAsPackageScript(site, "start", "-- --port $PORT");
    await app.publish();

    const args = ["--port", "8080", "--own", TEXT];
    expect(await answerOf(app, "site")).toMatchObject({ uid: 1000, args, packages: ["words"] });
  });

  describeWith([PYTHON], "of Python", () => {
    test("a server runs from the environment that pip has filled", async () => {
      await makeBaseImages("python");
      const app = building({
        "wheel/words.py": 'TEXT = "installed"',
        "wheel/words-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: words\nVersion: 1\n",
        "wheel/words-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "wheel/words-1.dist-info/RECORD": "",
        "api/requirements.txt": "words",
        "api/env/pyvenv.cfg": "",
        "api/main.py": `import http.server, json, os, sys, words
class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        facts = {"uid": os.getuid(), "args": sys.argv[1:], "words": words.TEXT, "hasLocal": os.path.exists("env")}
        self.wfile.write(json.dumps(facts).encode())
http.server.HTTPServer(("", int(os.environ["PORT"])), Handler).serve_forever()`,
      });
      const zip = ["-m", "zipfile", "-c", "../api/words-1-py3-none-any.whl", "words.py", "words-1.dist-info"];
      await succeed("python3", zip, { cwd: join(app.folder, "wheel") });
      const api = hosting.withArgs(serving(python.addPythonApp(app.builder, "py", "api", "main.py")), [TEXT]);
      python.withPip(python.withVirtualEnvironment(api, "env"), true, ["--no-index", "--find-links=."]);
      await app.publish();

      expect(await answerOf(app, "py")).toEqual({ uid: 1000, args: [TEXT], words: "installed", hasLocal: false });
    });
  });

  describeWith([GO], "of Go", () => {
    test("a command below its module's root is built with its flags", async () => {
      await makeBaseImages("go", "alpine");
      const app = building({
        "go.mod": "module shop\n\ngo 1.22\n",
        "cmd/api/main.go": `//go:build own\npackage main\nimport "syscall"\nvar text string
          func main() { syscall.Write(1, []byte(text)); if syscall.Getuid() == 0 { syscall.Exit(1) } }`,
      });
      go.addGoApp(app.builder, "go", "cmd/api", ".", ["own"], `-X "main.text=it's $HOME"`, "all=-N -l", true);
      await app.publish();

      expect(await outputOf(app, "go")).toBe("it's $HOME");
    });
  });

  describeWith([CARGO], "of Rust", () => {
    test("a workspace's member is built for release, and the chosen binary is kept", async () => {
      await makeBaseImages("rust", "alpine");
      const app = building({
        "Cargo.toml": '[workspace]\nmembers = ["api"]\nresolver = "2"\n',
        "api/Cargo.toml": '[package]\nname = "api"\nversion = "1.0.0"\nedition = "2021"\n[features]\nown = []\n',
        "api/src/main.rs": "fn main() {}",
        "api/src/bin/other.rs": `use std::os::unix::fs::MetadataExt;
          fn main() {
            let uid = std::fs::metadata("/proc/self").unwrap().uid();
            let first = std::env::args().nth(1).unwrap();
            println!("{uid} debug={} own={} {first}", cfg!(debug_assertions), cfg!(feature = "own"));
          }`,
      });
      const api = hosting.withArgs(rust.addRustApp(app.builder, "rust", "api"), [TEXT]);
      rust.withCargoFeatures(rust.withCargoBinTarget(api, "other"), ["own"]);
      await app.publish();

      expect(await outputOf(app, "rust")).toBe(`1000 debug=false own=true ${TEXT}`);
    });
  });

  describeWith([JDK], "of Java", () => {
    test("the build's one jar starts the chosen class, with its agent, options and arguments", async () => {
      await makeBaseImages("jdk", "jre");
      const app = building({
        "pom.xml": "<project><java.version>17</java.version></project>",
        mvnw: "javac -d target *.java && jar cfm target/a.jar manifest -C target Chosen.class && touch target/a-sources.jar\r\n",
        "api/pom.xml": "<project/>",
        "api/target/stale.jar": "",
        "api/manifest": "Main-Class: Missing\nPremain-Class: Chosen\n",
        "api/Chosen.java": `public class Chosen {
          public static void premain(String options) { System.out.print("agent "); }
          public static void main(String[] args) throws Exception {
            Object uid = java.nio.file.Files.getAttribute(java.nio.file.Path.of("/proc/self"), "unix:uid");
            System.out.println(uid + " " + System.getProperty("own") + " " + args[0]);
          }
        }`,
      });
      const api = java.withMavenGoal(java.addJavaApp(app.builder, "java", "api"), "exec:java", ["-q"]);
      java.withOtelAgent(java.withMainClass(java.withJvmArgs(api, ["-Down=a b"]), "Chosen"), "target/a.jar");
      hosting.withArgs(api, [TEXT]);
      await app.publish();

      expect(await outputOf(app, "java")).toBe(`agent 1000 a b ${TEXT}`);
    });
  });
});
