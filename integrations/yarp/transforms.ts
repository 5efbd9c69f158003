// How a route changes requests and responses. Transforms apply in the order in which they are added.

import { ArgumentError } from "polyhost/ats";
import { checkEditable } from "polyhost/hosting";
import type { YarpRoute } from "./routes.js";
import { entriesOf } from "./settings.js";

/**
 * Which responses are changed. A status under 400 is a success.
 * @atsId Yarp.ReverseProxy.Transforms.ResponseCondition
 */
export enum ResponseCondition {
  Always = "Always",
  Success = "Success",
  Failure = "Failure",
}

/**
 * Adds a transform, as YARP's configuration spells it.
 * @ats
 */
export function withTransform(route: YarpRoute, transform: Record<string, string>): YarpRoute {
  checkEditable(route.cluster.proxy);
  route.transforms.push(entriesOf("transform", transform));
  return route;
}

/**
 * Replaces the route's transforms.
 * @ats
 */
export function withTransforms(route: YarpRoute, transforms: Record<string, string>[]): YarpRoute {
  checkEditable(route.cluster.proxy);
  route.transforms = transforms.map((transform) => entriesOf("transforms", transform));
  return route;
}

function checkPath(parameter: string, path: string): string {
  if (path === "" || path.startsWith("/")) return path;
  throw new ArgumentError(parameter, `The path '${path}' has to start with /.`);
}

function assigning(value: string, append: boolean): Record<string, string> {
  return append ? { Append: value } : { Set: value };
}

/**
 * Replaces the path.
 * @ats
 */
export function withTransformPathSet(route: YarpRoute, path: string): YarpRoute {
  return withTransform(route, { PathSet: checkPath("path", path) });
}

/**
 * Puts a prefix before the path.
 * @ats
 */
export function withTransformPathPrefix(route: YarpRoute, prefix: string): YarpRoute {
  return withTransform(route, { PathPrefix: checkPath("prefix", prefix) });
}

/**
 * Takes a prefix off the path.
 * @ats
 */
export function withTransformPathRemovePrefix(route: YarpRoute, prefix: string): YarpRoute {
  return withTransform(route, { PathRemovePrefix: checkPath("prefix", prefix) });
}

/**
 * Replaces the path with a template, such as `/items/{id}`, filled in from the route's.
 * @ats
 */
export function withTransformPathRouteValues(route: YarpRoute, pattern: string): YarpRoute {
  return withTransform(route, { PathPattern: checkPath("pattern", pattern) });
}

/**
 * Turns one method into another.
 * @ats
 */
export function withTransformHttpMethodChange(
  route: YarpRoute,
  fromHttpMethod: string,
  toHttpMethod: string,
): YarpRoute {
  return withTransform(route, { HttpMethodChange: fromHttpMethod, Set: toHttpMethod });
}

/**
 * Sets a query parameter.
 * @param append Whether values that are there already stay.
 * @ats
 */
export function withTransformQueryValue(route: YarpRoute, queryKey: string, value: string, append = true): YarpRoute {
  return withTransform(route, { QueryValueParameter: queryKey, ...assigning(value, append) });
}

/**
 * Sets a query parameter to a value of the route's template.
 * @param append Whether values that are there already stay.
 * @ats
 */
export function withTransformQueryRouteValue(
  route: YarpRoute,
  queryKey: string,
  routeValueKey: string,
  append = true,
): YarpRoute {
  return withTransform(route, { QueryRouteParameter: queryKey, ...assigning(routeValueKey, append) });
}

/**
 * Removes a query parameter.
 * @ats
 */
export function withTransformQueryRemoveKey(route: YarpRoute, queryKey: string): YarpRoute {
  return withTransform(route, { QueryRemoveParameter: queryKey });
}

/**
 * Says whether the request's headers are passed on.
 * @ats
 */
export function withTransformCopyRequestHeaders(route: YarpRoute, copy = true): YarpRoute {
  return withTransform(route, { RequestHeadersCopy: String(copy) });
}

/**
 * Says whether the request's own `Host` header is passed on.
 * @ats
 */
export function withTransformUseOriginalHostHeader(route: YarpRoute, useOriginal = true): YarpRoute {
  return withTransform(route, { RequestHeaderOriginalHost: String(useOriginal) });
}

/**
 * Sets a header of the request.
 * @param append Whether values that are there already stay.
 * @ats
 */
export function withTransformRequestHeader(
  route: YarpRoute,
  headerName: string,
  value: string,
  append = true,
): YarpRoute {
  return withTransform(route, { RequestHeader: headerName, ...assigning(value, append) });
}

/**
 * Sets a header of the request to a value of the route's template.
 * @param append Whether values that are there already stay.
 * @ats
 */
export function withTransformRequestHeaderRouteValue(
  route: YarpRoute,
  headerName: string,
  routeValueKey: string,
  append = true,
): YarpRoute {
  return withTransform(route, { RequestHeaderRouteValue: headerName, ...assigning(routeValueKey, append) });
}

/**
 * Removes a header of the request.
 * @ats
 */
export function withTransformRequestHeaderRemove(route: YarpRoute, headerName: string): YarpRoute {
  return withTransform(route, { RequestHeaderRemove: headerName });
}

/**
 * Passes on only these headers of the request.
 * @ats
 */
export function withTransformRequestHeadersAllowed(route: YarpRoute, allowedHeaders: string[]): YarpRoute {
  return withTransform(route, { RequestHeadersAllowed: allowedHeaders.join(";") });
}

/**
 * Says whether the response's headers are passed on.
 * @ats
 */
export function withTransformCopyResponseHeaders(route: YarpRoute, copy = true): YarpRoute {
  return withTransform(route, { ResponseHeadersCopy: String(copy) });
}

/**
 * Sets a header of the response.
 * @param append Whether values that are there already stay.
 * @ats
 */
export function withTransformResponseHeader(
  route: YarpRoute,
  headerName: string,
  value: string,
  append = true,
  condition: ResponseCondition = ResponseCondition.Success,
): YarpRoute {
  return withTransform(route, { ResponseHeader: headerName, ...assigning(value, append), When: condition });
}

/**
 * Removes a header of the response.
 * @ats
 */
export function withTransformResponseHeaderRemove(
  route: YarpRoute,
  headerName: string,
  condition: ResponseCondition = ResponseCondition.Success,
): YarpRoute {
  return withTransform(route, { ResponseHeaderRemove: headerName, When: condition });
}

/**
 * Passes on only these headers of the response.
 * @ats
 */
export function withTransformResponseHeadersAllowed(route: YarpRoute, allowedHeaders: string[]): YarpRoute {
  return withTransform(route, { ResponseHeadersAllowed: allowedHeaders.join(";") });
}

/**
 * Says whether the response's trailers are passed on.
 * @ats
 */
export function withTransformCopyResponseTrailers(route: YarpRoute, copy = true): YarpRoute {
  return withTransform(route, { ResponseTrailersCopy: String(copy) });
}

/**
 * Sets a trailer of the response.
 * @param append Whether values that are there already stay.
 * @ats
 */
export function withTransformResponseTrailer(
  route: YarpRoute,
  headerName: string,
  value: string,
  append = true,
  condition: ResponseCondition = ResponseCondition.Success,
): YarpRoute {
  return withTransform(route, { ResponseTrailer: headerName, ...assigning(value, append), When: condition });
}

/**
 * Removes a trailer of the response.
 * @ats
 */
export function withTransformResponseTrailerRemove(
  route: YarpRoute,
  headerName: string,
  condition: ResponseCondition = ResponseCondition.Success,
): YarpRoute {
  return withTransform(route, { ResponseTrailerRemove: headerName, When: condition });
}

/**
 * Passes on only these trailers of the response.
 * @ats
 */
export function withTransformResponseTrailersAllowed(route: YarpRoute, allowedHeaders: string[]): YarpRoute {
  return withTransform(route, { ResponseTrailersAllowed: allowedHeaders.join(";") });
}
