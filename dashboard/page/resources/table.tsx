import type { JSX } from "preact";
import type { ResourceView } from "../../api.js";
import { beginCommand } from "../dialogs/commands.js";
import { Empty, ExternalLink } from "../parts/basics.js";
import { pure } from "../parts/pure.js";
import { Search, Switch } from "../parts/toolbar.js";
import { appState } from "../state/app-state.js";
import { colorOf, shortTime } from "../state/format.js";
import { here, openOnClick, usePlace } from "../state/location.js";
import { useStore } from "../state/store.js";
import { Actions } from "./actions.js";
import { ResourceDetails } from "./details.js";
import { detailOf, isParameter, KindIcon, parentOf, State, stateText, toneOf, type Tone } from "./state.js";

const TONE_NAMES: Record<Tone, string> = {
  success: "running",
  info: "pending",
  warning: "unwell",
  error: "failed",
  idle: "stopped",
};

export function ResourcesView(): JSX.Element {
  const { resources, app } = useStore(appState);
  const { query } = usePlace();
  const listed = resources.filter(({ isHidden }) => !isHidden || query.hidden === "true");
  const found = listed.filter((resource) => matches(resource, query.search?.toLowerCase() ?? ""));
  // Parameters are declared first, and looked at least.
  const isLast = (resource: ResourceView) => isParameter(resource) && !parentOf(resource);
  const shown = [...found.filter((resource) => !isLast(resource)), ...found.filter(isLast)];
  const depths = depthsOf(shown);
  return (
    <>
      <div class="view">
        <div class="toolbar">
          <Search label="Filter resources" />
          {resources.some(({ isHidden }) => isHidden) && <Switch name="hidden" label="Show hidden" />}
          <Summary resources={listed} />
        </div>
        <MissingValues resources={resources} />
        <div class="content">
          <table class="rows resources">
            <thead>
              <tr>
                <th class="name">Name</th>
                <th class="status">State</th>
                <th class="optional source">Source</th>
                <th>URLs</th>
                <th class="optional started">Started</th>
                <th class="commands" aria-label="Actions" />
              </tr>
            </thead>
            <tbody>
              {shown.map((resource) => (
                <Row
                  key={resource.name}
                  resource={resource}
                  depth={depths.get(resource.displayName) ?? 0}
                  link={here({ resource: resource.name })}
                  isSelected={resource.name === query.resource}
                />
              ))}
            </tbody>
          </table>
          {shown.length === 0 && (
            <Empty
              icon="AppsList"
              title={app?.status === "starting" ? "The app is starting" : "No resources to show"}
            />
          )}
        </div>
      </div>
      <ResourceDetails />
    </>
  );
}

function matches(resource: ResourceView, search: string): boolean {
  const { name, resourceType, source = "" } = resource;
  return (
    !search || [name, resourceType, source, stateText(resource)].some((text) => text.toLowerCase().includes(search))
  );
}

/** Children follow their parent. */
function depthsOf(resources: ResourceView[]): Map<string | undefined, number> {
  const depths = new Map<string | undefined, number>();
  for (const resource of resources) depths.set(resource.displayName, (depths.get(parentOf(resource)) ?? -1) + 1);
  return depths;
}

function Summary({ resources }: { resources: ResourceView[] }): JSX.Element {
  const tones = resources.filter((resource) => !isParameter(resource)).map(toneOf);
  return (
    <span class="summary">
      {Object.entries(TONE_NAMES).map(([tone, name]) => {
        const count = tones.filter((one) => one === tone).length;
        return count > 0 && <span class={`state ${tone}`}>{`${count} ${name}`}</span>;
      })}
    </span>
  );
}

/** For a parameter that was needed before there was anyone to ask, or whose question was dismissed. */
function MissingValues({ resources }: { resources: ResourceView[] }): JSX.Element | null {
  const buttons = resources.flatMap((resource) => {
    const command = resource.state === "ValueMissing" && resource.commands.find(({ name }) => name === "set-parameter");
    return command ? [<button onClick={() => beginCommand(resource, command)}>Enter {resource.name}</button>] : [];
  });
  if (buttons.length === 0) return null;
  return (
    <p class="banner warning">
      {buttons.length === 1 ? "A parameter has no value." : "Some parameters have no value."} {buttons}
    </p>
  );
}

interface RowProps {
  resource: ResourceView;
  depth: number;
  link: string;
  isSelected: boolean;
}

const Row = pure(({ resource, depth, link, isSelected }: RowProps) => {
  const { name, displayName, resourceType, source, args, value, urls, startTimestamp } = resource;
  const origin = source === undefined ? value?.value : [source, ...args.map((arg) => arg.value)].join(" ");
  const detail = detailOf(resource);
  return (
    <tr class={isSelected ? "selected" : undefined} onClick={openOnClick(link)}>
      <td>
        <div
          class="resource-name"
          style={{ "--depth": depth, "--color": source ? colorOf(displayName) : "var(--muted)" }}
        >
          <span class="kind">
            <KindIcon resource={resource} />
          </span>
          <div>
            <a href={link} aria-current={isSelected} data-row-link>
              {name}
            </a>
            <small>{resourceType}</small>
          </div>
        </div>
      </td>
      <td>
        <State resource={resource} />
        {detail && <small title={detail}>{detail}</small>}
      </td>
      <td class="optional mono muted" title={origin}>
        {origin}
      </td>
      <td class="urls">
        {urls
          .filter(({ isDetailsOnly }) => !isDetailsOnly)
          .map(({ url, displayName: text }) => (
            <ExternalLink url={url}>{text ?? url}</ExternalLink>
          ))}
      </td>
      <td class="optional muted">{startTimestamp && !isParameter(resource) && shortTime(startTimestamp)}</td>
      <td class="commands">
        <Actions resource={resource} />
      </td>
    </tr>
  );
});
