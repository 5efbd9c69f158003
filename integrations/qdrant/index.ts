// Aspire.Hosting.Qdrant

import type { Int } from "polyhost/ats";
import {
  asHttp2Service,
  connectionValue,
  ContainerResource,
  dataVolumeName,
  EndpointProperty,
  expression,
  generatedPassword,
  getEndpoint,
  propertiesOf,
  withBindMount,
  withEnvironment,
  withHttpEndpoint,
  withHttpHealthCheck,
  withUrls,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type ResourceWithConnectionString,
} from "polyhost/hosting";

const DATA = "/qdrant/storage";

/**
 * A Qdrant server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.QdrantServerResource
 */
export class QdrantServerResource extends ContainerResource implements ResourceWithConnectionString {
  override readonly dataFolder = DATA;
  /** Where it speaks gRPC. @ats */
  readonly primaryEndpoint = getEndpoint(this, "grpc");
  /** That endpoint's host, as the consumer sees it. @ats */
  readonly grpcHost = this.primaryEndpoint.property(EndpointProperty.Host);
  /** That endpoint's port, as the consumer sees it. @ats */
  readonly grpcPort = this.primaryEndpoint.property(EndpointProperty.Port);
  /** Where its REST API and its dashboard are. @ats */
  readonly httpEndpoint = getEndpoint(this, "http");
  /** That endpoint's host, as the consumer sees it. @ats */
  readonly httpHost = this.httpEndpoint.property(EndpointProperty.Host);
  /** That endpoint's port, as the consumer sees it. @ats */
  readonly httpPort = this.httpEndpoint.property(EndpointProperty.Port);
  /** The URL for gRPC. @ats */
  readonly uriExpression = expression`${this.primaryEndpoint}`;
  /** The URL for REST. @ats */
  readonly httpUriExpression = expression`${this.httpEndpoint}`;
  readonly #key = connectionValue(() => this.apiKeyParameter);
  /** `Endpoint=URL;Key=KEY`, for gRPC. @ats */
  readonly connectionStringExpression = expression`Endpoint=${this.uriExpression};Key=${this.#key}`;
  /** `Endpoint=URL;Key=KEY`, for REST. @ats */
  readonly httpConnectionStringExpression = expression`Endpoint=${this.httpUriExpression};Key=${this.#key}`;

  readonly term = this.connectionStringExpression.term;
  readonly otherConnectionStrings = { http: this.httpConnectionStringExpression };
  readonly connectionProperties = propertiesOf({
    GrpcHost: this.grpcHost,
    GrpcPort: this.grpcPort,
    HttpHost: this.httpHost,
    HttpPort: this.httpPort,
    ApiKey: () => this.apiKeyParameter,
    Uri: this.uriExpression,
    HttpUri: this.httpUriExpression,
  });

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    /** The key that clients have to give. @ats */
    readonly apiKeyParameter: ParameterResource,
  ) {
    super(builder, name, "docker.io/qdrant/qdrant:v1.18.0");
  }
}

/**
 * Adds a Qdrant server.
 * @param apiKey By default, one is generated and kept, as the parameter `<name>-Key`.
 * @param grpcPort The port for gRPC on this machine. By default, a free one.
 * @param httpPort The port for REST on this machine. By default, a free one.
 * @ats
 */
export function addQdrant(
  builder: DistributedApplicationBuilder,
  name: string,
  apiKey?: ParameterResource,
  grpcPort?: Int,
  httpPort?: Int,
): QdrantServerResource {
  const key = apiKey ?? generatedPassword(builder, name, { special: false }, "Key");
  const qdrant = builder.add(new QdrantServerResource(builder, name, key));
  // In this order, since only the first endpoint is to be marked as HTTP/2.
  asHttp2Service(withHttpEndpoint(qdrant, grpcPort, 6334, "grpc"));
  withHttpEndpoint(qdrant, httpPort, 6333);
  withEnvironment(qdrant, "QDRANT__SERVICE__API_KEY", key);
  // The dashboard is for development.
  if (!builder.executionContext.isRunMode) withEnvironment(qdrant, "QDRANT__SERVICE__ENABLE_STATIC_CONTENT", "0");
  withUrls(qdrant, ({ urls }) => urls.addForEndpoint(qdrant.httpEndpoint, "/dashboard", "Dashboard"));
  return withHttpHealthCheck(qdrant, "/readyz", 200, "http");
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends QdrantServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends QdrantServerResource>(resource: T, source: string, isReadOnly = false): T {
  return withBindMount(resource, source, DATA, isReadOnly);
}
