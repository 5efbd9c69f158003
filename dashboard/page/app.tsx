import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { ConsoleView } from "./console/view.js";
import { CommandDialogs } from "./dialogs/commands.js";
import { Interactions } from "./dialogs/interactions.js";
import { Toasts } from "./dialogs/toasts.js";
import { Login } from "./login.js";
import { Empty, Icon, IconButton } from "./parts/basics.js";
import { GraphView } from "./resources/graph.js";
import { ResourcesView } from "./resources/table.js";
import { appState } from "./state/app-state.js";
import { colorOf } from "./state/format.js";
import { pathOf, usePlace, type Place } from "./state/location.js";
import { useStore } from "./state/store.js";
import { VIEWS } from "./state/views.js";
import { LogsView } from "./telemetry/logs.js";
import { MetricsView } from "./telemetry/metrics.js";
import { TracesView } from "./telemetry/traces.js";
import { WaterfallView } from "./telemetry/waterfall.js";

export function App(): JSX.Element {
  const { connection, app, resources, interactions } = useStore(appState);
  const place = usePlace();
  const [view = ""] = place.parts;
  const title = [VIEWS.find(({ id }) => id === view)?.title, app?.name ?? "polyhost"].filter(Boolean).join(" · ");
  const isAsking = interactions.length > 0;
  useEffect(() => void (document.title = (isAsking ? "● " : "") + title), [title, isAsking]);
  // In the app's order, so that colours do not depend on which view was opened first.
  for (const { displayName, source } of resources) if (source) colorOf(displayName);

  if (connection === "loggedOut" || view === "login") return <Login />;
  const status = connection === "lost" ? "disconnected" : (app?.status ?? "starting");
  return (
    <>
      <header class="top">
        <a class="brand" href="/">
          <img src="/assets/logo.svg" alt="" />
          <span>{app?.name}</span>
        </a>
        <nav aria-label="Views">
          {VIEWS.map(({ id, title, icon, key, takesResource }) => (
            <a
              href={pathOf(id, takesResource ? place.resource : undefined)}
              aria-current={id === view ? "page" : undefined}
              aria-keyshortcuts={key}
              title={`${title} (${key})`}
            >
              <Icon name={icon} />
              <span>{title}</span>
            </a>
          ))}
        </nav>
        <span class={`app-status ${status}`}>{status}</span>
        <ThemeButton />
      </header>
      {connection === "lost" && (
        <p class="banner error" role="alert">
          The app has stopped, or cannot be reached. This is the last that was seen of it.
        </p>
      )}
      <main>{app && viewAt(place)}</main>
      <Interactions />
      <CommandDialogs />
      <Toasts />
    </>
  );
}

function viewAt({ parts: [view = "", kind, id], resource }: Place): JSX.Element {
  switch (view) {
    case "":
      return <ResourcesView />;
    case "graph":
      return <GraphView />;
    case "consolelogs":
      return <ConsoleView key={resource} />;
    case "structuredlogs":
      return <LogsView />;
    case "traces":
      return kind === "detail" && id ? <WaterfallView key={id} traceId={id} /> : <TracesView />;
    case "metrics":
      return <MetricsView />;
    default:
      return <Empty icon="Question" title="There is no such page" />;
  }
}

/** The system's theme holds until the other is chosen. */
function ThemeButton(): JSX.Element {
  const [theme, setTheme] = useState(localStorage.getItem("theme"));
  useLayoutEffect(() => void (document.documentElement.style.colorScheme = theme ?? ""), [theme]);
  const toggle = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const next = (theme ?? system) === "dark" ? "light" : "dark";
    if (next === system) localStorage.removeItem("theme");
    else localStorage.setItem("theme", next);
    setTheme(localStorage.getItem("theme"));
  };
  return <IconButton icon="DarkTheme" label="Switch between light and dark" onClick={toggle} />;
}
