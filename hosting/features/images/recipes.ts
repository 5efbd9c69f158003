// The image of a language's app: from the Dockerfile in its folder, or else from its integration's recipe.

import { existsSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { pathWithin, relativePath } from "../../../platform/paths.js";
import { shellLine } from "../../../platform/processes.js";
import { UsageError } from "../../../protocol/ats.js";
import { subscribeBeforeStart } from "../../core/events.js";
import { warnAbout } from "../../core/logger.js";
import { withDockerfileBuilder, type Build } from "../containers/build.js";
import type { ContainerResource } from "../containers/container.js";
import {
  dockerfileBuilderFrom,
  dockerfileStageArg,
  dockerfileStageCopy,
  dockerfileStageCopyFrom,
  entrypoint,
  env,
  user,
  workDir,
  type DockerfileBuilder,
  type DockerfileStage,
} from "../containers/dockerfile.js";
import { parseImage } from "../containers/image.js";
import type { ExecutableResource } from "../processes/executable.js";
import { dockerfileBuilderAddContainerFilesStages, dockerfileStageAddContainerFiles } from "./copies.js";
import { baseImagesOf } from "./options.js";
import { publishedContainerOf } from "./published-image.js";

const APP_FOLDER = "/app";
/** A number, since Kubernetes cannot tell that a name is not root's. Node's and Bun's images have this user. */
const APP_USER = "1000:1000";
/** At any depth. */
const ALWAYS_IGNORED = [".git", ".aspire", ".modules", "aspire-output", ".env", ".env.*", "node_modules", ".venv"];

/**
 * For integrations: how an app is built in one stage and run in another. Only `build` and `runtime` may fail, since
 * they are called only for an image that is needed.
 */
export interface ImageRecipe {
  /** The build gets the nearest such folder, from the app's up to its repository's. By default, the app's. */
  isContext?(folder: string): boolean;
  /** Further patterns for `.dockerignore`, from the app's folder or, after a `/`, from the build's. */
  ignored?: string[];
  /** The calls that only shape a generated Dockerfile. If the app has its own, they are warned of. */
  calls?: string[];
  /** Changes the app to suit the generated image. */
  adapt?(): void;
  build(context: ImageContext): BuildStage;
  /** If there is no runtime stage, the image only holds files for others to copy. */
  runtime?(context: ImageContext): RuntimeStage;
}

export interface ImageContext {
  /** The folder that the build is given. It is `/app` there. */
  folder: string;
  /** Spells a path from the app's folder as the build has to. It fails, naming `what`, for one that is not given to it. */
  pathOf(what: string, path: string): string;
}

export interface BuildStage {
  image: string;
  /** Installs tools, before the source is there. */
  prepare?(stage: DockerfileStage): void;
  /** Builds, in the app's folder. */
  run(stage: DockerfileStage): void;
}

export interface RuntimeStage {
  image: string;
  prepare?(stage: DockerfileStage): void;
  /** Folders of the build's stage, each with its place in this one. */
  copies: [from: string, to: string][];
  variables?: Record<string, string>;
  /** By default, `1000:1000`. */
  user?: string;
  entrypoint: string[];
  /** What `image` has, beside a shell, for making a health check. */
  httpClient?: HttpClient;
}

/**
 * For integrations, when publishing: gives the app an image. The arguments so far are dropped.
 * @param recipeOf It is called once the apphost has made its calls.
 */
export function publishAsImage<T extends ExecutableResource>(app: T, recipeOf: (app: T) => ImageRecipe): T {
  const container = publishedContainerOf(app);
  const initial = container.build;
  subscribeBeforeStart(app.builder, async () => {
    const recipe = recipeOf(app);
    const dockerfile = join(app.workingDirectory, "Dockerfile");
    // In publishAsDockerFile, the apphost may have given it another build.
    if (initial && container.build === initial) {
      if (!existsSync(dockerfile)) return generate(app, container, recipe);
      Object.assign(initial, { context: app.workingDirectory, dockerfile });
    }
    for (const call of recipe.calls ?? []) warnAbout(app, `It has its own Dockerfile, which ${call} does not change.`);
  });
  return app;
}

function generate(app: ExecutableResource, container: ContainerResource, recipe: ImageRecipe): void {
  const context = contextOf(app, recipe);
  const appPath = relativePath(context.folder, app.workingDirectory) || ".";
  withDockerfileBuilder(container, context.folder, async ({ builder: dockerfile }) => {
    dockerfileBuilderAddContainerFilesStages(dockerfile, app);
    const build = recipe.build(context);
    const stage = dockerfileBuilderFrom(dockerfile, baseImagesOf(app).buildImage ?? build.image, "build");
    for (const name of container.build?.args.keys() ?? []) dockerfileStageArg(stage, name);
    build.prepare?.(stage);
    workDir(dockerfileStageCopy(stage, ".", APP_FOLDER), posix.join(APP_FOLDER, appPath));
    build.run(stage);
    if (recipe.runtime) addRuntimeStage(dockerfile, app, recipe.runtime(context));
  });
  const ignored = [
    ...ALWAYS_IGNORED.map((name) => `**/${name}`),
    ...(recipe.ignored ?? []).map((one) => (one.startsWith("/") ? one.slice(1) : posix.join(appPath, one))),
  ];
  Object.assign(container.build as Build, { ignored: [...new Set(ignored)], isBuildOnly: !recipe.runtime });
  container.httpCheckCommand = (url, statusCode) => {
    const client = recipe.runtime && httpClientOf(app, recipe.runtime(context));
    // The app's certificate would not be for the loopback address.
    return client && url.startsWith("http:") ? ["/bin/sh", "-c", httpCheckLine(client, url, statusCode)] : undefined;
  };
  recipe.adapt?.();
}

function addRuntimeStage(dockerfile: DockerfileBuilder, app: ExecutableResource, runtime: RuntimeStage): void {
  const stage = dockerfileBuilderFrom(dockerfile, baseImagesOf(app).runtimeImage ?? runtime.image);
  const owner = runtime.user ?? APP_USER;
  runtime.prepare?.(stage);
  // Before WORKDIR, which would make the folder as root's.
  for (const [from, to] of runtime.copies) dockerfileStageCopyFrom(stage, "build", from, to, owner);
  workDir(dockerfileStageAddContainerFiles(stage, app, APP_FOLDER), APP_FOLDER);
  // Most images have no entry for the user, so programs that ask for a name or a home get these.
  const variables = { HOME: "/tmp", USER: "app", ...runtime.variables };
  for (const [name, value] of Object.entries(variables)) env(stage, name, value);
  entrypoint(user(stage, owner), runtime.entrypoint);
}

/** Another tag or mirror of the same image has the same tools. Any other may not even have a shell. */
function httpClientOf(app: ExecutableResource, { image, httpClient }: RuntimeStage): HttpClient | undefined {
  const nameOf = (reference: string) => posix.basename(parseImage("runtimeImage", reference).repository);
  return nameOf(baseImagesOf(app).runtimeImage ?? image) === nameOf(image) ? httpClient : undefined;
}

function contextOf({ workingDirectory }: ExecutableResource, recipe: ImageRecipe): ImageContext {
  const folder = contextFolderOf(workingDirectory, recipe) ?? workingDirectory;
  function pathOf(what: string, path: string): string {
    const full = resolve(workingDirectory, path);
    if (pathWithin(folder, full) !== undefined) return relativePath(workingDirectory, full) || ".";
    throw new UsageError(`The ${what} ${full} is outside ${folder}, which is all that its image is built from.`);
  }
  return { folder, pathOf };
}

function contextFolderOf(folder: string, recipe: ImageRecipe): string | undefined {
  if (!recipe.isContext || !existsSync(folder)) return undefined;
  if (recipe.isContext(folder)) return folder;
  const isTop = existsSync(join(folder, ".git")) || folder === dirname(folder);
  return isTop ? undefined : contextFolderOf(dirname(folder), recipe);
}

export type HttpClient = "node" | "bun" | "python" | "busybox" | "bash";

/** A line for `sh` that succeeds if a GET of `url` gives that status. */
export function httpCheckLine(client: HttpClient, url: string, statusCode: number): string {
  const { hostname, port, pathname, search, href } = new URL(url);
  const path = pathname + search;
  const request = shellLine("printf", "GET %s HTTP/1.0\\r\\nHost: %s\\r\\n\\r\\n", path, hostname);
  const isExpected = `head -n 1 | grep -q '^HTTP/[^ ]* ${statusCode}'`;
  switch (client) {
    case "node":
    case "bun": {
      const script = `require("http").get(${JSON.stringify(href)}, (r) => process.exit(r.statusCode === ${statusCode} ? 0 : 1))`;
      // The app's options may load its instrumentation, or open a debugger's port.
      return `NODE_OPTIONS= ${shellLine(client, "-e", script)}`;
    }
    case "python": {
      const connect = `c = http.client.HTTPConnection("${hostname}", ${port || 80}); c.request("GET", ${JSON.stringify(path)})`;
      const script = `import http.client, sys; ${connect}; sys.exit(c.getresponse().status != ${statusCode})`;
      return shellLine("python", "-I", "-c", script);
    }
    case "busybox":
      return `http_proxy= ${shellLine("wget", "-qS", "-O", "/dev/null", href)} 2>&1 | sed 's/^ *//' | ${isExpected}`;
    case "bash":
      return shellLine(
        "bash",
        "-c",
        `exec 3<>/dev/tcp/${hostname}/${port || 80} && ${request} >&3 && <&3 ${isExpected}`,
      );
  }
}
