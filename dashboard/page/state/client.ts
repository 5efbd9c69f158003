// The page's way to the control API.

import { useEffect, useState } from "preact/hooks";
import type { Failure } from "../../api.js";
import { withQuery, type Query } from "./location.js";

const POLL_MILLISECONDS = 1000;

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function apiUrl(parts: string[], query: Query = {}): string {
  return withQuery(`/api/${parts.map(encodeURIComponent).join("/")}`, { ...query, audience: "person" });
}

async function send(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (!response.ok) throw new ApiError(response.status, ((await response.json()) as Failure).error);
  return response;
}

export async function get<T>(url: string): Promise<T> {
  return (await (await send(url)).json()) as T;
}

export async function post<T>(url: string, body: object, signal?: AbortSignal): Promise<T> {
  return (await (await send(url, { method: "POST", body: JSON.stringify(body), signal })).json()) as T;
}

/** Gives the values that have arrived together as one batch. */
export async function* stream<T>(url: string, signal: AbortSignal): AsyncIterable<T[]> {
  const reader = (await send(url, { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    const lines = read.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    if (lines.length > 0) yield lines.map((line) => JSON.parse(line) as T);
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export interface Polled<T> {
  data?: T;
  /** Why the app refused. While it cannot be reached, the last data stays. */
  error?: string;
}

/** Asks again each second while the page is in view. Until a new URL has answered, it gives the old one's data. */
export function usePolled<T>(url: string, isPaused = false): Polled<T> {
  const [polled, setPolled] = useState<Polled<T>>({});
  useEffect(() => {
    const over = new AbortController();
    let last: string | undefined;

    async function ask(): Promise<void> {
      const text = await (await send(url, { signal: over.signal })).text();
      if (text !== last) setPolled({ data: JSON.parse(text) as T });
      last = text;
    }

    function showRefusal(error: unknown): void {
      if (!(error instanceof ApiError)) return;
      last = undefined;
      setPolled({ error: error.message });
    }

    void (async () => {
      do {
        if (!document.hidden || last === undefined) await ask().catch(showRefusal);
        await sleep(POLL_MILLISECONDS);
      } while (!over.signal.aborted && !isPaused);
    })();
    return () => over.abort();
  }, [url, isPaused]);
  return polled;
}
