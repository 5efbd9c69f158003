// Copies errors to and from their descriptions on the wire, which keep their class, fields and cause.

import { CapabilityError, keepStack, LibraryError, type ErrorData } from "./errors.mjs";
import type { References } from "./references.mjs";
import type { ErrorSpec } from "./tables.mjs";

type Fields = Record<string, unknown>;
type Convert = (value: unknown) => unknown;

export interface Description {
  name: string;
  message: string;
  type?: string | undefined;
  fields?: Fields | undefined;
  cause?: unknown;
  errors?: unknown[] | undefined;
  ref?: string | undefined;
}

const MAX_CAUSES = 16;
const BUILT_IN = new Map([TypeError, RangeError, SyntaxError, ReferenceError, URIError].map((one) => [one.name, one]));

export class ErrorTable {
  readonly #types: Readonly<Record<string, ErrorSpec>>;
  readonly #references: References;
  readonly #rethrows: boolean;
  /** The errors that are being described, outermost first. */
  readonly #open = new Set<unknown>();

  constructor(types: Readonly<Record<string, ErrorSpec>>, references: References, rethrows: boolean) {
    this.#types = types;
    this.#references = references;
    this.#rethrows = rethrows;
  }

  isMark(mark: string): boolean {
    return mark === "error" || Object.hasOwn(this.#types, mark);
  }

  /** What to throw for a call that has failed. */
  failure({ thrown: description, ...data }: ErrorData & { thrown?: Description }, decode: Convert): unknown {
    if (!description) return new CapabilityError(data);
    const isOwn = this.#references.hasException(description.ref);
    const thrown = this.read(description, decode);
    if (isOwn && (this.#rethrows || thrown instanceof LibraryError)) return keepStack(thrown);
    if (thrown instanceof LibraryError) {
      return Object.assign(thrown, { code: data.code, capability: data.capability, error: data });
    }
    const cause = isOwn ? thrown : (thrown as Error).cause;
    const failure = new CapabilityError(data, cause === undefined ? undefined : { cause });
    return Object.defineProperty(failure, "thrown", { value: thrown });
  }

  /** The program's own exception, if the description is of one. Otherwise a copy of the library's. */
  read(description: Description, decode: Convert): unknown {
    const { name, message, type = "", ref } = description;
    const spec = Object.hasOwn(this.#types, type) ? this.#types[type] : undefined;
    // These are decoded in any case, since the handles in them have to be counted.
    const fields = decode({ $data: description.fields ?? {} }) as Fields;
    const options = "cause" in description ? { cause: decode(description.cause) } : undefined;
    const errors = decode(description.errors) as unknown[] | undefined;
    if (this.#references.hasException(ref)) return this.#references.exception(ref);

    let error: Error;
    if (spec) error = new spec.class(message, { ...options } as never);
    else if (errors) error = new AggregateError(errors, message, options);
    else error = new (BUILT_IN.get(name) ?? Error)(message, options);
    if (error.name !== name) Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
    for (const [key, value] of Object.entries(errors && spec ? { errors, ...fields } : fields)) {
      const declared = spec?.fields.find(([wireName]) => wireName === key)?.[1];
      const property = declared ?? (key in error ? `${key}_` : key);
      Object.defineProperty(error, property, { value, enumerable: true, writable: true, configurable: true });
    }
    return error;
  }

  /** @param ids Gets the id under which the error is kept, so that it can come back as itself. */
  describe(thrown: unknown, encode: Convert, ids: string[]): Description {
    const ref = this.#references.ofException(thrown, ids);
    if (!(thrown instanceof Error)) return { name: "Error", message: String(thrown), ref };
    const { name, message } = thrown;
    if (this.#open.has(thrown) || this.#open.size >= MAX_CAUSES) return { name, message, ref };
    this.#open.add(thrown);
    try {
      const [type, spec] = this.#typeOf(thrown) ?? [];
      const fields = fieldsOf(thrown, spec).map(([key, value]) => [key, encode(value)]);
      const errors =
        thrown instanceof AggregateError ? thrown.errors.map((item) => ifPossible(encode, item)) : undefined;
      const cause = ifPossible(encode, thrown.cause);
      return { name, message, type, fields: Object.fromEntries(fields) as Fields, cause, errors, ref };
    } finally {
      this.#open.delete(thrown);
    }
  }

  /** A class comes after its base in the table, so the last that matches is the most derived. */
  #typeOf(error: Error): [string, ErrorSpec] | undefined {
    return Object.entries(this.#types)
      .filter(([, spec]) => error instanceof spec.class)
      .at(-1);
  }
}

/** Of an error that is not the library's, only plain fields such as `code` are worth copying. */
function fieldsOf(error: Error, spec: ErrorSpec | undefined): [string, unknown][] {
  if (spec) return spec.fields.map(([wireName, name]) => [wireName, Reflect.get(error, name)]);
  return Object.entries(error).filter(
    ([key, value]) => /^[a-z]/i.test(key) && ["string", "number", "boolean"].includes(typeof value),
  );
}

/** A part that cannot be sent must not hide the error that it belongs to. */
function ifPossible(encode: Convert, value: unknown): unknown {
  try {
    return encode(value);
  } catch {
    return undefined;
  }
}
