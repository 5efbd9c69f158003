// What the lists of logs and of traces share.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Empty, IconButton } from "../parts/basics.js";
import { apiUrl, usePolled } from "../state/client.js";
import { usePlace } from "../state/location.js";

const PAGE_SIZE = 200;

interface List<T> {
  data: T | undefined;
  pauseButton: JSX.Element;
  /** What follows the rows: a way to more, or why there are none. */
  footer(this: void, count: number, icon: string): JSX.Element | undefined;
}

/** The newest that pass the URL's filters. */
export function useList<T extends { hasMore: boolean }>(kind: "logs" | "traces"): List<T> {
  const { resource, query } = usePlace();
  const [limit, setLimit] = useState(PAGE_SIZE);
  const [isPaused, setPaused] = useState(false);
  const filters = { resource, search: query.search, severity: query.severity, traceId: query.traceId };
  const { data, error } = usePolled<T>(apiUrl(["telemetry", kind], { ...filters, limit: String(limit) }), isPaused);
  const noun = kind === "logs" ? "structured logs" : kind;
  return {
    data,
    pauseButton: (
      <IconButton icon="Pause" label="Pause" shortcut="p" isPressed={isPaused} onClick={() => setPaused(!isPaused)} />
    ),
    footer(count, icon) {
      if (error) return <Empty icon="Warning" title={error} />;
      if (data?.hasMore) {
        return (
          <button class="more" onClick={() => setLimit(limit * 2)}>
            Show older {noun}
          </button>
        );
      }
      if (!data || count > 0) return undefined;
      const isFiltered = query.search ?? query.severity ?? query.traceId;
      return isFiltered ? <Empty icon={icon} title={`No ${noun} match`} /> : <NoTelemetry icon={icon} noun={noun} />;
    },
  };
}

export function NoTelemetry({ icon, noun }: { icon: string; noun: string }): JSX.Element {
  return (
    <Empty icon={icon} title={`No ${noun} yet`}>
      They come from a service's OpenTelemetry SDK. Language apps and projects are told where to send them; for any
      other resource, call <code>withOtlpExporter</code>.
    </Empty>
  );
}
