// How an apphost in one language is scaffolded, built and started. Effects come in through `GuestTools`.

import type { OutputFile } from "../../codegen/writer.js";
import type { JsonObject } from "../../protocol/json.js";

export interface Command {
  command: string;
  args: string[];
  /** Added to the environment. */
  env?: Record<string, string>;
}

export interface AppHost {
  /** Absolute. */
  file: string;
  /** The project's folder, in which every command runs: the file's own, or the one above `src/main/java`. */
  directory: string;
}

export interface GuestTools {
  /** The path of a program on `PATH`. */
  which(program: string): string | undefined;
  /** Runs a step to its end and gives its output. If it fails, so does the run, showing that output. */
  run(label: string, command: Command): Promise<string>;
  /**
   * Does `step` unless the contents of `inputs`, and of the further files that it last returned, are as they were
   * when it last succeeded. An input need not exist. `key` names the step; `salt` is whatever else it depends on.
   */
  whenChanged(key: string, inputs: string[], step: () => Promise<string[] | void>, salt?: string): Promise<void>;
  /** Writes a file unless it has that text already. */
  write(file: string, text: string): void;
}

/** Where an apphost expects its SDK, and in what form. */
export interface SdkLayout {
  /** Relative to the apphost's folder. */
  directory: string;
  adapt?(this: void, files: OutputFile[]): OutputFile[];
}

export const DEFAULT_LAYOUT: SdkLayout = { directory: ".aspire/modules" };

export interface Guest {
  /** By default, `DEFAULT_LAYOUT`. */
  layout?(appHost: AppHost): SdkLayout;
  /** Installs and builds what is stale, and gives the command that starts the apphost. Its arguments are appended. */
  prepare(appHost: AppHost, tools: GuestTools): Promise<Command>;
  /** The files of a new apphost that runs as it stands, the apphost's own first. */
  scaffold(projectName: string): OutputFile[];
  /** The commands of Aspire's `RuntimeSpec`, for a launcher other than `polyhost run`: `Execute` and any others. */
  runtimeCommands: JsonObject;
}
