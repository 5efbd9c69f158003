// The variables that tell a resource's OpenTelemetry SDK where to send to.

import { randomUUID } from "node:crypto";
import { UsageError } from "../../../protocol/ats.js";
import { isSameName } from "../../core/names.js";
import { edit, type Resource, type ResourceWithEndpoints, type ResourceWithEnvironment } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { termOf, type Term } from "../../core/values.js";
import type { Variables } from "../../core/workload.js";
import { getEndpoint } from "../endpoints/endpoints.js";

/**
 * How telemetry is sent.
 * @atsId Aspire.Hosting.OtlpProtocol
 */
export enum OtlpProtocol {
  Grpc = "grpc",
  HttpProtobuf = "http/protobuf",
  HttpJson = "http/json",
}

export const OTLP_SETTINGS = {
  grpc: "ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL",
  http: "ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL",
  key: "AppHost:OtlpApiKey",
};

interface Receiver {
  url: string | undefined;
  protocol: OtlpProtocol;
  key: string | undefined;
}

/** Someone is watching, so nothing is held back or sampled away. */
const IN_DEVELOPMENT = {
  OTEL_BLRP_SCHEDULE_DELAY: "1000",
  OTEL_BSP_SCHEDULE_DELAY: "1000",
  OTEL_METRIC_EXPORT_INTERVAL: "1000",
  OTEL_TRACES_SAMPLER: "always_on",
  OTEL_METRICS_EXEMPLAR_FILTER: "trace_based",
  OTEL_INSTRUMENTATION_GENAI_CAPTURE_MESSAGE_CONTENT: "true",
};

/**
 * Points the resource's OpenTelemetry SDK at the dashboard. Without one, it is pointed at the receiver in the setting
 * `ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL` (gRPC) or `ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL`, if there is one.
 * @param protocol By default, gRPC if there is a receiver for it.
 * @ats @atsTarget builder
 */
export function withOtlpExporter<T extends ResourceWithEnvironment>(resource: T, protocol?: OtlpProtocol): T {
  if (resource.builder.executionContext.isPublishMode) {
    return edit(resource, () => (exportsOf(resource).protocol = protocol ?? OtlpProtocol.Grpc));
  }
  return edit(resource, () =>
    resource.environmentSteps.push((variables) => setVariables(resource, protocol, variables)),
  );
}

const exportsOf = resourceSetting((): { protocol?: OtlpProtocol } => ({}));

/** What points a published resource, if it exports telemetry, at the dashboard that is deployed with it. */
export function publishedTelemetryOf(resource: Resource, dashboard: ResourceWithEndpoints): [string, Term][] {
  const { protocol } = exportsOf(resource);
  if (!protocol) return [];
  const receiver = getEndpoint(dashboard, protocol === OtlpProtocol.Grpc ? "otlp-grpc" : "otlp-http");
  return [
    ["OTEL_EXPORTER_OTLP_ENDPOINT", receiver.term],
    ["OTEL_EXPORTER_OTLP_PROTOCOL", termOf(protocol)],
    ["OTEL_SERVICE_NAME", termOf(resource.name)],
  ];
}

function setVariables(resource: ResourceWithEnvironment, wanted: OtlpProtocol | undefined, variables: Variables): void {
  const { environment, live } = resource.builder;
  const set = (name: string, value: string) => variables.set(name, { term: termOf(value) });
  set("OTEL_SERVICE_NAME", resource.name);
  set("OTEL_RESOURCE_ATTRIBUTES", `service.instance.id=${randomUUID().slice(0, 8)}`);

  const { url, protocol, key } = receiverFor(resource, wanted);
  if (!url) return;
  variables.set("OTEL_EXPORTER_OTLP_ENDPOINT", { term: { kind: "hostUrl", url } });
  set("OTEL_EXPORTER_OTLP_PROTOCOL", protocol);
  if (key) live.secrets.add(key);
  if (key) set("OTEL_EXPORTER_OTLP_HEADERS", `x-otlp-api-key=${key}`);
  if (isSameName(environment.environmentName, "Development")) {
    for (const [name, value] of Object.entries(IN_DEVELOPMENT)) set(name, value);
  }
}

function receiverFor({ builder: { configuration, live } }: Resource, wanted: OtlpProtocol | undefined): Receiver {
  if (live.dashboard) {
    return { url: live.dashboard.otlpUrl, protocol: wanted ?? OtlpProtocol.Grpc, key: live.dashboard.otlpKey };
  }
  const protocol = wanted ?? (configuration.get(OTLP_SETTINGS.grpc) ? OtlpProtocol.Grpc : OtlpProtocol.HttpProtobuf);
  const setting = protocol === OtlpProtocol.Grpc ? OTLP_SETTINGS.grpc : OTLP_SETTINGS.http;
  const url = configuration.get(setting);
  if (url && (!/^https?:/i.test(url) || !URL.canParse(url)))
    throw new UsageError(`${setting} is not an HTTP or HTTPS URL.`);
  return { url, protocol, key: configuration.get(OTLP_SETTINGS.key) };
}
