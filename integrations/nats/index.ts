// Aspire.Hosting.Nats

import type { Int } from "polyhost/ats";
import {
  createFile,
  defineDataService,
  LoginServerResource,
  withArgs,
  withContainerFilesCallback,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type ReferenceExpression,
} from "polyhost/hosting";

const DATA = "/var/lib/nats";

/**
 * A NATS server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.NatsServerResource
 */
export class NatsServerResource extends LoginServerResource {
  /** The user's name, if it is not `nats`. @ats */
  declare userNameParameter: ParameterResource | undefined;
  /** The password. @ats */
  declare passwordParameter: ParameterResource;
  /** `nats://USER:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = this.loginUri("nats");
  /** The same as `uriExpression`. @ats */
  readonly connectionStringExpression = this.uriExpression;
}

async function loginOf(nats: NatsServerResource, signal: AbortSignal): Promise<{ user: string; pass: string }> {
  return { user: await nats.userNameReference.getValueAsync(signal), pass: await nats.password.getValueAsync(signal) };
}

/**
 * A run reads the login from a file, which keeps the password off command lines: the image has no shell to read a
 * variable. A published app uses arguments, which can refer to the password, where a file would have to hold it.
 */
function loginArguments({
  builder,
  userNameReference,
  password,
}: NatsServerResource): (string | ReferenceExpression)[] {
  if (builder.executionContext.isRunMode) return ["--config", "/login.conf"];
  return ["--user", userNameReference, "--pass", password];
}

const service = defineDataService(NatsServerResource, {
  image: "docker.io/library/nats:2.14",
  targetPort: 4222,
  defaultUserName: "nats",
  dataFolder: DATA,
  onDataMount: (nats) => withArgs(nats, ["-sd", DATA]),
  args: loginArguments,
  healthCheck: (nats) => ({
    greeting: async (signal) =>
      Buffer.from(`CONNECT ${JSON.stringify(await loginOf(nats, signal))}\r\nPING\r\n`).toString("latin1"),
    answer: /^PONG\r$/m,
  }),
});

/**
 * Adds a NATS server.
 * @param port The port on this machine. By default, a free one.
 * @param userName By default, `nats`.
 * @param password By default, one is generated and kept.
 * @ats
 */
export function addNats(
  builder: DistributedApplicationBuilder,
  name: string,
  port?: Int,
  userName?: ParameterResource,
  password?: ParameterResource,
): NatsServerResource {
  const nats = service.add(builder, name, { port, userName, password });
  if (!builder.executionContext.isRunMode) return nats;
  return withContainerFilesCallback(nats, "/", async (context, signal) => [
    createFile(context, "login.conf", JSON.stringify({ authorization: await loginOf(nats, signal) }, null, 2)),
  ]);
}

/** @ats @atsTarget builder */
export const { withDataVolume, withDataBindMount } = service;

/**
 * Turns on JetStream, which stores messages.
 * @ats @atsTarget builder
 */
export function withJetStream<T extends NatsServerResource>(resource: T): T {
  return withArgs(resource, ["-js"]);
}
