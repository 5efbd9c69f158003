// The generated image of a Go app.

import { existsSync, readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { ArgumentError, UsageError } from "polyhost/ats";
import {
  dockerfileStageArg,
  dockerfileStageRun,
  env,
  runWithMounts,
  shellLine,
  type DockerfileStage,
  type ImageContext,
  type ImageRecipe,
} from "polyhost/hosting";
import type { GoAppResource } from "./resources.js";

const CACHES = ["type=cache,target=/go/pkg/mod", "type=cache,target=/root/.cache/go-build"];

interface GoBuild {
  packagePath: string;
  buildTags: string[];
  /** For the compiler and the linker. */
  toolFlags: string[];
}

export function recipeOf(app: GoAppResource, build: GoBuild): ImageRecipe {
  return {
    isContext: (folder) => existsSync(join(folder, "go.mod")),
    calls: app.privateModules ? ["withGoPrivate"] : [],
    build: (context) => ({
      image: `docker.io/library/golang:${versionOf(moduleFileOf(context))}-alpine`,
      prepare(stage) {
        if (app.privateModules) dockerfileStageRun(stage, "command -v git || apk add --no-cache git");
      },
      run(stage) {
        fetchPrivateModules(app, stage);
        runWithMounts(stage, `CGO_ENABLED=0 ${buildLine(app, build, context)}`, CACHES);
      },
    }),
    runtime: () => ({
      image: "docker.io/library/alpine:3.24",
      copies: [["/out", "/app"]],
      entrypoint: [`/app/${app.name}`],
      httpClient: "busybox",
    }),
  };
}

function moduleFileOf(context: ImageContext): string {
  const file = join(context.folder, "go.mod");
  if (!existsSync(file)) throw new UsageError(`There is no go.mod in ${context.folder}, or above it.`);
  const text = readFileSync(file, "utf8").replace(/\/\/.*/g, "");
  // A vendor folder has copies of those too.
  if (existsSync(join(context.folder, "vendor"))) return text;
  for (const [, path = ""] of text.matchAll(/=>\s*"?(\.\.?\/[^\s"]*)/g)) {
    context.pathOf("replaced module", join(context.folder, path));
  }
  return text;
}

/** The image fetches no other toolchain. Without a patch number, it is the newest of its series. */
function versionOf(moduleFile: string): string {
  return (/^toolchain\s+go(1\.\d+)/m.exec(moduleFile) ?? /^go\s+(1\.\d+)/m.exec(moduleFile))?.[1] ?? "1";
}

function buildLine(app: GoAppResource, { packagePath, buildTags, toolFlags }: GoBuild, context: ImageContext): string {
  const isPath = packagePath.startsWith(".") || isAbsolute(packagePath);
  const main = isPath ? `./${context.pathOf("package", packagePath)}`.replace(/^\.\/\.$/, ".") : packagePath;
  // Alpine has no time zones, so the program brings its own.
  const tags = `-tags=${[...buildTags, "timetzdata"].join(",")}`;
  return shellLine("go", "build", "-trimpath", tags, ...toolFlags, "-o", `/out/${app.name}`, main);
}

/** The token is on disk only during this one instruction, so no layer has it. */
function fetchPrivateModules({ privateModules }: GoAppResource, stage: DockerfileStage): void {
  if (!privateModules) return;
  const { patterns, host, userArgument, tokenSecret } = privateModules;
  dockerfileStageArg(env(stage, "GOPRIVATE", patterns.join(",")), userArgument);
  const login = `printf 'machine %s login %s password %s\\n' ${host} "$${userArgument}" "$(cat /run/secrets/${tokenSecret})"`;
  const line = `trap 'rm -f "$HOME/.netrc"' EXIT && ${login} > "$HOME/.netrc" && go mod download`;
  runWithMounts(stage, line, [...CACHES, `type=secret,id=${tokenSecret},required=true`]);
}

function check(parameter: string, text: string, pattern: RegExp, what: string): string {
  if (pattern.test(text)) return text;
  throw new ArgumentError(parameter, `${JSON.stringify(text)} is not ${what}.`);
}

/**
 * Lets the build of the app's image fetch private modules. Give that build its argument and its secret with
 * `publishAsDockerFile`.
 * @param privatePatterns For `GOPRIVATE`, such as `github.com/my-team`.
 * @param authHost The Git host to sign in to.
 * @param usernameArgName The build's argument that holds the user's name.
 * @param tokenSecretId The build's secret that holds the token.
 * @ats @atsTarget builder
 */
export function withGoPrivate<T extends GoAppResource>(
  resource: T,
  privatePatterns: string[],
  authHost: string,
  usernameArgName = "GIT_USER",
  tokenSecretId = "gittoken",
): T {
  if (privatePatterns.length === 0) throw new ArgumentError("privatePatterns", "Give at least one pattern.");
  resource.builder.checkEditable();
  resource.privateModules = {
    patterns: privatePatterns.map((one) => check("privatePatterns", one, /^[^\s$]+$/, "a pattern of module paths")),
    host: check("authHost", authHost, /^\w[\w.-]*$/, "a host's name"),
    userArgument: check("usernameArgName", usernameArgName, /^[A-Za-z_]\w*$/, "a variable's name"),
    tokenSecret: check("tokenSecretId", tokenSecretId, /^\w[\w.-]*$/, "a secret's name"),
  };
  return resource;
}
