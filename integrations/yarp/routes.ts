// Routes, and the requests that they match.

import type { Int } from "polyhost/ats";
import { checkEditable } from "polyhost/hosting";
import type { YarpCluster } from "./clusters.js";
import { entriesOf, type Entries, type Section } from "./settings.js";

/**
 * Which requests go to a cluster, and how they are changed on the way.
 * @ats
 * @atsId Aspire.Hosting.Yarp.YarpRoute
 */
export class YarpRoute {
  match: Section = {};
  transforms: Entries[] = [];
  readonly settings: Section = {};

  constructor(readonly cluster: YarpCluster) {}
}

/**
 * How a header is compared.
 * @atsId Yarp.ReverseProxy.Configuration.HeaderMatchMode
 */
export enum HeaderMatchMode {
  ExactHeader = "ExactHeader",
  HeaderPrefix = "HeaderPrefix",
  Contains = "Contains",
  NotContains = "NotContains",
  Exists = "Exists",
  NotExists = "NotExists",
}

/**
 * How a query parameter is compared.
 * @atsId Yarp.ReverseProxy.Configuration.QueryParameterMatchMode
 */
export enum QueryParameterMatchMode {
  Exact = "Exact",
  Contains = "Contains",
  NotContains = "NotContains",
  Prefix = "Prefix",
  Exists = "Exists",
}

/**
 * A header that a request must have.
 * @atsId Aspire.Hosting.Yarp.YarpRouteHeaderMatch
 */
export interface YarpRouteHeaderMatch {
  name: string;
  /** Any one of them will do. */
  values?: string[];
  mode?: HeaderMatchMode;
  isCaseSensitive?: boolean;
}

/**
 * A query parameter that a request must have.
 * @atsId Aspire.Hosting.Yarp.YarpRouteQueryParameterMatch
 */
export interface YarpRouteQueryParameterMatch {
  name: string;
  /** Any one of them will do. */
  values?: string[];
  mode?: QueryParameterMatchMode;
  isCaseSensitive?: boolean;
}

/**
 * What a request must have. YARP needs a path or hosts.
 * @atsId Aspire.Hosting.Yarp.YarpRouteMatch
 */
export interface YarpRouteMatch {
  path?: string;
  methods?: string[];
  hosts?: string[];
  headers?: YarpRouteHeaderMatch[];
  queryParameters?: YarpRouteQueryParameterMatch[];
}

function matching(route: YarpRoute, match: YarpRouteMatch): YarpRoute {
  checkEditable(route.cluster.proxy);
  Object.assign(route.match, match);
  return route;
}

/**
 * Replaces all that the route matches, its path too.
 * @ats
 */
export function withMatch(route: YarpRoute, match: YarpRouteMatch): YarpRoute {
  checkEditable(route.cluster.proxy);
  route.match = {};
  return matching(route, match);
}

/**
 * Replaces the path that the route matches.
 * @ats
 */
export function withMatchPath(route: YarpRoute, path: string): YarpRoute {
  return matching(route, { path });
}

/**
 * Matches only these methods.
 * @ats
 */
export function withMatchMethods(route: YarpRoute, methods: string[]): YarpRoute {
  return matching(route, { methods });
}

/**
 * Matches only these hosts.
 * @ats
 */
export function withMatchHosts(route: YarpRoute, hosts: string[]): YarpRoute {
  return matching(route, { hosts });
}

/**
 * Matches only requests with all these headers.
 * @ats
 */
export function withMatchHeaders(route: YarpRoute, headers: YarpRouteHeaderMatch[]): YarpRoute {
  return matching(route, { headers });
}

/**
 * Matches only requests with all these query parameters.
 * @ats
 */
export function withMatchRouteQueryParameter(
  route: YarpRoute,
  queryParameters: YarpRouteQueryParameterMatch[],
): YarpRoute {
  return matching(route, { queryParameters });
}

/**
 * Of the routes that match a request, the one with the lowest order gets it.
 * @ats
 */
export function withOrder(route: YarpRoute, order: Int | null): YarpRoute {
  checkEditable(route.cluster.proxy);
  route.settings.order = order;
  return route;
}

/**
 * Limits the size of a request's body.
 * @param maxRequestBodySize In bytes, or -1 for no limit.
 * @ats
 */
export function withMaxRequestBodySize(route: YarpRoute, maxRequestBodySize: Int): YarpRoute {
  checkEditable(route.cluster.proxy);
  route.settings.maxRequestBodySize = maxRequestBodySize;
  return route;
}

/**
 * Replaces the route's metadata.
 * @ats
 * @atsName withMetadata
 */
export function withRouteMetadata(route: YarpRoute, metadata: Record<string, string>): YarpRoute {
  checkEditable(route.cluster.proxy);
  route.settings.metadata = entriesOf("metadata", metadata);
  return route;
}
