import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { JDK, MAVEN } from "../conformance/targets/java.js";
import { isAlive, startRun } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";
import { describeWith, type Toolchain } from "../support/toolchains.js";
import { appHostWith, linesOf } from "./apphost.js";

const plugin = (name: string, version: string, configuration = "") =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version><configuration>${configuration}</configuration></plugin>`;
const MANIFEST = "<manifestEntries><Main-Class>Main</Main-Class><Premain-Class>Main</Premain-Class></manifestEntries>";
const POM = `<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>app</artifactId><version>1</version>
  <build><plugins>${plugin("compiler", "3.13.0", "<release>17</release>")}${plugin("jar", "2.4", `<archive>${MANIFEST}</archive>`)}</plugins></build>
</project>`;
const MAIN = `public class Main {
  static boolean hasAgent;
  public static void premain(String options) { hasAgent = true; }
  public static void main(String[] args) {
    System.out.println(String.join("|", System.getProperty("own"), System.getProperty("text"), "agent=" + hasAgent, String.join("|", args)));
  }
}`;
const ECHO = 'echo "${0##*/}" "$@"\n';

const GRADLE: Toolchain = { name: "Gradle", probe: ["gradle", "--version"], howToInstall: "See https://gradle.org." };

const endOf = (output: string, name: string) => linesOf(output, name, "*").at(-1);

describeWith([JDK, MAVEN], "Java apps", () => {
  test("Maven builds a jar once for two apps, which get their options, agent and arguments", async () => {
    const text = `it's "a b" \\ $HOME`;
    const body = `const build = ["-B", "-q", "compiler:compile", "jar:jar"];
      await builder.addJavaAppWithJar("one", "my app", "target/app-1.jar", ["a b"]).withMavenBuild(build).withArgs(["c"])
        .withJvmArgs([${JSON.stringify(`-Dtext=${text}`)}]).withEnvironment("JAVA_TOOL_OPTIONS", "-Down=set").withOtelAgent("target/app-1.jar");
      await builder.addJavaAppWithJar("two", "my app", "target/app-1.jar", []).withMavenBuild(build).withJvmArgs(["-Dtext=2"]);`;
    const cwd = appHostWith(["Java"], body, {
      "my app/mvnw": 'exec mvn "$@"\n',
      "my app/pom.xml": POM,
      "my app/src/main/java/Main.java": MAIN,
    });
    const JAVA_TOOL_OPTIONS = `${process.env.JAVA_TOOL_OPTIONS ?? ""} -Down=inherited`;
    const { stdout, code } = await polyhost(["run"], { cwd, env: { JAVA_TOOL_OPTIONS } });
    expect(linesOf(stdout, "one"), stdout).toContain(`set|${text}|agent=true|a b|c`);
    expect(linesOf(stdout, "two")).toContain("inherited|2|agent=false|");
    expect(stdout).not.toContain("two-maven-build");
    expect(code).toBe(0);
  });
});

describeWith([JDK, GRADLE], "Java apps that Gradle runs", () => {
  test("get their options, and end with the apphost", async () => {
    const body = 'await builder.addJavaApp("api", "app").withGradleTask("run", []).withJvmArgs(["-Dtext=a b"]);';
    const cwd = appHostWith(["Java"], body, {
      "app/gradlew": 'exec gradle --offline -g .home "$@"\n',
      "app/build.gradle": 'apply plugin: "application"\nmainClassName = "Main"\n',
      "app/src/main/java/Main.java": `public class Main {
        public static void main(String[] args) throws Exception {
          System.out.println("up " + ProcessHandle.current().pid() + " " + System.getProperty("text"));
          Thread.sleep(60_000);
        }
      }`,
    });
    const run = startRun({ cwd });
    const [, pid, text] = await run.waitFor(/^api +\| up (\d+) (.*)$/m);
    expect(text).toBe("a b");
    await run.stop();
    await expect.poll(() => isAlive(Number(pid)), { timeout: 5000 }).toBe(false);
  });
});

test("each framework and build tool gets its own command line and variables", async () => {
  const body = `await builder.addSpringBootApp("spring-m", "maven/module");
    await builder.addSpringBootApp("spring-g", "gradle").withOtelAgentDefaultPath();
    await builder.addQuarkusApp("quarkus-m", "maven").withEnvironment("OTEL_SERVICE_NAME", "shop");
    await builder.addQuarkusApp("quarkus-g", "gradle");
    await builder.addSpringBootApp("goal", "maven").withMavenGoal("exec:java", ["-q"]).withMavenBuild([]);
    await builder.addJavaApp("task", ".").withGradleTask("run", ["--info"]).withGradleBuild([]).withWrapperPath("tools/w");`;
  const variables = "${SERVER_PORT:+spring} ${QUARKUS_HTTP_PORT:+quarkus} $QUARKUS_OTEL_SERVICE_NAME";
  const wrapper = `echo "\${0##*/}" "$@" ${variables} $JAVA_TOOL_OPTIONS\n`;
  const cwd = appHostWith(["Java"], body, {
    "maven/pom.xml": "",
    "maven/mvnw": wrapper,
    "maven/module/pom.xml": "",
    "gradle/build.gradle.kts": "",
    "gradle/gradlew": `${wrapper}[ "$1" != build ] || { mkdir -p build/agent; : > build/agent/opentelemetry-javaagent.jar; }`,
    "tools/w": ECHO,
  });
  const { stdout } = await polyhost(["run"], { cwd, env: { JAVA_TOOL_OPTIONS: "" } });
  const expected = {
    "spring-m": "mvnw spring-boot:run spring",
    "spring-g/spring-g-gradle-build": "gradlew build -x test",
    "spring-g": `gradlew --no-daemon bootRun spring -javaagent:${cwd}/gradle/build/agent/opentelemetry-javaagent.jar`,
    "quarkus-m": "mvnw quarkus:dev quarkus shop",
    "quarkus-g": "gradlew --no-daemon quarkusDev quarkus quarkus-g",
    "goal/goal-maven-build": "mvnw clean package",
    goal: "mvnw exec:java -q spring",
    "task/task-gradle-build": "w clean build",
    task: "w --no-daemon run --info",
  };
  const ran = Object.keys(expected).map((name) => [name, linesOf(stdout, name).join("\n")]);
  expect(Object.fromEntries(ran)).toEqual(expected);
});

test("what is missing or fails is named, and only its own app does not start", async () => {
  const body = `await builder.addSpringBootApp("no-folder", "nowhere");
    await builder.addSpringBootApp("no-tool", "plain");
    await builder.addQuarkusApp("two-tools", "both");
    await builder.addJavaApp("no-goal", "both");
    await builder.addJavaAppWithJar("no-jar", "plain", "b.jar", []);
    await builder.addJavaAppWithJar("no-agent", "plain", "a.jar", []).withOtelAgent("agent.jar");
    await builder.addJavaAppWithJar("no-wrapper", "plain", "a.jar", []).withGradleBuild([]);
    await builder.addSpringBootApp("foreign-wrapper", "public/app");
    await builder.addJavaAppWithJar("broken", "broken", "a.jar", []).withMavenBuild([]);
    await builder.addJavaApp("fine", "both").withMavenGoal("exec:java", []);`;
  const empty = ["plain/a.jar", "both/pom.xml", "both/build.gradle", "public/pom.xml", "public/app/pom.xml"];
  const cwd = appHostWith(["Java"], body, {
    ...Object.fromEntries(empty.map((file) => [file, ""])),
    "both/mvnw": ECHO,
    "public/mvnw": ECHO,
    "broken/mvnw": "echo its own words; exit 3",
  });
  chmodSync(`${cwd}/public`, 0o777);
  const { stdout } = await polyhost(["run"], { cwd });
  for (const [name, reason] of Object.entries({
    "no-folder": `The folder ${cwd}/nowhere does not exist.`,
    "no-tool": `The folder ${cwd}/plain has no pom.xml`,
    "two-tools": `The folder ${cwd}/both has build files of both Maven and Gradle.`,
    "no-goal": "It has nothing to run.",
    "no-jar": `The jar ${cwd}/plain/b.jar does not exist.`,
    "no-agent": `The OpenTelemetry agent ${cwd}/plain/agent.jar does not exist.`,
    "no-wrapper": `The Gradle wrapper ${cwd}/plain/gradlew does not exist. Make one with 'gradle wrapper'`,
    "foreign-wrapper": `The Maven wrapper ${cwd}/public/app/mvnw does not exist.`,
    broken: "It waits for 'broken-maven-build', which ended with exit code 3.",
  })) {
    expect(endOf(stdout, name)).toContain(`FailedToStart: ${reason}`);
  }
  expect(linesOf(stdout, "broken/broken-maven-build")).toEqual(["its own words"]);
  expect(linesOf(stdout, "fine")).toEqual(["mvnw exec:java"]);
});

test("calls that contradict each other are refused", async () => {
  const body = `const jar = await builder.addJavaAppWithJar("a", ".", "a.jar", []).withMavenBuild([]);
    try { await jar.withMavenGoal("exec:java", []); } catch (error) { console.log(String(error)); }
    try { await jar.withGradleBuild([]); } catch (error) { console.log(String(error)); }
    process.exit(0);`;
  const { stdout } = await polyhost(["run"], { cwd: appHostWith(["Java"], body) });
  expect(stdout).toContain("'a' runs a jar, so it cannot also run a goal. To build the jar, use withMavenBuild.");
  expect(stdout).toContain("'a' uses Maven already, so it cannot also use Gradle.");
});

test("a container gets its JVM options, and none of this machine's", async () => {
  const body = `const api = await builder.addJavaContainer("api", "acme/api", { tag: "1" }).withJvmArgs(["-Xmx64m", "-Da=b c"]);
    await builder.subscribeBeforeStart(async () => {
      const configuration = await api.createExecutionConfiguration().withEnvironmentVariablesConfig().build(await builder.executionContext());
      const variables = await configuration.getEnvironmentVariables();
      console.log("seen", variables.OTEL_SERVICE_NAME, variables.JAVA_TOOL_OPTIONS);
      throw new Error("No need to start it.");
    });`;
  const { stdout } = await polyhost(["run"], {
    cwd: appHostWith(["Java"], body),
    env: { JAVA_TOOL_OPTIONS: "-Dhost" },
  });
  expect(stdout).toContain('seen api -Xmx64m "-Da=b c"\n');
});
