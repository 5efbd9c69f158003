// The transforms that tell a destination about the client.

import type { YarpRoute } from "./routes.js";
import { withTransform } from "./transforms.js";

/**
 * What is done with a header that tells of the client.
 * @atsId Yarp.ReverseProxy.Transforms.ForwardedTransformActions
 */
export enum ForwardedTransformActions {
  Off = "Off",
  Set = "Set",
  Append = "Append",
  Remove = "Remove",
}

/**
 * How the `Forwarded` header names the client or the proxy. `None` leaves it out.
 * @atsId Yarp.ReverseProxy.Transforms.NodeFormat
 */
export enum NodeFormat {
  None = "None",
  Random = "Random",
  RandomAndPort = "RandomAndPort",
  RandomAndRandomPort = "RandomAndRandomPort",
  Unknown = "Unknown",
  UnknownAndPort = "UnknownAndPort",
  UnknownAndRandomPort = "UnknownAndRandomPort",
  Ip = "Ip",
  IpAndPort = "IpAndPort",
  IpAndRandomPort = "IpAndRandomPort",
}

function given(transform: Record<string, string | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(transform).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

/**
 * Sets the `X-Forwarded-` headers.
 * @param xDefault For each of the four that is not given.
 * @ats
 */
export function withTransformXForwarded(
  route: YarpRoute,
  headerPrefix = "X-Forwarded-",
  xDefault: ForwardedTransformActions = ForwardedTransformActions.Set,
  xFor?: ForwardedTransformActions,
  xHost?: ForwardedTransformActions,
  xProto?: ForwardedTransformActions,
  xPrefix?: ForwardedTransformActions,
): YarpRoute {
  const actions = given({ For: xFor, Host: xHost, Proto: xProto, Prefix: xPrefix });
  return withTransform(route, { "X-Forwarded": xDefault, ...actions, HeaderPrefix: headerPrefix });
}

/**
 * Sets the `Forwarded` header.
 * @ats
 */
export function withTransformForwarded(
  route: YarpRoute,
  useHost = true,
  useProto = true,
  forFormat: NodeFormat = NodeFormat.Random,
  byFormat: NodeFormat = NodeFormat.Random,
  action: ForwardedTransformActions = ForwardedTransformActions.Set,
): YarpRoute {
  const [useFor, useBy] = [forFormat !== NodeFormat.None, byFormat !== NodeFormat.None];
  const parts = Object.entries({ For: useFor, By: useBy, Host: useHost, Proto: useProto }).filter(
    ([, isUsed]) => isUsed,
  );
  const formats = given({ ForFormat: useFor ? forFormat : undefined, ByFormat: useBy ? byFormat : undefined });
  return withTransform(route, { Forwarded: parts.map(([name]) => name).join(","), Action: action, ...formats });
}

/**
 * Passes the client's certificate on in a header, in Base64.
 * @ats
 */
export function withTransformClientCertHeader(route: YarpRoute, headerName: string): YarpRoute {
  return withTransform(route, { ClientCert: headerName });
}
