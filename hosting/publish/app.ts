// One publishing of an app: its events, and the steps that were asked for.

import { dirname, resolve } from "node:path";
import { UsageError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { explain } from "../core/logger.js";
import { PipelineConfigurationContext, PipelineStep, WellKnownPipelineSteps as Steps } from "../core/pipeline.js";
import { MANIFEST_PUBLISHER, type PublishRequest } from "../core/settings/sources.js";
import { PipelineContext, type ListedStep, type PipelineReporter } from "../core/step-context.js";
import { unlessAborted } from "../core/values.js";
import { checkNames, Execution, plan, type PlannedStep } from "./execute.js";
import { MANIFEST_STEP, standardSteps } from "./standard-steps.js";
import { DEFAULT_OUTPUT, Output } from "./targets/output.js";

const NO_TARGET =
  "Add a target: 'polyhost add Aspire.Hosting.Docker' and addDockerComposeEnvironment, " +
  "or 'polyhost add Aspire.Hosting.Kubernetes' and addKubernetesEnvironment.";

export async function publishApp(builder: DistributedApplicationBuilder, request: PublishRequest): Promise<void> {
  const { live } = builder;
  const report = await builder.host.openPipelineReporter?.();
  try {
    await runPipeline(builder, request, report ?? logReporter(builder));
  } catch (error) {
    const message = live.secrets.mask(explain(builder, error));
    // The command says why, and exits with 1. Thrown, this would read as a fault in the apphost's last line.
    if (report) return report({ kind: "failed", message });
    if (error instanceof Error && message !== error.message) error.message = message;
    throw error;
  } finally {
    live.stop();
    await live.finished();
  }
}

/** Runs the before-start steps, which are the only steps that `run` executes. */
export async function runStepsBeforeStart(builder: DistributedApplicationBuilder): Promise<void> {
  const context = new PipelineContext(builder, new Output(resolve(builder.appHostDirectory, DEFAULT_OUTPUT)));
  const steps = [new PipelineStep(Steps.BeforeStart, {}), ...builder.pipeline.steps.values()];
  await new Execution(context, logReporter(builder)).run(plan(steps, [Steps.BeforeStart]));
}

function logReporter({ live }: DistributedApplicationBuilder): PipelineReporter {
  return (event) => event.kind === "log" && live.log(event.step, event.text.split(/\r?\n/));
}

async function runPipeline(
  builder: DistributedApplicationBuilder,
  request: PublishRequest,
  report: PipelineReporter,
): Promise<void> {
  const { live, eventing, pipeline, executionContext } = builder;
  const announce = (moment: Parameters<typeof eventing.publish>[0]) =>
    unlessAborted(eventing.publish(moment), live.stopping);
  await announce("subscribe");
  await announce("beforeStart");

  const output = new Output(outputRootOf(builder, request));
  const context = new PipelineContext(builder, output);
  const execution = new Execution(context, report);
  const isListing = request.listsSteps || request.step === Steps.Diagnostics;
  if (!isListing)
    await execution.run(plan([...standardSteps(builder), ...pipeline.steps.values()], [Steps.BeforeStart]));
  await announce("beforePublish");
  builder.markStarted();

  const steps = await allSteps(builder);
  const target = executionContext.publisherName === MANIFEST_PUBLISHER ? MANIFEST_STEP : request.step;
  const planned = plan(steps, target === Steps.Diagnostics ? steps.map(({ name }) => name) : [target]);
  if (isListing) return report({ kind: "listed", steps: planned.map(listed) });

  checkHasTarget(builder, target, planned);
  try {
    await execution.run(planned);
    await announce("afterPublish");
  } catch (error) {
    // A deployment that fails halfway is run again, or destroyed, with the files that it was made from.
    if (target === Steps.Publish || !(await execution.hasSucceeded(Steps.Publish))) output.undo();
    throw error;
  }
  const summary = context.summary.entries.map((entry) => ({ ...entry, text: live.secrets.mask(entry.text) }));
  report({ kind: "succeeded", summary });
}

/** The manifest may be given a file's name. */
function outputRootOf(
  { appHostDirectory, executionContext }: DistributedApplicationBuilder,
  request: PublishRequest,
): string {
  const path = resolve(appHostDirectory, request.outputPath ?? DEFAULT_OUTPUT);
  return executionContext.publisherName === MANIFEST_PUBLISHER && path.endsWith(".json") ? dirname(path) : path;
}

async function allSteps(builder: DistributedApplicationBuilder): Promise<PipelineStep[]> {
  const { pipeline, live } = builder;
  const steps = [...standardSteps(builder), ...pipeline.steps.values()];
  for (const configure of pipeline.configurations) {
    await unlessAborted(configure(new PipelineConfigurationContext(builder, steps)), live.stopping);
  }
  checkNames(steps);
  // Planning every step also finds a cycle that this request would not reach.
  plan(
    steps,
    steps.map(({ name }) => name),
  );
  return steps;
}

function listed({ step: { name, description, tags }, needs }: PlannedStep): ListedStep {
  return { name, description, dependsOn: needs, tags };
}

function checkHasTarget({ pipeline }: DistributedApplicationBuilder, target: string, planned: PlannedStep[]): void {
  const needsOne = [Steps.Publish, Steps.Deploy, Steps.Destroy].includes(target);
  if (!needsOne || planned.some(({ step }) => pipeline.steps.has(step.name))) return;
  const other = target === Steps.Publish ? " For a manifest, pass --publisher manifest." : "";
  throw new UsageError(`There is nothing to ${target}. ${NO_TARGET}${other}`);
}
