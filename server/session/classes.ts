// Finds a library's members and classes at run time, and tells which class an object is of.

import type { RuntimeClass, Shape } from "../../protocol/schema.js";

export type Exports = Readonly<Record<string, unknown>>;

/** The object that a path of keys leads to from a library's exports, if the library really has it. */
export function holderAt(exports: Exports, path: readonly string[] | undefined): Exports | undefined {
  let holder: Exports | undefined = exports;
  if (path) for (const key of path) holder = holder?.[key] as Exports | undefined;
  return holder ?? undefined;
}

export function hasShape(object: object, { methods }: Shape): boolean {
  return methods.every((key) => typeof (object as Exports)[key] === "function");
}

/** The handle classes of the libraries, or their error classes. */
export class Classes {
  readonly #ids = new Map<unknown, string>();
  readonly #prototypes = new Map<string, object>();
  /** Classes that are out of reach, by the name that they were declared with. */
  readonly #hidden = new Map<string, { id: string; shape: Shape }[]>();

  /** Gives the class, if the library exports it. */
  add(type: RuntimeClass & { id: string }, exports: Exports): unknown {
    const { id, shape } = type;
    const exported = type.export === undefined ? undefined : holderAt(exports, type.path)?.[type.export];
    const prototype: unknown = typeof exported === "function" ? exported.prototype : undefined;
    if (typeof prototype === "object" && prototype !== null) {
      this.#ids.set(prototype, id);
      this.#prototypes.set(id, prototype);
      return exported;
    }
    if (shape?.className !== undefined) {
      this.#hidden.set(shape.className, [...(this.#hidden.get(shape.className) ?? []), { id, shape }]);
    }
    return undefined;
  }

  prototypeOf(id: string): object | undefined {
    return this.#prototypes.get(id);
  }

  /** The most derived of these classes that an object is of. */
  classOf(object: object): string | undefined {
    for (let next = parentOf(object); next !== null; next = parentOf(next)) {
      const id = this.#ids.get(next) ?? (this.#hidden.size > 0 ? this.#hiddenClassOf(object, next) : undefined);
      if (id !== undefined) return id;
    }
    return undefined;
  }

  #hiddenClassOf(object: object, prototype: object): string | undefined {
    const owner: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    if (typeof owner !== "function" || owner === Object) return undefined;
    return this.#hidden.get(owner.name)?.find(({ shape }) => hasShape(object, shape))?.id;
  }
}

function parentOf(object: object): object | null {
  return Object.getPrototypeOf(object) as object | null;
}
