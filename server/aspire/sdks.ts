// Tells which of Aspire's five SDKs is on a connection, and how each differs. None of them says who it is.

import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";

/** Where the SDKs differ in what they can read, or in what they mean by what they send. */
export interface Quirks {
  /** The SDK reads a DTO's keys in camelCase alone. The others get PascalCase as well. */
  readsCamelCase?: boolean;
  /** The SDK cannot leave a DTO's string unset, and sends `""` in its place. */
  blanksAreUnset?: boolean;
  /** The SDK cannot read a DTO that has `null` for a string or an array. */
  needsBlanks?: boolean;
  /** The SDK leaves every zero value out of a callback's result. */
  omitsZeros?: boolean;
  /** The SDK has no class for an interface that resources implement, only for the resources themselves. */
  lacksResourceInterfaces?: boolean;
  /** The `$type` under which the SDK's getters can take a list or a dictionary, if that is not the collection's own. */
  collectionType?: string;
  /** The SDK reads an expression as a format and arguments, and drops a handle. */
  copiesExpressions?: boolean;
  /** The form in which the SDK can take a token of the library's. `none` is for those that fail on any. */
  tokens: "id" | "handle" | "none";
  /** The SDK reads the socket only while it waits for a reply. `flat` cannot run a callback inside another. */
  blocking?: "nesting" | "flat";
}

/** A class that every SDK has. Go and Python can hold and pass on any handle that comes under its id. */
export const STAND_IN = "Aspire.Hosting/Aspire.Hosting.ApplicationModel.ParameterResource";

const HABITS = {
  unknown: { tokens: "id" },
  typescript: { tokens: "id", readsCamelCase: true },
  /** This SDK's getters take only a handle that it has no class for. */
  java: { tokens: "none", collectionType: "polyhost/Collection", blocking: "nesting" },
  /** These three SDKs send the same frames until they pass a callback, so they cannot be told apart before. */
  pythonGoOrRust: { tokens: "id", blanksAreUnset: true, lacksResourceInterfaces: true, copiesExpressions: true },
  python: { tokens: "handle", blanksAreUnset: true, lacksResourceInterfaces: true },
  go: {
    tokens: "none",
    blanksAreUnset: true,
    omitsZeros: true,
    lacksResourceInterfaces: true,
    collectionType: STAND_IN,
  },
  rust: { tokens: "handle", blanksAreUnset: true, needsBlanks: true, copiesExpressions: true, blocking: "flat" },
} satisfies Record<string, Quirks>;

const CREATE_BUILDER = "Aspire.Hosting/createBuilder";

/** Go counts its callbacks from 1 and Rust from 0, so Rust passes for Go until its first one has been seen. */
const CALLBACK_IDS = [
  ["rust", /^callback_0_\d{13}$/],
  ["python", /^callback_[\da-f]{32}$/],
  ["go", /^callback_\d+_\d{13}$/],
] as const;

export class SdkDetector {
  #sdk: keyof typeof HABITS = "unknown";

  get quirks(): Quirks {
    return HABITS[this.#sdk];
  }

  /** Looks at each call before it is translated, since even a call that fails can show which SDK made it. */
  observe(id: string, args: JsonObject, hasNamedParams: boolean): void {
    if (this.#sdk === "unknown") {
      const options = id === CREATE_BUILDER ? args.argsOrOptions : undefined;
      if (hasNamedParams) this.#sdk = "java";
      else if (isJsonObject(options) && "Args" in options) this.#sdk = "pythonGoOrRust";
      else if (isJsonObject(options) && "args" in options) this.#sdk = "typescript";
    } else if (this.#sdk === "pythonGoOrRust" || this.#sdk === "go") {
      this.#sdk = CALLBACK_IDS.find(([, pattern]) => holdsText(args, pattern))?.[0] ?? this.#sdk;
    }
  }
}

function holdsText(value: Json | undefined, pattern: RegExp): boolean {
  if (typeof value === "string") return pattern.test(value);
  return typeof value === "object" && value !== null && Object.values(value).some((item) => holdsText(item, pattern));
}
