// A front end's build, served by YARP, which also forwards its calls to an API.

import { posix } from "node:path";
import { UsageError } from "polyhost/ats";
import {
  getEndpoint,
  warnAbout,
  withEnvironmentCallback,
  withHttpEndpoint,
  type EndpointReference,
  type RuntimeStage,
} from "polyhost/hosting";
import type { ApiProxy, JavaScriptAppResource } from "./resources.js";

export const WEB_ROOT = "/app/wwwroot";
const YARP_PORT = 5000;

export function websiteStage(outputPath: string): RuntimeStage {
  return {
    image: "mcr.microsoft.com/dotnet/nightly/yarp:2.3-preview",
    copies: [[posix.join("/app", outputPath), WEB_ROOT]],
    // .NET's images have this user, but run as root.
    user: "1654:1654",
    // The image's own also names a configuration file.
    entrypoint: ["dotnet", "/app/yarp.dll"],
  };
}

export function adaptToYarp(app: JavaScriptAppResource, api: ApiProxy | undefined): void {
  withHttpEndpoint(app, { targetPort: YARP_PORT });
  app.argumentSteps.push((args) => {
    if (args.splice(0).length > 0) warnAbout(app, "Its arguments are not published, since YARP serves its files.");
  });
  withEnvironmentCallback(app, async ({ environment }) => {
    environment.set("YARP_ENABLE_STATIC_FILES", "true");
    if (!api) return;
    const route = "REVERSEPROXY__ROUTES__api";
    environment.set(`${route}__CLUSTERID`, "api");
    environment.set(`${route}__MATCH__PATH`, `${api.path}/{**catch-all}`);
    if (api.stripsPrefix) environment.set(`${route}__TRANSFORMS__0__PATHREMOVEPREFIX`, api.path);
    environment.set("REVERSEPROXY__CLUSTERS__api__DESTINATIONS__destination1__ADDRESS", destinationOf(api));
  });
}

function destinationOf({ target, endpointName }: ApiProxy): EndpointReference {
  const withScheme = (scheme: string) => target.endpoints.find((endpoint) => endpoint.scheme === scheme)?.name;
  const name = endpointName ?? withScheme("http") ?? withScheme("https");
  if (name !== undefined) return getEndpoint(target, name);
  throw new UsageError(
    `It forwards to '${target.name}', which has no HTTP endpoint. Declare one with withHttpEndpoint.`,
  );
}
