// The SDK's one connection: makes calls from table entries, decodes their results and runs callbacks.

import { accessors, ClassTable, type Receiver } from "./classes.mjs";
import { Decoder } from "./decoder.mjs";
import { Encoder, type Encoding } from "./encoder.mjs";
import { describeError, locate, UsageError, type ErrorData } from "./errors.mjs";
import { TYPE, type EntryOptions, type Handle } from "./handle.mjs";
import { CallOrder } from "./order.mjs";
import { failures, OUTCOME, Pending, WAITS_FOR } from "./pending.mjs";
import { References } from "./references.mjs";
import { Stream } from "./streams.mjs";
import {
  FUNCTION,
  STREAM,
  tableKey,
  type ClassSpec,
  type LibrarySpec,
  type MethodSpec,
  type PropertySpec,
} from "./tables.mjs";
import { ErrorTable } from "./thrown.mjs";
import { Refusal, Transport } from "./transport.mjs";

type Fields = Record<string, unknown>;

export class Client {
  readonly #launch: readonly string[];
  readonly #classes: ClassTable;
  readonly #order = new CallOrder();
  readonly #references = new References((method, params) => this.#connection?.notify(method, params));
  readonly #encoding: Encoding;
  readonly #decode: (value: unknown) => unknown;
  #connection: Transport | undefined;

  constructor({ launch, types, errors: errorTypes = {}, exportsAll = false }: LibrarySpec) {
    const errors = new ErrorTable(errorTypes, this.#references, exportsAll);
    this.#launch = launch;
    this.#classes = new ClassTable(types, (spec, receiver, args) => this.#call(spec, receiver, args));
    this.#encoding = { references: this.#references, errors, keepsMaps: exportsAll };
    this.#decode = new Decoder(this.#references, errors, (id, type) => this.#decodeHandle(id, type)).decode;
  }

  /** Calls a function of the library. The generated declaration supplies the result's type. */
  invoke(spec: MethodSpec, args: readonly unknown[]): never {
    return this.#call(spec, undefined, spec.isEntry ? [enter(args[0])] : args, true) as never;
  }

  /** A class of the library, with its constructor and its static members. */
  classObject(type: string, spec: ClassSpec): never {
    return this.#classes.classObject(type, spec) as never;
  }

  /** A variable of the library, or a constant that has to be fetched. */
  variable(spec: PropertySpec): never {
    return accessors(spec, (method, receiver, args) => this.#call(method, receiver, args))() as never;
  }

  /** An expression that exists only here until it is passed to a call. */
  expression(type: string, template: Fields): never {
    return new (this.#classes.of(type).handle)(type, { $expr: template }) as never;
  }

  async connect(): Promise<void> {
    await this.#transport.request("ping", []);
  }

  disconnect(): void {
    this.#connection?.close("The program closed its connection to the server.");
  }

  get #transport(): Transport {
    return (this.#connection ??= new Transport(
      this.#launch,
      (method, params) => this.#answer(method, params),
      () => this.#references.close(),
    ));
  }

  #call(spec: MethodSpec, receiver: Receiver | undefined, args: readonly unknown[], isFunction = false): Pending {
    const site = new Error();
    const encoder = new Encoder(this.#encoding);
    const outcome = this.#send(spec, encoder, () => bind(spec, receiver, args))
      .then(
        (result) => this.#resultOf(result, spec.chain === "self" ? receiver : undefined),
        (error: unknown) => {
          // The library's own failures are results, so it has not seen this call, or it has gone.
          encoder.abandon();
          throw error;
        },
      )
      .catch((error: unknown) => Promise.reject(locate(error, site, isFunction)));

    const type = spec.chain === "self" ? receiver?.[TYPE] : spec.chain;
    const pending = type === undefined ? new Pending("", outcome) : new (this.#classes.of(type).pending)(type, outcome);
    pending[WAITS_FOR] = spec.isCheckpoint ? "checkpoint" : encoder.waitsFor;
    if (pending[WAITS_FOR] !== "checkpoint" && !spec.isLong) this.#order.track(outcome);
    if (pending[WAITS_FOR] !== "calls") outcome.then(() => (pending[WAITS_FOR] = "calls")).catch(() => {});
    return pending;
  }

  async #send(spec: MethodSpec, encoder: Encoder, bound: () => Fields): Promise<unknown> {
    const args = bound();
    for (const name of Object.keys(args)) args[name] = encoder.encode(args[name]);
    const request = () => this.#transport.request("invokeCapability", [spec.id, args]);
    if (!spec.isCheckpoint && encoder.waitsFor === "calls") return this.#order.inTurn(encoder.ready, request);

    const queue = this.#order.current;
    await encoder.ready;
    if (spec.isCheckpoint) {
      await this.#order.allFinished(queue);
      failures.report();
      failures.reportsAtOnce = true;
    }
    return request();
  }

  #resultOf(result: unknown, self: Receiver | undefined): unknown {
    const error = (result as { $error?: ErrorData } | null)?.$error;
    if (error) throw this.#encoding.errors.failure(error, this.#decode);
    if (result !== null || !self) return this.#decode(result);
    return self instanceof Pending ? self[OUTCOME] : self;
  }

  #decodeHandle(id: string, type: string): unknown {
    const key = tableKey(type);
    const create = () => new (this.#classes.of(key).handle)(key, { $handle: id, $type: type });
    const handle = this.#references.handle(id, key, create);
    if (key === STREAM) return new Stream(handle, (spec) => this.#call(spec, handle, []));
    return type === FUNCTION ? this.#serverFunction(handle) : handle;
  }

  #serverFunction(handle: Handle): unknown {
    const local = (...args: unknown[]) => {
      const positional = args.map((_argument, index) => `p${index}`);
      return this.#call({ id: "polyhost/invokeFunction", target: "function", positional }, handle, args);
    };
    this.#references.standsFor(local, handle);
    return local;
  }

  #answer(method: string, params: unknown): unknown {
    if (method === "invokeCallback") {
      const [id, args, writeBack] = params as [string, Fields, string[] | null];
      return this.#order.duringCallback(() =>
        this.#runCallback(id, args, writeBack).catch((error) => this.#refuse(error)),
      );
    }
    if (method === "cancelToken") return this.#references.serverToken((params as [string])[0]).abort();
    if (method === "release") return this.#references.forget(params as Fields);
    throw new Error(`Unknown method: ${method}`);
  }

  /** @param writeBack The arguments whose changes to send back, if the callback has no result. */
  async #runCallback(id: string, wireArgs: Fields, writeBack: string[] | null): Promise<unknown> {
    const args = this.#decode(wireArgs) as Fields;
    const result: unknown = await this.#references.callback(id)(...Object.values(args));
    const encoder = new Encoder(this.#encoding);
    try {
      const reply = encoder.encode(writeBack ? Object.fromEntries(writeBack.map((key) => [key, args[key]])) : result);
      await encoder.ready;
      return reply;
    } catch (error) {
      encoder.abandon();
      throw error;
    }
  }

  /** Fails a callback with a description of its exception. */
  async #refuse(exception: unknown): Promise<never> {
    const encoder = new Encoder(this.#encoding);
    try {
      const description = encoder.describe(exception);
      await encoder.ready;
      return Promise.reject(new Refusal(description.message, description));
    } catch {
      // A field of it cannot be sent. Its message still can.
      encoder.abandon();
      throw exception;
    }
  }
}

function bind(spec: MethodSpec, receiver: Receiver | undefined, args: readonly unknown[]): Fields {
  const { target, positional = [], rest, options } = spec;
  const bound = Object.create(null) as Fields;
  if (target !== undefined && receiver) bound[target] = receiver;
  for (const [index, name] of positional.entries()) bound[name] = args[index];
  if (rest !== undefined) bound[rest] = args.slice(positional.length);
  const given = options && args[positional.length];
  if (given === undefined || given === null) return bound;
  if (typeof given === "string" && spec.takesBareOption && options?.[0]) {
    bound[options[0]] = given;
    return bound;
  }
  if (typeof given !== "object")
    throw new UsageError(`${spec.id} takes its options as an object: { ${options?.join(", ")} }.`);
  for (const [name, value] of Object.entries(given)) {
    if (!options?.includes(name))
      throw new UsageError(`${spec.id} has no option '${name}' (it has ${options?.join(", ")}).`);
    bound[name] = value;
  }
  return bound;
}

/** A program that starts with an entry call has its failures printed plainly, unless it handles them itself. */
function enter(options: unknown): unknown {
  if (process.listenerCount("uncaughtException") === 0) {
    process.on("uncaughtException", (error) => {
      console.error(describeError(error));
      process.exit(1);
    });
  }
  if (typeof options !== "object" || options === null || Array.isArray(options)) return options;
  const { throwOnPendingRejections = true, ...rest } = options as EntryOptions;
  failures.throws = throwOnPendingRejections;
  return Object.keys(rest).length > 0 ? rest : undefined;
}
