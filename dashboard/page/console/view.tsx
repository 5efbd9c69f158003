import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { LogChunk } from "../../api.js";
import { Empty } from "../parts/basics.js";
import { ResourcePicker, Search } from "../parts/toolbar.js";
import { Actions } from "../resources/actions.js";
import { State } from "../resources/state.js";
import { appState, isInView } from "../state/app-state.js";
import { ApiError, apiUrl, stream } from "../state/client.js";
import { counted } from "../state/format.js";
import { usePlace } from "../state/location.js";
import { useStore } from "../state/store.js";
import { LineBuffer } from "./buffer.js";
import { Lines } from "./lines.js";

export function ConsoleView(): JSX.Element {
  const { resource: name, query } = usePlace();
  const { resources, connection } = useStore(appState);
  const { buffer, error } = useLines(name, useStore(isInView) && connection === "open");
  const search = query.search ?? "";
  buffer.search(search);
  const replicas = resources.filter((one) => one.name === name || one.displayName === name);
  const [resource] = replicas;
  const total = counted(buffer.lines.length, "line");
  return (
    <div class="view">
      <div class="toolbar">
        <ResourcePicker others={resources.map((one) => one.name).filter((one) => one.includes("#"))} />
        <Search label="Search the log" />
        {resource && [<State resource={resource} />, <Actions resource={resource} />]}
        <span class="summary">{search ? `${buffer.matches.length.toLocaleString("en")} of ${total}` : total}</span>
      </div>
      {buffer.matches.length > 0 ? (
        <Lines key={search} buffer={buffer} search={search} showsNames={replicas.length !== 1} />
      ) : (
        <Empty icon="WindowConsole" title={error ?? (search ? "No lines match" : "Nothing has been printed yet")} />
      )}
    </div>
  );
}

/** A tab that is out of view gives up its connection, and reads the log again when it is back. */
function useLines(resource: string | undefined, isWanted: boolean): { buffer: LineBuffer; error?: string } {
  const [state, setState] = useState<{ buffer: LineBuffer; error?: string }>({ buffer: new LineBuffer() });
  useEffect(() => {
    if (!isWanted) return undefined;
    const over = new AbortController();
    const buffer = new LineBuffer();
    let frame: number | undefined;
    const show = () => {
      frame = undefined;
      // What was read before stays until this has caught up with it, so that the reader's place is kept.
      const lastOf = ({ lines }: LineBuffer) => lines.at(-1)?.chunk.timestamp ?? "";
      setState((earlier) => (lastOf(buffer) >= lastOf(earlier.buffer) ? { buffer } : earlier));
    };
    const read = async () => {
      for await (const chunks of stream<LogChunk>(apiUrl(["logs"], { resource, follow: "true" }), over.signal)) {
        for (const chunk of chunks) buffer.add(chunk);
        frame ??= requestAnimationFrame(show);
      }
    };
    read().catch((error: unknown) => error instanceof ApiError && setState({ buffer, error: error.message }));
    return () => over.abort();
  }, [resource, isWanted]);
  return state;
}
