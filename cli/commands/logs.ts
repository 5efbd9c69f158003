import type { LogChunk } from "../../dashboard/api.js";
import { connect, type AppChoice } from "../control/find.js";
import { print, printJson, type FormatOption } from "../control/print.js";
import { linesOf, logJson } from "../control/shapes.js";
import { paint } from "../process/terminal.js";

export interface LogsOptions extends AppChoice, FormatOption {
  follow?: boolean;
  tail?: number;
  timestamps?: boolean;
  search?: string;
  includeHidden?: boolean;
}

export async function logs(resource: string | undefined, options: LogsOptions): Promise<number> {
  const { follow, tail, search, includeHidden, timestamps, format } = options;
  const chunks = connect(options).logs({ resource, follow, tail, search, includeHidden });
  if (format === "json" && !follow) {
    const all = [];
    for await (const chunk of chunks) all.push(logJson(chunk, timestamps));
    await printJson({ logs: all.flat() });
    return 0;
  }
  for await (const chunk of chunks) {
    const lines =
      format === "json" ? logJson(chunk, timestamps).map((line) => JSON.stringify(line)) : textOf(chunk, timestamps);
    if (!(await print(lines))) break;
  }
  return 0;
}

function textOf(chunk: LogChunk, timestamps = false): string[] {
  const prefix = paint("dim", `${timestamps ? `${chunk.timestamp} ` : ""}[${chunk.resource}]`, process.stdout);
  return linesOf(chunk, process.stdout.isTTY && !process.env.NO_COLOR).map((line) => `${prefix} ${line}`);
}
