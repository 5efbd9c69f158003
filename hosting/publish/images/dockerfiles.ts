// The Dockerfiles that polyhost or an apphost's callback writes. They are published, so that others can build them.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathWithin } from "../../../platform/paths.js";
import { UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { warnAbout } from "../../core/logger.js";
import type { Resource } from "../../core/resource.js";
import type { PublishedFile } from "../../core/step-context.js";
import type { Build } from "../../features/containers/build.js";
import { copySourcesOf, imageArgumentOf } from "../../features/images/copies.js";
import { containerOf } from "../../features/images/published-image.js";
import { isExcluded, publishOptionsOf } from "../../features/publishing/publish-options.js";
import { environmentsOf } from "../targets/environment.js";
import { whilePublishing } from "../targets/step-tools.js";
import { isBuilt } from "./names.js";

/** The resources whose images are built: those that are published, and those that they copy from. */
export function builtResourcesOf({ resources }: DistributedApplicationBuilder): Resource[] {
  const published = resources.filter((one) => !isExcluded(one) && !publishOptionsOf(one).connectionString);
  return [...new Set([...published, ...published.flatMap(copySourcesOf)])].filter(isBuilt);
}

/** Where a generated one is, in the folder that is published to. */
export function generatedDockerfileOf(resource: Resource): string {
  return `${resource.name}.Dockerfile`;
}

/** Generates the resource's Dockerfile, or checks that a Dockerfile of the user's can be built. */
export async function dockerfilesOf(resource: Resource, outputPath: string): Promise<PublishedFile[]> {
  const build = containerOf(resource)?.build;
  return build ? whilePublishing(resource, () => generate(resource, build, outputPath)) : [];
}

async function generate(resource: Resource, build: Build, outputPath: string): Promise<PublishedFile[]> {
  const { context, dockerfile, ignored } = build;
  if (!existsSync(context)) throw new UsageError(`The folder ${context} does not exist.`);
  const isGiven = typeof dockerfile === "string";
  if (isGiven && !existsSync(dockerfile)) throw new UsageError(`There is no Dockerfile ${dockerfile}.`);
  const content = isGiven ? readFileSync(dockerfile, "utf8") : await dockerfile(resource.builder.live.stopping);
  checkCopies(resource, content);

  const path = generatedDockerfileOf(resource);
  const output = pathWithin(context, outputPath);
  const own = ownPatternsOf(build);
  if (!ignored) {
    if (output !== undefined) warnIfOutputIsCopied(resource, content, output, own);
    return isGiven ? [] : [{ path, content }];
  }
  // The engines read this in place of the context's own, whose patterns come last so that they can make exceptions.
  const patterns = [...ignored, ...(output ? [output.replace(/^[!#]|[*?[]/g, "\\$&")] : []), ...own];
  return [
    { path, content },
    { path: `${path}.dockerignore`, content: `${patterns.join("\n")}\n` },
  ];
}

function ownPatternsOf({ context, dockerfile }: Build): string[] {
  const beside = typeof dockerfile === "string" ? [`${dockerfile}.dockerignore`] : [];
  const file = [...beside, join(context, ".dockerignore")].find((one) => existsSync(one));
  return file ? readFileSync(file, "utf8").trim().split(/\r?\n/) : [];
}

/** An instruction that copies the whole context. */
const COPIES_ALL = /^\s*(COPY|ADD)\s+(--(?!from)\S+\s+)*(\[\s*")?\.\/?["\s]/im;

/** Only the usual ways to ignore a folder are recognised: by its name, by a parent's, or by ignoring everything. */
function warnIfOutputIsCopied(resource: Resource, dockerfile: string, output: string, patterns: string[]): void {
  if (environmentsOf(resource.builder).length === 0 || !COPIES_ALL.test(dockerfile)) return;
  const names = patterns.map((pattern) => pattern.trim().replace(/^(\*\*|\.)?\/|\/\**$/g, ""));
  if (names.some((name) => /^\*+$/.test(name) || `/${output}/`.includes(`/${name}/`))) return;
  const remedy = output ? `Add ${output} to its .dockerignore.` : "Choose another with --output-path.";
  warnAbout(resource, `Its image would hold the output folder, where deploy writes secrets. ${remedy}`);
}

function checkCopies(resource: Resource, dockerfile: string): void {
  const lost = copySourcesOf(resource).find((source) => !dockerfile.includes(imageArgumentOf(source)));
  if (!lost) return;
  const argument = imageArgumentOf(lost);
  throw new UsageError(
    `Its Dockerfile does not copy the files of '${lost.name}'. Declare 'ARG ${argument}' in it, and copy from that image.`,
  );
}
