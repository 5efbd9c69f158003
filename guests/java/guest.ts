import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, delimiter, dirname, join, relative, sep } from "node:path";
import { readText } from "../../codegen/documents.js";
import type { OutputFile } from "../../codegen/writer.js";
import { SOURCE_LIST } from "../../generators/java/manifests.js";
import { DEFAULT_LAYOUT, type AppHost, type Guest, type GuestTools } from "../common/guest.js";
import { dependencyPaths } from "./dependencies.js";
import { codeOf, findJdk, localeForUnicode, type Jdk } from "./jdk.js";

const APPHOST = `import aspire.*;

public class AppHost {
  public static void main(String[] args) {
    var builder = DistributedApplication.createBuilder(args);

    // A small web server, so that there is something to see. Put your own services in its place.
    var server =
        "require('http').createServer((_, response) => response.end('Hello'))"
            + ".listen(process.env.PORT)";
    builder
        .addExecutable("hello", "node", ".", new String[] {"-e", server})
        .withHttpEndpoint(new WithHttpEndpointOptions().env("PORT"));

    builder.build().run();
  }
}
`;

/** Without a build file, an editor has to be told where the SDK's source is. */
const EDITOR_SETTINGS = `{
  "java.project.sourcePaths": [".", "${DEFAULT_LAYOUT.directory}"]
}
`;

// Paths are relative to the apphost's folder, whose own path may hold the class path's delimiter.
const STATE = ".aspire/java";
const SDK_CLASSES = `${STATE}/sdk`;
const APP_CLASSES = `${STATE}/classes`;
const SDK_SOURCES = `${DEFAULT_LAYOUT.directory}/${SOURCE_LIST}`;
const MAVEN_SOURCES = join("src", "main", "java");

/** Neither javac nor an apphost runs hot for long enough to gain from the optimising compiler. */
const QUICK_START = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

export const guest: Guest = {
  layout: () => ({ ...DEFAULT_LAYOUT, adapt: (files) => files.map(listedFromAppHost) }),
  async prepare(appHost, tools) {
    const code = codeOf(readText(appHost.file));
    const jdk = await findJdk(appHost.file, code, tools);
    const project = projectOf(appHost);
    const dependencies = await dependencyPaths(project, join(appHost.directory, STATE), tools);
    const packageParts = /^\s*package\s+([^;\s]+)/.exec(code)?.[1]?.split(".") ?? [];
    const roots = [join(dirname(appHost.file), ...packageParts.map(() => "..")), join(project, MAVEN_SOURCES)];

    const build = { appHost, jdk, tools };
    const sdkSources = await compileSdk(build);
    await compileAppHost(build, [...new Set(roots)], dependencies, sdkSources);

    const resources = relative(appHost.directory, join(project, "src/main/resources"));
    const classPath = [APP_CLASSES, SDK_CLASSES, resources, ...dependencies].join(delimiter);
    const mainClass = [...packageParts, basename(appHost.file, ".java")].join(".");
    return { command: jdk.java, args: [...QUICK_START, "-cp", classPath, mainClass], env: localeForUnicode() };
  },
  scaffold: () => [
    { path: "AppHost.java", text: APPHOST },
    { path: ".vscode/settings.json", text: EDITOR_SETTINGS },
  ],
  runtimeCommands: {
    PreExecute: [
      { Command: "javac", Args: ["-encoding", "UTF-8", "-d", APP_CLASSES, `@${SDK_SOURCES}`, "{appHostFile}"] },
    ],
    Execute: { Command: "java", Args: ["-cp", APP_CLASSES, "AppHost"] },
  },
};

/** javac takes the paths in a list from its working directory, which is the apphost's. */
function listedFromAppHost(file: OutputFile): OutputFile {
  if (file.path !== SOURCE_LIST) return file;
  return { ...file, text: file.text.replace(/^(?=\w)/gm, `${DEFAULT_LAYOUT.directory}/`) };
}

/** The folder that may hold a build file. */
function projectOf({ file }: AppHost): string {
  const directory = dirname(file);
  const sources = `${directory}${sep}`.lastIndexOf(`${sep}${MAVEN_SOURCES}${sep}`);
  return sources < 0 ? directory : directory.slice(0, sources);
}

interface Build {
  appHost: AppHost;
  jdk: Jdk;
  tools: GuestTools;
}

/** Compiles the SDK on its own, since it is far larger than the apphost and seldom changes. Gives its source files. */
async function compileSdk(build: Build): Promise<string[]> {
  const { appHost, jdk, tools } = build;
  const listed = readText(join(appHost.directory, SDK_SOURCES)).match(/^[^#\n].*/gm) ?? [];
  const sources = [SDK_SOURCES, ...listed].map((path) => join(appHost.directory, path));
  const step = () =>
    compile(build, "Compiling the SDK", SDK_CLASSES, ["-proc:none", "-cp", SDK_CLASSES, `@${SDK_SOURCES}`]);
  await tools.whenChanged("java-sdk", sources, step, JSON.stringify(jdk));
  return sources;
}

/** javac finds the other sources that the apphost uses under `roots`, and the classes that it writes tell which. */
async function compileAppHost(build: Build, roots: string[], dependencies: string[], sdk: string[]): Promise<void> {
  const { appHost, jdk, tools } = build;
  const sourcePath = roots.map((root) => relative(appHost.directory, root) || ".").join(delimiter);
  const classPath = [SDK_CLASSES, ...dependencies].join(delimiter);
  const args = ["-sourcepath", sourcePath, "-cp", classPath, `./${relative(appHost.directory, appHost.file)}`];

  async function step(): Promise<string[]> {
    const classes = await compile(build, "Compiling the apphost", APP_CLASSES, args);
    const names = classes.map((path) => relative(join(appHost.directory, APP_CLASSES), path).replace(/class$/, "java"));
    const sources = roots.flatMap((root) => names.map((name) => join(root, name))).filter((path) => existsSync(path));
    return [...classes, ...sources.filter((path) => path !== appHost.file)];
  }
  const jars = dependencies.filter((path) => path.endsWith(".jar"));
  await tools.whenChanged("java-apphost", [appHost.file, ...sdk, ...jars], step, JSON.stringify([jdk, args]));
}

/** Starts from an empty folder, so that no class outlives its source. Gives the class files. */
async function compile(
  { appHost, jdk, tools }: Build,
  label: string,
  output: string,
  args: string[],
): Promise<string[]> {
  const folder = join(appHost.directory, output);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const common = [...QUICK_START.map((flag) => `-J${flag}`), "-g", "-encoding", "UTF-8", "-d", output];
  await tools.run(label, { command: jdk.javac, args: [...common, ...args], env: localeForUnicode() });
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".class")).map((name) => join(folder, name));
}
