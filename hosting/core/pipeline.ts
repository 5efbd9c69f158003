// The steps that an apphost and its libraries add, and their callbacks that rearrange all steps.

import { ArgumentError, type List } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "./builder.js";
import { LogFacade } from "./logger.js";
import type { Resource } from "./resource.js";
import type { PipelineStepContext } from "./step-context.js";

/**
 * The steps that publish and deploy an app.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.IDistributedApplicationPipeline
 * @atsName java IDistributedApplicationPipeline
 * @atsAlias python AbstractDistributedApplicationPipeline
 */
export class DistributedApplicationPipeline {
  readonly steps = new Map<string, PipelineStep>();
  readonly configurations: ((context: PipelineConfigurationContext) => Promise<void>)[] = [];
  checksBuildOnlyContainers = true;

  constructor(readonly builder: DistributedApplicationBuilder) {}

  get hasStepsBeforeStart(): boolean {
    return [...this.steps.values()].some((step) => step.requiredBySteps.includes(WellKnownPipelineSteps.BeforeStart));
  }

  add(name: string, options: StepOptions): void {
    this.builder.checkEditable();
    if (!/^\S+$/.test(name)) throw new ArgumentError("stepName", `'${name}' is not a step's name. Use one word.`);
    if (this.steps.has(name)) throw new ArgumentError("stepName", `There is already a step named '${name}'.`);
    this.steps.set(name, new PipelineStep(name, options));
  }
}

/**
 * Finds the steps of the pipeline.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.PipelineEditor
 */
export class PipelineEditor {
  constructor(private readonly all: PipelineStep[]) {}

  /** All the steps. @ats @atsId steps */
  steps(): PipelineStep[] {
    return this.all;
  }

  /** The steps that have a tag. @ats @atsId stepsByTag */
  stepsByTag(tag: string): PipelineStep[] {
    return this.all.filter(({ tags }) => tags.includes(tag));
  }
}

/**
 * What a callback that rearranges the pipeline is given.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.PipelineConfigurationContext
 */
export class PipelineConfigurationContext {
  /** The steps. @ats */
  readonly pipeline: PipelineEditor;
  /** The pipeline's log. @ats */
  readonly log: LogFacade;

  constructor({ live }: DistributedApplicationBuilder, steps: PipelineStep[]) {
    this.pipeline = new PipelineEditor(steps);
    this.log = new LogFacade((text) => live.log("pipeline", text.split(/\r?\n/)));
  }

  /** The steps that have a tag. @ats @atsId getSteps */
  getSteps(tag: string): PipelineStep[] {
    return this.pipeline.stepsByTag(tag);
  }
}

/**
 * Adds a step. It runs when it is asked for with `polyhost do`, or when a step that requires it is.
 * @param dependsOn The steps that have to succeed first.
 * @param requiredBy The steps that depend on this one, such as `publish` or `deploy`.
 * @ats
 */
export function addStep(
  pipeline: DistributedApplicationPipeline,
  stepName: string,
  callback: (context: PipelineStepContext) => Promise<void>,
  dependsOn?: string[],
  requiredBy?: string[],
): void {
  pipeline.add(stepName, { action: callback, dependsOn, requiredBy });
}

/**
 * Calls back once all steps are known, and before any runs, so that their order can be changed.
 * @ats
 */
export function configure(
  pipeline: DistributedApplicationPipeline,
  callback: (context: PipelineConfigurationContext) => Promise<void>,
): void {
  pipeline.builder.checkEditable();
  pipeline.configurations.push(callback);
}

/**
 * Allows an image that only holds files, such as a front end's, although no other image copies them.
 * @ats
 */
export function disableBuildOnlyContainerValidation(
  pipeline: DistributedApplicationPipeline,
): DistributedApplicationPipeline {
  pipeline.builder.checkNotDescribed();
  pipeline.checksBuildOnlyContainers = false;
  return pipeline;
}

/**
 * Adds a step, as `addStep` of the builder's pipeline does.
 * @param tags Words to find the step by.
 * @param description What `--list-steps` says of it.
 * @ats @atsTarget builder
 */
export function withPipelineStepFactory<T extends Resource>(
  resource: T,
  stepName: string,
  callback: (context: PipelineStepContext) => Promise<void>,
  dependsOn?: string[],
  requiredBy?: string[],
  tags?: string[],
  description?: string,
): T {
  resource.builder.pipeline.add(stepName, { action: callback, dependsOn, requiredBy, tags, description });
  return resource;
}

/**
 * The same as `configure` of the builder's pipeline.
 * @ats @atsTarget builder
 */
export function withPipelineConfiguration<T extends Resource>(
  resource: T,
  callback: (context: PipelineConfigurationContext) => Promise<void>,
): T {
  configure(resource.builder.pipeline, callback);
  return resource;
}

/** The steps that every pipeline has. @ats */
export const WellKnownPipelineSteps = {
  BeforeStart: "before-start",
  Build: "build",
  BuildPrereq: "build-prereq",
  CheckContainerRuntime: "check-container-runtime",
  Deploy: "deploy",
  DeployPrereq: "deploy-prereq",
  Destroy: "destroy",
  DestroyPrereq: "destroy-prereq",
  Diagnostics: "diagnostics",
  ProcessParameters: "process-parameters",
  Publish: "publish",
  PublishPrereq: "publish-prereq",
  Push: "push",
  PushPrereq: "push-prereq",
  ValidateComputeEnvironments: "validate-compute-environments",
};

/** The tags of the steps that polyhost and its targets add. @ats */
export const WellKnownPipelineTags = {
  BuildCompute: "build-compute",
  DeployCompute: "deploy-compute",
  ProvisionInfrastructure: "provision-infra",
  PushContainerImage: "push-container-image",
};

export type StepAction = (context: PipelineStepContext) => Promise<void>;

export interface StepOptions {
  /** A step without an action only groups its dependencies, and is not reported. */
  action?: StepAction;
  /** Whether it is so quick that only its failure is reported. */
  isQuiet?: boolean;
  description?: string;
  dependsOn?: string[];
  requiredBy?: string[];
  /** Steps that come first if they run at all. */
  after?: string[];
  tags?: string[];
}

/**
 * A step of the pipeline.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.PipelineStep
 */
export class PipelineStep {
  /** What the step does. @ats */
  readonly description: string | undefined;
  /** The steps that have to succeed before this one. @ats */
  readonly dependsOnSteps: List<string>;
  /** The steps that depend on this one. @ats */
  readonly requiredBySteps: List<string>;
  /** Words to find the step by. @ats */
  readonly tags: List<string>;
  readonly after: string[];
  readonly isQuiet: boolean;
  readonly action: StepAction | undefined;

  constructor(
    /** Its name, which no other step has. @ats */
    readonly name: string,
    options: StepOptions,
  ) {
    this.description = options.description;
    this.dependsOnSteps = [...(options.dependsOn ?? [])];
    this.requiredBySteps = [...(options.requiredBy ?? [])];
    this.tags = [...(options.tags ?? [])];
    this.after = options.after ?? [];
    this.isQuiet = options.isQuiet ?? false;
    this.action = options.action;
  }

  /** Has this step wait for another. @ats @atsId dependsOn */
  dependsOn(stepName: string): void {
    this.dependsOnSteps.push(stepName);
  }

  /** Has another step wait for this one. @ats @atsId requiredBy */
  requiredBy(stepName: string): void {
    this.requiredBySteps.push(stepName);
  }

  /** Adds a tag. @ats @atsId addTag */
  addTag(tag: string): void {
    this.tags.push(tag);
  }
}
