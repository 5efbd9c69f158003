// What an apphost can choose about a site and its slot.

import type { AzureResourceInfrastructure } from "polyhost/azure";
import { resourceSetting, type ComputeResource } from "polyhost/hosting";

type SiteCallback = (infrastructure: AzureResourceInfrastructure, site: WebSite) => Promise<void>;
type SlotCallback = (infrastructure: AzureResourceInfrastructure, slot: WebSiteSlot) => Promise<void>;

export const customisationsOf = resourceSetting(
  (): { callbacks: SiteCallback[]; slotCallbacks: SlotCallback[]; skipsNameChecks?: boolean } => ({
    callbacks: [],
    slotCallbacks: [],
  }),
);

/**
 * A site, as its template is being written.
 * @ats
 * @atsId Azure.Provisioning.AppService/Azure.Provisioning.AppService.WebSite
 */
export class WebSite {
  constructor(readonly template: AzureResourceInfrastructure) {}
}

/**
 * A site's deployment slot, as its template is being written.
 * @ats
 * @atsId Azure.Provisioning.AppService/Azure.Provisioning.AppService.WebSiteSlot
 */
export class WebSiteSlot {
  constructor(readonly template: AzureResourceInfrastructure) {}
}

/**
 * Settings of a site.
 * @atsId Aspire.Hosting.Azure.AzureAppServiceSiteConfig
 */
export interface AzureAppServiceSiteConfig {
  /** Whether it is kept running while it gets no requests. */
  isAlwaysOn?: boolean | null;
}

/**
 * Changes the site's settings.
 * @ats
 * @atsName configureSiteConfig
 */
export function configureWebSiteSiteConfig(webSite: WebSite, siteConfig: AzureAppServiceSiteConfig): void {
  applySettings(webSite.template, siteConfig);
}

/**
 * Changes the slot's settings.
 * @ats
 * @atsName configureSlotSiteConfig
 */
export function configureWebSiteSlotSiteConfig(webSiteSlot: WebSiteSlot, siteConfig: AzureAppServiceSiteConfig): void {
  applySettings(webSiteSlot.template, siteConfig);
}

function applySettings(template: AzureResourceInfrastructure, { isAlwaysOn }: AzureAppServiceSiteConfig): void {
  if (typeof isAlwaysOn === "boolean") template.setField("properties.siteConfig.alwaysOn", isAlwaysOn);
}

/**
 * Calls back to change the resource's site before it is published.
 * @param configureSlot For its slot, if the environment has one.
 * @ats @atsTarget builder
 */
export function publishAsAzureAppServiceWebsite<T extends ComputeResource>(
  resource: T,
  configure?: SiteCallback,
  configureSlot?: SlotCallback,
): T {
  resource.builder.checkNotDescribed();
  if (configure) customisationsOf(resource).callbacks.push(configure);
  if (configureSlot) customisationsOf(resource).slotCallbacks.push(configureSlot);
  return resource;
}

/**
 * Silences the warning about names of variables that App Service changes.
 * @ats @atsTarget builder
 */
export function skipEnvironmentVariableNameChecks<T extends ComputeResource>(resource: T): T {
  resource.builder.checkNotDescribed();
  customisationsOf(resource).skipsNameChecks = true;
  return resource;
}
