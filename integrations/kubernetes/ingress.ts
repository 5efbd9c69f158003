// Routes from outside the cluster, as an Ingress.

import { addForPublishing, checkEditable, type EndpointReference, type ParameterResource } from "polyhost/hosting";
import type { Chart } from "./chart.js";
import type { KubernetesEnvironmentResource } from "./environment.js";
import { backendOf, Router } from "./routing.js";
import type { Setting } from "./settings.js";

/**
 * How an ingress compares a request's path with a route's.
 * @atsId Aspire.Hosting.Kubernetes.IngressPathType
 */
export enum IngressPathType {
  Prefix = "Prefix",
  Exact = "Exact",
  ImplementationSpecific = "ImplementationSpecific",
}

/**
 * An Ingress, which routes requests from outside the cluster.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesIngressResource
 */
export class KubernetesIngressResource extends Router {
  defaultBackend: EndpointReference | undefined;

  override get backends(): EndpointReference[] {
    return [...super.backends, ...(this.defaultBackend ? [this.defaultBackend] : [])];
  }
}

export function addIngressObject(chart: Chart, ingress: KubernetesIngressResource): void {
  const { className, certificates, defaultBackend } = ingress;
  const text = (setting: Setting) => chart.textOf(ingress, setting);
  chart.add(ingress, "ingress", {
    apiVersion: "networking.k8s.io/v1",
    kind: "Ingress",
    metadata: { name: ingress.objectName, annotations: chart.textsOf(ingress, ingress.annotations) },
    spec: {
      ingressClassName: className && text(className),
      defaultBackend: defaultBackend && serviceOf(chart, defaultBackend),
      tls: certificates.map((secret) => ({ secretName: text(secret), hosts: ingress.hosts.map(text) })),
      rules: [...ingress.hosts, ...(ingress.hostnames.length > 0 ? [] : [undefined])].flatMap((host) => {
        const paths = pathsOf(chart, ingress, host);
        return paths.length > 0 ? [{ host: host && text(host), http: { paths } }] : [];
      }),
    },
  });
}

function pathsOf(chart: Chart, ingress: KubernetesIngressResource, host: Setting | undefined): object[] {
  const isOwn = host === undefined || ingress.hostnames.includes(host);
  const routes = ingress.routes.filter((route) => (route.host === undefined ? isOwn : route.host === host));
  // Some controllers use a certificate only for a host that has a rule.
  if (routes.length === 0 && host !== undefined && ingress.defaultBackend) {
    routes.push({ host: undefined, path: "/", pathType: IngressPathType.Prefix, endpoint: ingress.defaultBackend });
  }
  return routes.map(({ path, pathType, endpoint }) => ({ path, pathType, backend: serviceOf(chart, endpoint) }));
}

function serviceOf(chart: Chart, endpoint: EndpointReference): object {
  const { name, port } = backendOf(chart, endpoint);
  return { service: { name, port: { number: port } } };
}

/**
 * Adds an Ingress. The cluster needs a controller for it.
 * @ats
 */
export function addIngress(builder: KubernetesEnvironmentResource, name: string): KubernetesIngressResource {
  return addForPublishing(new KubernetesIngressResource(builder, name));
}

/**
 * Routes a path to an external endpoint.
 * @ats
 */
export function withIngressPath(
  builder: KubernetesIngressResource,
  path: string,
  endpoint: EndpointReference,
  pathType: IngressPathType = IngressPathType.Prefix,
): KubernetesIngressResource {
  return builder.addRoute({ host: undefined, path, endpoint, pathType });
}

/**
 * Routes a path of one host to an external endpoint.
 * @ats
 */
export function withIngressHostAndPath(
  builder: KubernetesIngressResource,
  host: string,
  path: string,
  endpoint: EndpointReference,
  pathType: IngressPathType = IngressPathType.Prefix,
): KubernetesIngressResource {
  return builder.addRoute({ host, path, endpoint, pathType });
}

/**
 * The external endpoint that gets what no route matches.
 * @ats
 */
export function withDefaultBackend(
  builder: KubernetesIngressResource,
  endpoint: EndpointReference,
): KubernetesIngressResource {
  checkEditable(builder);
  builder.defaultBackend = endpoint;
  return builder;
}

/**
 * The class, which chooses the controller that serves the ingress.
 * @ats
 */
export function withIngressClass(builder: KubernetesIngressResource, className: string): KubernetesIngressResource {
  return builder.setClass(className);
}

/**
 * Like `withIngressClass`, with a parameter.
 * @ats
 */
export function withIngressClassParam(
  builder: KubernetesIngressResource,
  className: ParameterResource,
): KubernetesIngressResource {
  return builder.setClass(className);
}

/**
 * Adds a host name, for TLS and for the routes that name none.
 * @ats
 * @atsName withHostname
 */
export function withIngressHostname(builder: KubernetesIngressResource, hostname: string): KubernetesIngressResource {
  return builder.addHostname(hostname);
}

/**
 * Like `withHostname`, with a parameter.
 * @ats
 */
export function withIngressHostnameParam(
  builder: KubernetesIngressResource,
  hostname: ParameterResource,
): KubernetesIngressResource {
  return builder.addHostname(hostname);
}

/**
 * Serves HTTPS, with the certificate in this Secret.
 * @ats
 * @atsName withTls
 */
export function withIngressTls(builder: KubernetesIngressResource, secretName: string): KubernetesIngressResource {
  return builder.addCertificate(secretName);
}

/**
 * Like `withTls`, with a parameter.
 * @ats
 */
export function withIngressTlsParam(
  builder: KubernetesIngressResource,
  secretName: ParameterResource,
): KubernetesIngressResource {
  return builder.addCertificate(secretName);
}

/**
 * Like `withTls`, with the Secret `<name>-tls`.
 * @ats
 */
export function withIngressTlsAuto(builder: KubernetesIngressResource): KubernetesIngressResource {
  return builder.addCertificate();
}

/**
 * Annotates the ingress.
 * @ats
 */
export function withIngressAnnotation(
  builder: KubernetesIngressResource,
  key: string,
  value: string,
): KubernetesIngressResource {
  return builder.annotate(key, value);
}

/**
 * Like `withIngressAnnotation`, with a parameter.
 * @ats
 */
export function withIngressAnnotationParam(
  builder: KubernetesIngressResource,
  key: string,
  value: ParameterResource,
): KubernetesIngressResource {
  return builder.annotate(key, value);
}
