import type { ResourceView } from "../../dashboard/api.js";
import type { ControlClient } from "../control/client.js";
import { connect, type AppChoice } from "../control/find.js";
import { columns, oneLine, print, printJson, table, type FormatOption } from "../control/print.js";
import { resourceJson } from "../control/shapes.js";

export interface DescribeOptions extends AppChoice, FormatOption {
  follow?: boolean;
  includeHidden?: boolean;
  includeDisabledCommands?: boolean;
}

export async function describe(name: string | undefined, options: DescribeOptions): Promise<number> {
  const client = connect(options);
  const isShown = (view: ResourceView) =>
    name === undefined
      ? options.includeHidden || !view.isHidden
      : [view.name, view.displayName].some((one) => one.toLowerCase() === name.toLowerCase());
  const views = (await client.resources(name)).filter(isShown);
  if (options.follow) await follow(client, isShown, options);
  else if (options.format === "json") {
    await printJson({ resources: views.map((view) => resourceJson(view, options.includeDisabledCommands)) });
  } else if (name === undefined) await print(overviewOf(views));
  else await print(views.flatMap((view) => ["", ...detailsOf(view, options)]).slice(1));
  return 0;
}

async function follow(client: ControlClient, isShown: (view: ResourceView) => boolean, options: DescribeOptions) {
  const printed = new Map<string, string>();
  const lineOf = (view: ResourceView) =>
    options.format === "json"
      ? JSON.stringify(resourceJson(view, options.includeDisabledCommands))
      : oneLine([`[${view.name}]`, ...rowOf(view).slice(2)].filter(Boolean).join(" "));
  for await (const { resources } of client.changes()) {
    const changed = resources.filter((view) => isShown(view) && printed.get(view.name) !== lineOf(view));
    for (const view of changed) printed.set(view.name, lineOf(view));
    if (!(await print(changed.map(lineOf)))) return;
  }
}

/** Below the table stands why each resource that is in trouble is so. */
function overviewOf(views: ResourceView[]): string[] {
  const causes = views.filter(({ detail, waitingFor }) => detail && waitingFor.length === 0);
  const notes = causes.map(({ name, detail }) => oneLine(`${name}: ${detail}`));
  return [
    ...table(["NAME", "TYPE", "STATE", "HEALTH", "URLS"], views.map(rowOf)),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
}

function stateOf({ state, exitCode, waitingFor }: ResourceView): string {
  if (waitingFor.length > 0) return `${state} for ${waitingFor.join(", ")}`;
  return exitCode ? `${state} (${exitCode})` : state;
}

function rowOf(view: ResourceView): string[] {
  const urls = view.urls.filter(({ isDetailsOnly }) => !isDetailsOnly).map(({ url }) => url);
  return [view.name, view.resourceType, stateOf(view), view.healthStatus ?? "", urls.join(" ")];
}

function detailsOf(view: ResourceView, { includeDisabledCommands }: DescribeOptions): string[] {
  const commands = view.commands.filter(({ isEnabled }) => isEnabled || includeDisabledCommands);
  const fields = {
    Name: [view.name],
    Type: [view.resourceType],
    State: [stateOf(view), view.detail],
    Health: [view.healthStatus],
    Started: [view.startTimestamp],
    Stopped: [view.stopTimestamp],
    Source: [view.source],
    Value: [view.value?.value],
    Arguments: view.args.map(({ value }) => value),
    URLs: view.urls.map(({ url, displayName }) => (displayName ? `${url} (${displayName})` : url)),
    Relationships: view.relationships.map(({ type, resourceName }) => `${type}: ${resourceName}`),
    Volumes: view.volumes.map(({ source, target }) => (source ? `${target} from ${source}` : target)),
    Environment: view.environment.map(({ name, value }) => `${name}=${value}`),
    Commands: commands.map(({ name, isEnabled }) => (isEnabled ? name : `${name} (disabled)`)),
  };
  const rows = Object.entries(fields).flatMap(([label, values]) =>
    values.flatMap((value) => value ?? []).map((value, index) => [index === 0 ? label : "", value]),
  );
  return columns(rows);
}
