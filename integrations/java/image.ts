// The generated image of a Java app. Its build gathers all that is to run in /out.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ArgumentError } from "polyhost/ats";
import {
  baseImagesOf,
  dockerfileStageRun,
  requirePath,
  runWithMounts,
  shellLine,
  type DockerfileStage,
  type ImageContext,
  type ImageRecipe,
} from "polyhost/hosting";
import { findTool, requireTool, requireWrapper, TOOLS, wrapperOf } from "./build-tools.js";
import { agentPathOf } from "./jvm.js";
import type { BuildTool, JavaAppResource } from "./resources.js";

const AGENT = "opentelemetry-javaagent.jar";
const SIDE_JARS = "*-plain.jar|*-sources.jar|*-javadoc.jar|*-tests.jar|*/original-*";

export function recipeOf(app: JavaAppResource): ImageRecipe {
  const tool = isPrebuilt(app) ? undefined : findTool(app);
  const image = ({ folder }: ImageContext, kind: string) =>
    `docker.io/library/eclipse-temurin:${javaVersionOf(app.workingDirectory, folder)}-${kind}`;
  const calls = { withJarArtifact: app.jarArtifact, withMainClass: app.mainClass, withOtelAgent: app.agent };
  return {
    isContext: (folder) => tool !== undefined && folder === dirname(wrapperOf(app, tool)),
    ignored: tool ? [TOOLS[tool].output, "/.gradle"] : [],
    calls: Object.entries(calls).flatMap(([call, value]) => (value ? [call] : [])),
    build: (context) => ({ image: image(context, "jdk"), run: (stage) => build(app, stage, context) }),
    runtime: (context) => ({
      image: image(context, "jre"),
      copies: [["/out", "/app"]],
      entrypoint: ["java", ...(app.agent ? [`-javaagent:/app/${AGENT}`] : []), "-jar", `/app/${jarNameOf(app)}`],
      // Temurin's tags for Alpine have no Bash.
      httpClient: baseImagesOf(app).runtimeImage?.includes("alpine") ? "busybox" : "bash",
    }),
  };
}

/** A jar that nothing in its folder can build. */
function isPrebuilt(app: JavaAppResource): boolean {
  const tool = findTool(app);
  return app.jarPath !== undefined && !app.buildArgs && !(tool && existsSync(wrapperOf(app, tool)));
}

function jarNameOf({ isQuarkus }: JavaAppResource): string {
  return isQuarkus ? "quarkus-run.jar" : "app.jar";
}

function build(app: JavaAppResource, stage: DockerfileStage, context: ImageContext): void {
  if (isPrebuilt(app)) requirePath(app, "jar", app.jarArtifact ?? app.jarPath ?? "");
  else runWrapper(app, requireTool(app), stage, context);
  dockerfileStageRun(stage, `mkdir /out && ${gatherLine(app, context)}`);
  if (app.agent) {
    dockerfileStageRun(stage, shellLine("cp", "--", context.pathOf("agent", agentPathOf(app)), `/out/${AGENT}`));
  }
  if (app.mainClass !== undefined) dockerfileStageRun(stage, mainClassLine(app.mainClass));
}

function runWrapper(app: JavaAppResource, tool: BuildTool, stage: DockerfileStage, context: ImageContext): void {
  requireWrapper(app, tool);
  const wrapper = wrapperOf(app, tool);
  if (needsUnzip(wrapper)) {
    dockerfileStageRun(stage, "command -v unzip || (apt-get update && apt-get install -y unzip)");
  }
  const script = `./${context.pathOf("wrapper", wrapper).replace(/\.(cmd|bat)$/, "")}`;
  const args = [...(tool === "Gradle" ? ["--no-daemon"] : []), ...(app.buildArgs ?? TOOLS[tool].buildWithoutTests)];
  // A checkout on Windows may have changed its line ends.
  const line = `${shellLine("sed", "-i", "s/\\r$//", script)} && ${shellLine("sh", script, ...args)}`;
  runWithMounts(stage, line, [`type=cache,target=${TOOLS[tool].cache},sharing=locked`]);
}

/** Without unzip, which Temurin lacks, Maven's wrapper fetches an archive other than the one whose checksum it has. */
function needsUnzip(wrapper: string): boolean {
  const file = join(dirname(wrapper), ".mvn/wrapper/maven-wrapper.properties");
  return existsSync(file) && /^\s*distributionSha256Sum/m.test(readFileSync(file, "utf8"));
}

function gatherLine(app: JavaAppResource, context: ImageContext): string {
  const target = `/out/${jarNameOf(app)}`;
  const named = app.jarArtifact ?? app.jarPath;
  if (named !== undefined) return shellLine("cp", "--", context.pathOf("jar", named), target);
  const { output, jars } = TOOLS[requireTool(app)];
  if (app.isQuarkus) {
    // By default, Quarkus's jar only points at the folders beside it.
    const folder = `${output}/quarkus-app`;
    return `if [ -d ${folder} ]; then cp -R ${folder}/. /out; else cp ${output}/*-runner.jar ${target}; fi`;
  }
  const list = `set -- && for jar in ${jars}/*.jar; do case "$jar" in ${SIDE_JARS}) ;; *) set -- "$@" "$jar" ;; esac; done`;
  const refuse = `echo "Expected one jar in ${jars}, not: $*. Name it with withJarArtifact." >&2; exit 1`;
  return `${list} && if [ $# = 1 ] && [ -f "$1" ]; then cp "$1" ${target}; else ${refuse}; fi`;
}

/** The main class of Spring Boot's jar is its launcher, which then starts the app's. */
function mainClassLine(mainClass: string): string {
  const choose = "if jar tf /out/app.jar | grep -q ^BOOT-INF/; then key=Start-Class; else key=Main-Class; fi";
  return `${choose} && printf '%s: %s\\n' $key ${shellLine(mainClass)} > /tmp/manifest && jar ufm /out/app.jar /tmp/manifest`;
}

/**
 * Names the jar that the app's image runs, if its build makes several.
 * @param jarPath Relative to the app's folder, such as `target/app.jar`.
 * @ats @atsTarget builder
 */
export function withJarArtifact<T extends JavaAppResource>(resource: T, jarPath: string): T {
  if (jarPath.trim() === "") throw new ArgumentError("jarPath", "The jar's path may not be empty.");
  resource.builder.checkEditable();
  resource.jarArtifact = jarPath;
  return resource;
}

/**
 * Names the class that the app's image starts, in place of the one in its jar's manifest.
 * @param mainClass Such as `com.example.Application`.
 * @ats @atsTarget builder
 */
export function withMainClass<T extends JavaAppResource>(resource: T, mainClass: string): T {
  if (!/^[\p{L}\p{N}_$]+(\.[\p{L}\p{N}_$]+)*$/u.test(mainClass)) {
    throw new ArgumentError("mainClass", `'${mainClass}' is not the name of a class.`);
  }
  if (resource.isQuarkus) {
    throw new ArgumentError("builder", "Quarkus chooses the class as it builds. Set quarkus.package.main-class.");
  }
  resource.builder.checkEditable();
  resource.mainClass = mainClass;
  return resource;
}

const DEFAULT_VERSION = "21";
const IN_GRADLE =
  /(?:JavaLanguageVersion\.of\(|jvmToolchain\(|(?:source|target)Compatibility\s*=\s*(?:JavaVersion\.VERSION_)?)\s*["']?(?:1[._])?(\d+)/;
const PATTERNS = {
  ".java-version": /^(?:[a-z]+\d*-)?(?:1\.)?(\d+)/,
  "pom.xml": /<(?:java\.version|maven\.compiler\.(?:release|target)|release)>\s*(?:1\.)?(\d+)\s*</,
  "build.gradle.kts": IN_GRADLE,
  "build.gradle": IN_GRADLE,
};

/** @param folders The module's, and then its parent's. */
export function javaVersionOf(...folders: string[]): string {
  for (const folder of folders) {
    for (const [name, pattern] of Object.entries(PATTERNS)) {
      const file = join(folder, name);
      const text = existsSync(file) ? readFileSync(file, "utf8").replace(/<!--[^]*?-->|^\s*\/\/.*/gm, "") : "";
      const version = pattern.exec(text)?.[1];
      if (version !== undefined) return version;
    }
  }
  return DEFAULT_VERSION;
}
