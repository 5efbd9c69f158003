// Aspire.Hosting.Garnet

import { ArgumentError, type Duration, type Int } from "polyhost/ats";
import {
  checkEditable,
  defineDataService,
  expression,
  PasswordServerResource,
  uriEncoded,
  type DistributedApplicationBuilder,
  type Exchange,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/data";

// A shell reads the password from a variable, which keeps it off the container engine's command line.
const START = 'exec /app/GarnetServer --protected-mode no --auth Password --password="$GARNET_PASSWORD" "$@"';

/**
 * A Garnet server, which speaks the protocol of Redis.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.GarnetResource
 */
export class GarnetResource extends PasswordServerResource {
  /** `HOST:PORT,password=PASSWORD`. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.port},password=${this.password}`;
  /** `redis://:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = expression`redis://:${uriEncoded(this.password)}@${this.host}:${this.port}`;
  commitInterval: Duration | undefined;
}

/** The check speaks Redis's protocol itself, since the image has no client program. */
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

function persistenceArguments({ commitInterval }: GarnetResource): string[] {
  if (commitInterval === undefined) return [];
  return ["--checkpointdir", `${DATA}/checkpoints`, "--recover", "--aof", "--aof-commit-freq", `${commitInterval}`];
}

const service = defineDataService(GarnetResource, {
  image: "ghcr.io/microsoft/garnet:1.0",
  targetPort: 6379,
  dataFolder: DATA,
  onDataMount(garnet, isReadOnly) {
    if (!isReadOnly) withPersistence(garnet, garnet.commitInterval);
  },
  entrypoint: "/bin/sh",
  args: (garnet) => ["-c", START, "GarnetServer", ...persistenceArguments(garnet)],
  environment: ({ password }) => ({ GARNET_PASSWORD: password }),
  healthCheck: loginAndPing,
});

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
  return service.add(builder, name, { port, password });
}

/** @ats @atsTarget builder */
export const { withDataVolume, withDataBindMount } = service;

/**
 * Has Garnet log each change, and replay the log when it starts.
 * @param interval How often the log is written out. By default at once, since later changes are lost when Garnet stops.
 * @ats @atsTarget builder
 */
export function withPersistence<T extends GarnetResource>(resource: T, interval: Duration = 0): T {
  checkEditable(resource);
  if (interval < 0 || interval >= 2 ** 31) throw new ArgumentError("interval", `Use 0 to ${2 ** 31 - 1} ms.`);
  resource.commitInterval = Math.floor(interval);
  return resource;
}
