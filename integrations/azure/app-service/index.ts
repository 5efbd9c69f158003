// Aspire.Hosting.Azure.AppService

export {
  configureWebSiteSiteConfig,
  configureWebSiteSlotSiteConfig,
  publishAsAzureAppServiceWebsite,
  skipEnvironmentVariableNameChecks,
  WebSite,
  WebSiteSlot,
} from "./customising.js";
export * from "./environment.js";
