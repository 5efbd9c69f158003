// An MCP server on stdio. It holds no app of its own: each call goes to the control API of one that is running.

import { McpServer } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { connect, findApp, type AppChoice } from "../control/find.js";
import { BUILD } from "../process/installation.js";
import { interruption } from "../process/interrupts.js";
import { addTelemetryTools } from "./telemetry.js";
import { addAppTools, addResourceTools, type ToolContext } from "./tools.js";

/** Each adds some tools. */
const TOOL_SETS = [addAppTools, addResourceTools, addTelemetryTools];

export async function serveMcp(given: AppChoice): Promise<number> {
  let choice = given;
  const context: ToolContext = {
    // Found anew each time, since the app may be started or replaced while the agent works.
    app: () => connect(choice, "agent"),
    select(next) {
      findApp(next);
      choice = next;
    },
  };
  const served = serveStdio(() => {
    const server = new McpServer({ name: "polyhost", version: BUILD.version });
    for (const addTools of TOOL_SETS) addTools(server, context);
    return server;
  });
  const inputClosed = new Promise((resolve) => process.stdin.on("end", resolve).on("close", resolve));
  await Promise.race([inputClosed, interruption()]);
  await served.close();
  return 0;
}
