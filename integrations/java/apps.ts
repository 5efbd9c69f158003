import { existsSync } from "node:fs";
import { ArgumentError, UsageError } from "polyhost/ats";
import {
  addSetupStep,
  onBeforeResourceStarted,
  publishAsImage,
  requirePath,
  subscribeBeforeStart,
  withArgs,
  withArgsCallback,
  withEnvironment,
  withExecutableCommand,
  withHttpEndpoint,
  withImage,
  withOtlpExporter,
  type DistributedApplicationBuilder,
} from "polyhost/hosting";
import { findTool, requireTool, requireWrapper, TOOLS, wrapperCommand, wrapperOf } from "./build-tools.js";
import { recipeOf } from "./image.js";
import { agentPathOf, passJvmOptions } from "./jvm.js";
import { JavaAppResource, JavaContainerResource, type BuildTool } from "./resources.js";

/** Quarkus reads these only with `QUARKUS_` before them. */
const QUARKUS_TELEMETRY = [
  "OTEL_EXPORTER_OTLP_ENDPOINT",
  "OTEL_EXPORTER_OTLP_PROTOCOL",
  "OTEL_EXPORTER_OTLP_HEADERS",
  "OTEL_SERVICE_NAME",
  "OTEL_RESOURCE_ATTRIBUTES",
  "OTEL_BSP_SCHEDULE_DELAY",
  "OTEL_BLRP_SCHEDULE_DELAY",
  "OTEL_METRIC_EXPORT_INTERVAL",
  "OTEL_TRACES_SAMPLER",
];

/**
 * Adds an app for its build tool to run. Say how, with `withMavenGoal` or `withGradleTask`.
 * @param appDirectory Relative to the apphost's folder.
 * @ats
 */
export function addJavaApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
): JavaAppResource {
  const app = withOtlpExporter(builder.add(new JavaAppResource(builder, name, "java", appDirectory)));
  passJvmOptions(app);
  if (builder.executionContext.isPublishMode) return publishAsImage(app, recipeOf);
  withArgsCallback(app, async ({ args }) => {
    for (const arg of launchArgsOf(app)) args.add(arg);
  });
  // The apphost may yet choose a tool, a wrapper or a build.
  subscribeBeforeStart(builder, async () => configureLaunch(app));
  return onBeforeResourceStarted(app, async () => check(app));
}

/** Sets the command and the build step. `check` reports anything missing, so that only this app fails. */
function configureLaunch(app: JavaAppResource): void {
  const tool = findTool(app);
  if (!tool) return;
  const { command, args } = wrapperCommand(app, tool);
  if (app.jarPath === undefined) withExecutableCommand(app, command);
  const buildArgs = buildArgsOf(app, tool);
  if (!buildArgs || !existsSync(app.workingDirectory) || !existsSync(wrapperOf(app, tool))) return;
  // Shared, since a second `clean` would take the jar from under the first app.
  addSetupStep(app, { suffix: `${tool.toLowerCase()}-build`, command, args: [...args, ...buildArgs], isShared: true });
}

function buildArgsOf(app: JavaAppResource, tool: BuildTool): string[] | undefined {
  if (app.buildArgs) return app.buildArgs;
  // The tool's own JVM loads the agent, so the goal or task that runs the app cannot be what fetches it.
  const lacksAgent = app.agent && app.jarPath === undefined && !existsSync(agentPathOf(app));
  return lacksAgent ? TOOLS[tool].buildWithoutTests : undefined;
}

function check(app: JavaAppResource): void {
  requirePath(app, "folder", ".");
  if (app.jarPath === undefined && !app.launchArgs && !app.frameworkGoals) {
    throw new UsageError(
      "It has nothing to run. Call withMavenGoal or withGradleTask, or add it with addJavaAppWithJar.",
    );
  }
  if (app.jarPath === undefined || app.buildArgs) requireWrapper(app, requireTool(app));
}

function launchArgsOf(app: JavaAppResource): string[] {
  if (app.jarPath !== undefined) {
    // The jar is checked this late because the build makes it.
    requirePath(app, "jar", app.jarPath);
    return ["-jar", app.jarPath];
  }
  const tool = requireTool(app);
  const goal = app.frameworkGoals ? [app.frameworkGoals[tool]] : [];
  // Under Gradle's daemon the app could outlive us, and the daemon would keep the app's JVM options.
  const options = tool === "Gradle" ? ["--no-daemon"] : [];
  return [...wrapperCommand(app, tool).args, ...options, ...(app.launchArgs ?? goal)];
}

/**
 * Adds a jar for `java -jar` to run. `withMavenBuild` or `withGradleBuild` builds it first.
 * @param appDirectory Relative to the apphost's folder.
 * @param jarPath Relative to the app's folder.
 * @param args The app's arguments.
 * @ats
 */
export function addJavaAppWithJar(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  jarPath: string,
  args: string[],
): JavaAppResource {
  if (jarPath.trim() === "") throw new ArgumentError("jarPath", "The jar's path may not be empty.");
  const app = addJavaApp(builder, name, appDirectory);
  app.jarPath = jarPath;
  return withArgs(app, args);
}

/**
 * Adds an app that `spring-boot:run` or `bootRun` starts, with an `http` endpoint whose port is in `SERVER_PORT`.
 * @param appDirectory Relative to the apphost's folder. Its build file decides between Maven and Gradle.
 * @ats
 */
export function addSpringBootApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
): JavaAppResource {
  const app = addJavaApp(builder, name, appDirectory);
  app.frameworkGoals = { Maven: "spring-boot:run", Gradle: "bootRun" };
  return withHttpEndpoint(app, { env: "SERVER_PORT" });
}

/**
 * Adds an app that `quarkus:dev` or `quarkusDev` starts, with an `http` endpoint whose port is in `QUARKUS_HTTP_PORT`.
 * @param appDirectory Relative to the apphost's folder. Its build file decides between Maven and Gradle.
 * @ats
 */
export function addQuarkusApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
): JavaAppResource {
  const app = addJavaApp(builder, name, appDirectory);
  app.frameworkGoals = { Maven: "quarkus:dev", Gradle: "quarkusDev" };
  app.isQuarkus = true;
  // Otherwise Quarkus may start a collector of its own, and send its telemetry there.
  if (builder.executionContext.isRunMode) withEnvironment(app, "QUARKUS_OBSERVABILITY_ENABLED", "false");
  subscribeBeforeStart(builder, async () => copyTelemetryForQuarkus(app));
  return withHttpEndpoint(app, { env: "QUARKUS_HTTP_PORT" });
}

function copyTelemetryForQuarkus(app: JavaAppResource): void {
  app.environmentSteps.push((variables) => {
    for (const name of QUARKUS_TELEMETRY) {
      const value = variables.get(name);
      if (value && !variables.has(`QUARKUS_${name}`)) variables.set(`QUARKUS_${name}`, value);
    }
  });
}

/**
 * Adds a container that runs a Java app. It gets the OpenTelemetry variables, and takes `withJvmArgs`.
 * @ats
 */
export function addJavaContainer(
  builder: DistributedApplicationBuilder,
  name: string,
  image: string,
  tag?: string,
): JavaContainerResource {
  const container = new JavaContainerResource(builder, name, { repository: image });
  builder.add(withImage(container, image, tag));
  passJvmOptions(container);
  return withOtlpExporter(container);
}
