// Aspire.Hosting.Qdrant

import type { Int } from "polyhost/ats";
import {
  asHttp2Service,
  connectionValue,
  ContainerResource,
  defineDataService,
  EndpointProperty,
  expression,
  generatedPassword,
  getEndpoint,
  propertiesOf,
  setHostPort,
  withEnvironment,
  withHttpEndpoint,
  withUrls,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type PasswordServerOptions,
  type ResourceWithConnectionString,
} from "polyhost/hosting";

/**
 * A Qdrant server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.QdrantServerResource
 */
export class QdrantServerResource extends ContainerResource implements ResourceWithConnectionString {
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

  /** The key that clients have to give. @ats */
  readonly apiKeyParameter: ParameterResource;

  constructor(builder: DistributedApplicationBuilder, name: string, options: PasswordServerOptions) {
    super(builder, name, options.image);
    this.apiKeyParameter = options.password ?? generatedPassword(builder, name, { special: false }, "Key");
    // `asHttp2Service` marks the endpoints that exist so far, so the one for REST comes after it.
    asHttp2Service(withHttpEndpoint(this, { name: "grpc", port: options.port, targetPort: options.targetPort }));
    withHttpEndpoint(this, { targetPort: 6333 });
  }
}

const service = defineDataService(QdrantServerResource, {
  image: "docker.io/qdrant/qdrant:v1.18.0",
  targetPort: 6334,
  dataFolder: "/qdrant/storage",
  environment: ({ apiKeyParameter }) => ({ QDRANT__SERVICE__API_KEY: apiKeyParameter }),
  healthCheck: () => ({ path: "/readyz", endpointName: "http" }),
});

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
  const qdrant = service.add(builder, name, { port: grpcPort, password: apiKey });
  setHostPort(qdrant, "http", httpPort ?? null);
  // The dashboard is for development.
  if (!builder.executionContext.isRunMode) withEnvironment(qdrant, "QDRANT__SERVICE__ENABLE_STATIC_CONTENT", "0");
  return withUrls(qdrant, ({ urls }) => urls.addForEndpoint(qdrant.httpEndpoint, "/dashboard", "Dashboard"));
}

/** @ats @atsTarget builder */
export const { withDataVolume, withDataBindMount } = service;
