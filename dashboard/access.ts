// Which resources and commands each audience has.

import type { DistributedApplicationBuilder } from "../hosting/core/builder.js";
import { replicaName, replicasOf, type Resource } from "../hosting/core/resource.js";
import { didYouMean } from "../hosting/core/spelling.js";
import { ResourceCommandVisibility, type Command } from "../hosting/features/commands/command.js";
import { displayOf } from "../hosting/features/display/display.js";
import type { AppInfo, Audience } from "./api.js";
import { HttpError, type Request } from "./http.js";
import type { AppMonitor } from "./monitor.js";

/** What lives in an excluded resource, or is shown under it, is excluded with it. */
export function isVisibleTo(audience: Audience, resource: Resource): boolean {
  if (audience !== "agent") return true;
  const { isExcludedFromMcp, shownUnder } = displayOf(resource);
  return !isExcludedFromMcp && [resource.parent, shownUnder].every((above) => !above || isVisibleTo(audience, above));
}

export function isOfferedTo(audience: Audience, { options: { visibility } }: Command): boolean {
  const own = audience === "person" ? ResourceCommandVisibility.UI : ResourceCommandVisibility.Api;
  return (visibility ?? own) === own;
}

/** The dashboard's URL has its token, which opens all that is kept from agents. */
export function infoFor(audience: Audience, { info }: AppMonitor): AppInfo {
  return audience === "agent" ? { ...info, dashboardUrl: undefined } : info;
}

/** The resource that a log or a status is filed under, if it is one's. */
export function resourceOf(builder: DistributedApplicationBuilder | undefined, source: string): Resource | undefined {
  return builder?.find(source.replace(/#\d+$/, ""));
}

/** Waits for an app that is still being built or described. */
export async function describedApp(monitor: AppMonitor, signal: AbortSignal): Promise<DistributedApplicationBuilder> {
  await monitor.until(() => monitor.builder !== undefined, signal);
  if (!monitor.builder) throw new HttpError(503, "The apphost ended before it had started its app.");
  return monitor.builder;
}

/** The replicas that a name stands for. A resource that the audience may not see is reported as missing. */
export async function findReplicas(
  monitor: AppMonitor,
  name: string,
  { audience, signal }: Request,
): Promise<{ resource: Resource; replicas: number[] }> {
  const builder = await describedApp(monitor, signal);
  const resource = resourceOf(builder, name);
  if (resource && isVisibleTo(audience, resource)) {
    const isNamed = (replica: number) => replicaName(resource, replica).toLowerCase() === name.toLowerCase();
    const replicas = replicasOf(resource).filter((replica) => !name.includes("#") || isNamed(replica));
    if (replicas.length > 0) return { resource, replicas };
  }
  const known = builder.resources.filter((one) => isVisibleTo(audience, one)).map((one) => one.name);
  const listed = known.join(", ") || "none";
  throw new HttpError(404, `There is no resource named '${name}' (there are ${listed}).${didYouMean(name, known)}`);
}

/** For what is done to all of a resource's replicas at once. */
export async function findResource(monitor: AppMonitor, name: string, request: Request): Promise<Resource> {
  const { resource } = await findReplicas(monitor, name, request);
  if (name.includes("#")) throw new HttpError(400, `'${name}' is one replica. This is for all of '${resource.name}'.`);
  return resource;
}
