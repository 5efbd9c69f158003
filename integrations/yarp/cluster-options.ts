// The settings of a cluster, under the names that YARP gives them.

import type { Duration, Int } from "polyhost/ats";

/**
 * Which versions of HTTP may be used, besides the one asked for.
 * @atsId System.Net.Http.HttpVersionPolicy
 */
export enum HttpVersionPolicy {
  RequestVersionOrLower = "RequestVersionOrLower",
  RequestVersionOrHigher = "RequestVersionOrHigher",
  RequestVersionExact = "RequestVersionExact",
}

/**
 * A version of TLS. `None` leaves the choice to the system.
 * @atsId Aspire.Hosting.Yarp.YarpSslProtocol
 */
export enum YarpSslProtocol {
  None = "None",
  Tls12 = "Tls12",
  Tls13 = "Tls13",
}

/**
 * A cookie's `SameSite` attribute.
 * @atsId Microsoft.AspNetCore.Http.SameSiteMode
 */
export enum SameSiteMode {
  None = "None",
  Lax = "Lax",
  Strict = "Strict",
  Unspecified = "Unspecified",
}

/**
 * When a cookie is marked `Secure`.
 * @atsId Microsoft.AspNetCore.Http.CookieSecurePolicy
 */
export enum CookieSecurePolicy {
  SameAsRequest = "SameAsRequest",
  Always = "Always",
  None = "None",
}

/**
 * How requests are sent on.
 * @atsId Aspire.Hosting.Yarp.YarpForwarderRequestConfig
 */
export interface YarpForwarderRequestConfig {
  /** How long a request may be idle. */
  activityTimeout?: Duration | null;
  allowResponseBuffering?: boolean | null;
  /** Of HTTP, such as `1.1` or `2.0`. */
  version?: string;
  versionPolicy?: HttpVersionPolicy | null;
}

/**
 * A proxy through which destinations are reached.
 * @atsId Aspire.Hosting.Yarp.YarpWebProxyConfig
 */
export interface YarpWebProxyConfig {
  address?: URL;
  bypassOnLocal?: boolean | null;
  useDefaultCredentials?: boolean | null;
}

/**
 * How destinations are connected to.
 * @atsId Aspire.Hosting.Yarp.YarpHttpClientConfig
 */
export interface YarpHttpClientConfig {
  dangerousAcceptAnyServerCertificate?: boolean | null;
  enableMultipleHttp2Connections?: boolean | null;
  maxConnectionsPerServer?: Int | null;
  /** Such as `utf-8`. */
  requestHeaderEncoding?: string;
  responseHeaderEncoding?: string;
  sslProtocols?: YarpSslProtocol[];
  webProxy?: YarpWebProxyConfig;
}

/**
 * The cookie that ties a client to a destination.
 * @atsId Aspire.Hosting.Yarp.YarpSessionAffinityCookieConfig
 */
export interface YarpSessionAffinityCookieConfig {
  domain?: string;
  expiration?: Duration | null;
  httpOnly?: boolean | null;
  isEssential?: boolean | null;
  maxAge?: Duration | null;
  path?: string;
  sameSite?: SameSiteMode | null;
  securePolicy?: CookieSecurePolicy | null;
}

/**
 * How a client is kept to one destination.
 * @atsId Aspire.Hosting.Yarp.YarpSessionAffinityConfig
 */
export interface YarpSessionAffinityConfig {
  /** The name of the cookie or the header. */
  affinityKeyName?: string;
  cookie?: YarpSessionAffinityCookieConfig;
  enabled?: boolean | null;
  /** `Redistribute` or `Return503Error`. */
  failurePolicy?: string;
  /** Such as `HashCookie` or `CustomHeader`. */
  policy?: string;
}

/**
 * How YARP probes destinations.
 * @atsId Aspire.Hosting.Yarp.YarpActiveHealthCheckConfig
 */
export interface YarpActiveHealthCheckConfig {
  enabled?: boolean | null;
  interval?: Duration | null;
  path?: string;
  /** Such as `ConsecutiveFailures`. */
  policy?: string;
  query?: string;
  timeout?: Duration | null;
}

/**
 * How YARP judges destinations by the requests that it forwards.
 * @atsId Aspire.Hosting.Yarp.YarpPassiveHealthCheckConfig
 */
export interface YarpPassiveHealthCheckConfig {
  enabled?: boolean | null;
  /** Such as `TransportFailureRate`. */
  policy?: string;
  /** How long an unhealthy destination is left alone. */
  reactivationPeriod?: Duration | null;
}

/**
 * How YARP finds out which destinations are healthy.
 * @atsId Aspire.Hosting.Yarp.YarpHealthCheckConfig
 */
export interface YarpHealthCheckConfig {
  active?: YarpActiveHealthCheckConfig;
  /** `HealthyAndUnknown` or `HealthyOrPanic`. */
  availableDestinationsPolicy?: string;
  passive?: YarpPassiveHealthCheckConfig;
}
