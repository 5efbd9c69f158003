import { ArgumentError, type Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { addCheck } from "../../core/health.js";
import { BaseResource, checkSameApp } from "../../core/resource.js";
import { evaluateForAppHost, termOf, type ExpressionValue, type Term } from "../../core/values.js";
import { withUrls } from "../display/urls.js";
import { checkStatusCode, judgeStatus } from "../health/health.js";
import { ParameterResource } from "../parameters/parameters.js";

/** The error does not quote the URL, which may hold a password. */
export function parseServiceUrl(parameter: string, text: string | URL): URL {
  const url = URL.canParse(String(text)) ? new URL(text) : undefined;
  if (url?.host && url.search === "" && url.hash === "") return url;
  throw new ArgumentError(parameter, "The URL must be absolute, and have no query or fragment.");
}

/**
 * A service that runs elsewhere. As a value, it is the service's URL.
 * @ats
 * @atsId Aspire.Hosting.ExternalServiceResource
 */
export class ExternalServiceResource extends BaseResource implements ExpressionValue {
  readonly term: Term;

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    readonly source: URL | ParameterResource,
  ) {
    super(builder, name);
    this.term = termOf(source instanceof URL ? source.href : source);
  }

  async url(): Promise<URL> {
    return parseServiceUrl("url", await evaluateForAppHost(this.term, this.builder.live.stopping));
  }
}

/**
 * Adds a service that runs elsewhere, for others to refer to and wait for.
 * @param url Absolute, and without a query or a fragment.
 * @ats
 */
export function addExternalService(
  builder: DistributedApplicationBuilder,
  name: string,
  url: string | URL | ParameterResource,
): ExternalServiceResource {
  const source = url instanceof ParameterResource ? url : parseServiceUrl("url", url);
  const service = new ExternalServiceResource(builder, name, source);
  if (source instanceof ParameterResource) checkSameApp(service, source, "url");
  builder.add(service).builder.eventing.subscribe("beforeStarted", service, () => service.url().then(() => {}));
  return withUrls(service, async ({ urls }) => urls.add(withoutCredentials(await service.url()).href));
}

function withoutCredentials(url: URL): URL {
  return Object.assign(new URL(url), { username: "", password: "" });
}

/**
 * Counts the service as healthy only while a GET request gives the expected status.
 * @param path Relative to the service's URL.
 * @param endpointName An external service has no endpoints, so this must be left out.
 * @ats @atsTarget builder
 * @atsName withHttpHealthCheck
 */
export function withExternalServiceHttpHealthCheck(
  resource: ExternalServiceResource,
  path = "",
  statusCode: Int = 200,
  endpointName?: string,
): ExternalServiceResource {
  if (endpointName !== undefined) throw new ArgumentError("endpointName", "An external service has no endpoints.");
  if (URL.canParse(path) || /^[/\\]{2}/.test(path)) throw new ArgumentError("path", "The path must be relative.");
  checkStatusCode(statusCode);
  return addCheck(resource, {
    key: `${resource.name}_external_${path}_${statusCode}_check`,
    check: async (signal) =>
      judgeStatus(path || "/", await get(new URL(path, await resource.url()), signal), statusCode),
  });
}

async function get(url: URL, signal: AbortSignal): Promise<number> {
  const credentials = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString("base64");
  const headers = url.username === "" ? undefined : { authorization: `Basic ${credentials}` };
  try {
    const response = await fetch(withoutCredentials(url), { headers, signal });
    await response.body?.cancel();
    return response.status;
  } catch (error) {
    // The error's own message is only "fetch failed".
    throw (error as Error).cause ?? error;
  }
}
