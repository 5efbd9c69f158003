// What a step of the pipeline is given, and how it tells of its progress.

import { ArgumentError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder, DistributedApplicationExecutionContext } from "./builder.js";
import { log, Logger } from "./logger.js";
import type { DistributedApplicationModel, ServiceProvider } from "./services.js";

/**
 * What all steps share.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.PipelineContext
 * @atsExpose properties
 */
export class PipelineContext {
  /** The app's resources. */
  readonly model: DistributedApplicationModel;
  /** Whether the app is being run or published. */
  readonly executionContext: DistributedApplicationExecutionContext;
  /** The app's services. */
  readonly services: ServiceProvider;
  /** The pipeline's log. */
  readonly logger: Logger;
  /** What is printed once all steps have succeeded. */
  readonly summary = new PipelineSummary();
  /** Once it has fired, no further step starts. */
  cancellationToken: AbortSignal;
  /** @atsIgnore */
  readonly output: OutputFolder;

  constructor({ services, executionContext, live }: DistributedApplicationBuilder, output: OutputFolder) {
    this.model = services.model;
    this.executionContext = executionContext;
    this.services = services;
    this.logger = new Logger((text) => live.log("pipeline", text.split(/\r?\n/)));
    this.cancellationToken = live.stopping;
    this.output = output;
  }
}

/**
 * What a step is given.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.PipelineStepContext
 * @atsExpose properties
 */
export class PipelineStepContext {
  /** The app's resources. */
  readonly model: DistributedApplicationModel;
  /** Whether the app is being run or published. */
  readonly executionContext: DistributedApplicationExecutionContext;
  /** The app's services. */
  readonly services: ServiceProvider;
  /** The step's log. */
  readonly logger: Logger;
  /** What is printed once all steps have succeeded. */
  readonly summary: PipelineSummary;
  /** Fires when the step is to give up, as after Ctrl-C. */
  readonly cancellationToken: AbortSignal;
  /** The folder that is published to. */
  readonly outputPath: string;

  constructor(
    /** What all steps share. */
    readonly pipelineContext: PipelineContext,
    /** The step's progress. */
    readonly reportingStep: ReportingStep,
  ) {
    this.model = pipelineContext.model;
    this.executionContext = pipelineContext.executionContext;
    this.services = pipelineContext.services;
    this.logger = new Logger((text) => reportingStep.say({ text }));
    this.summary = pipelineContext.summary;
    this.cancellationToken = AbortSignal.any([pipelineContext.cancellationToken, this.model.builder.live.stopping]);
    this.outputPath = pipelineContext.output.root;
  }
}

const OUTCOMES = new Map<string, Outcome>([
  ["inprogress", "done"],
  ["completed", "done"],
  ["completedwithwarning", "warned"],
  ["completedwitherror", "failed"],
]);
const PREFIXES: Record<Outcome, string> = { done: "", warned: "warning: ", failed: "error: " };

/**
 * The progress of a step.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.IReportingStep
 * @atsName java IReportingStep
 * @atsAlias python AbstractReportingStep
 */
export class ReportingStep {
  /** The worst that it or a task of it has been completed with. */
  outcome: Outcome = "done";

  constructor(private readonly print: (text: Text) => void) {}

  say(text: Text, cancellationToken?: AbortSignal): void {
    cancellationToken?.throwIfAborted();
    this.print(text);
  }

  complete({ text, isMarkdown }: Text, completionState: string, cancellationToken?: AbortSignal): void {
    const outcome = OUTCOMES.get(completionState.toLowerCase().replace(/[-_]/g, ""));
    if (!outcome)
      throw new ArgumentError("completionState", "Use completed, completed-with-warning or completed-with-error.");
    this.say({ text: PREFIXES[outcome] + text, isMarkdown }, cancellationToken);
    if (outcome !== "done" && this.outcome !== "failed") this.outcome = outcome;
  }
}

/**
 * A part of a step's work.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.IReportingTask
 * @atsName java IReportingTask
 * @atsAlias python AbstractReportingTask
 */
export class ReportingTask {
  constructor(
    readonly step: ReportingStep,
    readonly title: Text,
    cancellationToken: AbortSignal | undefined,
  ) {
    step.say(title, cancellationToken);
  }
}

/**
 * What is printed once all steps have succeeded.
 * @ats
 * @atsId Aspire.Hosting.Pipelines.PipelineSummary
 */
export class PipelineSummary {
  readonly entries: ({ key: string } & Text)[] = [];

  /** Adds a line. @ats */
  add(key: string, value: string): void {
    this.entries.push({ key, text: value });
  }
}

function markdown(text: string): Text {
  return { text, isMarkdown: true };
}

/** Adds a line whose value is Markdown. @ats */
export function addMarkdown(summary: PipelineSummary, key: string, markdownString: string): void {
  summary.entries.push({ key, ...markdown(markdownString) });
}

/**
 * Logs a message under the step's name.
 * @param level One of `trace`, `debug`, `information`, `warning`, `error` and `critical`.
 * @ats
 */
export function logStep(reportingStep: ReportingStep, level: string, message: string): void {
  log(new Logger((text) => reportingStep.say({ text })), level, message);
}

/** Like `logStep`, in Markdown. @ats */
export function logStepMarkdown(reportingStep: ReportingStep, level: string, markdownString: string): void {
  log(new Logger((text) => reportingStep.say(markdown(text))), level, markdownString);
}

/**
 * Says how the step has ended.
 * @param completionState `completed`, `completed-with-warning` or `completed-with-error`, which fails the step.
 * @ats
 */
export function completeStep(
  reportingStep: ReportingStep,
  completionText: string,
  completionState = "completed",
  cancellationToken?: AbortSignal,
): void {
  reportingStep.complete({ text: completionText }, completionState, cancellationToken);
}

/** Like `completeStep`, in Markdown. @ats */
export function completeStepMarkdown(
  reportingStep: ReportingStep,
  markdownString: string,
  completionState = "completed",
  cancellationToken?: AbortSignal,
): void {
  reportingStep.complete(markdown(markdownString), completionState, cancellationToken);
}

/** Says that a part of the step's work has begun. @ats */
export function createTask(
  reportingStep: ReportingStep,
  statusText: string,
  cancellationToken?: AbortSignal,
): ReportingTask {
  return new ReportingTask(reportingStep, { text: statusText }, cancellationToken);
}

/** Like `createTask`, in Markdown. @ats */
export function createMarkdownTask(
  reportingStep: ReportingStep,
  markdownString: string,
  cancellationToken?: AbortSignal,
): ReportingTask {
  return new ReportingTask(reportingStep, markdown(markdownString), cancellationToken);
}

/** Says how far the task has come. @ats */
export function updateTask(reportingTask: ReportingTask, statusText: string, cancellationToken?: AbortSignal): void {
  reportingTask.step.say({ text: statusText }, cancellationToken);
}

/** Like `updateTask`, in Markdown. @ats */
export function updateTaskMarkdown(
  reportingTask: ReportingTask,
  markdownString: string,
  cancellationToken?: AbortSignal,
): void {
  reportingTask.step.say(markdown(markdownString), cancellationToken);
}

/**
 * Says how the task has ended.
 * @param completionState `completed`, `completed-with-warning` or `completed-with-error`, which fails the step.
 * @ats
 */
export function completeTask(
  reportingTask: ReportingTask,
  completionMessage?: string,
  completionState = "completed",
  cancellationToken?: AbortSignal,
): void {
  const { step, title } = reportingTask;
  const text =
    completionMessage === undefined ? { ...title, text: `${title.text}: ended` } : { text: completionMessage };
  step.complete(text, completionState, cancellationToken);
}

/** Like `completeTask`, in Markdown. @ats */
export function completeTaskMarkdown(
  reportingTask: ReportingTask,
  markdownString: string,
  completionState = "completed",
  cancellationToken?: AbortSignal,
): void {
  reportingTask.step.complete(markdown(markdownString), completionState, cancellationToken);
}

export type Outcome = "done" | "warned" | "failed";

export interface Text {
  text: string;
  isMarkdown?: boolean;
}

export interface ListedStep {
  name: string;
  description: string | undefined;
  dependsOn: string[];
  tags: string[];
}

export type PipelineEvent =
  | { kind: "listed"; steps: ListedStep[] }
  | { kind: "started"; step: string }
  | ({ kind: "log"; step: string } & Text)
  | { kind: "ended"; step: string; outcome: Outcome; milliseconds: number }
  | { kind: "failed"; message: string }
  | { kind: "succeeded"; summary: ({ key: string } & Text)[] };

export type PipelineReporter = (event: PipelineEvent) => void;

export interface PublishedFile {
  /** Relative to the folder, with `/` between its parts. */
  path: string;
  content: string | Uint8Array;
  /** Whether only its owner may read it. */
  isPrivate?: boolean;
  /** Whether the user edits it too. It is then never removed, and `content` has to keep what they wrote. */
  isShared?: boolean;
}

/** The folder that is published to. */
export interface OutputFolder {
  readonly root: string;
  /** Makes `files` all that `owner` has in `directory`. */
  write(directory: string, owner: string, files: readonly PublishedFile[]): void;
}
