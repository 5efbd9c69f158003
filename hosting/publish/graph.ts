// Which steps a request needs, and in what order.

import { UsageError } from "../../protocol/ats.js";
import type { PipelineStep } from "../core/pipeline.js";
import { didYouMean } from "../core/spelling.js";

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
