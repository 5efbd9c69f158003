// One generated file, which imports what was printed in it.

import type { HandlePlan, MethodPlan, SdkPlan } from "../../codegen/plan/model.js";
import { CodeWriter, type OutputFile } from "../../codegen/writer.js";
import { GENERATED_NOTICE } from "../generator.js";
import { importLines, type Import } from "./imports.js";
import { layOut, LINE_LENGTH, type Code } from "./syntax.js";

export const NOTICE = `# ${GENERATED_NOTICE}\n`;

/** The package that is being written. */
export interface Sdk {
  plan: SdkPlan;
  /** The module that defines each of the library's types, such as `_dtos` or `_handles.dog`. */
  moduleOf: Map<string, string>;
  /** The types of chained keywords that the methods printed so far need. */
  keywordsTypes: Map<string, KeywordsType>;
}

/** The `TypedDict` for a `**kwargs`: the fluent method that each keyword stands for. */
export interface KeywordsType {
  name: string;
  handle: HandlePlan;
  methods: Map<string, MethodPlan>;
}

export class Module {
  /** The top-level names that it defines for users. */
  readonly exports: string[] = [];
  readonly #file = new CodeWriter("    ");
  readonly #imports = new Map<string, Import>();
  readonly #typeImports = new Map<string, Import>();
  readonly #uncheckedCodes = new Set<string>();
  readonly #declared: ReadonlySet<string>;
  #depth = 0;
  #isEmpty = true;

  /** @param declared The names that it will define, at the top or in a class, and that would hide an import. */
  constructor(
    readonly sdk: Sdk,
    readonly name: string,
    declared: Iterable<string> = [],
  ) {
    this.#declared = new Set(declared);
  }

  get plan(): SdkPlan {
    return this.sdk.plan;
  }

  /** Gives the name to print for something of the standard library's. */
  standard(from: string, name: string, locals: readonly string[] = []): string {
    const isHidden = this.#declared.has(name) || this.sdk.moduleOf.has(name) || locals.includes(name);
    return from === "builtins" && !isHidden
      ? name
      : record(this.#imports, from, name, isHidden ? `_${name}` : undefined);
  }

  builtin(name: string): string {
    return this.standard("builtins", name);
  }

  runtime(module: string, name: string, locals?: readonly string[]): string {
    return this.standard(this.#relative(`_runtime.${module}`), name, locals);
  }

  client(locals?: readonly string[]): string {
    return this.standard(this.#relative("_client"), "client", locals);
  }

  /** One of the library's types, in an annotation. Only a type checker imports it. */
  type(name: string): string {
    return this.#own(this.#typeImports, name, []);
  }

  /** One of the library's types, where the running program needs it. */
  value(name: string, locals: readonly string[] = []): string {
    return this.#own(this.#imports, name, locals);
  }

  /** Like `value`, but imports the type inside the current function, which avoids a cycle between modules. */
  lateValue(name: string, locals: readonly string[]): string {
    const imports = new Map<string, Import>();
    const printed = this.#own(imports, name, locals);
    if (imports.size > 0) this.lines([...importLines([...imports.values()], LINE_LENGTH - 4 * this.#depth), ""]);
    return printed;
  }

  #own(imports: Map<string, Import>, name: string, locals: readonly string[]): string {
    const home = this.sdk.moduleOf.get(name) ?? this.name;
    const isHidden = this.#declared.has(name) || locals.includes(name);
    if (home === this.name && !(isHidden && imports === this.#typeImports)) return name;
    // A library's `Final` and the standard one can both be hidden in one file.
    return record(imports, this.#relative(home), name, isHidden ? `_${name}_type` : undefined);
  }

  #relative(module: string): string {
    return relativeImport(this.name.split(".").slice(0, -1), module);
  }

  /** Turns off some of mypy's checks in this file, for declarations that TypeScript allows and mypy does not. */
  uncheck(...codes: string[]): void {
    for (const code of codes) this.#uncheckedCodes.add(code);
  }

  write(code: Code): void {
    this.lines(layOut(code, LINE_LENGTH - 4 * this.#depth));
  }

  lines(texts: readonly string[]): void {
    this.#file.lines(texts);
    if (texts.length > 0) this.#isEmpty = false;
  }

  /** The empty lines before a definition. */
  gap(): void {
    if (!this.#isEmpty) this.#file.lines(this.#depth === 0 ? ["", ""] : [""]);
  }

  block(header: Code, body: () => void): void {
    this.write(header);
    this.#depth++;
    this.#isEmpty = true;
    this.#file.indented(() => {
      body();
      if (this.#isEmpty) this.lines(["pass"]);
    });
    this.#depth--;
  }

  get isEmpty(): boolean {
    return this.#isEmpty;
  }

  toFile(): OutputFile {
    const body = this.#file.toString();
    // A union drops its `int` beside a `float`, after printing it.
    if (!/\b_int\b/.test(body)) this.#imports.delete("_int");
    const forTypes = [...this.#typeImports].filter(([key]) => !this.#imports.has(key)).map(([, item]) => item);
    const guard = forTypes.length > 0 ? `if ${this.standard("typing", "TYPE_CHECKING")}:\n` : "";
    const guarded = importLines(forTypes, LINE_LENGTH - 4).map((line) => `    ${line}`);
    const imports = importLines([...this.#imports.values()]).join("\n");
    const unchecked = [...this.#uncheckedCodes].toSorted().join(", ");
    const comments = NOTICE + (unchecked && `# mypy: disable-error-code="${unchecked}"`);
    const head = [comments.trim(), "from __future__ import annotations", imports, guard + guarded.join("\n")];
    const gap = /^(class |def |@)/.test(body) ? "\n\n\n" : "\n\n";
    return {
      path: `${this.plan.name}/${this.name.replaceAll(".", "/")}.py`,
      text: head.filter(Boolean).join("\n\n") + gap + body,
    };
  }
}

/** How a module in the package `folder` names another. Both are given from the top of the SDK. */
export function relativeImport(folder: readonly string[], module: string): string {
  const path = module.split(".");
  const differing = folder.findIndex((name, index) => name !== path[index]);
  const shared = differing < 0 ? folder.length : differing;
  return ".".repeat(folder.length - shared + 1) + path.slice(shared).join(".");
}

function record(imports: Map<string, Import>, from: string, name: string, alias: string | undefined): string {
  imports.set(alias ?? name, { from, name, alias });
  return alias ?? name;
}
