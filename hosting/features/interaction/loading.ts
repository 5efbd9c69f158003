// Inputs whose choices or default a callback supplies, perhaps from the values of earlier inputs.

import { ArgumentError } from "../../../protocol/ats.js";
import { InputType, type InteractionInput } from "../../core/interactor.js";
import { InteractionInputCollection, problemWith } from "./inputs.js";

export interface Loading {
  load(input: InteractionInput, all: InteractionInputCollection): Promise<void>;
  /** The names of the inputs whose every change has it loaded again. */
  dependsOn: readonly string[];
  /** Whether it is also loaded before anything is asked. */
  isEager: boolean;
}

export class InputLoader {
  readonly #all: InteractionInputCollection;
  /** The values that each input was last loaded for. */
  readonly #loadedFor = new Map<InteractionInput, string>();

  constructor(
    inputs: InteractionInput[],
    private readonly loading: ReadonlyMap<InteractionInput, Loading>,
  ) {
    this.#all = new InteractionInputCollection(inputs);
    for (const [input, { dependsOn }] of loading) {
      const earlier = new InteractionInputCollection(inputs.slice(0, inputs.indexOf(input)));
      const unknown = dependsOn.find((name) => !earlier.get(name));
      if (unknown === undefined) continue;
      throw new ArgumentError("inputs", `'${input.name}' depends on '${unknown}', which is not an input before it.`);
    }
  }

  async start(): Promise<void> {
    for (const [input, { isEager }] of this.loading) if (isEager) await this.refresh(input);
  }

  async refresh(input: InteractionInput): Promise<void> {
    const loading = this.loading.get(input);
    if (!loading) return;
    const values = JSON.stringify(loading.dependsOn.map((name) => this.#all.value(name)));
    if (this.#loadedFor.get(input) === values) return;
    this.#loadedFor.set(input, values);
    await loading.load(input, this.#all);
    // What was chosen before may no longer be among the choices.
    if (input.inputType === InputType.Choice && problemWith(input) !== undefined) input.value = undefined;
  }
}
