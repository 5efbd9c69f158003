import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { JDK, MAVEN } from "../../conformance/targets/java.js";
import { folderWith, polyhost, startPolyhost, succeed, writeFiles } from "../../support/commands.js";
import { describeWith, type Toolchain } from "../../support/toolchains.js";

const JVMS = "/usr/lib/jvm";
const homes = [
  process.env.JAVA_HOME ?? "",
  ...(existsSync(JVMS) ? readdirSync(JVMS).map((name) => join(JVMS, name)) : []),
];

function homeOfJdk(version: number): string {
  const isWanted = (home: string) =>
    existsSync(join(home, "bin/javac")) &&
    readFileSync(join(home, "release"), "utf8").includes(`JAVA_VERSION="${version}`);
  return homes.find(isWanted) ?? "no-such-jdk";
}

function exactJdk(version: number): Toolchain {
  const howToInstall = `Put one in ${JVMS}, or name it in JAVA_HOME.`;
  return { name: `JDK ${version}`, probe: [join(homeOfJdk(version), "bin/javac"), "-version"], howToInstall };
}

const GRADLE: Toolchain = {
  name: "Gradle",
  probe: ["gradle", "--version"],
  howToInstall: "Get it from https://gradle.org.",
};

const config = (path = "AppHost.java") => JSON.stringify({ appHost: { path, language: "java" } });
const appHost = (body: string) => `import aspire.*;
public class AppHost {
  public static void main(String[] args) throws Exception {
    ${body}
  }
}
`;
const steps = (stderr: string) => stderr.match(/^(Compiling|Resolving) .*(?=\.\.\.$)/gm) ?? [];

describeWith([JDK], "a Java apphost", () => {
  // One project for all, since compiling the SDK is most of the cost.
  let cwd: string;
  const runWith = (source: string, env = {}) => {
    writeFiles(cwd, { "AppHost.java": source });
    return polyhost(["run"], { cwd, env });
  };

  beforeAll(async () => {
    cwd = join(folderWith({ "größe 名: a b/keep": "" }), "größe 名: a b");
    expect((await polyhost(["init", "--language", "java"], { cwd })).code).toBe(0);
  });

  test("runs as scaffolded, in an awkward folder and the C locale", async () => {
    const app = startPolyhost(["run"], { cwd, env: { LC_ALL: "C" } });
    onTestFinished(() => app.stop().then(() => {}));
    const [, url = ""] = await app.waitFor(/hello .*(http:\/\/localhost:\d+)/);
    await expect.poll(async () => (await fetch(url)).text(), { timeout: 60_000 }).toBe("Hello");
  });

  test("may use the shapes of Aspire's SDK, and what polyhost adds to them", async () => {
    const source = readFileSync(join(import.meta.dirname, "programs/Shapes.java"), "utf8");
    writeFiles(cwd, { "AppHost.java": source.replace("class Shapes", "class AppHost") });
    const app = startPolyhost(["run"], { cwd });
    onTestFinished(() => app.stop().then(() => {}));
    const [, seen = ""] = await app.waitFor(/seen (.*)\n/);
    const [args, variables] = JSON.parse(seen) as [string[], [string, string][]];
    expect(args).toEqual(["added"]);
    expect(Object.fromEntries(variables)).toEqual({
      X_CALLBACK: "given!",
      X_INTERFACE: "yes",
      X_IN_ORDER: "given:23456",
      X_NUMBERED: '{"port":23456}',
      X_PARAMETER: "given",
      X_TEXT: "text",
      X_UNION: "given",
    });
    expect(app.stdout).toContain("[INVALID_ARGUMENT, true, true, Run, true]");
  });

  test("is compiled again only when it, or a source that it uses, has changed", async () => {
    const helper = (text: string) => ({
      "my/Helper.java": `package my; public class Helper { public static String text = "${text}"; }`,
    });
    const source = appHost("System.out.println(my.Helper.text);");
    writeFiles(cwd, helper("one"));
    expect((await runWith(source)).stdout).toBe("one\n");
    expect(steps((await runWith(source)).stderr)).toEqual([]);

    writeFiles(cwd, helper("two"));
    const changed = await runWith(source);
    expect([changed.stdout, steps(changed.stderr)]).toEqual(["two\n", ["Compiling the apphost"]]);

    rmSync(join(cwd, ".aspire/java/classes"), { recursive: true });
    expect((await runWith(source)).stdout).toBe("two\n");
  });

  test("that passes a resource of the wrong kind gets the compiler's message", async () => {
    const { code, stderr } = await runWith(
      appHost('Aspire.createBuilder().addParameter("a").withArgs(new String[0]);'),
    );
    expect(code).toBe(1);
    expect(stderr).toMatch(/AppHost.java:4: error: cannot find symbol/);
  });

  test("shows a failed call as one line, and does not build after one on another thread", async () => {
    const { code, stderr } = await runWith(
      appHost(`var builder = Aspire.createBuilder();
    var thread = new Thread(() -> builder.addParameter("not a name"));
    thread.start();
    thread.join();
    builder.build();`),
    );
    expect(code).toBe(1);
    expect(stderr.split("\n").filter((line) => line && !line.endsWith("..."))).toEqual([
      expect.stringMatching(/^AppHost.java:5: .*not a name.* \[INVALID_ARGUMENT\]$/),
      "AppHost.java:8: An earlier call failed on another thread, at AppHost.java:5. [INVALID_ARGUMENT]",
    ]);
  });

  test("without a JDK is told how to get one", async () => {
    const { code, stderr } = await runWith(appHost(""), { PATH: "", JAVA_HOME: "" });
    expect(code).toBe(1);
    expect(stderr).toMatch(/needs JDK 17 or later, but there is no javac on PATH or in JAVA_HOME. Get one from/);
  });

  describeWith([exactJdk(17), exactJdk(25)], "without a class", () => {
    const source = `import aspire.*;
// class AppHost { public static void main(String[] args) {
void main() throws Exception {
  IO.println(DistributedApplication.CreateBuilder().executionContext().isRunMode());
}`;
    const onPath = (version: number) => [join(homeOfJdk(version), "bin"), process.env.PATH].join(delimiter);

    test("is told that JDK 17 is too old", async () => {
      const { code, stderr } = await runWith(source, { PATH: onPath(17), JAVA_HOME: "" });
      expect(code).toBe(1);
      expect(stderr).toMatch(/AppHost.java needs JDK 25 or later .* is of JDK 17/);
    });

    test("runs on JDK 25, whether JAVA_HOME or PATH has it", async () => {
      expect((await runWith(source, { PATH: onPath(17), JAVA_HOME: homeOfJdk(25) })).stdout).toBe("true\n");
      expect((await runWith(source, { PATH: onPath(25), JAVA_HOME: homeOfJdk(17) })).stdout).toBe("true\n");
    });
  });
});

describeWith([JDK], "a Java apphost's dependencies", () => {
  let cwd: string;
  let jar: string;

  beforeAll(async () => {
    const library = folderWith({
      "Greeter.java": 'package dep; public class Greeter { public static String text = "hi"; }',
    });
    jar = join(library, "dep.jar");
    await succeed("javac", ["--release", "17", "-d", ".", "Greeter.java"], { cwd: library });
    await succeed("jar", ["cf", jar, "dep"], { cwd: library });
    cwd = folderWith({
      "aspire.config.json": config("src/main/java/AppHost.java"),
      "src/main/java/AppHost.java": appHost("System.out.println(dep.Greeter.text);"),
    });
  });

  async function expectResolvedOnce(buildFile: string, text: string, tool: string) {
    writeFiles(cwd, { [buildFile]: text });
    onTestFinished(() => rmSync(join(cwd, buildFile)));
    const missing = await polyhost(["run"], {
      cwd,
      env: { PATH: "", JAVA_HOME: homes.find((home) => existsSync(join(home, "bin/javac"))) },
    });
    expect(missing.stderr).toContain(`gets its dependencies from ${tool}, but there is no`);
    const first = await polyhost(["run"], { cwd });
    expect(first.stdout, first.stderr).toBe("hi\n");
    expect(steps(first.stderr)).toContain(`Resolving dependencies with ${tool}`);
    const second = await polyhost(["run"], { cwd });
    expect([second.stdout, steps(second.stderr)]).toEqual(["hi\n", []]);
  }

  describeWith([MAVEN], "in a pom.xml", () => {
    test("come from Maven, once", async () => {
      const ids = (name: string) => `<groupId>test</groupId><artifactId>${name}</artifactId><version>1</version>`;
      const dependency = `<dependency>${ids("dep")}<scope>system</scope><systemPath>${jar}</systemPath></dependency>`;
      const pom = `<project><modelVersion>4.0.0</modelVersion>${ids("app")}<dependencies>${dependency}</dependencies></project>`;
      await expectResolvedOnce("pom.xml", pom, "Maven");
    });
  });

  describeWith([GRADLE], "in a build.gradle", () => {
    test("come from Gradle, once", async () => {
      const build = `apply plugin: "java"\ndependencies { implementation files(${JSON.stringify(jar)}) }\n`;
      await expectResolvedOnce("build.gradle", build, "Gradle");
    });
  });
});
