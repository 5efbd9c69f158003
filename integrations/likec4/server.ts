// LikeC4's own server, in a container or as a process.

import {
  addContainer,
  addExecutable,
  expression,
  getEndpoint,
  UrlDisplayLocation,
  waitForCompletion,
  withArgs,
  withBindMount,
  withEnvironment,
  withHidden,
  withHiddenOnCompletion,
  withHttpEndpoint,
  withHttpHealthCheck,
  withParentRelationship,
  withUrl,
  withUrlForEndpoint,
  type ContainerResource,
  type DistributedApplicationBuilder,
  type ExecutableResource,
  type Resource,
} from "polyhost/hosting";
import { isProcess } from "./elements.js";
import type { AspireC4Options } from "./options.js";

const NAME = "likec4";
const IMAGE = "ghcr.io/likec4/likec4";
const CONTAINER_FOLDER = "/data";
const CONTAINER_PORT = 5173;
/** The page dials the port that the server listens on, so it has to be the same inside a container and out. */
const UPDATES_PORT = 24_678;

type Tool = ContainerResource | ExecutableResource;

export interface ServerSettings extends AspireC4Options {
  folder: string;
  /** If unset, LikeC4 runs in a container. */
  localCommand?: string[];
}

/** Adds the diagram's server, and returns the resources added. */
export function addServer(builder: DistributedApplicationBuilder, settings: ServerSettings): Resource[] {
  const apps = builder.resources.filter(isProcess);
  const server = addTool(builder, NAME, "start", settings);
  (settings.localCommand ? listenAsProcess : listenInContainer)(server, settings);
  if (settings.disableHMR) withArgs(server, ["--no-react-hmr"]);
  else addUpdatesEndpoint(server, settings.localCommand ? undefined : UPDATES_PORT);
  withHttpHealthCheck(withArgs(server, ["--allowed-host", "localhost"]), { path: "/", endpointName: "http" });

  const displayText = settings.dashboardLinkDisplayName ?? "Architecture Diagram";
  withUrlForEndpoint(server, "http", async (url) => void (url.displayText = displayText));
  if (settings.hideFromDashboard) {
    withHidden(server);
    for (const app of apps) withUrl(app, expression`${getEndpoint(server, "http")}`, displayText);
  }
  if (!settings.validateBeforeStart) return [server];
  const validation = addTool(builder, `${NAME}-validate`, "validate", settings);
  waitForCompletion(server, withHiddenOnCompletion(withParentRelationship(validation, server)));
  return [server, validation];
}

function addTool(builder: DistributedApplicationBuilder, name: string, verb: string, settings: ServerSettings): Tool {
  const { folder, localCommand: [command, ...args] = [], containerImageTag: tag } = settings;
  if (command) return addExecutable(builder, name, command, ".", [...args, verb, folder, "--no-use-dot"]);
  const container = addContainer(builder, name, { image: IMAGE, tag });
  return withArgs(withBindMount(container, folder, CONTAINER_FOLDER), [verb, CONTAINER_FOLDER]);
}

function listenAsProcess(server: Tool, { port }: ServerSettings): void {
  withArgs(withHttpEndpoint(server, { port, name: "http", env: "PORT" }), ["--listen", "127.0.0.1"]);
  // LikeC4 would open a tab at each start, at a port that is not the endpoint's.
  withEnvironment(server, "BROWSER", "none");
}

function listenInContainer(server: Tool, { port }: ServerSettings): void {
  withArgs(withHttpEndpoint(server, { port, targetPort: CONTAINER_PORT, name: "http", env: "PORT" }), [
    "--listen",
    "0.0.0.0",
  ]);
}

function addUpdatesEndpoint(server: Tool, port: number | undefined): void {
  withHttpEndpoint(server, { port, targetPort: port, name: "updates", env: "HMR_PORT", isProxied: false });
  withUrlForEndpoint(server, "updates", async (url) => void (url.displayLocation = UrlDisplayLocation.DetailsOnly));
}
