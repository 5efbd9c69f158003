// Builds, on first use, the two classes for a type: one for its handles and one for results that will be such handles.

import { Handle, markedText, TYPE } from "./handle.mjs";
import { OUTCOME, Pending } from "./pending.mjs";
import { PendingStream } from "./streams.mjs";
import {
  COLLECTIONS,
  DICT,
  LIST,
  STREAM,
  type ClassSpec,
  type Members,
  type MethodSpec,
  type PropertySpec,
  type TypeSpec,
} from "./tables.mjs";

export type Receiver = Handle | Pending;
type Call = (spec: MethodSpec, receiver: Receiver | undefined, args: readonly unknown[]) => Pending;

interface Classes {
  handle: typeof Handle<never>;
  pending: typeof Pending<unknown>;
}

/** How tables name the members that have a symbol for their key. */
const SYMBOLS = new Map<string, symbol>([
  ["[Symbol.asyncDispose]", Symbol.asyncDispose],
  ["[Symbol.asyncIterator]", Symbol.asyncIterator],
]);

export class ClassTable {
  readonly #types: Readonly<Record<string, TypeSpec>>;
  readonly #call: Call;
  readonly #built = new Map<string, Classes>([
    [STREAM, { handle: Handle, pending: PendingStream as Classes["pending"] }],
  ]);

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
        Object.defineProperty(classes.handle.prototype, SYMBOLS.get(name) ?? name, descriptor);
        Object.defineProperty(classes.pending.prototype, SYMBOLS.get(name) ?? name, descriptor);
      }
      this.#built.set(type, classes);
    }
    return classes;
  }

  #membersOf(type: string, found: Map<string, PropertyDescriptor>): Map<string, PropertyDescriptor> {
    const { parents = [], members } = this.#types[type] ?? COLLECTIONS[type] ?? {};
    for (const parent of parents) this.#membersOf(parent, found);
    for (const [name, descriptor] of descriptorsOf(members?.() ?? [], this.#call)) found.set(name, descriptor);
    return found;
  }

  /** What a program calls `new` on, and finds the static members in. */
  classObject(type: string, { construct, statics = [] }: ClassSpec): object {
    const call = this.#call;
    function made(...args: unknown[]): Pending {
      if (!construct) throw new TypeError(`${type} has no public constructor.`);
      return call(construct, undefined, args);
    }
    const isInstance = (value: unknown) => value instanceof Handle && this.#isA(value[TYPE], type);
    Object.defineProperty(made, Symbol.hasInstance, { value: isInstance });
    Object.defineProperty(made, "name", { value: type.replace(/.*[./]/, "") });
    for (const [name, descriptor] of descriptorsOf(statics, (spec, _class, args) => call(spec, undefined, args))) {
      Object.defineProperty(made, name, descriptor);
    }
    return made;
  }

  #isA(type: string, wanted: string): boolean {
    return type === wanted || (this.#types[type]?.parents ?? []).some((parent) => this.#isA(parent, wanted));
  }
}

function descriptorsOf(members: Members, call: Call): (readonly [string, PropertyDescriptor])[] {
  return members.flatMap(([names, spec]) => {
    const descriptor = "id" in spec ? methodOf(spec, call) : propertyOf(spec, call);
    return names.map((name) => [name, descriptor] as const);
  });
}

function methodOf(spec: MethodSpec, call: Call): PropertyDescriptor {
  return {
    value(this: Receiver, ...args: unknown[]) {
      return call(spec, this, args);
    },
  };
}

const printProperty = () => markedText("Property");

function propertyOf(spec: PropertySpec, call: Call): PropertyDescriptor {
  const accessorOf = accessors(spec, call);
  const isCollection = spec.chain === LIST || spec.chain === DICT;
  return {
    get(this: Receiver) {
      const accessor = accessorOf(this);
      return isCollection && accessor.set ? Object.assign(accessor(), { replace: accessor.set }) : accessor;
    },
  };
}

type Accessor = (() => Pending) & { get(): Pending; set?: (value: unknown) => Pending };

/** Makes the function that reads a property of a receiver, or a variable, with `get` and `set` on it. */
export function accessors(
  { get, set, chain, isConstant }: PropertySpec,
  call: Call,
): (receiver?: Receiver) => Accessor {
  const getter: MethodSpec = { id: get, target: "context", ...(chain === undefined ? {} : { chain }) };
  const setter = set === undefined ? undefined : { id: set, target: "context", positional: ["value"] };
  let kept: Pending | undefined;
  function fetchOnce(receiver: Receiver | undefined): Pending {
    if (kept) return kept;
    kept = call(getter, receiver, []);
    kept[OUTCOME].catch(() => (kept = undefined));
    return kept;
  }
  return (receiver) => {
    const read = () => (isConstant ? fetchOnce(receiver) : call(getter, receiver, []));
    read.toString = printProperty;
    if (!setter) return Object.assign(read, { get: read });
    return Object.assign(read, { get: read, set: (value: unknown) => call(setter, receiver, [value]) });
  };
}
