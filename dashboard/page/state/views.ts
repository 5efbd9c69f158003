/** `takesResource` says whether it can show one resource's part alone. */
export const VIEWS = [
  { id: "", title: "Resources", icon: "AppsList", key: "r", takesResource: false },
  { id: "graph", title: "Graph", icon: "Flowchart", key: "g", takesResource: false },
  { id: "consolelogs", title: "Console", icon: "WindowConsole", key: "c", takesResource: true },
  { id: "structuredlogs", title: "Structured logs", icon: "TextBulletListSquare", key: "s", takesResource: true },
  { id: "traces", title: "Traces", icon: "GanttChart", key: "t", takesResource: true },
  { id: "metrics", title: "Metrics", icon: "DataLine", key: "m", takesResource: true },
] as const;
