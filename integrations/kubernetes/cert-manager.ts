// Certificates from an ACME server, through cert-manager.

import { UsageError } from "polyhost/ats";
import { checkEditable, warnAbout, type ParameterResource } from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import { checkIsPartOf, ClusterPart, partsOf, type KubernetesEnvironmentResource } from "./environment.js";
import { addHelmChart, withHelmChartDestroy, withHelmChartForceConflicts, withHelmValue } from "./external-charts.js";
import { KubernetesGatewayResource } from "./gateway.js";
import { checked, objectName, settingOf, type Setting } from "./names.js";
import { Router } from "./routing.js";
import { HelmExpression } from "./template.js";

const CHART = "oci://quay.io/jetstack/charts/cert-manager";
const CHART_VERSION = "v1.20.2";
const CHART_VALUES = {
  "crds.enabled": "true",
  "config.apiVersion": "controller.config.cert-manager.io/v1alpha1",
  "config.kind": "ControllerConfiguration",
};
const LETS_ENCRYPT = "https://acme-v02.api.letsencrypt.org/directory";
const LETS_ENCRYPT_STAGING = "https://acme-staging-v02.api.letsencrypt.org/directory";
const ISSUER_ANNOTATION = "cert-manager.io/cluster-issuer";
const SERVER = { pattern: /^https?:\/\/\S+$/, expected: "the URL of an ACME directory" };
const EMAIL = { pattern: /^[^\s@]+@[^\s@]+$/, expected: "an email address" };

/**
 * cert-manager, which `deploy` installs and `destroy` removes.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.CertManagerResource
 */
export class CertManagerResource extends ClusterPart {}

/**
 * A ClusterIssuer of cert-manager.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.CertManagerIssuerResource
 */
export class CertManagerIssuerResource extends ClusterPart {
  account: { server: string; email: Setting } | undefined;
  solvesOverHttp = false;

  setAccount(serverUrl: string, email: string | ParameterResource): this {
    checkEditable(this);
    this.account = { server: checked("serverUrl", serverUrl, SERVER), email: settingOf("email", email, EMAIL) };
    return this;
  }
}

export function addIssuerObject(chart: Chart, issuer: CertManagerIssuerResource): void {
  const { account } = issuer;
  if (!account) throw new UsageError("It has no server. Call withLetsEncryptProduction or withAcmeServer.");
  if (!issuer.solvesOverHttp) throw new UsageError("It has no solver. Call withHttp01Solver.");
  const name = objectName(issuer.name);
  const routers = partsOf(chart.environment, Router).filter(
    ({ annotations, backends }) => annotations.get(ISSUER_ANNOTATION) === name && backends.length > 0,
  );
  const acme = {
    server: account.server,
    email: chart.textOf(issuer, account.email),
    privateKeySecretRef: { name: `${name}-account-key` },
    solvers: routers.length > 0 ? routers.map((router) => solverOf(chart, router)) : [{ http01: { ingress: {} } }],
  };
  chart.add(issuer, "issuer", {
    apiVersion: "cert-manager.io/v1",
    kind: "ClusterIssuer",
    metadata: { name },
    spec: { acme },
  });
}

/** The challenge for a host is answered through the router that serves it. */
function solverOf(chart: Chart, router: Router): object {
  const { hosts, className } = router;
  if (hosts.length === 0) warnAbout(router, "It has no host name, so it gets no certificate. Call withHostname.");
  const selector = { dnsNames: hosts.map((host) => chart.textOf(router, host)) };
  if (!(router instanceof KubernetesGatewayResource)) {
    return { selector, http01: { ingress: { ingressClassName: className && chart.textOf(router, className) } } };
  }
  const parent = { kind: "Gateway", name: router.objectName, namespace: new HelmExpression(".Release.Namespace") };
  return { selector, http01: { gatewayHTTPRoute: { parentRefs: [parent] } } };
}

/**
 * Has `deploy` install cert-manager, as the external chart `<name>-chart`, and `destroy` remove it.
 * @ats @atsTarget builder
 */
export function addCertManager(
  resource: KubernetesEnvironmentResource,
  name: string,
  chartVersion?: string,
): CertManagerResource {
  const certManager = addForPublishing(new CertManagerResource(resource, name));
  const chart = addHelmChart(resource, objectName(name, "-chart"), CHART, chartVersion ?? CHART_VERSION);
  for (const [key, value] of Object.entries(CHART_VALUES)) withHelmValue(chart, key, value);
  // With this on, cert-manager does not start in a cluster that lacks the Gateway API.
  chart.values.set("config.enableGatewayAPI", () => String(partsOf(resource, KubernetesGatewayResource).length > 0));
  withHelmChartDestroy(withHelmChartForceConflicts(chart));
  return certManager;
}

/**
 * Adds an issuer of certificates. It needs a server and a solver.
 * @ats @atsTarget builder
 */
export function addIssuer(resource: CertManagerResource, name: string): CertManagerIssuerResource {
  return addForPublishing(new CertManagerIssuerResource(resource.environment, name));
}

/**
 * Gets certificates from an ACME server.
 * @param email The account's.
 * @ats @atsTarget builder
 */
export function withAcmeServer(
  resource: CertManagerIssuerResource,
  serverUrl: string,
  email: string,
): CertManagerIssuerResource {
  return resource.setAccount(serverUrl, email);
}

/**
 * Like `withAcmeServer`, with a parameter.
 * @ats @atsTarget builder
 */
export function withAcmeServerParam(
  resource: CertManagerIssuerResource,
  serverUrl: string,
  email: ParameterResource,
): CertManagerIssuerResource {
  return resource.setAccount(serverUrl, email);
}

/**
 * Gets certificates from Let's Encrypt.
 * @ats @atsTarget builder
 */
export function withLetsEncryptProduction(
  resource: CertManagerIssuerResource,
  email: string,
): CertManagerIssuerResource {
  return resource.setAccount(LETS_ENCRYPT, email);
}

/**
 * Like `withLetsEncryptProduction`, with a parameter.
 * @ats @atsTarget builder
 */
export function withLetsEncryptProductionParam(
  resource: CertManagerIssuerResource,
  email: ParameterResource,
): CertManagerIssuerResource {
  return resource.setAccount(LETS_ENCRYPT, email);
}

/**
 * Gets untrusted certificates from Let's Encrypt's server for tests.
 * @ats @atsTarget builder
 */
export function withLetsEncryptStaging(resource: CertManagerIssuerResource, email: string): CertManagerIssuerResource {
  return resource.setAccount(LETS_ENCRYPT_STAGING, email);
}

/**
 * Like `withLetsEncryptStaging`, with a parameter.
 * @ats @atsTarget builder
 */
export function withLetsEncryptStagingParam(
  resource: CertManagerIssuerResource,
  email: ParameterResource,
): CertManagerIssuerResource {
  return resource.setAccount(LETS_ENCRYPT_STAGING, email);
}

/**
 * Proves control of a host by answering a request on its port 80.
 * @ats @atsTarget builder
 */
export function withHttp01Solver(resource: CertManagerIssuerResource): CertManagerIssuerResource {
  checkEditable(resource);
  resource.solvesOverHttp = true;
  return resource;
}

/**
 * Serves HTTPS, with a certificate that the issuer gets for the gateway's host names.
 * @ats @atsTarget builder
 */
export function withGatewayTlsIssuer(
  resource: KubernetesGatewayResource,
  issuer: CertManagerIssuerResource,
): KubernetesGatewayResource {
  checkIsPartOf(resource.environment, issuer);
  if (resource.certificates.length === 0) resource.addCertificate();
  return resource.annotate(ISSUER_ANNOTATION, objectName(issuer.name));
}
