// How much polyhost says of its own work, on standard error. What resources print is not affected.

/** Aspire's names, from the most to the least talkative. */
export const LOG_LEVELS = ["trace", "debug", "information", "warning", "error", "critical"] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

let threshold = thresholdOf(process.env.POLYHOST_LOG_LEVEL);

function thresholdOf(name: string | undefined): number {
  return LOG_LEVELS.indexOf(LOG_LEVELS.find((level) => level === name?.toLowerCase()) ?? "information");
}

/** The variable passes the level to a polyhost that this one starts, as `start` does. */
export function setLogLevel(name: string): void {
  process.env.POLYHOST_LOG_LEVEL = name;
  threshold = thresholdOf(name);
}

export function isLogged(level: LogLevel): boolean {
  return LOG_LEVELS.indexOf(level) >= threshold;
}

/** Nothing masks these lines, so they must hold no argument, variable or message of the user's. */
export function logDetail(level: "debug" | "trace", text: string): void {
  if (isLogged(level)) process.stderr.write(`${level} ${Math.round(performance.now())} ms: ${text}\n`);
}

/** Says where an error was thrown. Its message has been shown already, with secrets masked. */
export function logOrigin(what: string, error: unknown): void {
  if (!isLogged("debug") || !(error instanceof Error)) return;
  const frames = (error.stack ?? "")
    .replace(error.message, "")
    .split("\n")
    .filter((line) => /^\s+at /.test(line));
  logDetail("debug", [`${what} (${error.name})`, ...frames].join("\n"));
  if (error.cause !== undefined) logOrigin("because of", error.cause);
}
