// Prints a running app: each resource's state, URLs and log, under its name.

import { HealthStatus, isFinal, type AppEvent, type Outline, type Status } from "../../hosting/core/status.js";
import { paint, type Style } from "../process/terminal.js";

const NAME_STYLES: Style[] = ["cyan", "magenta", "blue", "yellow", "green"];
const STATE_STYLES = { success: "green", info: "blue", warning: "yellow", error: "red" } as const;

/** Past this much unwritten output, log lines are left out. States never are. */
const MAX_BACKLOG_BYTES = 8 * 1024 * 1024;

export interface Output {
  write(text: string): void;
  writableLength?: number;
}

export function appReporter(output: Output = process.stdout): (event: AppEvent) => void {
  const names = new Map<string, string>();
  let width = 0;
  const color = (style: Style, text: string) => paint(style, text, process.stdout);
  const print = (resource: string, mark: string, lines: string[]) => {
    const prefix = `${names.get(resource) ?? resource.padEnd(width)} ${color("dim", mark)} `;
    if (lines.length > 0) output.write(`${prefix}${lines.join(`\n${prefix}`)}\n`);
  };

  const cut = new Map<string, number>();
  const markCut = (resource: string) => {
    const count = cut.get(resource);
    if (count)
      print(resource, "*", [color("yellow", `${count} lines were cut, since the output was not read in time.`)]);
    cut.delete(resource);
  };

  return (event) => {
    if (event.kind === "log" && (output.writableLength ?? 0) > MAX_BACKLOG_BYTES) {
      cut.set(event.resource, (cut.get(event.resource) ?? 0) + event.lines.length);
      return;
    }
    if (event.kind !== "starting") markCut(event.resource);
    switch (event.kind) {
      case "starting": {
        const labels = labelsOf(event.resources);
        width = Math.max(0, ...[...labels.values()].map((label) => label.length));
        for (const [index, [name, label]] of [...labels].entries()) {
          names.set(name, color(NAME_STYLES[index % NAME_STYLES.length] ?? "cyan", label.padEnd(width)));
        }
        for (const { name, relationships } of event.resources) {
          print(
            name,
            "*",
            relationships.map(({ type, resource }) => color("dim", `${type}: ${resource}`)),
          );
        }
        break;
      }
      case "log":
        print(event.resource, "|", event.lines);
        break;
      case "status":
        if (!event.isHidden) print(event.resource, "*", [color(styleOf(event.status), describe(event.status))]);
        break;
      case "url":
        if (!event.isHidden) print(event.resource, "*", [`${color("bold", event.url)}${labelOf(event)}`]);
        break;
      case "holdingUp":
        print(event.resource, "*", [color("yellow", "Still stopping. Press Ctrl-C again to kill it.")]);
        break;
    }
  };
}

/** A child is shown as `parent/child`. Parents come first. */
function labelsOf(resources: Outline[]): Map<string, string> {
  const labels = new Map<string, string>();
  for (const { name, parent } of resources) {
    labels.set(name, parent === undefined ? name : `${labels.get(parent) ?? parent}/${name}`);
  }
  return labels;
}

function describe({ state, health, exitCode, detail }: Status): string {
  if (state === "Waiting") return `Waiting ${detail ?? ""}`;
  if (health === HealthStatus.Unhealthy && detail === undefined) return "Running, not healthy yet";
  const summary = [state, health?.toLowerCase(), exitCode === undefined ? undefined : `exit code ${exitCode}`];
  return summary.filter(Boolean).join(", ") + (detail === undefined ? "" : `: ${detail}`);
}

function styleOf(status: Status): Style {
  const { state, style, health, detail } = status;
  if (style) return STATE_STYLES[style];
  if (isFinal(status) && state !== "Finished") return "red";
  if (health === HealthStatus.Healthy) return "green";
  return health !== undefined && detail !== undefined ? "yellow" : "dim";
}

function labelOf({ label, isExternal }: AppEvent & { kind: "url" }): string {
  const labels = [label, isExternal ? "external" : undefined].filter(Boolean);
  return labels.length === 0 ? "" : ` (${labels.join(", ")})`;
}
