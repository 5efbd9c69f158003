// The URL says what the page shows, so that every view can be linked to.

import { Store, useStore } from "./store.js";

export type Query = Record<string, string | undefined>;

const current = new Store(new URL(location.href));

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given).toString()}`;
}

/** The path of a view, or of that view for one resource. */
export function pathOf(view: string, resource?: string): string {
  return resource ? `/${view}/resource/${encodeURIComponent(resource)}` : `/${view}`;
}

export function tracePath(traceId: string, spanId?: string): string {
  return withQuery(`/traces/detail/${traceId}`, { spanId });
}

export function navigate(url: string, how: "pushState" | "replaceState" = "pushState"): void {
  history[how](null, "", url);
  current.set(new URL(location.href));
}

/** The present URL with some parameters changed. */
export function here(changes: Query): string {
  return withQuery(location.pathname, { ...Object.fromEntries(new URLSearchParams(location.search)), ...changes });
}

export function setQuery(changes: Query): void {
  navigate(here(changes), "replaceState");
}

export interface Place {
  parts: string[];
  /** The one that the path names. */
  resource: string | undefined;
  query: Query;
}

export function usePlace(): Place {
  const { pathname, searchParams } = useStore(current);
  const parts = pathname.split("/").filter(Boolean).map(decoded);
  return { parts, resource: parts[1] === "resource" ? parts[2] : undefined, query: Object.fromEntries(searchParams) };
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Has plain links to the page's own views followed without a reload. */
export function handleLinks(): void {
  addEventListener("popstate", () => current.set(new URL(location.href)));
  addEventListener("click", (event) => {
    const link = (event.target as Element).closest("a");
    const href = link?.getAttribute("href");
    if (!href?.startsWith("/") || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(href);
  });
}

/** For a row that has a link in it for the keyboard: a click anywhere else on it follows that too. */
export function openOnClick(url: string): (event: MouseEvent) => void {
  return ({ target }) => {
    if (!(target as Element).closest("a, button") && getSelection()?.isCollapsed !== false) navigate(url);
  };
}
