// Turns wire values into the program's. It needs no types, since the server marks all that JSON alone would not tell.

import type { References } from "./references.mjs";
import type { Description, ErrorTable } from "./thrown.mjs";

type Marked = { $handle?: string; $type: string; $as?: string; value: unknown; $data?: object };

export class Decoder {
  readonly #references: References;
  readonly #errors: ErrorTable;
  readonly #handleOf: (id: string, type: string) => unknown;

  constructor(references: References, errors: ErrorTable, handleOf: (id: string, type: string) => unknown) {
    this.#references = references;
    this.#errors = errors;
    this.#handleOf = handleOf;
  }

  readonly decode = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(this.decode);
    const marked = value as Marked;
    if (marked.$handle !== undefined) return this.#handleOf(marked.$handle, marked.$type);
    if (marked.$as !== undefined) return this.#decodeMarked(marked.$as, marked.value);
    return Object.fromEntries(Object.entries(marked.$data ?? value).map(([key, item]) => [key, this.decode(item)]));
  };

  #decodeMarked(mark: string, value: unknown): unknown {
    switch (mark) {
      case "datetime":
        return new Date(value as string);
      case "uri":
        return new URL(value as string);
      case "cancellationToken":
        return this.#references.serverToken(value as string).signal;
      case "number":
        return Number(value);
      case "bigint":
        return BigInt(value as string);
      case "bytes":
        return typeof value === "string" ? new Uint8Array(Buffer.from(value, "base64")) : value;
      case "regexp": {
        const { source, flags } = value as RegExp;
        return new RegExp(source, flags);
      }
    }
    if (this.#errors.isMark(mark)) return this.#errors.read(value as Description, this.decode);
    const decoded = this.decode(value);
    if (/^Set<.*>$/.test(mark)) return new Set(decoded as unknown[]);
    return /^Map<.*>$/.test(mark) ? new Map(decoded as [unknown, unknown][]) : decoded;
  }
}
