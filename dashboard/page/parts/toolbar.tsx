// The controls above a view. What they choose is kept in the URL.

import type { JSX } from "preact";
import { appState } from "../state/app-state.js";
import { navigate, pathOf, setQuery, usePlace, withQuery } from "../state/location.js";
import { useStore } from "../state/store.js";
import { Icon } from "./basics.js";

export function Search({ label }: { label: string }): JSX.Element {
  return (
    <label class="search">
      <Icon name="Search" />
      <input
        type="search"
        aria-label={label}
        aria-keyshortcuts="/"
        placeholder={label}
        spellcheck={false}
        value={usePlace().query.search ?? ""}
        onInput={({ currentTarget }) => setQuery({ search: currentTarget.value })}
      />
      <kbd>/</kbd>
    </label>
  );
}

/** @param others Senders that are offered besides the app's resources. */
export function ResourcePicker({ others = [] }: { others?: string[] }): JSX.Element {
  const { parts, resource = "", query } = usePlace();
  const own = useStore(appState).resources.filter(
    ({ isHidden, resourceType }) => !isHidden && resourceType !== "Parameter",
  );
  const names = new Set([...own.map(({ displayName }) => displayName), ...others, resource].filter(Boolean));
  const choose = (name: string) => navigate(withQuery(pathOf(parts[0] ?? "", name), { ...query, id: undefined }));
  return (
    <select aria-label="Resource" value={resource} onChange={({ currentTarget }) => choose(currentTarget.value)}>
      <option value="">All resources</option>
      {[...names].map((name) => (
        <option value={name}>{name}</option>
      ))}
    </select>
  );
}

export function Choice({
  name,
  label,
  options,
}: {
  name: string;
  label: string;
  options: Record<string, string>;
}): JSX.Element {
  const value = usePlace().query[name] ?? "";
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ currentTarget }) => setQuery({ [name]: currentTarget.value })}
    >
      {Object.entries(options).map(([option, text]) => (
        <option value={option}>{text}</option>
      ))}
    </select>
  );
}

export function Switch({ name, label }: { name: string; label: string }): JSX.Element {
  const isOn = usePlace().query[name] === "true";
  return (
    <label class="switch">
      <input type="checkbox" checked={isOn} onChange={() => setQuery({ [name]: isOn ? undefined : "true" })} />
      {label}
    </label>
  );
}
