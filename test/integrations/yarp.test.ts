// YARP's image needs .NET, so these check the variables against the names that its source reads.

import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import * as yarp from "../../integrations/yarp/index.js";
import { folderWith } from "../support/commands.js";
import { variablesOf } from "./inputs.js";

function app() {
  const builder = hosting.createBuilder({ args: [], projectDirectory: folderWith() });
  const proxy = yarp.addYarp(builder, "proxy");
  const config = new yarp.YarpConfigurationBuilder(proxy);
  const service = (name: string) => hosting.addContainer(builder, name, "service");
  const cluster = () => yarp.addClusterWithDestination(config, "c", "http://c.test");
  return { builder, proxy, config, service, cluster, read: (prefix: string) => variablesOf(proxy, prefix) };
}

test("each kind of target becomes a cluster, whose addresses are found when the proxy starts", async () => {
  const { builder, config, service, read } = app();
  const [api, jobs] = [service("api"), service("jobs")];
  const url = hosting.addParameter(builder, "url");
  const targets = [api, hosting.getEndpoint(api, "admin"), jobs, hosting.addExternalService(builder, "cdn", url)];
  for (const target of [...targets, "https://fixed.test"]) yarp.addCatchAllRoute(config, target);
  yarp.addClusterWithDestinations(config, "many", [hosting.getEndpoint(api, "http"), url]);

  hosting.withHttpsEndpoint(hosting.withHttpEndpoint(api, undefined, 80), undefined, 443);
  hosting.withHttpEndpoint(api, undefined, 81, "admin");
  hosting.withEndpoint(hosting.withHttpEndpoint(jobs, undefined, 82, "queue"), undefined, 83, "tcp");
  builder.configuration.set("Parameters:url", "https://cdn.test");

  expect(await read("REVERSEPROXY__CLUSTERS__cluster_")).toEqual({
    api__DESTINATIONS__destination1__ADDRESS: "https+http://api",
    api_2__DESTINATIONS__destination1__ADDRESS: "http://_admin.api",
    jobs__DESTINATIONS__destination1__ADDRESS: "http://_queue.jobs",
    cdn__DESTINATIONS__destination1__ADDRESS: "https://cdn.test",
    url__DESTINATIONS__destination1__ADDRESS: "https://fixed.test",
    many__DESTINATIONS__destination1__ADDRESS: "http://api:80",
    many__DESTINATIONS__destination2__ADDRESS: "https://cdn.test",
  });
  expect(await read("services__api__")).toEqual({
    http__0: "http://api:80",
    https__0: "https://api:443",
    admin__0: "http://api:81",
  });
  expect(await read("REVERSEPROXY__ROUTES__route1__")).toEqual({
    CLUSTERID: "cluster_api_2",
    MATCH__PATH: "/{**catchall}",
  });
});

test("a route's conditions add up, and withMatch replaces them", async () => {
  const { config, cluster, read } = app();
  const route = yarp.addRoute(config, "/a", cluster());
  yarp.withMatchHosts(yarp.withMatchMethods(yarp.withMatchPath(route, "/b"), ["GET", "PUT"]), ["shop.test"]);
  yarp.withMatchHeaders(route, [{ name: "X-A", values: ["1"], mode: yarp.HeaderMatchMode.Contains }]);
  yarp.withMatchRouteQueryParameter(route, [{ name: "q", mode: yarp.QueryParameterMatchMode.Exists }]);
  yarp.withRouteMetadata(yarp.withMaxRequestBodySize(yarp.withOrder(route, 0), -1), { "my.Key": "" });
  expect(await read("REVERSEPROXY__ROUTES__route0__")).toEqual({
    CLUSTERID: "cluster_c",
    MATCH__PATH: "/b",
    MATCH__METHODS__0: "GET",
    MATCH__METHODS__1: "PUT",
    MATCH__HOSTS__0: "shop.test",
    MATCH__HEADERS__0__NAME: "X-A",
    MATCH__HEADERS__0__VALUES__0: "1",
    MATCH__HEADERS__0__MODE: "Contains",
    MATCH__QUERYPARAMETERS__0__NAME: "q",
    MATCH__QUERYPARAMETERS__0__MODE: "Exists",
    ORDER: "0",
    MAXREQUESTBODYSIZE: "-1",
    "METADATA__my.Key": "",
  });
  yarp.withMatch(route, { hosts: ["other.test"], path: "" });
  expect(await read("REVERSEPROXY__ROUTES__route0__MATCH__")).toEqual({ HOSTS__0: "other.test" });
});

test("a cluster's settings keep their enums, and durations are written as .NET reads them", async () => {
  const { cluster: add, read } = app();
  const cluster = yarp.withClusterMetadata(yarp.withLoadBalancingPolicy(add(), "RoundRobin"), { Zone: "a" });
  const versionPolicy = yarp.HttpVersionPolicy.RequestVersionExact;
  yarp.withForwarderRequestConfig(cluster, { activityTimeout: 90_061_001, version: "2.0", versionPolicy });
  yarp.withHttpClientConfig(cluster, {
    sslProtocols: [yarp.YarpSslProtocol.Tls13],
    maxConnectionsPerServer: null,
    webProxy: { address: new URL("http://proxy.test:3128"), bypassOnLocal: false },
  });
  yarp.withSessionAffinityConfig(cluster, { enabled: true, cookie: { maxAge: 1500, expiration: 0 } });
  yarp.withHealthCheckConfig(cluster, { active: { interval: 5000, timeout: 1 }, passive: { reactivationPeriod: 6e4 } });
  expect(await read("REVERSEPROXY__CLUSTERS__cluster_c__")).toEqual({
    DESTINATIONS__destination1__ADDRESS: "http://c.test",
    LOADBALANCINGPOLICY: "RoundRobin",
    METADATA__Zone: "a",
    HTTPREQUEST__ACTIVITYTIMEOUT: "1.01:01:01.001",
    HTTPREQUEST__VERSION: "2.0",
    HTTPREQUEST__VERSIONPOLICY: "RequestVersionExact",
    HTTPCLIENT__SSLPROTOCOLS__0: "Tls13",
    HTTPCLIENT__WEBPROXY__ADDRESS: "http://proxy.test:3128/",
    HTTPCLIENT__WEBPROXY__BYPASSONLOCAL: "false",
    SESSIONAFFINITY__ENABLED: "true",
    SESSIONAFFINITY__COOKIE__MAXAGE: "0.00:00:01.500",
    SESSIONAFFINITY__COOKIE__EXPIRATION: "0.00:00:00.000",
    HEALTHCHECK__ACTIVE__INTERVAL: "0.00:00:05.000",
    HEALTHCHECK__ACTIVE__TIMEOUT: "0.00:00:00.001",
    HEALTHCHECK__PASSIVE__REACTIVATIONPERIOD: "0.00:01:00.000",
  });
});

test.each([
  ["PathSet", ["/a"], "PathSet=/a"],
  ["PathPrefix", ["/a"], "PathPrefix=/a"],
  ["PathRemovePrefix", ["/a"], "PathRemovePrefix=/a"],
  ["PathRouteValues", ["/{a}"], "PathPattern=/{a}"],
  ["HttpMethodChange", ["PUT", "POST"], "HttpMethodChange=PUT Set=POST"],
  ["QueryValue", ["a", "", false], "QueryValueParameter=a Set="],
  ["QueryRouteValue", ["a", "b"], "QueryRouteParameter=a Append=b"],
  ["QueryRemoveKey", ["a"], "QueryRemoveParameter=a"],
  ["CopyRequestHeaders", [false], "RequestHeadersCopy=false"],
  ["UseOriginalHostHeader", [], "RequestHeaderOriginalHost=true"],
  ["RequestHeader", ["a", "b"], "RequestHeader=a Append=b"],
  ["RequestHeaderRouteValue", ["a", "b", false], "RequestHeaderRouteValue=a Set=b"],
  ["RequestHeaderRemove", ["a"], "RequestHeaderRemove=a"],
  ["RequestHeadersAllowed", [["a", "b"]], "RequestHeadersAllowed=a;b"],
  ["CopyResponseHeaders", [], "ResponseHeadersCopy=true"],
  ["ResponseHeader", ["a", "b"], "ResponseHeader=a Append=b When=Success"],
  ["ResponseHeaderRemove", ["a", "Always"], "ResponseHeaderRemove=a When=Always"],
  ["ResponseHeadersAllowed", [["a", "b"]], "ResponseHeadersAllowed=a;b"],
  ["CopyResponseTrailers", [false], "ResponseTrailersCopy=false"],
  ["ResponseTrailer", ["a", "b", false, "Failure"], "ResponseTrailer=a Set=b When=Failure"],
  ["ResponseTrailerRemove", ["a"], "ResponseTrailerRemove=a When=Success"],
  ["ResponseTrailersAllowed", [["a"]], "ResponseTrailersAllowed=a"],
  ["ClientCertHeader", ["a"], "ClientCert=a"],
  ["XForwarded", ["X-", "Off", undefined, "Append"], "X-Forwarded=Off Host=Append HeaderPrefix=X-"],
  ["Forwarded", [], "Forwarded=For,By,Host,Proto Action=Set ForFormat=Random ByFormat=Random"],
  ["Forwarded", [false, true, "Ip", "None"], "Forwarded=For,Proto Action=Set ForFormat=Ip"],
])("the transform %s with %j comes after the earlier ones", async (name, args, expected) => {
  const { config, cluster, read } = app();
  const route = yarp.withTransform(yarp.addCatchAllRoute(config, cluster()), { PathSet: "/dropped" });
  yarp.withTransforms(route, [{ PathPrefix: "/first" }]);
  (yarp as Record<string, any>)[`withTransform${name}`](route, ...args);
  const added = Object.entries(await read("REVERSEPROXY__ROUTES__route0__TRANSFORMS__1__"));
  expect(added.map((entry) => entry.join("=")).join(" ")).toBe(expected);
});

test("what YARP would misread is refused, by name", async () => {
  const { builder, config, cluster, service, read } = app();
  const route = yarp.addCatchAllRoute(config, cluster());
  expect(() => yarp.addClusterWithDestination(config, "a__b", "http://a")).toThrow('the name "a__b"');
  expect(() => yarp.withTransform(route, { "a:b": "" })).toThrow('the name "a:b"');
  expect(() => yarp.addCatchAllRoute(config, "localhost:80")).toThrow("starts with http://");
  expect(() => yarp.addClusterWithDestinations(config, "a", [])).toThrow("at least one");
  expect(() => yarp.withTransformPathPrefix(route, "api")).toThrow("'api' has to start with /");
  expect(() => yarp.withForwarderRequestConfig(route.cluster, { version: "h2" })).toThrow("'h2' is not a version");
  expect(() => yarp.withHealthCheckConfig(route.cluster, { active: { timeout: -1 } })).toThrow("'timeout' may not");
  const other = new yarp.YarpConfigurationBuilder(yarp.addYarp(builder, "other"));
  expect(() => yarp.addCatchAllRoute(other, route.cluster)).toThrow("belongs to another proxy");
  yarp.addCatchAllRoute(config, service("mute"));
  await expect(read("")).rejects.toThrow("It forwards to 'mute', which has no HTTP endpoint.");
});

test("for publishing, static files are built into the image", async () => {
  const { builder, proxy } = app();
  Object.assign(builder.executionContext, { operation: "Publish" });
  hosting.withImageTag(yarp.withStaticFiles(proxy, "."), "9");
  expect(proxy.fileSteps).toEqual([]);
  expect(await proxy.build?.dockerfile?.(builder.live.stopping)).toBe(
    "FROM mcr.microsoft.com/dotnet/nightly/yarp:9\nWORKDIR /app\nCOPY --chown=1654:1654 . /app/wwwroot\nUSER 1654:1654\n",
  );
});
