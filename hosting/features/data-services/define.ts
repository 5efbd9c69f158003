// For integrations: turns the declaration of a data service into its `add` function and its usual methods.

import { describeMount } from "../../../platform/container-engine/exclusive-data.js";
import type { Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { subscribeBeforeStart } from "../../core/events.js";
import type { ReferenceExpression } from "../../core/expression.js";
import type { ResourceWithConnectionString } from "../../core/resource.js";
import { withConnectionProperty } from "../connections/connection-strings.js";
import type { ContainerResource } from "../containers/container.js";
import { execsOf } from "../containers/engine.js";
import { dataMountsOf, dataVolumeName, withBindMount, withVolume } from "../containers/mounts.js";
import { withArgsCallback } from "../environment/arguments.js";
import { withEnvironment } from "../environment/variables.js";
import {
  withCommandHealthCheck,
  withHttpHealthCheck,
  withProtocolHealthCheck,
  type Exchange,
} from "../health/health.js";
import type { ParameterResource } from "../parameters/parameters.js";
import { setHostPort } from "./data-services.js";
import { PasswordServerResource, type ServerOptions } from "./servers.js";

type Server = ContainerResource & ResourceWithConnectionString;
type Value = string | ReferenceExpression;

/** How to run a server's image. A declaration also holds the options of the server's class, such as `image`. */
export interface DataServiceDeclaration<R> {
  /** Where the image keeps its data. A function is called once the apphost can no longer change the image. */
  dataFolder: string | ((server: R) => string);
  /** Called when a volume or a folder is mounted there, for a server that has to be told to use it. */
  onDataMount?(this: void, server: R, isReadOnly: boolean): void;
  /** Replaces the program that the image runs. */
  entrypoint?: string;
  /** Called when the server starts or is published, so it sees what the apphost has set since adding it. */
  args?(this: void, server: R): Value[];
  environment?(this: void, server: R): Record<string, Value | ParameterResource>;
  /** Connection properties beyond those of the server's class. */
  connectionProperties?(this: void, server: R): Record<string, Value>;
  /** A command to run in the container, a path to GET, or bytes to exchange with the server. */
  healthCheck(this: void, server: R): { command: string[] } | { path: string; endpointName?: string } | Exchange;
  /** For a server that stores the login of its first start: what the health check gets when the login is wrong. */
  refusedLogin?: RegExp;
}

// Each method's type has a name, so that an integration's declaration file refers to it and keeps its docs.

export interface WithDataVolume<R> {
  /**
   * Keeps the data from run to run, in a volume.
   * @param name By default, one that is this app's own.
   * @param isReadOnly Default: `false`.
   */
  <T extends R>(resource: T, name?: string, isReadOnly?: boolean): T;
}

export interface WithDataBindMount<R> {
  /**
   * Keeps the data from run to run, in a folder.
   * @param source Relative to the apphost's folder.
   * @param isReadOnly Default: `false`.
   */
  <T extends R>(resource: T, source: string, isReadOnly?: boolean): T;
}

export interface WithHostPort<R> {
  /** Fixes the port on this machine. Without a port, polyhost chooses a free one. */
  <T extends R>(resource: T, port: Int | null): T;
}

export interface WithPassword<R> {
  /** Replaces the password. A server that stores its login with its data keeps the password of its first start. */
  <T extends R>(resource: T, password: ParameterResource): T;
}

/** What an apphost chooses, of the options that the server's class takes. */
type Choices<Options> = Pick<Options, keyof Options & ("port" | "userName" | "password")>;

export interface DataService<R, Options> {
  add: (builder: DistributedApplicationBuilder, name: string, choices: Choices<Options>) => R;
  withDataVolume: WithDataVolume<R>;
  withDataBindMount: WithDataBindMount<R>;
  withHostPort: WithHostPort<R>;
  withPassword: R extends PasswordServerResource ? WithPassword<R> : undefined;
}

/** Defines a database, cache or broker. Export the methods that apphosts should have, with a tag. */
export function defineDataService<R extends Server, Options extends ServerOptions>(
  kind: new (builder: DistributedApplicationBuilder, name: string, options: Options) => R,
  declaration: NoInfer<Options & DataServiceDeclaration<R>>,
): DataService<R, Options> {
  const { dataFolder, onDataMount, endpointName = "tcp" } = declaration;

  function onceFolderIsKnown(server: R, use: (folder: string) => void): void {
    if (typeof dataFolder === "string") use(dataFolder);
    else subscribeBeforeStart(server.builder, async () => use(dataFolder(server)));
  }

  function mountData<T extends R>(server: T, isReadOnly: boolean, mount: (folder: string) => void): T {
    onceFolderIsKnown(server, mount);
    onDataMount?.(server, isReadOnly);
    return server;
  }

  return {
    add(builder, name, choices) {
      const server = builder.add(new kind(builder, name, { ...declaration, ...choices }));
      onceFolderIsKnown(server, (folder) => (server.dataFolder = folder));
      configure(server, declaration);
      return withDeclaredHealthCheck(server, endpointName, declaration);
    },
    withDataVolume: (server, name = dataVolumeName(server), isReadOnly = false) =>
      mountData(server, isReadOnly, (folder) => withVolume(server, folder, name, isReadOnly)),
    withDataBindMount: (server, source, isReadOnly = false) =>
      mountData(server, isReadOnly, (folder) => withBindMount(server, source, folder, isReadOnly)),
    withHostPort: (server, port) => setHostPort(server, endpointName, port),
    withPassword: withPassword as DataService<R, Options>["withPassword"],
  };
}

function withPassword<T extends PasswordServerResource>(server: T, passwordParameter: ParameterResource): T {
  return Object.assign(server, { passwordParameter });
}

function configure<R extends Server>(server: R, declaration: DataServiceDeclaration<R>): void {
  const { entrypoint, args, environment, connectionProperties } = declaration;
  server.entrypoint = entrypoint;
  if (args) withArgsCallback(server, async (context) => args(server).forEach((arg) => context.args.add(arg)));
  for (const [name, value] of Object.entries(environment?.(server) ?? {})) withEnvironment(server, name, value);
  for (const [name, value] of Object.entries(connectionProperties?.(server) ?? {})) {
    withConnectionProperty(server, name, value);
  }
}

function withDeclaredHealthCheck<R extends Server>(
  server: R,
  endpointName: string,
  { healthCheck, refusedLogin }: DataServiceDeclaration<R>,
): R {
  const check = healthCheck(server);
  const explain = (failure: string) => (refusedLogin?.test(failure) ? explainRefusedLogin(server) : undefined);
  if ("command" in check) return withCommandHealthCheck(server, check.command, explain);
  if ("path" in check) return withHttpHealthCheck(server, check.path, 200, check.endpointName ?? endpointName);
  return withProtocolHealthCheck(server, endpointName, check, explain);
}

function explainRefusedLogin(server: Server): string | undefined {
  const [data] = dataMountsOf(server);
  if (!data || !(server instanceof PasswordServerResource)) return undefined;
  const engine = execsOf(server).get(0)?.engineName ?? "docker";
  const removal = data.type === "volume" ? `run '${engine} volume rm ${data.source}'` : "empty that folder";
  return (
    `It refuses the login, since ${describeMount(data)} remembers the user and password of its first start. ` +
    `To keep the data, go back to those: 'polyhost secret set Parameters:${server.passwordParameter.name}'. ` +
    `To start afresh without it, stop the app and ${removal}.`
  );
}
