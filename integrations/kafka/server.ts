import type { Int } from "polyhost/ats";
import {
  dataVolumeName,
  EndpointProperty,
  expression,
  getEndpoint,
  ReferenceExpression,
  ServerResource,
  withBindMount,
  withConnectionProperty,
  withEndpoint,
  withEnvironment,
  withEnvironmentCallback,
  withProtocolHealthCheck,
  withVolume,
  type DistributedApplicationBuilder,
  type Exchange,
} from "polyhost/hosting";

const DATA = "/var/lib/kafka/data";
const PORT = 9092;
const INTERNAL_PORT = 9093;

/** The broker's own two, on the ports that the image's other settings expect, and one for each endpoint. */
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
  override readonly dataFolder = DATA;
  /** Where the app's containers reach it. @ats */
  readonly internalEndpoint = getEndpoint(this, "internal");
  readonly portForConsumer = portForConsumer(this);
  /** `HOST:PORT`, of the endpoint that is meant for the consumer. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.portForConsumer}`;
}

/**
 * A broker sends each client on to the address that its listener advertises. The primary one's is on this machine,
 * which a container cannot reach, and only a container sees the broker under its `hostName`.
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

/**
 * Adds a Kafka broker, which is its own controller and asks for no login.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addKafka(builder: DistributedApplicationBuilder, name: string, port?: Int): KafkaServerResource {
  const options = { image: "docker.io/confluentinc/confluent-local:8.2.0", targetPort: PORT, port };
  const kafka = builder.add(new KafkaServerResource(builder, name, options));
  withEndpoint(kafka, undefined, INTERNAL_PORT, "tcp", "internal");
  withConnectionProperty(kafka, "Port", kafka.portForConsumer);
  withEnvironment(kafka, "KAFKA_LISTENERS", LISTENERS.join(","));
  withEnvironment(kafka, "KAFKA_LISTENER_SECURITY_PROTOCOL_MAP", PROTOCOLS);
  withEnvironmentCallback(kafka, async ({ environment }) => {
    environment.set("KAFKA_ADVERTISED_LISTENERS", advertisedListeners(kafka));
  });
  return withProtocolHealthCheck(kafka, "tcp", METADATA);
}

function withLogsInData<T extends KafkaServerResource>(kafka: T): T {
  return withEnvironment(kafka, "KAFKA_LOG_DIRS", DATA);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends KafkaServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return withLogsInData(withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly));
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends KafkaServerResource>(resource: T, source: string, isReadOnly = false): T {
  return withLogsInData(withBindMount(resource, source, DATA, isReadOnly));
}
