// Asks Maven or Gradle for the class path of an apphost's dependencies.

import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { UserError } from "../../protocol/errors.js";
import type { GuestTools } from "../common/guest.js";
import { localeForUnicode } from "./jdk.js";

interface BuildTool {
  name: string;
  program: string;
  wrapper: string;
  website: string;
  buildFiles: string[];
  /** Further files that can change what the dependencies are. */
  settings: string[];
  /** The arguments that make it write the class path to `output`. */
  args(project: string, output: string, tools: GuestTools): string[];
}

const GRADLE_SCRIPT = `def output = new File(System.getProperty("polyhost.classpath"))
def wanted = gradle.startParameter.projectDir?.canonicalFile
allprojects { project ->
  if (project.projectDir.canonicalFile != wanted) return
  project.afterEvaluate {
    def classPath = project.files(project.configurations.findByName("runtimeClasspath") ?: [])
    project.task("polyhostClassPath") {
      dependsOn classPath
      doLast { output.setText(classPath.asPath, "UTF-8") }
    }
  }
}
`;

const BUILD_TOOLS: BuildTool[] = [
  {
    name: "Maven",
    program: "mvn",
    wrapper: "mvnw",
    website: "https://maven.apache.org",
    buildFiles: ["pom.xml"],
    settings: ["../pom.xml", ".mvn/maven.config"],
    args(project, output) {
      const where = ["--non-recursive", "--file", join(project, "pom.xml"), `-Dmdep.outputFile=${output}`];
      const goal = ["dependency:build-classpath", "-DoutputEncoding=UTF-8"];
      return ["--quiet", "--batch-mode", ...where, ...goal];
    },
  },
  {
    name: "Gradle",
    program: "gradle",
    wrapper: "gradlew",
    website: "https://gradle.org",
    buildFiles: ["build.gradle", "build.gradle.kts"],
    settings: ["settings.gradle", "settings.gradle.kts", "gradle.properties", "gradle/libs.versions.toml"],
    args(project, output, tools) {
      const script = join(dirname(output), "class-path.gradle");
      tools.write(script, GRADLE_SCRIPT);
      const where = ["--project-dir", project, "--init-script", script, `-Dpolyhost.classpath=${output}`];
      return ["--quiet", "--no-daemon", ...where, "polyhostClassPath"];
    },
  },
];

/** @param state A folder for the tool's answer. */
export async function dependencyPaths(project: string, state: string, tools: GuestTools): Promise<string[]> {
  const tool = BUILD_TOOLS.find(({ buildFiles }) => buildFiles.some((name) => existsSync(join(project, name))));
  if (!tool) return [];
  const output = join(state, "class-path.txt");
  const read = () => (existsSync(output) ? readFileSync(output, "utf8") : "").trim().split(delimiter).filter(Boolean);
  const inputs = [...tool.buildFiles, ...tool.settings].map((name) => join(project, name));

  await tools.whenChanged("java-dependencies", inputs, async () => {
    const command = findTool(tool, project, tools);
    mkdirSync(state, { recursive: true });
    rmSync(output, { force: true });
    const args = tool.args(project, output, tools);
    await tools.run(`Resolving dependencies with ${tool.name}`, { command, args, env: localeForUnicode() });
    // If a jar is deleted, as when the tool's cache is cleared, the step runs again.
    return [output, ...read().filter((path) => path.endsWith(".jar"))];
  });
  return read();
}

/** The project's own wrapper pins the version that its build was written for. */
function findTool({ name, program, wrapper, website }: BuildTool, project: string, tools: GuestTools): string {
  const names = process.platform === "win32" ? [`${wrapper}.cmd`, `${wrapper}.bat`] : [wrapper];
  const found = findUpwards(project, names) ?? tools.which(program);
  if (found) return found;
  throw new UserError(
    `The apphost gets its dependencies from ${name}, but there is no ${wrapper} in ${project} and no ${program} ` +
      `on PATH. Install it from ${website}.`,
  );
}

/** Goes up only through the folders of an enclosing build. */
function findUpwards(folder: string, names: string[]): string | undefined {
  const found = names.map((name) => join(folder, name)).find((path) => existsSync(path));
  const parent = dirname(folder);
  const markers = ["pom.xml", "settings.gradle", "settings.gradle.kts"];
  const isEnclosed = parent !== folder && markers.some((name) => existsSync(join(parent, name)));
  return found ?? (isEnclosed ? findUpwards(parent, names) : undefined);
}
