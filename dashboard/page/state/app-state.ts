// Keeps the app's state in step with its stream of changes.

import type { AppInfo, Change, Interaction, ResourceView } from "../../api.js";
import { ApiError, apiUrl, sleep, stream } from "./client.js";
import { Store } from "./store.js";

const RETRY_MILLISECONDS = 1000;

export interface AppState {
  connection: "connecting" | "open" | "lost" | "loggedOut";
  app?: AppInfo;
  resources: ResourceView[];
  interactions: Interaction[];
}

export const appState = new Store<AppState>({ connection: "connecting", resources: [], interactions: [] });
export const isInView = new Store(!document.hidden);

function apply({ app, names, resources, interactions }: Change): void {
  const known = new Map([...appState.value.resources, ...resources].map((view) => [view.name, view]));
  appState.set({ connection: "open", app, interactions, resources: names.flatMap((name) => known.get(name) ?? []) });
}

/** It keeps trying even without a login: a later run may get this port, and be logged in to from another tab. */
async function follow(signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const isRefused = await readChanges(signal).catch(
      (error: unknown) => error instanceof ApiError && error.status === 401,
    );
    if (signal.aborted) return;
    appState.set({ ...appState.value, connection: isRefused ? "loggedOut" : "lost", interactions: [] });
    await sleep(RETRY_MILLISECONDS);
  }
}

async function readChanges(signal: AbortSignal): Promise<void> {
  const url = apiUrl(["changes"], { attend: "true" });
  for await (const changes of stream<Change>(url, signal)) changes.forEach(apply);
}

/**
 * A browser opens six connections to a server at most, so a few tabs' streams would leave none for requests. Of the
 * tabs that are out of view, only one follows the app: enough for the app to know that there is someone to ask.
 */
export async function followApp(): Promise<void> {
  let following: AbortController | undefined;
  let isChosen = false;
  const update = () => {
    isInView.set(!document.hidden);
    if (document.hidden && !isChosen) {
      following?.abort();
      following = undefined;
    } else if (!following) void follow((following = new AbortController()).signal);
  };
  document.addEventListener("visibilitychange", update);
  update();
  await navigator.locks.request("attendant", () => {
    isChosen = true;
    update();
    return new Promise(() => {});
  });
}
