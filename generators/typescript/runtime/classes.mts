// Builds, on first use, the two classes for a type: one for its handles and one for results that will be such handles.

import { Handle, markedText } from "./handle.mjs";
import { Pending } from "./pending.mjs";
import { COLLECTIONS, DICT, LIST, type MethodSpec, type PropertySpec, type TypeSpec } from "./tables.mjs";

export type Receiver = Handle | Pending;
type Call = (spec: MethodSpec, receiver: Receiver, args: readonly unknown[]) => Pending;

interface Classes {
  handle: typeof Handle<never>;
  pending: typeof Pending<unknown>;
}

export class ClassTable {
  readonly #types: Readonly<Record<string, TypeSpec>>;
  readonly #call: Call;
  readonly #built = new Map<string, Classes>();

  constructor(types: Readonly<Record<string, TypeSpec>>, call: Call) {
    this.#types = types;
    this.#call = call;
  }

  /** A type that this SDK does not know, from a newer library, has no members but can be passed back. */
  of(type: string): Classes {
    let classes = this.#built.get(type);
    if (!classes) {
      classes = { handle: class extends Handle {}, pending: class extends Pending {} };
      Object.defineProperty(classes.handle, "name", { value: type.replace(/.*[./]/, "") });
      const members = this.#membersOf(type, new Map());
      for (const [name, descriptor] of members) {
        Object.defineProperty(classes.handle.prototype, name, descriptor);
        Object.defineProperty(classes.pending.prototype, name, descriptor);
      }
      this.#built.set(type, classes);
    }
    return classes;
  }

  #membersOf(type: string, found: Map<string, PropertyDescriptor>): Map<string, PropertyDescriptor> {
    const { parents = [], members } = this.#types[type] ?? COLLECTIONS[type] ?? {};
    for (const parent of parents) this.#membersOf(parent, found);
    for (const [names, spec] of members?.() ?? []) {
      const descriptor = "id" in spec ? methodOf(spec, this.#call) : propertyOf(spec, this.#call);
      for (const name of names) found.set(name, descriptor);
    }
    return found;
  }
}

function methodOf(spec: MethodSpec, call: Call): PropertyDescriptor {
  return {
    value(this: Receiver, ...args: unknown[]) {
      return call(spec, this, args);
    },
  };
}

const printProperty = () => markedText("Property");

function propertyOf({ get, set, chain }: PropertySpec, call: Call): PropertyDescriptor {
  const getter: MethodSpec = { id: get, target: "context", ...(chain === undefined ? {} : { chain }) };
  const setter = set === undefined ? undefined : { id: set, target: "context", positional: ["value"] };
  return {
    get(this: Receiver) {
      const read = () => call(getter, this, []);
      read.toString = printProperty;
      if (!setter) return Object.assign(read, { get: read });
      const write = (value: unknown) => call(setter, this, [value]);
      if (chain === LIST || chain === DICT) return Object.assign(read(), { replace: write });
      return Object.assign(read, { get: read, set: write });
    },
  };
}
