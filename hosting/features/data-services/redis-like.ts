// For integrations: the declaration that Redis and its forks share.

import { ArgumentError, type Duration, type Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { edit } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { defineDataService, type DataService } from "./define.js";
import type { PasswordServerOptions, PasswordServerResource } from "./servers.js";

interface RedisLikeDeclaration<R> {
  image: string;
  /** `valkey` for an image with the programs `valkey-server` and `valkey-cli`. */
  program: string;
  /** The endpoint's scheme. By default, `tcp`. */
  scheme?: string;
  /** Further options of the server, as shell words, which can read the container's variables. */
  serverOptions?(this: void, server: R): string[];
  /** Further options of the health check's client, likewise. */
  clientOptions?: string[];
}

export interface WithPersistence<R> {
  /**
   * Has the server save its data at intervals. It also saves as it stops.
   * @param interval By default, a minute.
   * @param keysChangedThreshold How many keys must have changed by then. By default, 1.
   */
  <T extends R>(resource: T, interval?: Duration, keysChangedThreshold?: Int): T;
}

const persistenceOf = resourceSetting(() => ({ args: [] as string[] }));

function withPersistence<T extends PasswordServerResource>(server: T, interval = 60_000, keysChangedThreshold = 1): T {
  if (interval < 1000) throw new ArgumentError("interval", "The interval must be at least 1000 ms.");
  const seconds = Math.round(interval / 1000);
  return edit(server, () => (persistenceOf(server).args = ["--save", `${seconds}`, `${keysChangedThreshold}`]));
}

/** Defines a data service that takes Redis's options. It has `withPersistence` besides the usual methods. */
export function defineRedisLike<R extends PasswordServerResource>(
  kind: new (builder: DistributedApplicationBuilder, name: string, options: PasswordServerOptions) => R,
  { image, program, scheme, serverOptions, clientOptions = [] }: RedisLikeDeclaration<R>,
): DataService<R, PasswordServerOptions> & { withPersistence: WithPersistence<R> } {
  // A shell reads the password from a variable, which keeps it off the container engine's command line.
  const variable = `${program.toUpperCase()}_PASSWORD`;
  const start = `exec ${program}-server --requirepass "$${variable}" "$@"`;
  const ping = [`REDISCLI_AUTH="$${variable}" ${program}-cli`, ...clientOptions, "ping"].join(" ");
  const expectPong = `answer=$(${ping}) && [ "$answer" = PONG ] || { echo "$answer" >&2; exit 1; }`;

  const service = defineDataService(kind, {
    image,
    scheme,
    targetPort: 6379,
    dataFolder: "/data",
    onDataMount(server, isReadOnly) {
      if (!isReadOnly && persistenceOf(server).args.length === 0) withPersistence(server);
    },
    entrypoint: "/bin/sh",
    args(server) {
      const script = [start, ...(serverOptions?.(server) ?? [])].join(" ");
      return ["-c", script, `${program}-server`, ...persistenceOf(server).args];
    },
    environment: ({ password }) => ({ [variable]: password }),
    healthCheck: () => ({ command: ["/bin/sh", "-c", expectPong] }),
  });
  return { ...service, withPersistence };
}
