// Routes from outside the cluster, as an Ingress.

import { checkEditable, type EndpointReference, type ParameterResource } from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import type { KubernetesEnvironmentResource } from "./environment.js";
import type { Setting } from "./names.js";
import { backendOf, Router } from "./routing.js";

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
 * @ats @atsTarget builder
 */
export function addIngress(resource: KubernetesEnvironmentResource, name: string): KubernetesIngressResource {
  return addForPublishing(new KubernetesIngressResource(resource, name));
}

/**
 * Routes a path to an external endpoint.
 * @ats @atsTarget builder
 */
export function withIngressPath(
  resource: KubernetesIngressResource,
  path: string,
  endpoint: EndpointReference,
  pathType: IngressPathType = IngressPathType.Prefix,
): KubernetesIngressResource {
  return resource.addRoute({ host: undefined, path, endpoint, pathType });
}

/**
 * Routes a path of one host to an external endpoint.
 * @ats @atsTarget builder
 */
export function withIngressHostAndPath(
  resource: KubernetesIngressResource,
  host: string,
  path: string,
  endpoint: EndpointReference,
  pathType: IngressPathType = IngressPathType.Prefix,
): KubernetesIngressResource {
  return resource.addRoute({ host, path, endpoint, pathType });
}

/**
 * The external endpoint that gets what no route matches.
 * @ats @atsTarget builder
 */
export function withDefaultBackend(
  resource: KubernetesIngressResource,
  endpoint: EndpointReference,
): KubernetesIngressResource {
  checkEditable(resource);
  resource.defaultBackend = endpoint;
  return resource;
}

/**
 * The class, which chooses the controller that serves the ingress.
 * @ats @atsTarget builder
 */
export function withIngressClass(resource: KubernetesIngressResource, className: string): KubernetesIngressResource {
  return resource.setClass(className);
}

/**
 * Like `withIngressClass`, with a parameter.
 * @ats @atsTarget builder
 */
export function withIngressClassParam(
  resource: KubernetesIngressResource,
  className: ParameterResource,
): KubernetesIngressResource {
  return resource.setClass(className);
}

/**
 * Adds a host name, for TLS and for the routes that name none.
 * @ats @atsTarget builder
 * @atsName withHostname
 */
export function withIngressHostname(resource: KubernetesIngressResource, hostname: string): KubernetesIngressResource {
  return resource.addHostname(hostname);
}

/**
 * Like `withHostname`, with a parameter.
 * @ats @atsTarget builder
 */
export function withIngressHostnameParam(
  resource: KubernetesIngressResource,
  hostname: ParameterResource,
): KubernetesIngressResource {
  return resource.addHostname(hostname);
}

/**
 * Serves HTTPS, with the certificate in this Secret.
 * @ats @atsTarget builder
 * @atsName withTls
 */
export function withIngressTls(resource: KubernetesIngressResource, secretName: string): KubernetesIngressResource {
  return resource.addCertificate(secretName);
}

/**
 * Like `withTls`, with a parameter.
 * @ats @atsTarget builder
 */
export function withIngressTlsParam(
  resource: KubernetesIngressResource,
  secretName: ParameterResource,
): KubernetesIngressResource {
  return resource.addCertificate(secretName);
}

/**
 * Like `withTls`, with the Secret `<name>-tls`.
 * @ats @atsTarget builder
 */
export function withIngressTlsAuto(resource: KubernetesIngressResource): KubernetesIngressResource {
  return resource.addCertificate();
}

/**
 * Annotates the ingress.
 * @ats @atsTarget builder
 */
export function withIngressAnnotation(
  resource: KubernetesIngressResource,
  key: string,
  value: string,
): KubernetesIngressResource {
  return resource.annotate(key, value);
}

/**
 * Like `withIngressAnnotation`, with a parameter.
 * @ats @atsTarget builder
 */
export function withIngressAnnotationParam(
  resource: KubernetesIngressResource,
  key: string,
  value: ParameterResource,
): KubernetesIngressResource {
  return resource.annotate(key, value);
}
