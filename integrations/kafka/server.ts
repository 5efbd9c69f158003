import type { Int } from "polyhost/ats";
import {
  defineDataService,
  EndpointProperty,
  expression,
  getEndpoint,
  ReferenceExpression,
  ServerResource,
  withEndpoint,
  withEnvironment,
  withEnvironmentCallback,
  type DistributedApplicationBuilder,
  type Exchange,
} from "polyhost/hosting";

const DATA = "/var/lib/kafka/data";
const PORT = 9092;
const INTERNAL_PORT = 9093;

/** The broker has two listeners for itself, on the ports that the image's settings expect, and one for each endpoint. */
const BROKER = "PLAINTEXT://localhost:29092";
const LISTENERS = [
  BROKER,
  "CONTROLLER://localhost:29093",
  `PLAINTEXT_HOST://0.0.0.0:${PORT}`,
  `PLAINTEXT_INTERNAL://0.0.0.0:${INTERNAL_PORT}`,
];
const PROTOCOLS = "CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,PLAINTEXT_HOST:PLAINTEXT,PLAINTEXT_INTERNAL:PLAINTEXT";

/** Asks for the brokers. The reply has its length, the request's id, a delay and their count, each in 4 bytes. */
const METADATA: Exchange = {
  greeting: () =>
    [
      "\0\0\0\x0f\0\x03\0\x04", // 15 bytes, Metadata, version 4
      "ping\0\0", // The request's id, and no name for the client
      "\0\0\0\0\0", // No topics, and none to be created
    ].join(""),
  answer: /^.{4}ping.{7}[^\0]/s,
  refusal: /^.{16}/s,
};

/**
 * A Kafka broker.
 * @ats
 * @atsId Aspire.Hosting.KafkaServerResource
 */
export class KafkaServerResource extends ServerResource {
  /** Where the app's containers reach it. @ats */
  readonly internalEndpoint = getEndpoint(this, "internal");
  readonly portForConsumer = portForConsumer(this);
  /** `HOST:PORT`, of the endpoint that is meant for the consumer. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.portForConsumer}`;
}

/**
 * A broker sends each client on to the address that its listener advertises. The primary listener advertises this
 * machine, which a container cannot reach. So a consumer that sees the broker under its `hostName`, as only a container
 * does, gets the internal port.
 */
function portForConsumer({ builder, host, hostName, port }: ServerResource): ReferenceExpression {
  if (!builder.executionContext.isRunMode) return expression`${port}`;
  const ports = { whenTrue: expression`${String(INTERNAL_PORT)}`, whenFalse: port };
  return ReferenceExpression.fromTemplate({ kind: "conditional", condition: host, matchValue: hostName, ...ports });
}

function advertisedListeners({ builder, primaryEndpoint, internalEndpoint }: KafkaServerResource): ReferenceExpression {
  // As a value, the primary endpoint would be resolved as the broker's own container sees it.
  const primary = builder.executionContext.isRunMode
    ? primaryEndpoint.url.replace(/^.*?:\/\//, "")
    : primaryEndpoint.property(EndpointProperty.HostAndPort);
  const internal = internalEndpoint.property(EndpointProperty.HostAndPort);
  return expression`${BROKER},PLAINTEXT_HOST://${primary},PLAINTEXT_INTERNAL://${internal}`;
}

const service = defineDataService(KafkaServerResource, {
  image: "docker.io/confluentinc/confluent-local:8.2.0",
  targetPort: PORT,
  dataFolder: DATA,
  onDataMount: (kafka) => withEnvironment(kafka, "KAFKA_LOG_DIRS", DATA),
  environment: () => ({ KAFKA_LISTENERS: LISTENERS.join(","), KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PROTOCOLS }),
  connectionProperties: (kafka) => ({ Port: kafka.portForConsumer }),
  healthCheck: () => METADATA,
});

/**
 * Adds a Kafka broker, which is its own controller and asks for no login.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addKafka(builder: DistributedApplicationBuilder, name: string, port?: Int): KafkaServerResource {
  const kafka = service.add(builder, name, { port });
  withEndpoint(kafka, { name: "internal", scheme: "tcp", targetPort: INTERNAL_PORT });
  return withEnvironmentCallback(kafka, async ({ environment }) => {
    environment.set("KAFKA_ADVERTISED_LISTENERS", advertisedListeners(kafka));
  });
}

/** @ats @atsTarget builder */
export const { withDataVolume, withDataBindMount } = service;
