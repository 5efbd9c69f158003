import { StartContext } from "../../core/events.js";
import { warnAbout } from "../../core/logger.js";
import { edit, type ResourceWithArgs } from "../../core/resource.js";
import { evaluate, termOf, type Resolved, type Resolver, type Term } from "../../core/values.js";
import type { ArgumentsStep } from "../../core/workload.js";
import type { Value } from "./variables.js";

/**
 * Adds to the arguments of a resource that is about to start.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.CommandLineArgsEditor
 */
export class CommandLineArgsEditor {
  constructor(private readonly args: Term[]) {}

  /** Appends one argument. @ats @atsId add */
  add(value: Value): void {
    this.args.push(termOf(value));
  }
}

/**
 * What an arguments callback is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.CommandLineArgsCallbackContext
 * @atsExpose properties
 */
export class CommandLineArgsCallbackContext extends StartContext {
  /** The resource's arguments. */
  readonly args: CommandLineArgsEditor;

  constructor(resource: ResourceWithArgs, args: Term[]) {
    super(resource);
    this.args = new CommandLineArgsEditor(args);
  }
}

/**
 * Appends command-line arguments. Each reaches the program as it is: no shell is involved.
 * @ats @atsTarget builder
 */
export function withArgs<T extends ResourceWithArgs>(resource: T, args: string[]): T {
  return edit(resource, () => resource.argumentSteps.push((terms) => void terms.push(...args.map(termOf))));
}

/**
 * Appends arguments through a callback. It runs just before the resource starts, when ports are known.
 * @ats @atsTarget builder
 */
export function withArgsCallback<T extends ResourceWithArgs>(
  resource: T,
  callback: (context: CommandLineArgsCallbackContext) => Promise<void>,
): T {
  const step: ArgumentsStep = (terms) => callback(new CommandLineArgsCallbackContext(resource, terms));
  return edit(resource, () => resource.argumentSteps.push(step));
}

export async function gatherArguments(resource: ResourceWithArgs): Promise<Term[]> {
  const terms: Term[] = [];
  for (const step of resource.argumentSteps) await step(terms);
  if (!("shellExecution" in resource && resource.shellExecution) || terms.length === 0) return terms;
  return [termOf("-c"), { kind: "join", terms: terms.flatMap((term) => [termOf(" "), term]).slice(1) }];
}

export async function evaluateArguments(
  resource: ResourceWithArgs,
  terms: Term[],
  resolver: Resolver,
): Promise<Resolved[]> {
  const args = await Promise.all(terms.map((term) => evaluate(term, resolver)));
  if (args.some(({ isSecret }) => isSecret)) {
    warnAbout(resource, "An argument holds a secret, which others on this machine can see. Prefer a variable.");
  }
  return args;
}
