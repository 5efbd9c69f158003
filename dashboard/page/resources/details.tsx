import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ResourceView } from "../../api.js";
import { toastError } from "../dialogs/toasts.js";
import { ExternalLink, IconButton } from "../parts/basics.js";
import { Facts, Panel } from "../parts/panel.js";
import { appState } from "../state/app-state.js";
import { apiUrl, get } from "../state/client.js";
import { shortTime } from "../state/format.js";
import { here, setQuery, usePlace } from "../state/location.js";
import { useStore } from "../state/store.js";
import { CommandButtons, ViewLinks } from "./actions.js";
import { detailOf, State } from "./state.js";

const RELATIONS = new Map([
  ["Parent", ["Part of", "Has"]],
  ["Reference", ["Refers to", "Referred to by"]],
  ["WaitFor", ["Waits for", "Waited for by"]],
]);

/** Of the resource that the URL selects, if it does. */
export function ResourceDetails(): JSX.Element | null {
  const { resources } = useStore(appState);
  const wanted = usePlace().query.resource;
  const resource = resources.find(({ name, displayName }) => name === wanted || displayName === wanted);
  if (!resource) return null;
  const { urls, volumes } = resource;
  return (
    <Panel key={resource.name} title={resource.name} onClose={() => setQuery({ resource: undefined })}>
      <div class="button-row">
        <CommandButtons resource={resource} />
      </div>
      <div class="link-row">
        <ViewLinks resource={resource} />
      </div>
      <Facts facts={statusFacts(resource)} />
      <Facts
        title="URLs"
        facts={urls.map(({ url, name, displayName }) => [displayName ?? name ?? "", <ExternalLink url={url} />])}
      />
      <Facts title="Relationships" facts={relationshipFacts(resource, resources)} />
      <Facts
        title="Volumes"
        isCode
        facts={volumes.map(({ target, source, isReadOnly }) => [
          target,
          (source ?? "anonymous") + (isReadOnly ? " (read-only)" : ""),
        ])}
      />
      <Inputs resource={resource} />
    </Panel>
  );
}

function statusFacts(resource: ResourceView): [string, ComponentChildren][] {
  const { resourceType, source, healthStatus, exitCode, startTimestamp, stopTimestamp } = resource;
  return [
    ["State", [<State resource={resource} />, <div class="muted">{detailOf(resource)}</div>]],
    ["Health", healthStatus],
    ["Exit code", exitCode],
    ["Kind", resourceType],
    ["Source", source],
    ["Started", startTimestamp && shortTime(startTimestamp)],
    ["Stopped", stopTimestamp && shortTime(stopTimestamp)],
  ];
}

function relationshipFacts(resource: ResourceView, all: ResourceView[]): [string, ComponentChildren][] {
  const groups = new Map<string, Set<string>>();
  const add = (label: string, name: string) => groups.set(label, (groups.get(label) ?? new Set<string>()).add(name));
  for (const { type, resourceName } of resource.relationships) add(RELATIONS.get(type)?.[0] ?? type, resourceName);
  for (const { displayName, relationships } of all) {
    for (const { type, resourceName } of relationships) {
      if (resourceName === resource.displayName) add(RELATIONS.get(type)?.[1] ?? `${type} of`, displayName);
    }
  }
  const link = (name: string, index: number) => [index > 0 && ", ", <a href={here({ resource: name })}>{name}</a>];
  return [...groups].map(([label, names]) => [label, [...names].map(link)]);
}

/** A secret does not reach the page until it is asked for. */
function Inputs({ resource }: { resource: ResourceView }): JSX.Element {
  const [isRevealed, setRevealed] = useState(false);
  const [revealed, setView] = useState<ResourceView>();
  useEffect(() => {
    if (!isRevealed) return setView(undefined);
    const url = apiUrl(["resources", resource.name], { reveal: "true" });
    get<{ resources: ResourceView[] }>(url).then(({ resources }) => setView(resources[0]), toastError);
  }, [isRevealed, resource]);

  const { value, args, environment } = (isRevealed && revealed) || resource;
  const toggle = (values: ({ isSecret: boolean } | undefined)[]) =>
    values.some((one) => one?.isSecret) && (
      <IconButton
        icon={isRevealed ? "EyeOff" : "Eye"}
        label={isRevealed ? "Hide secrets" : "Show secrets"}
        onClick={() => setRevealed(!isRevealed)}
      />
    );
  const variables = environment.toSorted((a, b) => a.name.localeCompare(b.name));
  return (
    <>
      <Facts title="Value" isCode facts={[["", value?.value]]} action={toggle([value])} />
      <Facts title="Arguments" isCode facts={args.map((arg) => ["", arg.value])} action={toggle(args)} />
      <Facts
        title="Environment"
        isCode
        facts={variables.map((one) => [one.name, one.value])}
        action={toggle(environment)}
      />
    </>
  );
}
