// Aspire.Hosting.RabbitMQ

import type { Int } from "polyhost/ats";
import {
  dataVolumeName,
  getEndpoint,
  LoginServerResource,
  subscribeBeforeStart,
  withBindMount,
  withEnvironment,
  withHttpEndpoint,
  withImageTag,
  withProtocolHealthCheck,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/var/lib/rabbitmq";

/** AMQP 0-9-1's header. The server answers with `connection.start`, which lists its properties. */
const HANDSHAKE = { greeting: () => "AMQP\x00\x00\x09\x01", answer: /capabilities/ };

/**
 * A RabbitMQ server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.RabbitMQServerResource
 */
export class RabbitMQServerResource extends LoginServerResource {
  override readonly dataFolder = DATA;
  /** Where its management pages are, after `withManagementPlugin`. @ats */
  readonly managementEndpoint = getEndpoint(this, "management");
  /** `amqp://USER:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = this.loginUri("amqp");
  /** The same as `uriExpression`. @ats */
  readonly connectionStringExpression = this.uriExpression;
}

/**
 * Adds a RabbitMQ server.
 * @param userName By default, `guest`.
 * @param password By default, one is generated and kept.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addRabbitMQ(
  builder: DistributedApplicationBuilder,
  name: string,
  userName?: ParameterResource,
  password?: ParameterResource,
  port?: Int,
): RabbitMQServerResource {
  const login = { defaultUserName: "guest", userName, password };
  const options = { image: "docker.io/library/rabbitmq:4.3", targetPort: 5672, port, ...login };
  const server = builder.add(new RabbitMQServerResource(builder, name, options));
  withEnvironment(server, "RABBITMQ_DEFAULT_USER", server.userNameReference);
  withEnvironment(server, "RABBITMQ_DEFAULT_PASS", server.password);
  return withProtocolHealthCheck(server, "tcp", HANDSHAKE);
}

/**
 * Uses the image that has the management pages, on the endpoint `management`.
 * @param port Their port on this machine. By default, a free one.
 * @ats @atsTarget builder
 */
export function withManagementPlugin<T extends RabbitMQServerResource>(resource: T, port?: Int): T {
  // The apphost may yet choose another version.
  subscribeBeforeStart(resource.builder, async () => {
    const { tag = "latest", digest } = resource.image;
    if (digest !== undefined || tag.includes("management")) return;
    const [, version, alpine] = /^(?:latest|alpine|(.*?))(-alpine)?$/.exec(tag) ?? [];
    withImageTag(resource, [version, "management", (alpine || tag === "alpine") && "alpine"].filter(Boolean).join("-"));
  });
  return withHttpEndpoint(resource, port, 15672, "management");
}

/** The data is filed under the node's name, which would otherwise be that of each new container. */
function withFixedName<T extends RabbitMQServerResource>(server: T): T {
  return withEnvironment(server, "RABBITMQ_NODENAME", `${server.name}@localhost`);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends RabbitMQServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return withFixedName(withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly));
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends RabbitMQServerResource>(
  resource: T,
  source: string,
  isReadOnly = false,
): T {
  return withFixedName(withBindMount(resource, source, DATA, isReadOnly));
}
