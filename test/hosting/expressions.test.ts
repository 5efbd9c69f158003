import fc from "fast-check";
import { expect, test } from "vitest";
import { uriEncode } from "../../hosting/core/values.js";
import * as hosting from "../../hosting/index.js";
import { FUZZ } from "../support/fuzz.js";
import { TestApp } from "./app.js";

const text = (value: string) => hosting.ReferenceExpression.fromTemplate({ kind: "text", parts: [value] });
const printing = (pattern: string) =>
  `for (const [k, v] of Object.entries(process.env)) if (/${pattern}/.test(k)) console.log(k, v)`;

test("any text can stand as a URL's password", () => {
  const property = fc.property(fc.string({ unit: "binary" }), (password) => {
    expect(uriEncode(password)).toMatch(/^[\w.~%-]*$/);
    expect(decodeURIComponent(new URL(`amqp://u:${uriEncode(password)}@h`).password)).toBe(password);
  });
  fc.assert(property, FUZZ);
});

test("a password is encoded in a URL, raw beside it, and masked in both forms", async () => {
  const app = new TestApp();
  const password = hosting.addParameter(app.builder, "password", "p@ss/w#1%!", false, true);
  const url = new hosting.ReferenceExpressionBuilder();
  url.appendLiteral("amqp://");
  url.appendFormatted("a b", "URI");
  url.appendLiteral(":");
  url.appendValueProvider(hosting.uriEncoded(password));
  const code = "const { URL, RAW } = process.env; console.log(URL, RAW, btoa(URL), btoa(RAW))";
  hosting.withEnvironment(hosting.withEnvironment(app.node("web", code), "URL", url.build()), "RAW", password);
  await app.run();
  expect(app.log("web")).toEqual([
    `amqp://a%20b:*** *** ${btoa("amqp://a%20b:p%40ss%2Fw%231%25%21")} ${btoa("p@ss/w#1%!")}`,
  ]);
});

test("an endpoint's host and TLS setting reach the values that were made before they were set", async () => {
  const app = new TestApp();
  const cache = app.node("cache", "");
  const endpoint = hosting.getEndpoint(cache, "tcp");
  const web = hosting.withEnvironment(
    app.node("web", printing("^X_")),
    "X_SSL",
    endpoint.getTlsValue(text("on"), text("off")),
  );
  hosting.withEnvironment(web, "X_HOST", endpoint.property(hosting.EndpointProperty.Host));
  await hosting.withEndpointCallback(cache, "tcp", async (update) => {
    update.tlsEnabled = true;
    update.targetHost = "Cache.localhost";
  });
  await app.run();
  expect(app.log("web")).toEqual(["X_SSL on", "X_HOST cache.localhost"]);
});

test("a proxy listens on the address that it was given, and on no other", async () => {
  const app = new TestApp();
  const code = 'http.createServer((_, r) => r.end("here")).listen(process.env.PORT, "localhost")';
  const web = hosting.withHttpEndpoint(app.node("web", code), undefined, undefined, undefined, "PORT");
  await hosting.withHttpEndpointCallback(web, async (update) => void (update.targetHost = "127.0.0.2"));
  void app.run();
  const url = (await app.until(() => app.urls()[0])) as string;
  expect(await (await fetch(url)).text()).toBe("here");
  await expect(fetch(url.replace("127.0.0.2", "127.0.0.1"))).rejects.toThrow("fetch failed");
});

test("telemetry goes to the receiver for its protocol", async () => {
  const app = new TestApp([
    "--ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL=http://localhost:1",
    "--ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL=http://localhost:2",
  ]);
  const code = printing("^OTEL_(EXPORTER|SERVICE|TRACES)");
  hosting.withOtlpExporter(app.node("usual", code));
  hosting.withOtlpExporter(app.node("json", code), hosting.OtlpProtocol.HttpJson);
  await app.run();
  expect(app.log("usual")).toEqual([
    "OTEL_SERVICE_NAME usual",
    "OTEL_EXPORTER_OTLP_ENDPOINT http://localhost:1",
    "OTEL_EXPORTER_OTLP_PROTOCOL grpc",
    "OTEL_TRACES_SAMPLER always_on",
  ]);
  expect(app.log("json").slice(1, 3)).toEqual([
    "OTEL_EXPORTER_OTLP_ENDPOINT http://localhost:2",
    "OTEL_EXPORTER_OTLP_PROTOCOL http/json",
  ]);
});
