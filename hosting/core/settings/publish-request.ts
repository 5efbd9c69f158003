// What an apphost's arguments ask of publishing. They are Aspire's, so an apphost can also be started by itself.

import type { Settings } from "./configuration.js";

export const MANIFEST_PUBLISHER = "manifest";

export interface PublishRequest {
  publisher: string;
  /** The step to run, with all that it depends on. */
  step: string;
  outputPath: string | undefined;
  listsSteps: boolean;
  clearsCache: boolean;
  /** Whether a step that destroys something may go ahead without asking. */
  isConfirmed: boolean;
}

/** Gives nothing if the app is to be run. */
export function publishRequestIn(args: Settings): PublishRequest | undefined {
  const option = (name: string) => args.get(name)?.toLowerCase();
  if (option("operation") !== "publish" && option("publisher") !== MANIFEST_PUBLISHER) return undefined;
  return {
    publisher: option("publisher") ?? "default",
    step: args.get("step") ?? "publish",
    outputPath: args.get("output-path"),
    listsSteps: option("list-steps") === "true",
    clearsCache: option("clear-cache") === "true",
    isConfirmed: option("yes") === "true",
  };
}
