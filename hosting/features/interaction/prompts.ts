// Puts an app's questions to whoever the host offers. Each is withdrawn if it is cancelled or the app stops.

import { ArgumentError, UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import {
  InputType,
  type Buttons,
  type Form,
  type Heading,
  type InteractionInput,
  type Interactor,
  type Message,
  type Progress,
} from "../../core/interactor.js";
import { isSameName } from "../../core/names.js";
import { unlessAborted } from "../../core/values.js";
import { InteractionInputCollection, problemsWith, problemWith, type Validate } from "./inputs.js";

export interface FormRequest extends Heading, Buttons {
  /** These get the answers as their values. */
  inputs: InteractionInput[];
  loading?: ReadonlyMap<InteractionInput, Loading>;
  validate?: Validate | null;
}

export function canAsk({ host: { interactor } }: DistributedApplicationBuilder): boolean {
  return interactor?.isAvailable() ?? false;
}

/** Gives which button was chosen, if any. */
export function askToChoose(
  builder: DistributedApplicationBuilder,
  message: Message,
  cancellation?: AbortSignal,
): Promise<boolean | undefined> {
  return interact(builder, message, cancellation, (interactor, signal) =>
    interactor.showMessage(masked(builder, message), signal),
  );
}

/** Says whether the form was submitted. */
export async function askToFillIn(
  builder: DistributedApplicationBuilder,
  request: FormRequest,
  cancellation?: AbortSignal,
): Promise<boolean> {
  const { inputs, loading = new Map<InteractionInput, Loading>() } = request;
  const twice = inputs.find(({ name }, index) => inputs.findIndex((other) => isSameName(name, other.name)) !== index);
  if (twice) throw new ArgumentError("inputs", `There are two inputs named '${twice.name}'.`);
  const loader = new InputLoader(inputs, loading);

  const isSubmitted = await interact(builder, request, cancellation, async (interactor, signal) => {
    await loader.start();
    const form: Form = {
      ...masked(builder, request),
      refresh: (input) => loader.refresh(input),
      check: () => check(builder, request, signal),
    };
    return interactor.showForm(form, signal);
  });
  return isSubmitted ?? false;
}

/**
 * Shows that work goes on, and says whether it came to its end rather than being cancelled.
 * Without any work, that is shown until it is cancelled.
 */
export async function showProgress(
  builder: DistributedApplicationBuilder,
  progress: Progress,
  work: ((signal: AbortSignal) => Promise<unknown>) | null | undefined,
  cancellation?: AbortSignal,
): Promise<boolean> {
  const cancel = new AbortController();
  const either = cancellation ? AbortSignal.any([cancel.signal, cancellation]) : cancel.signal;
  const isDone = await interact(builder, progress, either, async (interactor, signal) => {
    interactor.showProgress(masked(builder, progress), () => cancel.abort(), signal);
    await (work ? work(AbortSignal.any([either, builder.live.stopping])) : new Promise(() => {}));
    return true;
  });
  return isDone ?? false;
}

async function interact<T>(
  builder: DistributedApplicationBuilder,
  { title, text }: Heading,
  cancellation: AbortSignal | undefined,
  show: (interactor: Interactor, signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const { live } = builder;
  const { interactor } = builder.host;
  if (!interactor || !canAsk(builder)) {
    const remedy = "Run polyhost in a terminal, or have the apphost check isAvailable() first.";
    throw new UsageError(`There is nobody to show '${live.secrets.mask(title || (text ?? ""))}' to. ${remedy}`);
  }
  const over = new AbortController();
  const signal = AbortSignal.any([over.signal, live.stopping, ...(cancellation ? [cancellation] : [])]);
  try {
    return signal.aborted ? undefined : await live.hold(unlessAborted(show(interactor, signal), signal));
  } catch (error) {
    if (signal.aborted) return undefined;
    throw error;
  } finally {
    over.abort();
  }
}

async function check(
  builder: DistributedApplicationBuilder,
  { inputs, validate }: FormRequest,
  signal: AbortSignal,
): Promise<Map<InteractionInput, string>> {
  const problems = await problemsWith(inputs, validate, builder, signal);
  return new Map([...problems].map(([input, problem]) => [input, builder.live.secrets.mask(problem)]));
}

function masked<T extends Heading>({ live: { secrets } }: DistributedApplicationBuilder, heading: T): T {
  return { ...heading, title: secrets.mask(heading.title), text: heading.text && secrets.mask(heading.text) };
}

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
