// The handles through which an apphost describes the inputs of a prompt.

import { rmSync } from "node:fs";
import type { InteractionInput, InteractionInputOption } from "../../core/interactor.js";
import type { InteractionInputCollection } from "./inputs.js";
import type { Loading } from "./prompts.js";

/**
 * One of an input's choices.
 * @atsId Aspire.Hosting.Ats.InteractionChoiceOption
 */
export interface InteractionChoiceOption {
  /** What the input's value becomes. */
  value: string;
  /** What is shown. By default, the value. */
  label?: string;
}

function optionsOf(choices: InteractionChoiceOption[]): InteractionInputOption[] {
  return choices.map(({ value, label }) => ({ key: value, value: label || value }));
}

/**
 * When an input is loaded. By default, once, before it is asked for.
 * @atsId Aspire.Hosting.Ats.DynamicLoadingOptions
 */
export interface DynamicLoadingOptions {
  /** Whether it is loaded before any input is asked for. */
  alwaysLoadOnStart?: boolean | null;
  /** The earlier inputs whose every change has it loaded again. */
  dependsOnInputs?: string[] | null;
}

/**
 * The input that a callback is loading.
 * @ats
 * @atsId Aspire.Hosting.Ats.InteractionLoadingInput
 */
export class InteractionLoadingInput {
  constructor(private readonly input: InteractionInput) {}

  /** The input's name. @ats @atsId getName */
  getName(): string {
    return this.input.name;
  }

  /** Replaces the choices. @ats @atsId setChoiceOptions */
  setChoiceOptions(choices: InteractionChoiceOption[]): void {
    this.input.options = optionsOf(choices);
  }

  /** Sets the answer that is offered. @ats @atsId setValue */
  setValue(value: string): void {
    this.input.value = value;
  }
}

/**
 * What a callback that loads an input is given.
 * @ats
 * @atsId Aspire.Hosting.Ats.InteractionInputLoadContext
 */
export class InteractionInputLoadContext {
  constructor(
    private readonly loading: InteractionLoadingInput,
    /** All the prompt's inputs, with the answers so far. @ats */
    readonly inputs: InteractionInputCollection,
  ) {}

  /** The input to load. @ats @atsId input */
  input(): InteractionLoadingInput {
    return this.loading;
  }
}

/**
 * An input for a prompt. It can be used in more than one.
 * @ats
 * @atsId Aspire.Hosting.Ats.InteractionInputBuilder
 */
export class InteractionInputBuilder {
  loading: Loading | undefined;
  /** The folders that hold copies of the files that were chosen for it. */
  readonly copies: string[] = [];

  constructor(readonly input: InteractionInput) {}

  /** Replaces the choices. @ats @atsId withChoiceOptions */
  withChoiceOptions(choices: InteractionChoiceOption[]): this {
    this.input.options = optionsOf(choices);
    return this;
  }

  /** Sets the answer that is offered. @ats @atsId withValue */
  withValue(value: string): this {
    this.input.value = value;
    return this;
  }

  /** Has a callback supply the choices, or the answer that is offered. @ats @atsId withDynamicLoading */
  withDynamicLoading(
    callback: (context: InteractionInputLoadContext) => Promise<void>,
    options: DynamicLoadingOptions = {},
  ): this {
    this.loading = {
      load: (input, all) => callback(new InteractionInputLoadContext(new InteractionLoadingInput(input), all)),
      dependsOn: options.dependsOnInputs ?? [],
      isEager: options.alwaysLoadOnStart ?? false,
    };
    return this;
  }

  /** Removes the copies of the files that were chosen for it. @ats @atsId releaseFiles */
  releaseFiles(): void {
    for (const folder of this.copies.splice(0)) rmSync(folder, { recursive: true, force: true });
  }
}
