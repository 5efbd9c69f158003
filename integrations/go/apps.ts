import { existsSync } from "node:fs";
import { ArgumentError } from "polyhost/ats";
import {
  addSetupStep,
  onBeforeResourceStarted,
  publishAsImage,
  requirePath,
  subscribeBeforeStart,
  withArgsCallback,
  withOtlpExporter,
  withRequiredCommand,
  type DistributedApplicationBuilder,
  type ExpressionValue,
} from "polyhost/hosting";
import { delveArgs, prepareDelve } from "./delve.js";
import { recipeOf } from "./image.js";
import { GoAppResource, type Step } from "./resources.js";

/**
 * Adds an app for `go run` to build and start.
 * @param appDirectory Relative to the apphost's folder.
 * @param packagePath The main package, such as `./cmd/server`.
 * @param buildTags For `-tags`.
 * @param ldFlags For `-ldflags`, such as `-X main.version=1.0`.
 * @param gcFlags For `-gcflags`, such as `all=-N -l`.
 * @param raceDetector Whether to build with `-race`. An image is built without it.
 * @ats
 */
export function addGoApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  packagePath = ".",
  buildTags: string[] = [],
  ldFlags?: string,
  gcFlags?: string,
  raceDetector = false,
): GoAppResource {
  if (packagePath.trim() === "") throw new ArgumentError("packagePath", "The package's path may not be empty.");
  const tags = flag("tags", buildTags.join(","));
  const toolFlags = [...flag("ldflags", ldFlags), ...flag("gcflags", gcFlags)];
  const flags = [...(raceDetector ? ["-race"] : []), ...tags, ...toolFlags];

  const app = withOtlpExporter(builder.add(new GoAppResource(builder, name, "go", appDirectory)));
  if (builder.executionContext.isPublishMode) {
    publishAsImage(app, () => recipeOf(app, { packagePath, buildTags, toolFlags }));
    return withArgsCallback(app, async ({ args }) => app.appArgs.forEach((arg) => args.add(arg)));
  }
  withRequiredCommand(app, "go", "https://go.dev/dl/");
  withArgsCallback(app, async ({ args }) => {
    const toolArgs = app.delve ? delveArgs(app, app.delve, flags, packagePath) : ["run", ...flags, packagePath];
    for (const arg of [...toolArgs, ...app.appArgs]) args.add(arg);
  });
  subscribeBeforeStart(builder, async () => {
    // First, since the steps are run by the app's command as it is without Delve.
    addSteps(app, tags);
    if (app.delve) prepareDelve(app, app.delve);
  });
  return onBeforeResourceStarted(app, async () => requirePath(app, "folder", "."));
}

function flag(name: string, value: string | undefined): string[] {
  return value ? [`-${name}=${value}`] : [];
}

/** Each step reads what the one before it wrote, so their order is not that of the apphost's calls. */
function addSteps(app: GoAppResource, tags: string[]): void {
  if (!existsSync(app.workingDirectory)) return;
  const steps: [Step, string[]][] = [
    ["mod-tidy", ["mod", "tidy", "-e"]],
    ["mod-vendor", ["mod", "vendor"]],
    ["mod-download", ["mod", "download"]],
    ["vet-tool", ["vet", ...tags, "./..."]],
  ];
  for (const [suffix, args] of steps) {
    if (app.steps.has(suffix)) addSetupStep(app, { suffix, command: app.command, args });
  }
}

/**
 * Sets the program's first arguments, in place of those of an earlier call. Those of `withArgs` follow them.
 * @param args Text, numbers, booleans, endpoints, parameters or expressions.
 * @ats @atsTarget builder
 */
export function withAppArgs<T extends GoAppResource>(resource: T, args: unknown[]): T {
  resource.builder.checkEditable();
  resource.appArgs = args.map(argumentOf);
  return resource;
}

function argumentOf(value: unknown, index: number): string | ExpressionValue {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") return String(value);
  if (isExpressionValue(value)) return value;
  const allowed = "text, a number, a boolean, an endpoint, a parameter or an expression";
  throw new ArgumentError("args", `Argument ${index + 1} has to be ${allowed}.`);
}

function isExpressionValue(value: unknown): value is ExpressionValue {
  // A plain object is a client's JSON, whatever its fields.
  return value instanceof Object && Object.getPrototypeOf(value) !== Object.prototype && "term" in value;
}

function withStep<T extends GoAppResource>(app: T, step: Step): T {
  app.builder.checkEditable();
  app.steps.add(step);
  return app;
}

/** Runs `go mod tidy -e` before the app starts. @ats @atsTarget builder */
export function withModTidy<T extends GoAppResource>(resource: T): T {
  return withStep(resource, "mod-tidy");
}

/** Runs `go mod vendor` before the app starts. @ats @atsTarget builder */
export function withModVendor<T extends GoAppResource>(resource: T): T {
  return withStep(resource, "mod-vendor");
}

/** Runs `go mod download` before the app starts. @ats @atsTarget builder */
export function withModDownload<T extends GoAppResource>(resource: T): T {
  return withStep(resource, "mod-download");
}

/** Runs `go vet ./...` with the app's build tags. If it finds fault, the app does not start. @ats @atsTarget builder */
export function withVetTool<T extends GoAppResource>(resource: T): T {
  return withStep(resource, "vet-tool");
}
