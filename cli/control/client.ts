// Talks to a running app's control API.

import { once } from "node:events";
import { request, type IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";
import type {
  AppInfo,
  Audience,
  Change,
  CommandResult,
  Failure,
  LogChunk,
  LogQuery,
  ResourceView,
  WaitGoal,
  WaitResult,
} from "../../dashboard/api.js";
import { UserError } from "../../protocol/errors.js";

type Query = Record<string, string | number | boolean | undefined>;

interface Options {
  query?: Query;
  /** A request with a body is a POST. */
  body?: object;
  signal?: AbortSignal;
}

/** The app understood the request, and turned it down. */
export class Refusal extends UserError {}

export class ControlClient {
  constructor(
    private readonly socketPath: string,
    private readonly audience: Audience = "program",
  ) {}

  info(signal?: AbortSignal): Promise<AppInfo> {
    return this.call(["app"], { signal });
  }

  /** Returns as the app begins to stop. */
  async stop(signal?: AbortSignal): Promise<void> {
    await this.call(["stop"], { body: {}, signal });
  }

  /** The replicas of one resource, or of all. */
  async resources(name?: string, signal?: AbortSignal): Promise<ResourceView[]> {
    const path = name === undefined ? ["resources"] : ["resources", name];
    return (await this.call<{ resources: ResourceView[] }>(path, { signal })).resources;
  }

  changes(): AsyncIterable<Change> {
    return this.stream(["changes"]);
  }

  logs(query: LogQuery, signal?: AbortSignal): AsyncIterable<LogChunk> {
    return this.stream(["logs"], { query: { ...query }, signal });
  }

  wait(name: string, until: WaitGoal, signal?: AbortSignal): Promise<WaitResult> {
    return this.call(["resources", name, "wait"], { query: { until }, signal });
  }

  runCommand(
    name: string,
    command: string,
    values?: Record<string, string>,
    signal?: AbortSignal,
  ): Promise<CommandResult> {
    return this.call(["resources", name, "commands", command], { body: { arguments: values }, signal });
  }

  /** @param path Its parts after `/api`. */
  async call<T>(path: string[], options: Options = {}): Promise<T> {
    const response = await this.#send(path, options);
    return (await json(response).catch((error: unknown) => lost(error, options))) as T;
  }

  async *stream<T>(path: string[], options: Options = {}): AsyncIterable<T> {
    const response = await this.#send(path, options);
    let partial = "";
    try {
      for await (const text of response.setEncoding("utf8") as AsyncIterable<string>) {
        const lines = (partial + text).split("\n");
        partial = lines.pop() ?? "";
        for (const line of lines) yield JSON.parse(line) as T;
      }
    } catch (error) {
      lost(error, options);
    } finally {
      response.destroy();
    }
  }

  async #send(parts: string[], options: Options): Promise<IncomingMessage> {
    const { query, body, signal } = options;
    const given = Object.entries({ ...query, audience: this.audience }).filter(([, value]) => value !== undefined);
    const search = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
    const path = `/api/${parts.map(encodeURIComponent).join("/")}?${search.toString()}`;
    const sent = request({ socketPath: this.socketPath, path, method: body ? "POST" : "GET", agent: false, signal });
    sent.on("error", () => {}).end(body && JSON.stringify(body));
    const [response] = (await once(sent, "response").catch((error: unknown) => lost(error, options))) as [
      IncomingMessage,
    ];
    if (response.statusCode === 200) return response;
    throw new Refusal(((await json(response)) as Failure).error);
  }
}

function lost(error: unknown, { signal }: Options): never {
  signal?.throwIfAborted();
  throw new UserError(`The app has stopped, or cannot be reached (${(error as Error).message}).`);
}
