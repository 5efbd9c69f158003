// Aspire.Hosting.Nats

import type { Int } from "polyhost/ats";
import {
  createFile,
  dataVolumeName,
  LoginServerResource,
  withArgs,
  withArgsCallback,
  withBindMount,
  withContainerFilesCallback,
  withProtocolHealthCheck,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/var/lib/nats";

/**
 * A NATS server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.NatsServerResource
 */
export class NatsServerResource extends LoginServerResource {
  override readonly dataFolder = DATA;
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

/** The image has no shell to read a variable, and as an argument the password would be on a command line. */
function withLoginFile(nats: NatsServerResource): void {
  withContainerFilesCallback(withArgs(nats, ["--config", "/login.conf"]), "/", async (context, signal) => [
    createFile(context, "login.conf", JSON.stringify({ authorization: await loginOf(nats, signal) }, null, 2)),
  ]);
}

/** A published file would have to hold the password itself, whereas an argument can refer to it. */
function withLoginArguments(nats: NatsServerResource): void {
  withArgsCallback(nats, async ({ args }) => {
    for (const arg of ["--user", nats.userNameReference, "--pass", nats.password]) args.add(arg);
  });
}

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
  const login = { defaultUserName: "nats", userName, password };
  const options = { image: "docker.io/library/nats:2.14", targetPort: 4222, port, ...login };
  const nats = builder.add(new NatsServerResource(builder, name, options));
  if (builder.executionContext.isRunMode) withLoginFile(nats);
  else withLoginArguments(nats);
  return withProtocolHealthCheck(nats, "tcp", {
    greeting: async (signal) =>
      Buffer.from(`CONNECT ${JSON.stringify(await loginOf(nats, signal))}\r\nPING\r\n`).toString("latin1"),
    answer: /^PONG\r$/m,
  });
}

/**
 * Turns on JetStream, which stores messages.
 * @ats @atsTarget builder
 */
export function withJetStream<T extends NatsServerResource>(resource: T): T {
  return withArgs(resource, ["-js"]);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends NatsServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return withArgs(withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly), ["-sd", DATA]);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends NatsServerResource>(resource: T, source: string, isReadOnly = false): T {
  return withArgs(withBindMount(resource, source, DATA, isReadOnly), ["-sd", DATA]);
}
