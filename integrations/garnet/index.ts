// Aspire.Hosting.Garnet

import { ArgumentError, type Duration, type Int } from "polyhost/ats";
import {
  checkEditable,
  dataVolumeName,
  expression,
  PasswordServerResource,
  uriEncoded,
  withArgsCallback,
  withBindMount,
  withEntrypoint,
  withEnvironment,
  withProtocolHealthCheck,
  withVolume,
  type DistributedApplicationBuilder,
  type Exchange,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/data";

// A shell reads the password from a variable, so that it is on no command line of the engine's.
const START = 'exec /app/GarnetServer --protected-mode no --auth Password --password="$GARNET_PASSWORD" "$@"';

/**
 * A Garnet server, which speaks the protocol of Redis.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.GarnetResource
 */
export class GarnetResource extends PasswordServerResource {
  override readonly dataFolder = DATA;
  /** `HOST:PORT,password=PASSWORD`. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.port},password=${this.password}`;
  /** `redis://:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = expression`redis://:${uriEncoded(this.password)}@${this.host}:${this.port}`;
  commitInterval: Duration | undefined;
}

/** The image has no client to run. */
function loginAndPing(garnet: GarnetResource): Exchange {
  return {
    async greeting(signal) {
      const password = Buffer.from(await garnet.password.getValueAsync(signal)).toString("latin1");
      return `*2\r\n$4\r\nAUTH\r\n$${password.length}\r\n${password}\r\n*1\r\n$4\r\nPING\r\n`;
    },
    answer: /^\+OK\r\n\+PONG\r\n/,
    refusal: /^-/m,
  };
}

/**
 * Adds a Garnet server.
 * @param port The port on this machine. By default, a free one.
 * @param password By default, one is generated and kept.
 * @ats
 */
export function addGarnet(
  builder: DistributedApplicationBuilder,
  name: string,
  port?: Int,
  password?: ParameterResource,
): GarnetResource {
  const options = { image: "ghcr.io/microsoft/garnet:1.0", targetPort: 6379, port, password };
  const garnet = builder.add(new GarnetResource(builder, name, options));
  withEnvironment(garnet, "GARNET_PASSWORD", garnet.password);
  withArgsCallback(withEntrypoint(garnet, "/bin/sh"), async ({ args }) => {
    for (const arg of ["-c", START, "GarnetServer", ...persistenceArguments(garnet)]) args.add(arg);
  });
  return withProtocolHealthCheck(garnet, "tcp", loginAndPing(garnet));
}

function persistenceArguments({ commitInterval }: GarnetResource): string[] {
  if (commitInterval === undefined) return [];
  return ["--checkpointdir", `${DATA}/checkpoints`, "--recover", "--aof", "--aof-commit-freq", `${commitInterval}`];
}

/**
 * Has Garnet log each change, and replay the log when it starts.
 * @param interval How often the log is written out. What is newer is lost as Garnet stops, so by default it is at once.
 * @ats @atsTarget builder
 */
export function withPersistence<T extends GarnetResource>(resource: T, interval: Duration = 0): T {
  checkEditable(resource);
  if (interval < 0 || interval >= 2 ** 31) throw new ArgumentError("interval", `Use 0 to ${2 ** 31 - 1} ms.`);
  resource.commitInterval = Math.floor(interval);
  return resource;
}

function saving<T extends GarnetResource>(garnet: T, isReadOnly: boolean): T {
  return isReadOnly ? garnet : withPersistence(garnet, garnet.commitInterval);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends GarnetResource>(resource: T, name?: string, isReadOnly = false): T {
  return saving(withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends GarnetResource>(resource: T, source: string, isReadOnly = false): T {
  return saving(withBindMount(resource, source, DATA, isReadOnly), isReadOnly);
}
