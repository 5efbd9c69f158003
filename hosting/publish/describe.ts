// Lowers the model, once for each environment, to the description that its target prints.

import { describeMount } from "../../platform/container-engine/exclusive-data.js";
import { UsageError } from "../../protocol/ats.js";
import { addressAt, EndpointProperty, EndpointReference } from "../core/endpoint.js";
import type { HealthCheck } from "../core/health.js";
import { warnAbout } from "../core/logger.js";
import { originalOf, waitsOf, type Resource } from "../core/resource.js";
import { resourceState } from "../core/slots.js";
import { termOf, type ExpressionValue, type Term } from "../core/values.js";
import { Workload } from "../core/workload.js";
import { ImagePullPolicy, type ContainerResource } from "../features/containers/container.js";
import type { ContainerFile } from "../features/containers/files.js";
import { formatImage, qualify } from "../features/containers/image.js";
import { dataMountsOf, type Mount } from "../features/containers/mounts.js";
import { gatherArguments } from "../features/environment/arguments.js";
import { publishedTelemetryOf } from "../features/environment/telemetry.js";
import { gatherEnvironment } from "../features/environment/variables.js";
import { containerOf } from "../features/images/published-image.js";
import { isExcluded, isOnlyConnectionString } from "../features/publishing/publish-options.js";
import { deployedImageOf, isBuilt } from "./images/names.js";
import {
  ContainerImageReference,
  ContainerMountAnnotation,
  ContainerMountType,
  type EnvironmentDescription,
  type PublishedMount,
  type PublishedProbe,
  type PublishedWait,
  type PublishedWorkload,
} from "./targets/description.js";
import { environmentOf, environmentsOf, hasImage, isDeployed, type ComputeEnvironment } from "./targets/environment.js";
import { deployedPortOf, deployedPortsOf, type PublishedPort } from "./targets/ports.js";
import { whilePublishing } from "./targets/step-tools.js";
import { checkHoldsNoSecret, Lowering, type PublishedValue } from "./targets/values.js";

/** The engine's socket has the same path on every machine. */
const ENGINE_SOCKET = "/var/run/docker.sock";

/** Stands in an address for its host, which may not be known yet. */
const HOST_MARK = "\0";

const descriptionOf = resourceState((environment: ComputeEnvironment) => new Describer(environment).describe());

/** Call it from a step. The apphost's callbacks run only the first time. */
export function describeEnvironment(environment: ComputeEnvironment): Promise<EnvironmentDescription> {
  return descriptionOf(environment);
}

/** Warns of what no target can deploy. Each warning is given once, however many environments there are. */
export function warnOfLeftOut(resources: readonly Resource[]): void {
  for (const resource of resources.filter((one) => !isExcluded(one))) {
    const { parent } = resource;
    if (resource instanceof Workload && !hasImage(resource)) {
      warnAbout(resource, "It has no image, so it is not deployed. Call publishAsDockerFile, or excludeFromManifest.");
    } else if (resource.builder.eventing.hasHandlers("ready", resource)) {
      const what = parent ? `It is not created in '${parent.name}'` : "onResourceReady is not called";
      warnAbout(resource, `${what} when the app is deployed.`);
    }
  }
}

class Describer {
  readonly #members: Set<Resource>;
  readonly #lowering: Lowering;

  constructor(private readonly environment: ComputeEnvironment) {
    const { builder, dashboard } = environment;
    const all = environmentsOf(builder);
    const own = builder.resources.filter((one) => isDeployed(one) && environmentOf(one, all) === environment);
    if (dashboard && builder.find(dashboard.name)) {
      throw new UsageError(
        `The dashboard of '${environment.name}' needs the name '${dashboard.name}'. Rename that resource.`,
      );
    }
    this.#members = new Set([...(dashboard ? [dashboard] : []), ...own]);
    this.#lowering = new Lowering(builder, (endpoint, property) => this.#address(endpoint, property));
  }

  async describe(): Promise<EnvironmentDescription> {
    const waits = [...this.#members].flatMap(waitsOf);
    const jobs = new Set(waits.filter(({ until }) => until === "completed").map(({ dependency }) => dependency));
    const workloads: PublishedWorkload[] = [];
    // One after another, so that the placeholders always come in the same order.
    for (const resource of this.#members) {
      workloads.push(await whilePublishing(resource, () => this.#workload(resource as Workload, jobs.has(resource))));
    }
    return {
      workloads,
      placeholders: this.#lowering.placeholders,
      lower: (value) => this.#lowering.lower(termOf(value)),
      portOf: (endpoint) => this.#portOf(endpoint),
    };
  }

  async #workload(resource: Workload, isJob: boolean): Promise<PublishedWorkload> {
    const container = containerOf(resource);
    if (container?.runtimeArgs.length) warnAbout(resource, "What withContainerRuntimeArgs adds is not published.");
    const data: Mount[] = container ? dataMountsOf(container) : [];
    const binds = container?.mounts.filter(({ type }) => type === "bind") ?? [];
    const workload: PublishedWorkload = {
      resource,
      name: resource.name.toLowerCase(),
      image: this.#image(resource, container),
      pullPolicy: container?.pullPolicy ?? ImagePullPolicy.Default,
      entrypoint: container?.entrypoint,
      environment: await this.#environment(resource),
      args: (await gatherArguments(resource)).map((term) => this.#lowering.lower(term)),
      ports: deployedPortsOf(resource),
      mounts: (container?.mounts ?? []).map((mount) => ({
        ...this.#mount(resource, mount, binds.indexOf(mount)),
        dataStore: data.includes(mount) ? describeMount(mount) : undefined,
      })),
      files: container ? await filesOf(container) : [],
      probes: resource.healthChecks.flatMap((check) => probesOf(resource, check)),
      waits: this.#waits(resource),
      replicas: resource.replicas,
      restarts: resource.restarts,
      isJob,
      startsExplicitly: resource.startsExplicitly,
      containerName: container?.containerName,
      aliases: container?.aliases ?? [],
    };
    checkPublishesNoSecret(workload);
    return workload;
  }

  #image(resource: Resource, container: ContainerResource | undefined): PublishedValue {
    if (container && !isBuilt(resource)) {
      const registry = resource.builder.containerRegistryOverride ?? container.image.registry;
      return [formatImage(qualify({ ...container.image, registry }))];
    }
    const placeholder = this.#lowering.claim({
      name: `${resource.name.toLowerCase()}-image`,
      description: `The image of ${resource.name}`,
      isSecret: false,
      source: new ContainerImageReference(resource),
      resolve: () => deployedImageOf(resource),
    });
    return [placeholder];
  }

  async #environment(resource: Workload): Promise<Map<string, PublishedValue>> {
    const { dashboard } = this.environment;
    // First, so that callbacks find these as they do in a run.
    const telemetry = dashboard ? publishedTelemetryOf(resource, dashboard) : [];
    const variables = await gatherEnvironment(resource, new Map(telemetry.map(([name, term]) => [name, { term }])));
    return new Map(
      [...variables].map(([name, { term, isOptional }]) => [name, this.#lowering.lower(term, isOptional)]),
    );
  }

  #mount(resource: Resource, { type, source, target, isReadOnly }: Mount, bindIndex: number): PublishedMount {
    if (type === "volume" || source === undefined) return { type: "volume", name: source, target, isReadOnly };
    if (source === ENGINE_SOCKET) return { type, source: [source], target, isReadOnly };
    const placeholder = this.#lowering.claim({
      name: `${resource.name.toLowerCase()}-bindmount-${bindIndex}`,
      description: `The path that ${resource.name} mounts at ${target}`,
      isSecret: false,
      source: new ContainerMountAnnotation(ContainerMountType.BindMount, source, target, isReadOnly),
      resolve: async () => source,
    });
    return { type, source: [placeholder], target, isReadOnly };
  }

  /** A wait for a database is one for its server. */
  #waits(resource: Resource): PublishedWait[] {
    return waitsOf(resource).flatMap((wait): PublishedWait[] => {
      let owner: Resource | undefined = originalOf(wait.dependency);
      while (owner && !this.#members.has(owner)) owner = owner.parent;
      if (!owner) {
        const { dependency } = wait;
        const hasState = dependency instanceof Workload || dependency.healthChecks.length > 0;
        if (hasState && !isProvisioned(dependency)) {
          warnAbout(resource, `It does not wait for '${dependency.name}', which is not deployed with it.`);
        }
        return [];
      }
      const workload = owner.name.toLowerCase();
      return [
        wait.until === "completed"
          ? { workload, until: wait.until, exitCode: wait.exitCode }
          : { workload, until: wait.until },
      ];
    });
  }

  #portOf({ resource, endpoint }: EndpointReference): PublishedPort {
    if (this.#members.has(originalOf(resource))) return deployedPortOf(resource, endpoint);
    const reason = isDeployed(resource) ? `is not deployed to '${this.environment.name}'` : "is not deployed";
    throw new UsageError(
      `It refers to '${resource.name}', which ${reason}. When publishing, give its address as a parameter.`,
    );
  }

  #address(reference: EndpointReference, property: EndpointProperty): Term {
    const port = this.#portOf(reference);
    const address = this.environment.addressOf(reference.resource.name.toLowerCase(), port);
    const scheme = address.scheme ?? port.scheme;
    const tlsEnabled = address.scheme ? scheme === "https" : reference.tlsEnabled && scheme === reference.scheme;
    const text = addressAt({ ...port, scheme, tlsEnabled }, property, HOST_MARK, () => address.port);
    const [before = "", after] = (
      address.scheme && property === EndpointProperty.Url ? text.replace(/:(80|443)$/, "") : text
    ).split(HOST_MARK);
    return { kind: "join", terms: (after === undefined ? [before] : [before, address.host, after]).map(termOf) };
  }
}

/** Whether the deployment provisions the resource, or its parent, which it does before any workload starts. */
function isProvisioned(resource: Resource | undefined): boolean {
  if (!resource || isExcluded(resource) || isOnlyConnectionString(resource)) return false;
  const { term } = resource as Partial<ExpressionValue>;
  return (term?.kind === "output" && term.resource === resource) || isProvisioned(resource.parent);
}

async function filesOf(container: ContainerResource): Promise<ContainerFile[]> {
  const files: ContainerFile[] = [];
  for (const step of container.fileSteps) files.push(...(await step()));
  return [...new Map(files.map((file) => [file.path, file])).values()];
}

function checkPublishesNoSecret({ resource: { builder }, environment, args, files }: PublishedWorkload): void {
  const check = (what: string, value: PublishedValue) => {
    for (const part of value) if (typeof part === "string") checkHoldsNoSecret(builder, what, part);
  };
  for (const [name, value] of environment) check(`Its variable ${name}`, value);
  for (const value of args) check("One of its arguments", value);
  for (const file of files) if (file.type === "file") check(`Its file ${file.path}`, [file.content.toString()]);
}

function probesOf(resource: Workload, { key, probe, timing = {} }: HealthCheck): PublishedProbe[] {
  if (!probe) {
    warnAbout(resource, `The health check '${key}' runs in the apphost, so it is not published.`);
    return [];
  }
  if (probe.kind === "command") return [{ ...probe, type: undefined, timing }];
  const port = deployedPortOf(resource, new EndpointReference(resource, probe.endpointName).endpoint);
  if (probe.kind === "tcp") return [{ kind: "tcp", port, type: undefined, timing }];
  const { statusCode, type } = probe;
  const path = probe.path.replace(/^\/?/, "/");
  const url = `${port.scheme}://127.0.0.1:${port.targetPort}${path}`;
  const command = containerOf(resource)?.httpCheckCommand?.(url, statusCode);
  return [{ kind: "http", port, path, statusCode, command, type, timing }];
}
