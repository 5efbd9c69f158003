// Maven and Gradle: which one an app uses, where its wrapper is, and what it is to build and run.

import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ArgumentError, UsageError } from "polyhost/ats";
import type { BuildTool, JavaAppResource } from "./resources.js";

const isWindows = process.platform === "win32";
const WRITABLE_BY_ALL = 0o002;

export const TOOLS = {
  Maven: {
    wrapper: isWindows ? "mvnw.cmd" : "mvnw",
    makeWrapper: "mvn wrapper:wrapper",
    buildFiles: ["pom.xml"],
    output: "target",
    jars: "target",
    cache: "/root/.m2/repository",
    build: ["clean", "package"],
    buildWithoutTests: ["-B", "-DskipTests", "package"],
  },
  Gradle: {
    wrapper: isWindows ? "gradlew.bat" : "gradlew",
    makeWrapper: "gradle wrapper",
    buildFiles: ["build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"],
    output: "build",
    jars: "build/libs",
    cache: "/root/.gradle/caches",
    build: ["clean", "build"],
    buildWithoutTests: ["build", "-x", "test"],
  },
} satisfies Record<BuildTool, unknown>;

function hasBuildFile(folder: string, tool: BuildTool): boolean {
  return TOOLS[tool].buildFiles.some((file) => existsSync(join(folder, file)));
}

/** The tool that the apphost chose, or else the only one that has a build file in the app's folder. */
export function findTool(app: JavaAppResource): BuildTool | undefined {
  if (app.tool) return app.tool;
  const found = (["Maven", "Gradle"] as const).filter((tool) => hasBuildFile(app.workingDirectory, tool));
  return found.length === 1 ? found[0] : undefined;
}

export function requireTool(app: JavaAppResource): BuildTool {
  const tool = findTool(app);
  if (tool) return tool;
  const problem = hasBuildFile(app.workingDirectory, "Maven")
    ? "has build files of both Maven and Gradle. Choose one by naming a goal, a task or a build."
    : "has no pom.xml, build.gradle or settings.gradle.";
  throw new UsageError(`The folder ${app.workingDirectory} ${problem}`);
}

/** Where the wrapper is, or ought to be. That of a module is in a folder above, within the same repository. */
export function wrapperOf({ workingDirectory, wrapperPath }: JavaAppResource, tool: BuildTool): string {
  if (wrapperPath !== undefined) return resolve(workingDirectory, wrapperPath);
  const own = join(workingDirectory, TOOLS[tool].wrapper);
  if (existsSync(own)) return own;
  let folder = workingDirectory;
  while (!existsSync(join(folder, ".git")) && folder !== dirname(folder)) {
    folder = dirname(folder);
    const wrapper = join(folder, TOOLS[tool].wrapper);
    if (existsSync(wrapper) && hasBuildFile(folder, tool) && ![folder, wrapper].some(isWritableByAll)) return wrapper;
  }
  return own;
}

/** Anyone could have left a script in such a place, as in `/tmp`. */
function isWritableByAll(path: string): boolean {
  return !isWindows && (statSync(path).mode & WRITABLE_BY_ALL) !== 0;
}

export function requireWrapper(app: JavaAppResource, tool: BuildTool): void {
  const wrapper = wrapperOf(app, tool);
  if (existsSync(wrapper)) return;
  const remedy = `Make one with '${TOOLS[tool].makeWrapper}', or name one with withWrapperPath.`;
  throw new UsageError(`The ${tool} wrapper ${wrapper} does not exist. ${remedy}`);
}

/** Through `sh`, since a wrapper that was committed on Windows is not executable. */
export function wrapperCommand(app: JavaAppResource, tool: BuildTool): { command: string; args: string[] } {
  const wrapper = wrapperOf(app, tool);
  return isWindows ? { command: wrapper, args: [] } : { command: "sh", args: [wrapper] };
}

function useTool(app: JavaAppResource, tool: BuildTool): void {
  app.builder.checkEditable();
  if (app.tool && app.tool !== tool) {
    throw new ArgumentError("builder", `'${app.name}' uses ${app.tool} already, so it cannot also use ${tool}.`);
  }
  app.tool = tool;
}

function withLaunch<T extends JavaAppResource>(app: T, tool: BuildTool, name: string, args: string[]): T {
  const kind = tool === "Maven" ? "goal" : "task";
  if (name.trim() === "") throw new ArgumentError(kind, `The ${kind} may not be empty.`);
  if (app.jarPath !== undefined) {
    const remedy = `To build the jar, use with${tool}Build.`;
    throw new ArgumentError("builder", `'${app.name}' runs a jar, so it cannot also run a ${kind}. ${remedy}`);
  }
  useTool(app, tool);
  app.launchArgs = [name, ...args];
  return app;
}

function withBuild<T extends JavaAppResource>(app: T, tool: BuildTool, args: string[]): T {
  useTool(app, tool);
  app.buildArgs = args.length > 0 ? args : TOOLS[tool].build;
  return app;
}

/**
 * Runs the app as a goal of its Maven wrapper.
 * @param goal Such as `exec:java`.
 * @param args Further arguments of Maven.
 * @ats @atsTarget builder
 */
export function withMavenGoal<T extends JavaAppResource>(resource: T, goal: string, args: string[]): T {
  return withLaunch(resource, "Maven", goal, args);
}

/**
 * Runs the app as a task of its Gradle wrapper.
 * @param task Such as `run`.
 * @param args Further arguments of Gradle.
 * @ats @atsTarget builder
 */
export function withGradleTask<T extends JavaAppResource>(resource: T, task: string, args: string[]): T {
  return withLaunch(resource, "Gradle", task, args);
}

/**
 * Builds the app with its Maven wrapper before it starts.
 * @param args If empty, `clean package`.
 * @ats @atsTarget builder
 */
export function withMavenBuild<T extends JavaAppResource>(resource: T, args: string[]): T {
  return withBuild(resource, "Maven", args);
}

/**
 * Builds the app with its Gradle wrapper before it starts.
 * @param args If empty, `clean build`.
 * @ats @atsTarget builder
 */
export function withGradleBuild<T extends JavaAppResource>(resource: T, args: string[]): T {
  return withBuild(resource, "Gradle", args);
}

/**
 * Names the app's `mvnw` or `gradlew`.
 * @param wrapperPath Relative to the app's folder.
 * @ats @atsTarget builder
 */
export function withWrapperPath<T extends JavaAppResource>(resource: T, wrapperPath: string): T {
  if (wrapperPath.trim() === "") throw new ArgumentError("wrapperPath", "The wrapper's path may not be empty.");
  resource.builder.checkEditable();
  resource.wrapperPath = wrapperPath;
  return resource;
}
