// .NET tools, which `dotnet tool exec` fetches and runs without installing them.

import { ArgumentError, UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { checkNotEmpty } from "../../core/names.js";
import { edit } from "../../core/resource.js";
import { termOf } from "../../core/values.js";
import { ExecutableResource } from "../processes/executable.js";
import { checkDotnet } from "./build.js";

/**
 * A .NET tool from a NuGet package.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.DotnetToolResource
 */
export class DotnetToolResource extends ExecutableResource {
  version: string | undefined;
  readonly sources: string[] = [];
  allowsPrerelease = false;
  ignoresExistingFeeds = false;
  ignoresFailedSources = false;

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    public packageId: string,
  ) {
    super(builder, name, "dotnet", ".");
  }
}

function argumentsOf(tool: DotnetToolResource): string[] {
  const { packageId, version, sources, allowsPrerelease, ignoresExistingFeeds, ignoresFailedSources } = tool;
  if (ignoresExistingFeeds && sources.length === 0) {
    throw new UsageError("It ignores the existing feeds, and has no other. Add one with withToolSource.");
  }
  const args = ["tool", "exec", version === undefined ? packageId : `${packageId}@${version}`];
  for (const source of sources) args.push(ignoresExistingFeeds ? "--source" : "--add-source", source);
  if (ignoresFailedSources) args.push("--ignore-failed-sources");
  if (allowsPrerelease && version === undefined) args.push("--prerelease");
  return [...args, "--yes", "--"];
}

function checkPackage(packageId: string): string {
  if (/^\w[\w.-]*$/.test(packageId)) return packageId;
  throw new ArgumentError(
    "packageId",
    `'${packageId}' is not the id of a NuGet package. A version goes in withToolVersion.`,
  );
}

/**
 * Adds a .NET tool, which runs in the apphost's folder. It needs .NET 10.
 * @param packageId Its NuGet package, such as `dotnet-ef`.
 * @ats
 */
export function addDotnetTool(
  builder: DistributedApplicationBuilder,
  name: string,
  packageId: string,
): DotnetToolResource {
  const tool = builder.add(new DotnetToolResource(builder, name, checkPackage(packageId)));
  tool.argumentSteps.push((args) => void args.push(...argumentsOf(tool).map(termOf)));
  builder.eventing.subscribe("beforeStarted", tool, async () => checkDotnet(tool));
  return tool;
}

/** Replaces the tool's package. @ats @atsTarget builder */
export function withToolPackage<T extends DotnetToolResource>(resource: T, packageId: string): T {
  return edit(resource, () => (resource.packageId = checkPackage(packageId)));
}

/** Chooses the package's version. By default, the latest. @ats @atsTarget builder */
export function withToolVersion<T extends DotnetToolResource>(resource: T, version: string): T {
  checkNotEmpty("version", version);
  return edit(resource, () => (resource.version = version));
}

/** Lets the latest version be a prerelease. @ats @atsTarget builder */
export function withToolPrerelease<T extends DotnetToolResource>(resource: T): T {
  return edit(resource, () => (resource.allowsPrerelease = true));
}

/** Adds a NuGet feed to look for the package in. @ats @atsTarget builder */
export function withToolSource<T extends DotnetToolResource>(resource: T, source: string): T {
  checkNotEmpty("source", source);
  return edit(resource, () => resource.sources.push(source));
}

/** Looks only in the feeds that `withToolSource` adds. @ats @atsTarget builder */
export function withToolIgnoreExistingFeeds<T extends DotnetToolResource>(resource: T): T {
  return edit(resource, () => (resource.ignoresExistingFeeds = true));
}

/** Goes on if a feed cannot be reached. @ats @atsTarget builder */
export function withToolIgnoreFailedSources<T extends DotnetToolResource>(resource: T): T {
  return edit(resource, () => (resource.ignoresFailedSources = true));
}
