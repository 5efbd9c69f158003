// Describes resources to a client.

import { MASK, type Secrets } from "../hosting/core/masking.js";
import { replicaName, replicasOf, type Resource } from "../hosting/core/resource.js";
import type { Resolved } from "../hosting/core/values.js";
import { ContainerResource } from "../hosting/features/containers/container.js";
import { formatImage } from "../hosting/features/containers/image.js";
import { displayOf, isHidden, outline, relationshipsOf } from "../hosting/features/display/display.js";
import { ProjectResource } from "../hosting/features/dotnet/project.js";
import { openWaitsOf } from "../hosting/features/lifecycle/waits.js";
import { parameterOf } from "../hosting/features/parameters/value.js";
import { ProcessResource } from "../hosting/features/processes/executable.js";
import { healthReportsOf } from "../hosting/run/health/watcher.js";
import { latestInputsOf } from "../hosting/run/launch/inputs.js";
import { mountsOf } from "../hosting/run/launch/overrides.js";
import { isVisibleTo } from "./access.js";
import type { Audience, ResourceView, Value } from "./api.js";
import { commandViews } from "./commands.js";
import type { AppMonitor } from "./monitor.js";

type Mask = (text: string) => string;

/** Children follow their parent. */
export function visibleResources({ builder }: AppMonitor, audience: Audience): Resource[] {
  if (!builder) return [];
  const names = new Set(outline(builder.resources).map(({ name }) => name.replace(/#.*/, "")));
  return [...names].flatMap((name) => builder.find(name) ?? []).filter((one) => isVisibleTo(audience, one));
}

/** One view for each replica. */
export async function viewsOf(
  monitor: AppMonitor,
  resource: Resource,
  audience: Audience,
  reveal = false,
): Promise<ResourceView[]> {
  const commands = await commandViews(resource, audience);
  const { board, secrets } = resource.builder.live;
  const show = (resolved: Resolved) => valueOf(resolved, secrets, reveal);
  const mask = (text: string) => secrets.mask(text);
  const isVisible = (other: Resource) => isVisibleTo(audience, other);
  const { resourceType, source } = kindOf(resource);
  const common = {
    displayName: resource.name,
    resourceType,
    source: mapDefined(source, mask),
    waitingFor: [...new Set(openWaitsOf(resource).map(({ dependency }) => dependency))]
      .filter(isVisible)
      .map(({ name }) => name),
    icon: displayOf(resource).icon,
    urls: (monitor.urls.get(resource.name) ?? []).map((one) => ({
      ...one,
      url: mask(one.url),
      displayName: mapDefined(one.displayName, mask),
    })),
    relationships: relationshipsOf(resource)
      .filter((one) => isVisible(one.resource))
      .map(({ type, resource: { name } }) => ({ type, resourceName: name })),
    value: mapDefined(parameterValueOf(resource), show),
    volumes: volumesOf(resource, mask),
    commands,
  };
  const statuses = board.all(resource);
  return replicasOf(resource).map((replica): ResourceView => {
    const name = replicaName(resource, replica);
    const status = statuses[replica] ?? board.get(resource);
    const inputs = latestInputsOf(resource).get(replica);
    return {
      name,
      state: status.state,
      stateStyle: status.style,
      detail: mapDefined(status.detail, mask),
      healthStatus: status.health,
      healthReports: reportsOf(resource, replica, mask),
      exitCode: status.exitCode,
      startTimestamp: monitor.times.get(name)?.startTimestamp,
      stopTimestamp: monitor.times.get(name)?.stopTimestamp,
      isHidden: isHidden(resource, status),
      environment: [...(inputs?.variables ?? [])].map(([variable, value]) => ({ name: variable, ...show(value) })),
      args: inputs?.args.map(show) ?? [],
      ...common,
    };
  });
}

function mapDefined<T, U>(value: T | undefined, map: (value: T) => U): U | undefined {
  return value === undefined ? undefined : map(value);
}

/** A value that was made from a secret is masked whole: the secret may be too short to look for, or escaped. */
function valueOf({ text, isSecret }: Resolved, secrets: Secrets, reveal: boolean): Value {
  const masked = isSecret ? MASK : secrets.mask(text);
  return { value: reveal ? text : masked, isSecret: isSecret || masked !== text };
}

/** A check's key has its path or its command in it. */
function reportsOf(resource: Resource, replica: number, mask: Mask): ResourceView["healthReports"] {
  const entries = healthReportsOf(resource, replica).map(
    ({ key, status, description }) => [mask(key), { status, description: mapDefined(description, mask) }] as const,
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function parameterValueOf(resource: Resource): Resolved | undefined {
  const parameter = parameterOf(resource);
  return parameter && mapDefined(parameter.value.find(), (text) => ({ text, isSecret: parameter.isSecret }));
}

function kindOf(resource: Resource): Pick<ResourceView, "resourceType" | "source"> {
  if (resource instanceof ContainerResource) {
    return { resourceType: "Container", source: resource.build?.context ?? formatImage(resource.image) };
  }
  if (resource instanceof ProcessResource) {
    return { resourceType: resource instanceof ProjectResource ? "Project" : "Executable", source: resource.command };
  }
  // Joining modules can put a mark before a class's name, or a number after it.
  return { resourceType: resource.constructor.name.replace(/^_|(Resource)?\d*$/g, "") };
}

function volumesOf(resource: Resource, mask: Mask): ResourceView["volumes"] {
  if (!(resource instanceof ContainerResource)) return [];
  return mountsOf(resource).map(({ type, source, target, isReadOnly }) => ({
    source: mapDefined(source, mask),
    target: mask(target),
    mountType: type,
    isReadOnly,
  }));
}
