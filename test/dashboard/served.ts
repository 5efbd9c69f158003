// An app in the test's own process, with its control API on a real socket.

import { onTestFinished } from "vitest";
import { ControlClient } from "../../cli/control/client.js";
import { serveControl } from "../../cli/control/socket.js";
import type { Audience, LogChunk, LogQuery } from "../../dashboard/api.js";
import { AppMonitor } from "../../dashboard/monitor.js";
import type { Host } from "../../hosting/core/host.js";
import { TestApp } from "../hosting/app.js";

export const STAY = "setInterval(() => {}, 1000)";

export async function servedApp(args: string[] = [], own?: (monitor: AppMonitor) => Partial<Host>) {
  const facts = { name: "app", appHostPath: "apphost.mts", cliPid: process.pid, version: "0" };
  const monitor = new AppMonitor(facts, () => app.stop());
  const host = { interactor: monitor.interactions.beside(undefined), isAttended: true, ...own?.(monitor) };
  const app: TestApp = new TestApp(args, undefined, host);
  app.builder.live.listen((event) => monitor.observe(event, app.builder));
  const socket = await serveControl(monitor);
  onTestFinished(() => socket.close());
  const as = (audience: Audience) => new ControlClient(socket.path, audience);
  return { app, builder: app.builder, monitor, socket, client: as("program"), as };
}

export async function chunksOf(client: ControlClient, query: LogQuery): Promise<LogChunk[]> {
  const chunks: LogChunk[] = [];
  for await (const chunk of client.logs(query)) chunks.push(chunk);
  return chunks;
}

export async function linesOf(client: ControlClient, query: LogQuery): Promise<string[]> {
  return (await chunksOf(client, query)).flatMap(({ lines }) => lines);
}
