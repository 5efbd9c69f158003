// The control API's routes. `api.ts` says what each takes and gives.

import { connectionStringOf, endpointUrlOf } from "../../hosting/features/endpoints/addresses.js";
import { messageOf } from "../../protocol/errors.js";
import { describedApp, findReplicas, findResource, infoFor } from "../access.js";
import { answer, openInteractions } from "../answers.js";
import { changesOf } from "../changes.js";
import { runCommand } from "../commands.js";
import { flag, HttpError, oneOf, type Request, type Route } from "../http.js";
import { readLogs } from "../logs.js";
import type { AppMonitor } from "../monitor.js";
import { viewsOf, visibleResources } from "../resources.js";
import { telemetryRoutes } from "../telemetry/routes.js";
import { readTerminal, writeTerminal } from "../terminals.js";
import { waitFor } from "../waits.js";

type Handler = (monitor: AppMonitor, request: Request) => object | Promise<object>;

const ROUTES: [Route["method"], string, Handler][] = [
  ["GET", "/api/app", (monitor, { audience }) => infoFor(audience, monitor)],
  ["POST", "/api/stop", stop],
  ["GET", "/api/changes", changesOf],
  ["GET", "/api/resources", listResources],
  ["GET", "/api/resources/*", getResource],
  ["GET", "/api/resources/*/wait", wait],
  ["GET", "/api/resources/*/endpoint", getEndpoint],
  ["GET", "/api/resources/*/connection-string", getConnectionString],
  ["POST", "/api/resources/*/commands/*", postCommand],
  ["GET", "/api/resources/*/terminal", getTerminal],
  ["POST", "/api/resources/*/terminal", postTerminal],
  ["GET", "/api/logs", readLogs],
  ["GET", "/api/interactions", listInteractions],
  ["POST", "/api/interactions/*", postAnswer],
];

export function controlRoutes(monitor: AppMonitor): Route[] {
  const own = ROUTES.map(([method, path, handle]): Route => ({
    method,
    path,
    handle: (request) => handle(monitor, request),
  }));
  return [...own, ...telemetryRoutes(monitor)];
}

function refuseAgent({ audience }: Request): void {
  if (audience === "agent") throw new HttpError(403, "This is not for agents.");
}

function stop(monitor: AppMonitor): object {
  monitor.stop();
  return {};
}

async function listResources(monitor: AppMonitor, { audience, signal }: Request): Promise<object> {
  await describedApp(monitor, signal);
  const views = visibleResources(monitor, audience).map((resource) => viewsOf(monitor, resource, audience));
  return { resources: (await Promise.all(views)).flat() };
}

async function getResource(monitor: AppMonitor, request: Request): Promise<object> {
  const reveal = flag(request.query, "reveal");
  if (reveal) refuseAgent(request);
  const { resource, replicas } = await findReplicas(monitor, request.params[0] ?? "", request);
  const views = await viewsOf(monitor, resource, request.audience, reveal);
  return { resources: views.filter((_, replica) => replicas.includes(replica)) };
}

function wait(monitor: AppMonitor, request: Request): Promise<object> {
  const goal = oneOf("until", request.query.get("until"), ["healthy", "up", "down"]);
  return waitFor(monitor, request.params[0] ?? "", goal, request);
}

async function getEndpoint(monitor: AppMonitor, request: Request): Promise<object> {
  const resource = await findResource(monitor, request.params[0] ?? "", request);
  return { url: await endpointUrlOf(resource, request.query.get("name") ?? undefined).catch(refuse) };
}

async function getConnectionString(monitor: AppMonitor, request: Request): Promise<object> {
  refuseAgent(request);
  const resource = await findResource(monitor, request.params[0] ?? "", request);
  return { connectionString: await connectionStringOf(resource).catch(refuse) };
}

function refuse(error: unknown): never {
  throw new HttpError(400, messageOf(error));
}

async function postCommand(monitor: AppMonitor, request: Request): Promise<object> {
  const [name = "", command = ""] = request.params;
  const result = await runCommand(await findResource(monitor, name, request), command, request);
  // A command may change what the states of others depend on.
  monitor.notify({ kind: "resource" });
  return result;
}

function getTerminal(monitor: AppMonitor, request: Request): Promise<object> {
  refuseAgent(request);
  return readTerminal(monitor, request);
}

function postTerminal(monitor: AppMonitor, request: Request): Promise<object> {
  refuseAgent(request);
  return writeTerminal(monitor, request);
}

function listInteractions(monitor: AppMonitor, request: Request): object {
  refuseAgent(request);
  return { interactions: openInteractions(monitor) };
}

function postAnswer(monitor: AppMonitor, request: Request): Promise<object> {
  refuseAgent(request);
  return answer(monitor, Number(request.params[0]), request.body);
}
