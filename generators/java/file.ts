// One Java source file, with the imports that follow from what was printed in it.

import type { Named, NamespacePlan } from "../../codegen/plan/model.js";
import { CodeWriter, external, type OutputFile } from "../../codegen/writer.js";
import type { Docs } from "../../protocol/schema.js";
import { GENERATED_NOTICE } from "../generator.js";
import type { Sdk } from "./sdk.js";
import { documentation, WIDTH } from "./syntax.js";

export const NOTICE = `// ${GENERATED_NOTICE}\n`;

/** A type of the library's. One with no namespace is in the SDK's own package. */
type Declared = Named & { namespace?: NamespacePlan };

export class JavaFile extends CodeWriter {
  /** The names of its fields and nested classes, which hide types that have the same names. */
  readonly hidden = new Set<string>();
  /** The kinds of warning that javac is told not to give. */
  readonly suppressed = new Set<"deprecation" | "overloads" | "unchecked" | "varargs">();
  /** The package of each class from elsewhere that goes by its simple name here. */
  readonly #packages = new Map<string, string>();

  constructor(
    readonly sdk: Sdk,
    readonly name: string,
    readonly namespace?: NamespacePlan,
  ) {
    super("  ");
  }

  /** The file that declares a type. */
  static of(sdk: Sdk, { name, localName, namespace }: Declared): JavaFile {
    return new JavaFile(sdk, localName ?? name, namespace);
  }

  /** A class of another package, spelt in full if its name is taken. */
  jdk(module: string, name: string): string {
    const isTaken = this.hidden.has(name) || (this.namespace?.scope ?? this.sdk.plan.topLevel).has(name);
    if (isTaken || (this.#packages.get(name) ?? module) !== module) return `${module}.${name}`;
    this.#packages.set(name, module);
    return module === "java.lang" ? name : this.use(external(module, name));
  }

  internal(name: string): string {
    return this.jdk(`${this.sdk.plan.name}.internal`, name);
  }

  /** A type of the SDK's. A bare name is one in the SDK's own package. */
  own(type: Declared | string): string {
    if (typeof type === "string") return this.own({ name: type, docs: {} });
    const name = this.mention({ ...type, name: type.localName ?? type.name });
    const module = this.sdk.packageOf(type.namespace);
    if (type.namespace !== this.namespace) return this.jdk(module, name);
    return this.hidden.has(name) ? `${module}.${name}` : name;
  }

  /** Gives the name of something that the code relies on. If it is deprecated, javac is told not to mind. */
  mention({ name, docs }: Named): string {
    if (docs.deprecated !== undefined) this.suppressed.add("deprecation");
    return name;
  }

  /** The whole file, with what has been written as the body of its type. */
  finish(docs: Docs, ...clauses: string[]): OutputFile {
    const module = this.sdk.packageOf(this.namespace);
    const imports = this.imports
      .flatMap(([from, names]) => names.map((one) => `import ${from}.${one};\n`))
      .toSorted()
      .join("");
    const parts = clauses.filter(Boolean);
    const declaration = parts.join(parts.join(" ").length + 2 > WIDTH ? "\n    " : " ");
    const body = this.toString()
      .trimEnd()
      .replace(/^(?=.)/gm, "  ");
    const lines = [
      ...documentation(docs),
      ...this.#suppression(),
      body === "" ? `${declaration} {}` : `${declaration} {\n${body}\n}`,
    ];
    const text = `${NOTICE}\npackage ${module};\n\n${imports && `${imports}\n`}${lines.join("\n")}\n`;
    return { path: `${module.replaceAll(".", "/")}/${this.name}.java`, text };
  }

  #suppression(): string[] {
    const kinds = [...this.suppressed].toSorted().map((kind) => `"${kind}"`);
    if (kinds.length === 0) return [];
    return [`@SuppressWarnings(${kinds.length === 1 ? kinds[0] : `{${kinds.join(", ")}}`})`];
  }

  /** A method or constructor. `signature` ends with its closing parenthesis. */
  method(signature: string | string[], body: string[]): void {
    const lines = [signature].flat();
    this.lines(lines.slice(0, -1));
    this.block(`${lines.at(-1)} {`, () => this.lines(body));
    this.blank();
  }
}
