// The two logger types that Aspire's callbacks are given.

import { logOrigin } from "../../platform/log.js";
import { ArgumentError, OperationError, UsageError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "./builder.js";
import type { Resource } from "./resource.js";

export type WriteLog = (text: string) => void;

export function logOf(resource: Resource): WriteLog {
  return (text) => resource.builder.live.log(resource, text.split(/\r?\n/));
}

export function loggerOf(resource: Resource): Logger {
  return new Logger(logOf(resource));
}

/**
 * Writes to a resource's log.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.LogFacade
 */
export class LogFacade {
  constructor(private readonly write: WriteLog) {}

  /** Logs a detail for debugging. @ats @atsId debug */
  debug(message: string): void {
    this.write(`debug: ${message}`);
  }

  /** Logs a message. @ats @atsId info */
  info(message: string): void {
    this.write(message);
  }

  /** Logs a warning. @ats @atsId warning */
  warning(message: string): void {
    this.write(`warning: ${message}`);
  }

  /** Logs an error. @ats @atsId error */
  error(message: string): void {
    this.write(`error: ${message}`);
  }
}

/**
 * Writes to a log.
 * @ats
 * @atsId Microsoft.Extensions.Logging.Abstractions/Microsoft.Extensions.Logging.ILogger
 * @atsName java ILogger
 * @atsAlias python AbstractLogger
 */
export class Logger {
  constructor(readonly write: WriteLog) {}
}

const PREFIXES = new Map([
  ["trace", "trace: "],
  ["debug", "debug: "],
  ["information", ""],
  ["info", ""],
  ["warning", "warning: "],
  ["warn", "warning: "],
  ["error", "error: "],
  ["critical", "critical: "],
]);

/**
 * Logs a message.
 * @param level One of `trace`, `debug`, `information`, `warning`, `error` and `critical`.
 * @ats
 */
export function log(logger: Logger, level: string, message: string): void {
  const prefix = PREFIXES.get(level.toLowerCase());
  if (prefix === undefined) throw new ArgumentError("level", `Use one of ${[...PREFIXES.keys()].join(", ")}.`);
  logger.write(prefix + message);
}

/** Logs a detail for debugging. @ats */
export function logDebug(logger: Logger, message: string): void {
  log(logger, "debug", message);
}

/** Logs a message. @ats */
export function logInformation(logger: Logger, message: string): void {
  log(logger, "information", message);
}

/** Logs a warning. @ats */
export function logWarning(logger: Logger, message: string): void {
  log(logger, "warning", message);
}

/** Logs an error. @ats */
export function logError(logger: Logger, message: string): void {
  log(logger, "error", message);
}

/** Warns under the resource's name, as when something of it is not published as the apphost has it. */
export function warnAbout(resource: Resource, message: string): void {
  logOf(resource)(`warning: ${resource.builder.host.spell?.(message) ?? message}`);
}

/** What to tell the user of a failure that reaches no caller. */
export function explain({ host }: DistributedApplicationBuilder, error: unknown): string {
  logOrigin("A failure in the app", error);
  const message = error instanceof Error ? error.message : String(error);
  const isOurs = error instanceof UsageError || error instanceof ArgumentError || error instanceof OperationError;
  return (isOurs && host.spell?.(message)) || message;
}
