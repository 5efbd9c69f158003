// Aspire.Hosting.RabbitMQ

import type { Int } from "polyhost/ats";
import {
  defineDataService,
  getEndpoint,
  LoginServerResource,
  subscribeBeforeStart,
  withEnvironment,
  withHttpEndpoint,
  withImageTag,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";
import { logIn } from "./login.js";

/**
 * A RabbitMQ server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.RabbitMQServerResource
 */
export class RabbitMQServerResource extends LoginServerResource {
  /** Where its management pages are, after `withManagementPlugin`. @ats */
  readonly managementEndpoint = getEndpoint(this, "management");
  /** `amqp://USER:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = this.loginUri("amqp");
  /** The same as `uriExpression`. @ats */
  readonly connectionStringExpression = this.uriExpression;
}

const service = defineDataService(RabbitMQServerResource, {
  image: "docker.io/library/rabbitmq:4.3",
  targetPort: 5672,
  defaultUserName: "guest",
  dataFolder: "/var/lib/rabbitmq",
  // RabbitMQ files its data under the node's name, which by default changes with each new container.
  onDataMount: (server) => withEnvironment(server, "RABBITMQ_NODENAME", `${server.name}@localhost`),
  environment: (server) => ({
    RABBITMQ_DEFAULT_USER: server.userNameReference,
    RABBITMQ_DEFAULT_PASS: server.password,
  }),
  healthCheck: logIn,
  refusedLogin: /ACCESS_REFUSED/,
});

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
  return service.add(builder, name, { port, userName, password });
}

/** @ats @atsTarget builder */
export const { withDataVolume, withDataBindMount } = service;

/** `4.3` gives `4.3-management`, and `4.3-alpine` gives `4.3-management-alpine`. */
function managementTagOf(tag: string): string {
  if (tag === "latest") return "management";
  return tag.endsWith("alpine") ? tag.replace(/alpine$/, "management-alpine") : `${tag}-management`;
}

/**
 * Uses the image that has the management pages, on the endpoint `management`.
 * @param port Their port on this machine. By default, a free one.
 * @ats @atsTarget builder
 */
export function withManagementPlugin<T extends RabbitMQServerResource>(resource: T, port?: Int): T {
  // The tag is changed last, since the apphost may still choose another version.
  subscribeBeforeStart(resource.builder, async () => {
    const { tag = "latest", digest } = resource.image;
    if (digest === undefined && !tag.includes("management")) withImageTag(resource, managementTagOf(tag));
  });
  return withHttpEndpoint(resource, { name: "management", port, targetPort: 15672 });
}
