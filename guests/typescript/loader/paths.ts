/** A library gets the polyhost that serves it, so that both have the same classes and it needs none installed. */
export const OWN_MODULES: ReadonlyMap<string, string> = new Map([
  ["polyhost/ats", new URL("../../../protocol/ats.js", import.meta.url).href],
  ["polyhost/hosting", new URL("../../../hosting/index.js", import.meta.url).href],
  ["polyhost/hosting/publish", new URL("../../../hosting/publish/index.js", import.meta.url).href],
  ["polyhost/azure", new URL("../../../integrations/azure/index.js", import.meta.url).href],
  ["polyhost/kubernetes", new URL("../../../integrations/kubernetes/public.js", import.meta.url).href],
]);

/** The apphost's own compiler settings, if it has any. The project's `tsconfig.json` is for the project. */
export const APPHOST_TSCONFIG = "tsconfig.apphost.json";

export const STATE_DIRECTORY = ".aspire";
