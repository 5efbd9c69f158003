import type { DistributedApplicationBuilder } from "./core/builder.js";
import { whileRunning } from "./core/host.js";
import { runApp } from "./run/app.js";

const runs = new WeakMap<DistributedApplicationBuilder, Promise<void>>();

/**
 * An app that is ready to run.
 * @ats
 * @atsId Aspire.Hosting.DistributedApplication
 */
export class DistributedApplication {
  constructor(readonly builder: DistributedApplicationBuilder) {}

  /**
   * Starts the resources, and returns once they have all stopped: after Ctrl-C or cancellation, or by themselves.
   * It fails if the app cannot start, or if it came to an end because a resource failed.
   * When publishing, it runs the pipeline instead.
   * @ats
   * @atsId run
   */
  async run(cancellationToken?: AbortSignal): Promise<void> {
    const { builder } = this;
    if (runs.has(builder)) throw new Error("The app has been run already.");
    if (cancellationToken?.aborted) builder.live.stop();
    cancellationToken?.addEventListener("abort", () => builder.live.stop(), { once: true });
    const run = runOrPublish(builder);
    runs.set(builder, run);
    await whileRunning(this, run);
  }

  /** The server calls this when the apphost's connection closes, so an app never outlives its apphost. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.builder.live.stop();
    await runs.get(this.builder)?.catch(() => {});
  }
}

async function runOrPublish(builder: DistributedApplicationBuilder): Promise<void> {
  if (!builder.publishRequest) return runApp(builder);
  return (await import("./publish/app.js")).publishApp(builder, builder.publishRequest);
}

/**
 * Ends the description of the app. Any earlier call that failed unnoticed makes this fail.
 * @ats
 * @atsCheckpoint
 */
export function build(context: DistributedApplicationBuilder): DistributedApplication {
  return new DistributedApplication(context);
}
