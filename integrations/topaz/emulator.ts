// Topaz, an emulator of Azure. Its clients expect its own host names and ports, so it keeps those.

import { existsSync, readFileSync } from "node:fs";
import { UsageError } from "polyhost/ats";
import {
  addCertificateNames,
  ContainerResource,
  dataVolumeName,
  excludeFromManifest,
  ExecutableResource,
  expression,
  getEndpoint,
  ProjectResource,
  propertiesOf,
  referencesOf,
  subscribeBeforeStart,
  warnAbout,
  withArgs,
  withContainerNetworkAlias,
  withEndpoint,
  withHttpHealthCheck,
  withHttpsCertificateConfiguration,
  withHttpsDeveloperCertificate,
  withVolume,
  type DistributedApplicationBuilder,
  type ReferenceExpression,
  type Resource,
  type ResourceWithConnectionString,
} from "polyhost/hosting";

export const DOMAIN = "topaz.local.dev";
export const TENANT = "50717675-3E5E-4A1E-8CB5-C62D8BE8CA48";
export const PORTS = { arm: 8899, vault: 8898, storage: 8891, servicebus: 8889, eventhub: 8888 };
const SERVICES = ["vault", "blob.storage", "queue.storage", "table.storage", "servicebus", "eventhub"];

/** A value that names the emulator, which a published app would not find. */
export function whileRunning({ builder, name }: Resource, value: ReferenceExpression): ReferenceExpression {
  return expression`${() => {
    if (builder.executionContext.isRunMode) return value;
    throw new UsageError(`'${name}' is emulated, and so not published. Refer to it only if isRunMode.`);
  }}`;
}

/**
 * The Topaz emulator. Its connection string is the URL of its Resource Manager.
 * @ats
 */
export class TopazResource extends ContainerResource implements ResourceWithConnectionString {
  override readonly dataFolder = "/app/.topaz";
  readonly #url = whileRunning(this, expression`https://${DOMAIN}:${String(PORTS.arm)}`);
  readonly term = this.#url.term;
  readonly connectionProperties = propertiesOf({ Uri: this.#url, TenantId: TENANT });

  /** Makes one of Topaz's ports reachable under a host name, from containers and from this machine. */
  serve(service: keyof typeof PORTS, hosts: string[]): void {
    const scheme = service === "servicebus" || service === "eventhub" ? "amqp" : "https";
    withEndpoint(this, { port: PORTS[service], targetPort: PORTS[service], scheme, name: service });
    getEndpoint(this, service).endpoint.isExcludedFromReferences = true;
    for (const host of hosts) withContainerNetworkAlias(this, host);
  }
}

/**
 * Adds the Topaz emulator of Azure. It serves with a certificate that the app's resources trust. It is never published.
 * @ats
 */
export function addTopaz(builder: DistributedApplicationBuilder, name: string): TopazResource {
  const topaz = excludeFromManifest(
    builder.add(new TopazResource(builder, name, "docker.io/thecloudtheory/topaz-host")),
  );
  topaz.serve("arm", [DOMAIN]);
  addCertificateNames(builder, [DOMAIN, ...SERVICES.map((service) => `*.${service}.${DOMAIN}`)]);
  withHttpsDeveloperCertificate(withArgs(topaz, ["--log-level", "Information"]));
  withHttpsCertificateConfiguration(topaz, async (context) => {
    for (const arg of ["--certificate-file", context.certificatePath, "--certificate-key", context.keyPath])
      context.arguments.add(arg);
  });
  warnOfLimits(topaz);
  return withHttpHealthCheck(topaz, { path: "/health", statusCode: 200, endpointName: "arm" });
}

/**
 * Keeps the emulator's state from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume(resource: TopazResource, name?: string): TopazResource {
  return withVolume(resource, "/app/.topaz", name ?? dataVolumeName(resource));
}

const HOSTS_FILE = "/etc/hosts";

/** What the warnings about Topaz's limits need to know of a resource. */
export interface Emulated {
  readonly hosts: string[];
  readonly speaksAmqp: boolean;
}

export function warnOfLimits(topaz: ContainerResource): void {
  const isIn = (resource: Resource | undefined): boolean =>
    resource !== undefined && (resource === topaz || isIn(resource.parent));
  subscribeBeforeStart(topaz.builder, async () => {
    if (topaz.builder.executionContext.isPublishMode) return;
    const listed = existsSync(HOSTS_FILE) ? readFileSync(HOSTS_FILE, "utf8").split(/\s+/) : [];
    for (const consumer of topaz.builder.resources) {
      if (!(consumer instanceof ExecutableResource || consumer instanceof ProjectResource)) continue;
      const used = referencesOf(consumer).filter(isIn) as Partial<Emulated>[];
      const hosts = new Set(used.flatMap((one) => one.hosts ?? topaz.aliases.slice(0, 1)));
      const unknown = [...hosts].filter((host) => !listed.includes(host));
      if (unknown.length > 0) {
        warnAbout(
          consumer,
          `Unless this machine resolves Topaz's names, add this to its hosts file: 127.0.0.1 ${unknown.join(" ")}`,
        );
      }
      if (used.some((one) => one.speaksAmqp) && /python|uvicorn|\.venv/.test(consumer.command)) {
        warnAbout(consumer, "Python's clients for Service Bus and Event Hubs fail on Topaz's AMQP frames.");
      }
    }
  });
}
