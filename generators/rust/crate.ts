// The crate being written: the names made up for it, and its modules with their imports.

import { createHash } from "node:crypto";
import { pascalCase } from "../../codegen/names.js";
import type { HandlePlan, SdkPlan, UnionPlan } from "../../codegen/plan/model.js";
import { CodeWriter, external } from "../../codegen/writer.js";
import type { TypeOf } from "../../protocol/schema.js";
import { profile } from "./profile.js";
import { INDENT } from "./syntax.js";

/** Names made from deeply nested types grow without bound, and rustdoc names a file after each type. */
const MAX_NAME_LENGTH = 100;

export interface CallbackPlan {
  name: string;
  type: TypeOf<"callback">;
}

export class Crate {
  /** The callback types that have been named so far, by their Rust signatures. */
  readonly callbacks = new Map<string, CallbackPlan>();
  /** The runtime's types that the SDK exports only if it names them, with the names that they have in it. */
  readonly optionalExports = new Map<string, string>();
  /** Whether `AnyValue` has all of its variants by default. Printing a type that needs one of them sets this. */
  hasExtendedValues: boolean;
  readonly #subtypes = new Map<HandlePlan, HandlePlan[]>();
  readonly #traits = new Map<HandlePlan, string>();
  readonly #unions = new Map<UnionPlan, string>();

  constructor(readonly plan: SdkPlan) {
    this.hasExtendedValues = plan.exportsAll;
    for (const union of plan.unions.filter(({ name }) => name.length > MAX_NAME_LENGTH)) {
      this.#unions.set(union, this.deriveType(union.name));
    }
    for (const handle of plan.handles) {
      this.#subtypes.set(handle, []);
      for (const ancestor of handle.ancestors) this.#subtypes.get(ancestor)?.push(handle);
    }
    for (const handle of plan.handles) {
      if (handle.isInterface || this.subtypesOf(handle).length > 0) {
        this.#traits.set(handle, this.deriveType(`${pascalCase(handle.name)}Ext`));
      }
    }
  }

  subtypesOf(handle: HandlePlan): HandlePlan[] {
    return this.#subtypes.get(handle) ?? [];
  }

  /** The trait that holds a type's members. A class that nothing extends needs none. */
  traitOf(handle: HandlePlan): string | undefined {
    return this.#traits.get(handle);
  }

  get traits(): string[] {
    return [...this.#traits.values()];
  }

  unionName(union: UnionPlan): string {
    return this.#unions.get(union) ?? union.name;
  }

  /** Gives way to the library's names, as reserving it would rename a type in a released SDK. */
  exportedName(runtimeName: string): string {
    const name = this.optionalExports.get(runtimeName) ?? this.deriveType(runtimeName);
    this.optionalExports.set(runtimeName, name);
    return name;
  }

  deriveType(name: string): string {
    return this.plan.topLevel.derive(shortened(name), profile.styles.type);
  }
}

function shortened(name: string): string {
  if (name.length <= MAX_NAME_LENGTH) return name;
  return name.slice(0, MAX_NAME_LENGTH / 2) + createHash("sha256").update(name).digest("hex").slice(0, 8);
}

/** One file of the crate. Naming something imports it, unless the file declares it. */
export class Module {
  readonly file = new CodeWriter(INDENT);
  readonly plan: SdkPlan;
  readonly #declared = new Set<string>();

  /** @param isQualified Print paths in place of imports, for a file that has modules within it. */
  constructor(
    readonly crate: Crate,
    private readonly isQualified = false,
  ) {
    this.plan = crate.plan;
  }

  declare(name: string): string {
    this.#declared.add(name);
    return name;
  }

  use(name: string, from = "crate"): string {
    return this.isQualified ? `${from}::${name}` : this.file.use(external(from, name));
  }

  /** One of the crate's `optionalExports`. */
  exported(runtimeName: string): string {
    return this.use(this.crate.exportedName(runtimeName));
  }

  /** A standard collection whose name the library may have too. */
  collection(name: string): string {
    return this.plan.topLevel.has(name) ? `std::collections::${name}` : this.use(name, "std::collections");
  }

  /** Something of the runtime's that is not exported. */
  runtime(name: string): string {
    return `${this.use("runtime")}::${name}`;
  }

  get isEmpty(): boolean {
    return this.file.toString().trim() === "";
  }

  toString(): string {
    const header = new CodeWriter(INDENT);
    const imports = this.file.imports;
    for (const group of [imports.filter(([from]) => from !== "crate"), imports.filter(([from]) => from === "crate")]) {
      for (const [from, used] of group) {
        const names = used.filter((name) => !this.#declared.has(name));
        if (names.length > 0) writeImport(header, `use ${from}::`, names);
      }
      header.blank();
    }
    return `${header.toString()}\n${this.file.toString()}`.trimStart();
  }
}

/** Lower-case names go first, and a long list fills its lines. */
export function writeImport(file: CodeWriter, start: string, names: readonly string[]): void {
  const isType = (name: string) => Number(/^[A-Z]/.test(name));
  const sorted = names.toSorted().toSorted((a, b) => isType(a) - isType(b));
  const text = sorted.join(", ");
  if (names.length === 1) return file.line(`${start}${text};`);
  if (start.length + text.length <= 96) return file.line(`${start}{${text}};`);
  const lines = `${text},`.match(/\w.{0,94},|\w+,/g) ?? [];
  file.block(`${start}{`, () => file.lines(lines), "};");
}
