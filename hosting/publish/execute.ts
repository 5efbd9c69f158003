// Runs steps, each as soon as those that it waits for have succeeded.

import { OperationError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { explain } from "../core/logger.js";
import type { PipelineStep } from "../core/pipeline.js";
import {
  PipelineStepContext,
  ReportingStep,
  type PipelineContext,
  type PipelineReporter,
} from "../core/step-context.js";
import { unlessAborted } from "../core/values.js";
import type { PlannedStep } from "./graph.js";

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
