// An environment's part of the app, in terms that no target owns. A target only prints it.

import type { Int } from "../../../protocol/ats.js";
import type { EndpointReference } from "../../core/endpoint.js";
import type { HealthTiming, ProbeType } from "../../core/health.js";
import type { Resource } from "../../core/resource.js";
import type { ExpressionValue } from "../../core/values.js";
import type { Restarts } from "../../core/workload.js";
import type { ImagePullPolicy } from "../../features/containers/container.js";
import type { ContainerFile } from "../../features/containers/files.js";
import type { PublishedPort } from "./ports.js";
import type { Placeholder, PublishedValue } from "./values.js";

export interface EnvironmentDescription {
  workloads: PublishedWorkload[];
  /** All that the workloads' values hold, and those that `lower` has made since. */
  placeholders: ReadonlyMap<string, Placeholder>;
  /** For the values of the target's own settings. */
  lower(value: string | ExpressionValue): PublishedValue;
  /** Fails, naming the resource, unless the endpoint's resource is one of the workloads. */
  portOf(endpoint: EndpointReference): PublishedPort;
}

export interface PublishedWorkload {
  resource: Resource;
  /** The resource's, in lower case. */
  name: string;
  image: PublishedValue;
  pullPolicy: ImagePullPolicy;
  entrypoint: string | undefined;
  args: PublishedValue[];
  environment: Map<string, PublishedValue>;
  ports: PublishedPort[];
  mounts: PublishedMount[];
  files: ContainerFile[];
  probes: PublishedProbe[];
  waits: PublishedWait[];
  replicas: number;
  restarts: Restarts | undefined;
  /** Whether another waits for its end, so that it is not to be kept running. */
  isJob: boolean;
  startsExplicitly: boolean;
  containerName: string | undefined;
  aliases: string[];
}

/** `dataStore` names the volume or folder, for messages, if a server keeps its data there. No second one may use it. */
export type PublishedMount = { target: string; isReadOnly: boolean; dataStore?: string } & (
  { type: "volume"; name: string | undefined } | { type: "bind"; source: PublishedValue }
);

export type PublishedProbe = { type: ProbeType | undefined; timing: HealthTiming } & (
  | { kind: "command"; command: string[] }
  /** `command` makes the request from inside the image, if that is known to have a tool for it. */
  | { kind: "http"; port: PublishedPort; path: string; statusCode: Int; command: string[] | undefined }
  | { kind: "tcp"; port: PublishedPort }
);

export type PublishedWait = { workload: string } & (
  { until: "healthy" | "started" } | { until: "completed"; exitCode: Int }
);

/**
 * The name of a resource's image, which is known once that is built.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerImageReference
 * @atsExpose properties
 */
export class ContainerImageReference {
  constructor(
    /** The resource whose image it is. */
    readonly resource: Resource,
  ) {}

  /** How the manifest spells this value. */
  get valueExpression(): string {
    return `{${this.resource.name}.containerImage}`;
  }
}

/**
 * What is mounted into a container.
 * @atsId Aspire.Hosting.ApplicationModel.ContainerMountType
 */
export enum ContainerMountType {
  BindMount = "bind",
  Volume = "volume",
}

/**
 * A mount of a container.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerMountAnnotation
 * @atsExpose properties
 */
export class ContainerMountAnnotation {
  constructor(
    /** What kind of thing is mounted. */
    readonly type: ContainerMountType,
    /** A path on this machine, or a volume's name. */
    readonly source: string | undefined,
    /** The path in the container. */
    readonly target: string,
    /** Whether the container may only read it. */
    readonly isReadOnly: boolean,
  ) {}
}
