// Declares the endpoints that a project's settings ask for, and tells Kestrel, its web server, where to listen instead.

import { isIP } from "node:net";
import { UsageError } from "../../../protocol/ats.js";
import { EndpointProperty, EndpointReference, type Endpoint } from "../../core/endpoint.js";
import { isSameName } from "../../core/names.js";
import type { ResourceWithEndpoints } from "../../core/resource.js";
import type { Configuration } from "../../core/settings/configuration.js";
import { resourceSetting } from "../../core/slots.js";
import { termOf, type Term } from "../../core/values.js";
import type { Variables } from "../../core/workload.js";
import { httpsSettingsOf } from "../certificates/settings.js";
import { declare, isProxied } from "../endpoints/endpoints.js";
import type { LaunchProfile } from "./files.js";

/** An endpoint as the project's settings have it. */
export interface Binding {
  name: string;
  address: Pick<Endpoint, "scheme" | "host" | "port">;
  isHttp2: boolean;
  /** Its name under `Kestrel:Endpoints`, if it is from there. */
  key?: string;
}

/** Kestrel disregards all other URLs once it has endpoints of its own. */
export function bindingsOf(
  settings: Configuration,
  profile: LaunchProfile | undefined,
  excludesKestrel: boolean,
): Binding[] {
  const isHttp2 = (protocols = settings.get("Kestrel:EndpointDefaults:Protocols")) =>
    isSameName(protocols ?? "", "Http2");
  const own = (excludesKestrel ? [] : settings.partsAfter("Kestrel:Endpoints:")).flatMap((key) => {
    const section = `Kestrel:Endpoints:${key}`;
    const url = settings.get(`${section}:Url`);
    if (url === undefined) return [];
    const address = parseAddress(url, `The project's setting ${section}:Url`);
    return [{ key, address, isHttp2: isHttp2(settings.get(`${section}:Protocols`)) }];
  });
  if (own.length > 0 || !profile) {
    return own.map((binding) => {
      const { scheme } = binding.address;
      const isAlone = own.filter(({ address }) => address.scheme === scheme).length === 1;
      return { ...binding, name: isAlone ? scheme : binding.key.replace(/[^A-Za-z\d]+/g, "-") };
    });
  }
  const addresses = profile.urls.map((url) => parseAddress(url, `${profile.file}: applicationUrl`));
  return addresses.map((address, index) => {
    const count = addresses.slice(0, index + 1).filter(({ scheme }) => scheme === address.scheme).length;
    return { name: count === 1 ? address.scheme : `${address.scheme}${count}`, address, isHttp2: isHttp2() };
  });
}

function parseAddress(text: string, place: string): Binding["address"] {
  const plain = text.replace(/^(\w+:\/\/)[*+]/, (_, scheme: string) => `${scheme}0.0.0.0`);
  const url = URL.canParse(plain) ? new URL(plain) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || /^(unix|pipe)$/.test(url.hostname)) {
    throw new UsageError(`${place} has '${text}', which is not an address such as http://localhost:5000.`);
  }
  const scheme = url.protocol.slice(0, -1);
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port || (scheme === "https" ? 443 : 80));
  return { scheme, host: host === "localhost" ? undefined : host, port: port === 0 ? undefined : port };
}

const keysOf = resourceSetting(() => new Map<Endpoint, string>());

export function declareBindings(project: ResourceWithEndpoints, bindings: readonly Binding[]): void {
  for (const { name, address, isHttp2, key } of bindings) {
    const endpoint = Object.assign(declare(project, name, address.scheme), address);
    if (isHttp2) endpoint.transport = "http2";
    if (key !== undefined) keysOf(project).set(endpoint, key);
  }
}

export function setListeningVariables(
  project: ResourceWithEndpoints,
  endpoints: readonly Endpoint[],
  variables: Variables,
): void {
  const keys = keysOf(project);
  const set = (name: string, term: Term) => variables.set(name, { term });
  if (keys.size > 0) {
    for (const endpoint of endpoints) {
      set(`Kestrel__Endpoints__${keys.get(endpoint) ?? endpoint.name}__Url`, listeningUrl(project, endpoint));
    }
  } else if (endpoints.length > 0) {
    const terms = endpoints.flatMap((endpoint) => [termOf(";"), listeningUrl(project, endpoint)]).slice(1);
    set("ASPNETCORE_URLS", { kind: "join", terms });
  }
  // A redirection to HTTPS has to name the port that clients dial.
  const secure = endpoints.find(({ scheme }) => scheme === "https");
  if (secure) set("ASPNETCORE_HTTPS_PORT", partOf(project, secure, EndpointProperty.Port));
}

/** A published project has no certificate, and listens on every address. */
export function setPublishedVariables(
  project: ResourceWithEndpoints,
  endpoints: readonly Endpoint[],
  variables: Variables,
): void {
  const keys = keysOf(project);
  const plain = endpoints.filter(({ scheme }) => scheme === "http");
  const served = plain.length > 0 ? plain : endpoints.slice(0, 1);
  const portOf = (endpoint: Endpoint) => partOf(project, endpoint, EndpointProperty.TargetPort);
  if (keys.size === 0) {
    const terms = served.flatMap((endpoint) => [termOf(";"), portOf(endpoint)]).slice(1);
    variables.set("HTTP_PORTS", { term: { kind: "join", terms } });
    return;
  }
  for (const endpoint of served) {
    const term: Term = { kind: "join", terms: [termOf("http://*:"), portOf(endpoint)] };
    variables.set(`Kestrel__Endpoints__${keys.get(endpoint) ?? endpoint.name}__Url`, { term });
  }
}

function partOf(project: ResourceWithEndpoints, { name }: Endpoint, property: EndpointProperty): Term {
  return new EndpointReference(project, name).property(property).term;
}

/** Behind a proxy the project listens on loopback alone, wherever the proxy does. */
function listeningUrl(project: ResourceWithEndpoints, endpoint: Endpoint): Term {
  const { scheme, host = "" } = endpoint;
  const family = isProxied(project, endpoint) ? 0 : isIP(host);
  const address = family === 0 ? "localhost" : family === 6 ? `[${host}]` : host;
  const port = partOf(project, endpoint, EndpointProperty.TargetPort);
  return { kind: "join", terms: [termOf(`${scheme}://${address}:`), port] };
}

export function serveThroughKestrel(project: ResourceWithEndpoints, settings: Configuration): void {
  const https = httpsSettingsOf(project);
  // A certificate of the project's own stays, unless the apphost asks for ours.
  if (settings.partsAfter("Kestrel:Certificates:Default:").length > 0) https.isServed = false;
  https.variablesFor = ({ pfx }, password) => ({
    Kestrel__Certificates__Default__Path: pfx,
    Kestrel__Certificates__Default__Password: password,
  });
}
