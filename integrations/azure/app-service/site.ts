// Prints a workload as a site of App Service.

import { UsageError } from "polyhost/ats";
import {
  identityVariablesOf,
  InlineProvisioningResource,
  interpolate,
  type AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type BicepCode,
  type BicepFields,
} from "polyhost/azure";
import { warnAbout } from "polyhost/hosting";
import { textOf, type PublishedPort, type PublishedWorkload } from "polyhost/hosting/publish";
import { customisationsOf, WebSite } from "./customising.js";
import type { AzureAppServiceEnvironmentResource as Environment } from "./environment.js";
import { webType } from "./types.js";

/** A site's name has 60 characters, of which a hyphen and 13 make it unique. */
const MAX_NAME_LENGTH = 46;

export function siteModuleOf(environment: Environment, workload: PublishedWorkload): AzureProvisioningResource {
  const { resource } = workload;
  const module = new InlineProvisioningResource(environment, resource.name, webType("sites"), (template) => {
    warnOfDifferences(workload);
    writeSite(environment, workload, template, {
      name: siteNameOf(environment, workload, template),
      serviceName: resource.name,
    });
  });
  for (const callback of customisationsOf(resource).callbacks)
    module.configurations.push((template) => callback(template, new WebSite(template)));
  return module;
}

export function siteNameOf(
  { suffix }: Environment,
  { name }: PublishedWorkload,
  template: AzureResourceInfrastructure,
): string | BicepCode {
  return interpolate(`${name}-`, template.value(suffix));
}

interface Place {
  name: string | BicepCode;
  /** The site's name in the dashboard. */
  serviceName: string | BicepCode;
  /** The site, if this is a slot of it. */
  parent?: BicepCode;
}

/** Declares a site or a slot, with its container. */
export function writeSite(
  environment: Environment,
  workload: PublishedWorkload,
  template: AzureResourceInfrastructure,
  { name, serviceName, parent }: Place,
): void {
  const port = checkedPortOf(workload);
  const site = template.declareOwner(name, () => ({
    parent,
    identity: environment.identitiesOf(template, workload),
    properties: {
      serverFarmId: template.value(environment.platform.output("id")),
      httpsOnly: environment.upgradesToHttps,
      virtualNetworkSubnetId: environment.subnetId && template.value(environment.subnetId),
      siteConfig: {
        linuxFxVersion: "SITECONTAINERS",
        numberOfWorkers: workload.replicas,
        http20Enabled: port?.transport === "http2" ? true : undefined,
        healthCheckPath: workload.probes.find((probe) => probe.kind === "http")?.path,
        appSettings: settingsOf(environment, workload, template, serviceName),
      },
    },
  }));
  const isOurs = textOf(workload.image) === undefined;
  template.resource(`${template.bicepName}_container`, webType(`sites/${parent ? "slots/" : ""}sitecontainers`), {
    parent: site,
    name: "main",
    properties: {
      isMain: true,
      image: template.use(workload.image),
      targetPort: port?.targetPort.toString(),
      startUpCommand: commandOf(workload, template),
      authType: isOurs ? "UserAssigned" : "Anonymous",
      userManagedIdentityClientId: isOurs ? environment.pullOutput(template, "clientId") : undefined,
    },
  });
  environment.hostedDashboard?.allowManaging(template, site);
  template.output("url", interpolate("https://", site.at("properties.defaultHostName")));
}

function settingsOf(
  { hostedDashboard, insights }: Environment,
  workload: PublishedWorkload,
  template: AzureResourceInfrastructure,
  serviceName: string | BicepCode,
): BicepFields[] {
  const own = [...workload.environment].map(([name, value]) => ({ name, value: template.use(value) }));
  const telemetry = {
    // A workload that sends its telemetry elsewhere keeps doing so.
    ...(workload.environment.has("OTEL_EXPORTER_OTLP_ENDPOINT")
      ? {}
      : hostedDashboard?.variablesFor(template, serviceName)),
    ...(insights && {
      [insights.connectionVariable]: template.value(insights),
      ApplicationInsightsAgent_EXTENSION_VERSION: "~3",
    }),
  };
  const added = Object.entries(telemetry).map(([name, value]) => ({ name, value }));
  return [
    ...own,
    ...identityVariablesOf(template, workload),
    ...added.filter(({ name }) => !workload.environment.has(name)),
  ];
}

function checkedPortOf({ name, ports, mounts, files, isJob }: PublishedWorkload): PublishedPort | undefined {
  if (name.length > MAX_NAME_LENGTH)
    throw new UsageError(`App Service takes a name of up to ${MAX_NAME_LENGTH} characters.`);
  if (mounts.length > 0 || files.length > 0)
    throw new UsageError("App Service cannot give it volumes or files. Deploy it elsewhere.");
  if (isJob) throw new UsageError("App Service would start it again each time that it ends. Deploy it elsewhere.");
  if (new Set(ports.map(({ targetPort }) => targetPort)).size > 1)
    throw new UsageError("A site of App Service has only one port.");
  for (const port of ports) {
    if (!port.transport.startsWith("http"))
      throw new UsageError(`App Service serves only HTTP, which its endpoint '${port.name}' is not.`);
    if (!port.isExternal)
      throw new UsageError(
        `App Service would make its endpoint '${port.name}' public. If that is meant, call withExternalHttpEndpoints.`,
      );
  }
  return ports[0];
}

function warnOfDifferences({ resource, waits, probes, startsExplicitly, environment }: PublishedWorkload): void {
  if (waits.length > 0 || startsExplicitly) warnAbout(resource, "App Service starts it without waiting for anything.");
  if (probes.length > 1 || probes.some(({ kind }) => kind !== "http"))
    warnAbout(resource, "App Service takes only one health check, over HTTP.");
  const odd = [...environment.keys()].filter((name) => /\W/.test(name) && !environment.has(name.replace(/\W/g, "_")));
  if (odd.length > 0 && !customisationsOf(resource).skipsNameChecks) {
    warnAbout(
      resource,
      `App Service changes all but letters, digits and _ in the names of variables: ${odd.join(", ")}.`,
    );
  }
}

/** App Service takes one line, and has no way to quote a word of it. */
function commandOf(
  { entrypoint, args }: PublishedWorkload,
  template: AzureResourceInfrastructure,
): string | BicepCode | undefined {
  const words = [...(entrypoint === undefined ? [] : [[entrypoint]]), ...args];
  const isSplit = (word: (typeof words)[number]) =>
    word.length === 0 || word.some((part) => typeof part === "string" && /[\s"']/.test(part));
  if (words.some(isSplit))
    throw new UsageError("App Service cannot pass an argument that is empty, or holds a space or a quote.");
  return words.length === 0 ? undefined : template.use(words.flatMap((word) => [" ", ...word]).slice(1));
}
