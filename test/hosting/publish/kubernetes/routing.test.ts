import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import * as k8s from "../../../../integrations/kubernetes/index.js";
import { describeWith } from "../../../support/toolchains.js";
import { ChartApp, HELM } from "./charts.js";

class RoutedApp extends ChartApp {
  readonly web = this.site("web", 80);
  readonly api = this.site("api");

  parameter(name: string, value: string) {
    return hosting.addParameter(this.builder, name, value, true);
  }
}

const backend = (name: string, number: number) => ({ service: { name: `${name}-service`, port: { number } } });

describeWith([HELM], "routes into the cluster", () => {
  test("an ingress without host names routes any host", async () => {
    const app = new RoutedApp();
    const ingress = k8s.withIngressClass(k8s.addIngress(app.environment, "Front"), "nginx");
    k8s.withIngressPath(k8s.withIngressAnnotation(ingress, "acme.test/limit", "10"), "/", app.web);
    k8s.withIngressHostAndPath(k8s.withIngressTlsAuto(ingress), "api.test", "/v1", app.api, k8s.IngressPathType.Exact);
    const { metadata, spec } = (await app.render()).get("Ingress", "front");
    expect(metadata.annotations).toEqual({ "acme.test/limit": "10" });
    expect(spec).toEqual({
      ingressClassName: "nginx",
      tls: [{ secretName: "front-tls", hosts: ["api.test"] }],
      rules: [
        { host: "api.test", http: { paths: [{ path: "/v1", pathType: "Exact", backend: backend("api", 8080) }] } },
        { http: { paths: [{ path: "/", pathType: "Prefix", backend: backend("web", 80) }] } },
      ],
    });
    expect(app.warnings).toEqual([]);
  });

  test("an ingress takes its settings from values, and gives each host a rule", async () => {
    const app = new RoutedApp();
    const ingress = k8s.withDefaultBackend(k8s.addIngress(app.environment, "front"), app.web);
    k8s.withIngressHostnameParam(k8s.withIngressHostname(ingress, "a.test"), app.parameter("host", "b.test"));
    k8s.withIngressTlsParam(k8s.withIngressTls(ingress, "one"), app.parameter("cert", "two"));
    k8s.withIngressClassParam(ingress, app.parameter("class", "traefik"));
    k8s.withIngressAnnotationParam(ingress, "team", app.parameter("team", "7"));
    const { metadata, spec } = (await app.render("--set=parameters.front.host=c.test")).get("Ingress", "front");
    const hosts = ["a.test", "c.test"];
    expect(metadata.annotations).toEqual({ team: "7" });
    expect(spec).toEqual({
      ingressClassName: "traefik",
      defaultBackend: backend("web", 80),
      tls: ["one", "two"].map((secretName) => ({ secretName, hosts })),
      rules: hosts.map((host) => ({
        host,
        http: { paths: [{ path: "/", pathType: "Prefix", backend: backend("web", 80) }] },
      })),
    });
    expect(app.warnings).toEqual([expect.stringMatching(/^api: Nothing leads to it from outside/)]);
  });

  test("a gateway has a route and a secure listener for each host", async () => {
    const app = new RoutedApp();
    const gateway = k8s.withGatewayClassParam(k8s.addGateway(app.environment, "edge"), app.parameter("class", "istio"));
    k8s.withGatewayHostnameParam(k8s.withGatewayHostname(gateway, "a.test"), app.parameter("host", "b.test"));
    k8s.withGatewayTlsParam(k8s.withGatewayTls(k8s.withGatewayTlsAuto(gateway), "one"), app.parameter("cert", "two"));
    k8s.withGatewayAnnotationParam(k8s.withGatewayAnnotation(gateway, "a", "1"), "b", app.parameter("b", "2"));
    k8s.withGatewayPathRoute(gateway, "/", app.web);
    k8s.withGatewayHostRoute(gateway, "*.api.test", "^/v\\d", app.api, k8s.GatewayPathMatchType.RegularExpression);
    const chart = await app.render();

    const { metadata, spec } = chart.get("Gateway", "edge");
    expect([spec.gatewayClassName, metadata.annotations]).toEqual(["istio", { a: "1", b: "2" }]);
    expect(spec.listeners.map(({ port, hostname }: any) => `${hostname ?? ""}:${port}`)).toEqual([
      ":80",
      "a.test:443",
      "b.test:443",
      "*.api.test:443",
    ]);
    expect(spec.listeners[1].tls.certificateRefs).toEqual([{ name: "edge-tls" }, { name: "one" }, { name: "two" }]);
    expect(chart.get("HTTPRoute", "edge-route").spec).toEqual({
      parentRefs: [{ name: "edge" }],
      hostnames: ["a.test", "b.test"],
      rules: [
        { matches: [{ path: { type: "PathPrefix", value: "/" } }], backendRefs: [{ name: "web-service", port: 80 }] },
      ],
    });
    expect(chart.get("HTTPRoute", "edge-wildcard-api-test-route").spec).toMatchObject({
      hostnames: ["*.api.test"],
      rules: [{ matches: [{ path: { type: "RegularExpression", value: "^/v\\d" } }] }],
    });
  });

  test("an issuer has its server, and answers challenges through the routers that name it", async () => {
    const app = new RoutedApp();
    const certManager = k8s.addCertManager(app.environment, "certs");
    const issuer = (name: string) => k8s.withHttp01Solver(k8s.addIssuer(certManager, name));
    const email = app.parameter("email", "b@acme.test");
    const main = k8s.withLetsEncryptProduction(issuer("Main"), "a@acme.test");
    k8s.withLetsEncryptProductionParam(issuer("p2"), email);
    k8s.withLetsEncryptStaging(issuer("s1"), "a@acme.test");
    k8s.withLetsEncryptStagingParam(issuer("s2"), email);
    k8s.withAcmeServer(issuer("o1"), "https://ca.test/dir", "a@acme.test");
    k8s.withAcmeServerParam(issuer("o2"), "https://ca.test/dir", email);
    const gateway = k8s.withGatewayClass(
      k8s.withGatewayTlsIssuer(k8s.addGateway(app.environment, "edge"), main),
      "istio",
    );
    k8s.withGatewayPathRoute(gateway, "/", app.web);
    const ingress = k8s.withIngressHostAndPath(k8s.addIngress(app.environment, "front"), "api.test", "/", app.api);
    k8s.withIngressAnnotation(k8s.withIngressClass(ingress, "nginx"), "cert-manager.io/cluster-issuer", "main");
    const chart = await app.render("--namespace=shop");

    const accounts = ["main", "p2", "s1", "s2", "o1", "o2"].map((name) => {
      const { server, email } = chart.get("ClusterIssuer", name).spec.acme;
      return `${new URL(server).host} ${email}`;
    });
    const hosts = ["acme-v02.api.letsencrypt.org", "acme-staging-v02.api.letsencrypt.org", "ca.test"];
    expect(accounts).toEqual(hosts.flatMap((host) => [`${host} a@acme.test`, `${host} b@acme.test`]));
    expect(chart.get("ClusterIssuer", "main").spec.acme.solvers).toEqual([
      {
        selector: {},
        http01: { gatewayHTTPRoute: { parentRefs: [{ kind: "Gateway", name: "edge", namespace: "shop" }] } },
      },
      { selector: { dnsNames: ["api.test"] }, http01: { ingress: { ingressClassName: "nginx" } } },
    ]);
    const { metadata, spec } = chart.get("Gateway", "edge");
    expect(metadata.annotations).toEqual({ "cert-manager.io/cluster-issuer": "main" });
    expect(spec.listeners[1].tls.certificateRefs).toEqual([{ name: "edge-tls" }]);
    expect(app.warnings).toEqual(["edge: It has no host name, so it gets no certificate. Call withHostname."]);
  });
});
