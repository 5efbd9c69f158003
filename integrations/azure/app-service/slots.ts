// Deployment slots: a second copy of each site, which takes new versions until it is swapped with production.

import { OperationError, UsageError } from "polyhost/ats";
import {
  az,
  InlineProvisioningResource,
  interpolate,
  type AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type AzureTarget,
  type AzureValue,
} from "polyhost/azure";
import type { PipelineStepContext } from "polyhost/hosting";
import {
  lowerValue,
  textOf,
  type Placeholder,
  type PublishedValue,
  type PublishedWorkload,
} from "polyhost/hosting/publish";
import { customisationsOf, WebSiteSlot } from "./customising.js";
import type { AzureAppServiceEnvironmentResource as Environment } from "./environment.js";
import { siteNameOf, writeSite } from "./site.js";
import { webType } from "./types.js";

/** Azure shortens a slot's host name past these, and references would then miss it. */
const MAX_LENGTHS = { site: 40, host: 59 };
/** A hyphen and 13 characters make a site's name unique. */
const SUFFIX_LENGTH = 14;

export function slotModuleOf(
  environment: Environment,
  workload: PublishedWorkload,
  slot: AzureValue,
): AzureProvisioningResource {
  const { resource } = workload;
  const name = `${resource.name}-slot`;
  if (environment.builder.find(name))
    throw new UsageError(`The slot of '${resource.name}' needs the name '${name}'. Rename that resource.`);
  const module = new InlineProvisioningResource(environment, name, webType("sites/slots"), (template) =>
    writeSlot(environment, workload, template, lowerValue(environment.builder, slot)),
  );
  for (const callback of customisationsOf(resource).slotCallbacks)
    module.configurations.push((template) => callback(template, new WebSiteSlot(template)));
  return module;
}

function writeSlot(
  environment: Environment,
  workload: PublishedWorkload,
  template: AzureResourceInfrastructure,
  slot: PublishedValue,
): void {
  checkLengths(workload, textOf(slot) ?? "");
  const parent = template.existing("site", webType("sites"), { name: siteNameOf(environment, workload, template) });
  // The suffix ends each site's name in its address, and a slot's address has the slot's name after that.
  const isSuffix = (part: string | Placeholder): boolean => {
    const output = typeof part === "string" ? undefined : (part.formOf?.placeholder ?? part).output;
    return output?.resource === environment.suffix.resource && output.name === environment.suffix.name;
  };
  const variables = [...workload.environment];
  const toSlots = (value: PublishedValue) => value.flatMap((part) => (isSuffix(part) ? [part, "-", ...slot] : [part]));
  const inSlot = { ...workload, environment: new Map(variables.map(([name, value]) => [name, toSlots(value)])) };
  const name = template.use(slot);
  writeSite(environment, inSlot, template, {
    name,
    parent,
    serviceName: interpolate(`${workload.resource.name}-`, name),
  });

  // These stay where they are in a swap, so that production never calls a slot.
  const addresses = variables.filter(([, value]) => value.some(isSuffix)).map(([variable]) => variable);
  const appSettingNames = environment.hostedDashboard ? [...new Set([...addresses, "OTEL_SERVICE_NAME"])] : addresses;
  if (appSettingNames.length > 0)
    template.resource("sticky", webType("sites/config"), {
      parent,
      name: "slotConfigNames",
      properties: { appSettingNames },
    });
  // A swap does not carry the subnet over, and production may be older than it.
  if (environment.subnetId) {
    const properties = { subnetResourceId: template.value(environment.subnetId) };
    template.resource("network", webType("sites/networkConfig"), { parent, name: "virtualNetwork", properties });
  }
}

function checkLengths({ name }: PublishedWorkload, slot: string): void {
  const siteLength = name.length + SUFFIX_LENGTH;
  if (siteLength > MAX_LENGTHS.site)
    throw new UsageError(`A site with a slot takes a name of up to ${MAX_LENGTHS.site - SUFFIX_LENGTH} characters.`);
  const room = MAX_LENGTHS.host - siteLength - 1;
  if (slot.length > room)
    throw new UsageError(`Its name leaves ${room} characters for the slot's, which is '${slot}'.`);
}

/** The workloads whose site is there already, and so is changed only by a swap. */
export async function workloadsInProduction(
  context: PipelineStepContext,
  { subscription, resourceGroup }: AzureTarget,
  environment: Environment,
  workloads: readonly PublishedWorkload[],
): Promise<PublishedWorkload[]> {
  const where = [`--resource-group=${resourceGroup}`, `--subscription=${subscription}`];
  const names = await az(context, ["webapp", "list", ...where, "--query=[].name"]);
  if (!Array.isArray(names)) throw new OperationError(`The Azure CLI did not list the sites of '${resourceGroup}'.`);
  const suffix = await environment.platform.readOutput(environment.suffix.name);
  return workloads.filter(({ name }) => names.includes(`${name}-${suffix}`));
}
