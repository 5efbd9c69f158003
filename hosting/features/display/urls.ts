// The links that are shown for a resource: one for each endpoint, and whatever the apphost makes of them.

import { UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationExecutionContext } from "../../core/builder.js";
import { EndpointReference, findEndpoint, httpEndpointOf } from "../../core/endpoint.js";
import { StartContext } from "../../core/events.js";
import type { ReferenceExpression } from "../../core/expression.js";
import { isSameName } from "../../core/names.js";
import { edit, hasEndpoints, type Resource, type ResourceWithEndpoints } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { evaluateForAppHost, termOf } from "../../core/values.js";

/**
 * Where a URL is shown.
 * @atsId Aspire.Hosting.ApplicationModel.UrlDisplayLocation
 */
export enum UrlDisplayLocation {
  SummaryAndDetails = "summary",
  /** Not in the terminal. */
  DetailsOnly = "details",
}

/**
 * A link that is shown for a resource.
 * @atsId Aspire.Hosting.ApplicationModel.ResourceUrlAnnotation
 */
export interface ResourceUrlAnnotation {
  /** One that starts with `/` is relative to the endpoint. */
  url: string;
  displayText?: string;
  /** The endpoint that it leads to. */
  readonly endpoint?: EndpointReference | null;
  displayLocation?: UrlDisplayLocation;
}

type UrlStep = (urls: ResourceUrlAnnotation[]) => Promise<void>;

const stepsOf = resourceSetting((): UrlStep[] => []);

function textOf(resource: Resource, url: string | ReferenceExpression): Promise<string> {
  return evaluateForAppHost(termOf(url), resource.builder.live.stopping);
}

/**
 * Adds to the links of a resource.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceUrlsEditor
 */
export class ResourceUrlsEditor {
  /** Whether the app is being run or published. @ats */
  readonly executionContext: DistributedApplicationExecutionContext;

  constructor(
    private readonly resource: Resource,
    private readonly urls: ResourceUrlAnnotation[],
  ) {
    this.executionContext = resource.builder.executionContext;
  }

  /** Adds a link. @ats */
  async add(url: string | ReferenceExpression, displayText?: string): Promise<void> {
    this.urls.push({ url: await textOf(this.resource, url), displayText });
  }

  /** Adds a link to an endpoint. A URL that starts with `/` is relative to it. @ats */
  async addForEndpoint(
    endpoint: EndpointReference,
    url: string | ReferenceExpression,
    displayText?: string,
  ): Promise<void> {
    this.urls.push({ url: await textOf(this.resource, url), displayText, endpoint });
  }
}

/**
 * What a URLs callback is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceUrlsCallbackContext
 * @atsExpose properties
 */
export class ResourceUrlsCallbackContext extends StartContext {
  /** The resource's links. */
  readonly urls: ResourceUrlsEditor;

  constructor(resource: Resource, urls: ResourceUrlAnnotation[]) {
    super(resource);
    this.urls = new ResourceUrlsEditor(resource, urls);
  }

  /** One of the resource's endpoints, if it is a kind that has any. @ats @atsId getEndpoint */
  getEndpoint(name: string): EndpointReference {
    if (!hasEndpoints(this.resource)) throw new UsageError(`'${this.resource.name}' cannot have endpoints.`);
    return new EndpointReference(this.resource, name);
  }
}

/**
 * Adds a link to those that are shown for the resource.
 * @param url If it is empty, `displayText` labels the link of the first endpoint.
 * @ats @atsTarget builder
 */
export function withUrl<T extends Resource>(resource: T, url: string | ReferenceExpression, displayText?: string): T {
  if (url !== "") return withUrls(resource, (context) => context.urls.add(url, displayText));
  const step: UrlStep = async (urls) => {
    const own = urls.find(({ endpoint }) => endpoint);
    if (!own) throw new UsageError("An empty URL stands for that of its first endpoint, but it has none.");
    own.displayText = displayText;
  };
  return edit(resource, () => stepsOf(resource).push(step));
}

/**
 * Adds links through a callback. It runs when the resource first runs.
 * @ats @atsTarget builder
 */
export function withUrls<T extends Resource>(
  resource: T,
  callback: (context: ResourceUrlsCallbackContext) => Promise<void>,
): T {
  return edit(resource, () =>
    stepsOf(resource).push((urls) => callback(new ResourceUrlsCallbackContext(resource, urls))),
  );
}

/**
 * Changes the link of one endpoint through a callback. It runs when the resource first runs.
 * @ats @atsTarget builder
 */
export function withUrlForEndpoint<T extends Resource>(
  resource: T,
  endpointName: string,
  callback: (url: ResourceUrlAnnotation) => Promise<void>,
): T {
  const step: UrlStep = async (urls) => {
    const url = urls.find(({ endpoint }) => endpoint && isSameName(endpoint.endpointName, endpointName));
    if (!url) throw new UsageError(`There is no endpoint named '${endpointName}' whose URL could be changed.`);
    await callback(url);
  };
  return edit(resource, () => stepsOf(resource).push(step));
}

/**
 * Says that the resource serves the Model Context Protocol, and shows the URL.
 * @param endpointName By default, the HTTPS endpoint, or else the HTTP one.
 * @ats @atsTarget builder
 */
export function withMcpServer<T extends ResourceWithEndpoints>(resource: T, path = "/mcp", endpointName?: string): T {
  return withUrls(resource, ({ urls }) =>
    urls.addForEndpoint(httpEndpointOf(resource, endpointName), `/${path.replace(/^\//, "")}`, "MCP"),
  );
}

/** Announces the resource's links. Those that were found before a callback failed are still shown. */
export async function announceUrls(resource: Resource, isHidden: boolean): Promise<void> {
  const { live } = resource.builder;
  const urls = endpointUrls(resource);
  try {
    for (const step of stepsOf(resource)) await step(urls);
  } finally {
    for (const { url, displayText, endpoint, displayLocation } of urls) {
      const declared = endpoint && findEndpoint(endpoint.resource, endpoint.endpointName);
      const text = displayText ? live.secrets.mask(displayText) : undefined;
      live.emit({
        kind: "url",
        resource: resource.name,
        url: live.secrets.mask(endpoint && declared && url.startsWith("/") ? endpoint.url + url : url),
        label: text ?? (declared?.name === declared?.scheme ? undefined : declared?.name),
        endpointName: declared?.name,
        displayText: text,
        isDetailsOnly: displayLocation === UrlDisplayLocation.DetailsOnly,
        isExternal: declared?.isExternal ?? false,
        isHidden: isHidden || displayLocation === UrlDisplayLocation.DetailsOnly,
      });
    }
  }
}

function endpointUrls(resource: Resource): ResourceUrlAnnotation[] {
  if (!hasEndpoints(resource)) return [];
  return resource.endpoints
    .map(({ name }) => new EndpointReference(resource, name))
    .map((endpoint) => ({ url: endpoint.url, endpoint, displayLocation: UrlDisplayLocation.SummaryAndDetails }));
}
