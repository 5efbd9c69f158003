// Plans which steps a request needs, and runs each as soon as its dependencies have succeeded.

import { OperationError, UsageError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { explain } from "../core/logger.js";
import type { PipelineStep } from "../core/pipeline.js";
import { didYouMean } from "../core/spelling.js";
import {
  PipelineStepContext,
  ReportingStep,
  type PipelineContext,
  type PipelineReporter,
} from "../core/step-context.js";
import { unlessAborted } from "../core/values.js";

export class Execution {
  /** Whether each step that was planned so far succeeds. None runs twice. */
  readonly #results = new Map<string, Promise<boolean>>();
  readonly #failed: string[] = [];
  readonly #builder: DistributedApplicationBuilder;

  constructor(
    private readonly context: PipelineContext,
    private readonly report: PipelineReporter,
  ) {
    this.#builder = context.model.builder;
  }

  /** Returns once no step is running. Each failure has then been reported, so the error only names the steps. */
  async run(planned: readonly PlannedStep[]): Promise<void> {
    for (const { step, needs } of planned) {
      if (!this.#results.has(step.name)) this.#results.set(step.name, this.#runAfter(needs, step));
    }
    const results = await Promise.all(this.#results.values());
    if (results.every(Boolean)) return;
    if (this.#isCancelled) throw new OperationError("The pipeline was cancelled.");
    const names = this.#failed.map((name) => `'${name}'`).join(", ");
    throw new OperationError(`The ${this.#failed.length === 1 ? "step" : "steps"} ${names} failed.`);
  }

  async hasSucceeded(stepName: string): Promise<boolean> {
    return (await this.#results.get(stepName)) ?? false;
  }

  get #isCancelled(): boolean {
    return this.context.cancellationToken.aborted || this.#builder.live.stopping.aborted;
  }

  async #runAfter(needs: string[], { name, action, isQuiet }: PipelineStep): Promise<boolean> {
    const earlier = await Promise.all(needs.map(async (need) => this.#results.get(need)));
    if (earlier.includes(false) || this.#isCancelled) return false;
    if (!action) return true;

    const { secrets } = this.#builder.live;
    const reporting = new ReportingStep(({ text, isMarkdown }) =>
      this.report({ kind: "log", step: name, text: secrets.mask(text), isMarkdown }),
    );
    const context = new PipelineStepContext(this.context, reporting);
    const startedAt = performance.now();
    if (!isQuiet) this.report({ kind: "started", step: name });
    try {
      // An apphost's callback may never notice that it is cancelled.
      await unlessAborted(action(context), context.cancellationToken);
    } catch (error) {
      const text = this.#isCancelled ? "It was cancelled." : explain(this.#builder, error);
      reporting.complete({ text }, "completed-with-error");
    }
    const { outcome } = reporting;
    const milliseconds = performance.now() - startedAt;
    if (!isQuiet || outcome === "failed") this.report({ kind: "ended", step: name, outcome, milliseconds });
    if (outcome === "failed") this.#failed.push(name);
    return outcome !== "failed";
  }
}

export interface PlannedStep {
  step: PipelineStep;
  /** The names of the planned steps that it waits for. */
  needs: string[];
}

export function checkNames(steps: readonly PipelineStep[]): void {
  const names = new Set<string>();
  for (const { name } of steps) {
    if (names.has(name)) throw new UsageError(`There are two steps named '${name}'. Rename the step, or the resource.`);
    names.add(name);
  }
  for (const step of steps) {
    const unknown = [...step.dependsOnSteps, ...step.requiredBySteps].find((name) => !names.has(name));
    if (unknown !== undefined)
      throw new UsageError(`The step '${step.name}' names '${unknown}'. ${noSuchStep(unknown, steps)}`);
  }
}

function noSuchStep(wanted: string, steps: readonly PipelineStep[]): string {
  const names = steps.map(({ name }) => name).toSorted();
  return `There is no such step.${didYouMean(wanted, names)} There are: ${names.join(", ")}.`;
}

/** The targets and all that they depend on, each after what it waits for. */
export function plan(steps: readonly PipelineStep[], targets: readonly string[]): PlannedStep[] {
  const nodes = new Map(steps.map((step) => [step.name, { step, needs: [...step.dependsOnSteps] }]));
  for (const step of steps) for (const name of step.requiredBySteps) nodes.get(name)?.needs.push(step.name);

  const needed = inOrder(targets);
  const names = new Set(needed.map(({ step }) => step.name));
  for (const node of needed)
    node.needs = [...new Set([...node.needs, ...node.step.after.filter((name) => names.has(name))])];
  return inOrder(targets);

  function inOrder(roots: readonly string[]): PlannedStep[] {
    const ordered = new Set<PlannedStep>();
    const visit = (name: string, path: string[]) => {
      const node = nodes.get(name);
      if (!node) throw new UsageError(`Cannot run '${name}'. ${noSuchStep(name, steps)}`);
      if (ordered.has(node)) return;
      if (path.includes(name)) {
        const cycle = [...path.slice(path.indexOf(name)), name].join(" -> ");
        throw new UsageError(`These steps depend on each other, so none could run: ${cycle}.`);
      }
      for (const need of node.needs) visit(need, [...path, name]);
      ordered.add(node);
    };
    for (const root of roots) visit(root, []);
    return [...ordered];
  }
}
