import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { ResourceView } from "../../api.js";
import { IconButton } from "../parts/basics.js";
import { useSize } from "../parts/size.js";
import { Switch } from "../parts/toolbar.js";
import { appState } from "../state/app-state.js";
import { colorOf } from "../state/format.js";
import { here, usePlace } from "../state/location.js";
import { useStore } from "../state/store.js";
import { ResourceDetails } from "./details.js";
import { edgesOf, layOut, NODE, type Layout } from "./layout.js";
import { KindIcon, State, toneOf } from "./state.js";

const ZOOM_STEP = 1.25;
/** Names could not be read if it started any smaller. */
const LEAST_FIT = 0.6;

export function GraphView(): JSX.Element {
  const { resources: all } = useStore(appState);
  const { query } = usePlace();
  const resources = oneForEach(all.filter(({ isHidden }) => !isHidden || query.hidden === "true"));
  const [names, edges] = [resources.map(({ displayName }) => displayName), edgesOf(resources)];
  const layout = useMemo(() => layOut(names, edges), [JSON.stringify([names, edges])]);

  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [chosenZoom, setZoom] = useState<number>();
  const zoom = chosenZoom ?? Math.max(LEAST_FIT, Math.min(1, (width - 1) / layout.width, (height - 1) / layout.height));
  return (
    <>
      <div class="view">
        <div class="toolbar">
          <IconButton icon="ZoomOut" label="Zoom out" shortcut="-" onClick={() => setZoom(zoom / ZOOM_STEP)} />
          <IconButton icon="ZoomIn" label="Zoom in" shortcut="+" onClick={() => setZoom(zoom * ZOOM_STEP)} />
          <IconButton icon="ZoomFit" label="Fit" onClick={() => setZoom(undefined)} />
          {all.some(({ isHidden }) => isHidden) && <Switch name="hidden" label="Show hidden" />}
          <span class="summary legend">
            <span class="uses">refers to</span>
            <span class="waits">only waits for</span>
            <span class="part">is part of</span>
          </span>
        </div>
        <div class="content graph-frame" ref={frame}>
          <div class="graph" style={{ width: `${layout.width}px`, height: `${layout.height}px`, zoom }}>
            <Edges layout={layout} selected={query.resource} />
            {resources.map((resource) => (
              <Node
                key={resource.displayName}
                resource={resource}
                layout={layout}
                isSelected={resource.displayName === query.resource}
              />
            ))}
          </div>
        </div>
      </div>
      <ResourceDetails />
    </>
  );
}

/** Of a resource's replicas, one that is not well speaks for all. */
function oneForEach(views: ResourceView[]): ResourceView[] {
  const chosen = new Map<string, ResourceView>();
  for (const view of views)
    if (!chosen.has(view.displayName) || toneOf(view) !== "success") chosen.set(view.displayName, view);
  return [...chosen.values()];
}

function Edges({ layout, selected }: { layout: Layout; selected: string | undefined }): JSX.Element {
  const styleOf = (types: string[]) =>
    types.includes("Parent") ? "part" : types.every((type) => type === "WaitFor") ? "waits" : "uses";
  return (
    <svg width={layout.width} height={layout.height} aria-hidden="true">
      <marker
        id="arrow"
        viewBox="0 0 8 8"
        refX="8"
        refY="4"
        markerWidth="8"
        markerHeight="8"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0 0 8 4 0 8z" />
      </marker>
      {layout.edges.map(({ from, to, types, path }) => (
        <path class={`edge ${styleOf(types)} ${from === selected || to === selected ? "selected" : ""}`} d={path}>
          <title>{`${from} → ${to}: ${types.join(", ")}`}</title>
        </path>
      ))}
    </svg>
  );
}

function Node({
  resource,
  layout,
  isSelected,
}: {
  resource: ResourceView;
  layout: Layout;
  isSelected: boolean;
}): JSX.Element {
  const { displayName: name, source } = resource;
  const { x = 0, y = 0 } = layout.places.get(name) ?? {};
  const box = {
    left: `${x - NODE.width / 2}px`,
    top: `${y - NODE.height / 2}px`,
    width: `${NODE.width}px`,
    height: `${NODE.height}px`,
  };
  return (
    <a
      class="node resource-name"
      href={here({ resource: name })}
      title={name}
      aria-current={isSelected}
      data-row-link
      style={{ ...box, "--color": source ? colorOf(name) : "var(--muted)" }}
    >
      <span class="kind">
        <KindIcon resource={resource} />
      </span>
      <div>
        <b>{name}</b>
        <State resource={resource} />
      </div>
    </a>
  );
}
