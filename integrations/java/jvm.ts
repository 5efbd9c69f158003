// The JVM's options. They go in a variable, which also reaches a JVM that a build tool or an image starts.

import { resolve } from "node:path";
import { ArgumentError } from "polyhost/ats";
import { ReferenceExpressionBuilder, requirePath, subscribeBeforeStart } from "polyhost/hosting";
import { requireTool, TOOLS } from "./build-tools.js";
import { JavaAppResource, type JvmResource } from "./resources.js";

const VARIABLE = "JAVA_TOOL_OPTIONS";

/** Appends the resource's options to whatever the variable would hold without them. */
export function passJvmOptions(resource: JvmResource): void {
  const isProcess = resource instanceof JavaAppResource && resource.builder.executionContext.isRunMode;
  const inherited = isProcess ? process.env[VARIABLE] : undefined;
  // This step is added at start, so that it comes after the apphost's own variables.
  subscribeBeforeStart(resource.builder, async () => {
    resource.environmentSteps.push((variables) => {
      const options = [...resource.jvmArgs, ...(isProcess ? agentOptions(resource) : [])];
      if (options.length === 0) return;
      const value = new ReferenceExpressionBuilder();
      const earlier = variables.get(VARIABLE) ?? inherited;
      if (earlier) value.appendValueProvider(earlier);
      value.appendLiteral((earlier ? " " : "") + options.map(quote).join(" "));
      variables.set(VARIABLE, { term: value.build().term });
    });
  });
}

/** The JVM splits the variable at white space outside quotes. It has no escapes, but joins quoted parts. */
function quote(option: string): string {
  return /[\s"']/.test(option) ? `"${option.replaceAll('"', `"'"'"`)}"` : option;
}

function agentOptions(resource: JavaAppResource): string[] {
  if (!resource.agent) return [];
  const path = agentPathOf(resource);
  requirePath(resource, "OpenTelemetry agent", path);
  return [`-javaagent:${path}`];
}

export function agentPathOf(app: JavaAppResource): string {
  const path = app.agent?.path ?? `${TOOLS[requireTool(app)].output}/agent/opentelemetry-javaagent.jar`;
  return resolve(app.workingDirectory, path);
}

/**
 * Appends options of the JVM to `JAVA_TOOL_OPTIONS`. A build tool that runs the app takes them too.
 * @param args Such as `-Xmx512m`. Each is one option, whatever spaces or quotes it holds.
 * @ats @atsTarget builder
 */
export function withJvmArgs<T extends JvmResource>(resource: T, args: string[]): T {
  resource.builder.checkEditable();
  resource.jvmArgs.push(...args);
  return resource;
}

/**
 * Runs the app with OpenTelemetry's Java agent. If the file is not there yet, the app is built first.
 * @param agentPath Relative to the app's folder.
 * @ats @atsTarget builder
 */
export function withOtelAgent<T extends JavaAppResource>(resource: T, agentPath: string): T {
  if (agentPath.trim() === "") throw new ArgumentError("agentPath", "The agent's path may not be empty.");
  resource.builder.checkEditable();
  resource.agent = { path: agentPath };
  return resource;
}

/**
 * Like `withOtelAgent`, for a build that copies it to `agent/opentelemetry-javaagent.jar` in `target` or `build`.
 * @ats @atsTarget builder
 */
export function withOtelAgentDefaultPath<T extends JavaAppResource>(resource: T): T {
  resource.builder.checkEditable();
  resource.agent = {};
  return resource;
}
