// An app from its creation to its run. This is where running and publishing meet.

import { dirname, resolve } from "node:path";
import { UsageError } from "../protocol/ats.js";
import { DistributedApplicationBuilder } from "./core/builder.js";
import { hostOfCall } from "./core/host.js";
import { identityOf } from "./core/settings/identity.js";
import { loadSettings } from "./core/settings/sources.js";
import { checkPart } from "./features/containers/image.js";
import { announceStatuses } from "./features/display/display.js";
import { runApp } from "./run/app.js";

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
    if (builder.live.outcome) throw new UsageError("The app has been run already.");
    if (cancellationToken?.aborted) builder.live.stop();
    cancellationToken?.addEventListener("abort", () => builder.live.stop(), { once: true });
    builder.live.outcome = runOrPublish(builder);
    builder.host.onRun?.(this, builder.live.outcome);
    await builder.live.outcome;
  }

  /** The server calls this when the apphost's connection closes, so an app never outlives its apphost. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.builder.live.stop();
    await this.builder.live.outcome?.catch(() => {});
  }
}

async function runOrPublish(builder: DistributedApplicationBuilder): Promise<void> {
  const publishing = () => import("./publish/app.js");
  if (builder.publishRequest) return (await publishing()).publishApp(builder, builder.publishRequest);
  return runApp(builder, async () => {
    if (builder.pipeline.hasStepsBeforeStart) await (await publishing()).runStepsBeforeStart(builder);
  });
}

/**
 * Ends the description of the app. Any earlier call that failed unnoticed makes this fail.
 * @ats
 * @atsCheckpoint
 */
export function build(context: DistributedApplicationBuilder): DistributedApplication {
  return new DistributedApplication(context);
}

/**
 * Settings for a new builder.
 * @atsId Aspire.Hosting.Ats.CreateBuilderOptions
 */
export interface CreateBuilderOptions {
  /** Arguments to read settings from, as `--Key=value`. By default, the apphost's own. */
  args?: string[];
  /** The folder that relative paths start from. By default, the apphost's. */
  projectDirectory?: string;
  /** The apphost's file, whose folder is then the default for `projectDirectory`. */
  appHostFilePath?: string;
  /** A registry to pull every image from, in place of its own. */
  containerRegistryOverride?: string;
  /** Whether to run without the dashboard and its telemetry receiver. */
  disableDashboard?: boolean;
  /** What the dashboard calls the app. By default, the name of the apphost's folder. */
  dashboardApplicationName?: string;
}

/**
 * Starts the description of an app.
 * @param argsOrOptions Settings, or only the arguments to read settings from.
 * @ats
 * @atsEntry
 * @atsAlias java DistributedApplication.CreateBuilder
 */
export function createBuilder(argsOrOptions: CreateBuilderOptions | string[] = {}): DistributedApplicationBuilder {
  const host = hostOfCall();
  const options = Array.isArray(argsOrOptions) ? { args: argsOrOptions } : argsOrOptions;
  const { projectDirectory, appHostFilePath, containerRegistryOverride: registry } = options;
  const args = [...(options.args ?? host.args), ...(host.commandArgs ?? [])];
  const directory = resolve(host.directory, projectDirectory || (appHostFilePath ? dirname(appHostFilePath) : "."));
  const file = appHostFilePath ? resolve(host.directory, appHostFilePath) : host.file;
  const identity = identityOf(directory, file);
  const settings = loadSettings({ directory, identity, args, variables: process.env, files: host.settingsFiles });
  const builder = new DistributedApplicationBuilder(directory, identity, settings, host);
  if (registry) builder.containerRegistryOverride = checkPart("argsOrOptions", "registry", registry);
  builder.dashboardOptions = {
    isDisabled: options.disableDashboard,
    applicationName: options.dashboardApplicationName,
  };
  builder.live.isAttended = host.isAttended ?? false;
  announceStatuses(builder);
  builder.live.listen((event) => host.onEvent(event, builder));
  host.onCreated?.(builder);
  return builder;
}
