// An app in the test's own process, with its dashboard's two ports open once it runs.

import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { DashboardServer } from "../../dashboard/web/dashboard.js";
import { addExecutable, withOtlpExporter, type OtlpProtocol } from "../../hosting/index.js";
import { servedApp } from "./served.js";

export const NODE_SENDER = fileURLToPath(new URL("telemetry/send.mjs", import.meta.url));

export async function dashboardApp(args: string[] = []) {
  let server!: DashboardServer;
  const served = await servedApp(args, (monitor) => {
    server = new DashboardServer(monitor);
    return { openDashboard: (one) => server.openFor(one) };
  });
  const { app, builder, monitor } = served;
  onTestFinished(() => server.close());
  return {
    ...served,
    server,
    /** Adds a resource that sends one of everything through OpenTelemetry's own exporters, and ends. */
    sender: (name: string, protocol?: OtlpProtocol) =>
      withOtlpExporter(addExecutable(builder, name, process.execPath, ".", [NODE_SENDER]), protocol),
    start: async () => {
      void app.run().catch(() => {});
      await app.until(() => monitor.builder);
      return builder.live.dashboard!;
    },
    finished: (...names: string[]) =>
      app.until(() =>
        names.every((name) => {
          const { exitCode } = app.statuses(name).at(-1) ?? {};
          if (exitCode) throw new Error(`${name} failed:\n${app.log(name).join("\n")}`);
          return exitCode === 0;
        }),
      ),
  };
}
