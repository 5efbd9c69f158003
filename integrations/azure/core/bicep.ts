// Bicep as a small tree, and its one printer. A string is always text: code is made only by the functions here.

import { UsageError } from "polyhost/ats";

/** A field that is `undefined` is left out. */
export type BicepExpression = string | number | boolean | null | BicepCode | readonly BicepExpression[] | BicepFields;

export interface BicepFields {
  readonly [name: string]: BicepExpression | undefined;
}

export type BicepType = "string" | "int" | "bool" | "array" | "object";
export type TargetScope = "resourceGroup" | "subscription" | "tenant";

export class BicepCode {
  constructor(readonly print: (indent: string) => string) {}

  /** A member, such as `properties.fqdn`. */
  at(path: string): BicepCode {
    const access = (name: string) => (IDENTIFIER.test(name) ? `.${name}` : `[${quoted(name)}]`);
    return new BicepCode((indent) => this.print(indent) + path.split(".").map(access).join(""));
  }

  item(index: number): BicepCode {
    return new BicepCode((indent) => `${this.print(indent)}[${index}]`);
  }

  /** A function of a resource, such as `listKeys`. */
  call(name: string, ...args: BicepExpression[]): BicepCode {
    return new BicepCode((indent) => `${this.print(indent)}.${call(name, ...args).print(indent)}`);
  }
}

const IDENTIFIER = /^[A-Za-z_]\w*$/;
/** Literals, and the functions and symbols that our templates use. A declaration would shadow them. */
const RESERVED = new Set(
  `true false null az sys any array base64 bool concat deployer deployment empty guid int json location replace resourceGroup rg string
  subscription subscriptionResourceId take tenant toLower uniqueString uriComponent`.split(/\s+/),
);

/** The symbol for a resource's name. */
export function identifierOf(name: string): string {
  const identifier = name.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
  return RESERVED.has(identifier) ? `${identifier}_` : identifier;
}

function checked(identifier: string): string {
  if (IDENTIFIER.test(identifier)) return identifier;
  throw new UsageError(`'${identifier}' is not a name in Bicep. Use letters, digits and underscores.`);
}

export function call(name: string, ...args: BicepExpression[]): BicepCode {
  return new BicepCode((indent) => `${checked(name)}(${args.map((arg) => print(arg, indent)).join(", ")})`);
}

export function conditional(condition: BicepCode, whenTrue: BicepExpression, whenFalse: BicepExpression): BicepCode {
  return new BicepCode(
    (indent) => `${print(condition, indent)} ? ${print(whenTrue, indent)} : ${print(whenFalse, indent)}`,
  );
}

/** An object whose keys are values. */
export function objectOf(entries: [key: string | BicepCode, value: BicepExpression][]): BicepCode {
  const keyOf = (key: string | BicepCode) => (typeof key === "string" ? quoted(key) : `'\${${key.print("")}}'`);
  return new BicepCode((indent) =>
    block(
      "{}",
      entries.map(([key, value]) => `${keyOf(key)}: ${print(value, `${indent}  `)}`),
      indent,
    ),
  );
}

/** Texts and values, one after another. */
export function interpolate(...parts: readonly (string | BicepCode)[]): string | BicepCode {
  if (parts.every((part) => typeof part === "string")) return parts.join("");
  if (parts.length === 1 && parts[0] !== undefined) return parts[0];
  // Texts that are next to each other are escaped as one, since `$` and `{` may be in two.
  const merged = parts.reduce<(string | BicepCode)[]>((all, part) => {
    const last = all.at(-1);
    return typeof part === "string" && typeof last === "string" ? all.with(-1, last + part) : [...all, part];
  }, []);
  const printPart = (part: string | BicepCode) => (typeof part === "string" ? escaped(part) : `\${${part.print("")}}`);
  return new BicepCode(() => `'${merged.map(printPart).join("")}'`);
}

const ESCAPES: Record<string, string> = {
  "\\": "\\\\",
  "'": "\\'",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "${": "\\${",
};

function escaped(text: string): string {
  return text.replace(
    /[\\']|\$\{|[\p{Cc}\u2028\u2029\ufeff]/gu,
    (part) => ESCAPES[part] ?? `\\u{${part.charCodeAt(0).toString(16)}}`,
  );
}

function quoted(text: string): string {
  return `'${escaped(text)}'`;
}

function print(value: BicepExpression, indent: string): string {
  if (typeof value === "string") return quoted(value);
  // Bicep has no literal for a fraction.
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : `json('${value}')`;
  if (typeof value === "boolean" || value === null) return String(value);
  if (value instanceof BicepCode) return value.print(indent);
  const inner = `${indent}  `;
  if (isList(value))
    return block(
      "[]",
      value.map((item) => print(item, inner)),
      indent,
    );
  const keyOf = (name: string) =>
    IDENTIFIER.test(name) && !/^(true|false|null|resource)$/.test(name) ? name : quoted(name);
  const fields = Object.entries(value).flatMap(([name, field]) =>
    field === undefined ? [] : [`${keyOf(name)}: ${print(field, inner)}`],
  );
  return block("{}", fields, indent);
}

function isList(value: readonly BicepExpression[] | BicepFields): value is readonly BicepExpression[] {
  return Array.isArray(value);
}

function block([open, close]: string, lines: string[], indent: string): string {
  return lines.length === 0
    ? `${open}${close}`
    : `${open}\n${lines.map((line) => `${indent}  ${line}\n`).join("")}${indent}${close}`;
}

export interface ParameterOptions {
  default?: BicepExpression;
  isSecure?: boolean;
}

/** One `.bicep` file. Each declaration gives the code that refers to it. */
export class BicepFile {
  targetScope: TargetScope = "resourceGroup";
  /** The type of each, and whether it has to be given. */
  readonly parameters = new Map<string, { type: string; isRequired: boolean; isSecure: boolean }>();
  readonly outputs = new Map<string, string>();
  readonly #symbols = new Set<string>();
  readonly #renamed = new Map<string, string>();
  readonly #sections: Record<"parameters" | "body" | "outputs", (() => string)[]> = {
    parameters: [],
    body: [],
    outputs: [],
  };

  parameter(name: string, type: BicepType, { default: preset, isSecure = false }: ParameterOptions = {}): BicepCode {
    this.parameters.set(name, { type, isRequired: preset === undefined, isSecure });
    const value = preset === undefined ? "" : ` = ${print(preset, "")}`;
    return this.#declare("parameters", name, () => `${isSecure ? "@secure()\n" : ""}param ${name} ${type}${value}`);
  }

  /** `body` is read when the file is printed, so it may still be changed. */
  resource(symbol: string, type: string, body: BicepFields): BicepCode {
    return this.#declare(
      "body",
      symbol,
      () => `resource ${this.spellingOf(symbol)} ${quoted(type)} = ${print(body, "")}`,
    );
  }

  existing(symbol: string, type: string, body: BicepFields): BicepCode {
    return this.#declare(
      "body",
      symbol,
      () => `resource ${this.spellingOf(symbol)} ${quoted(type)} existing = ${print(body, "")}`,
    );
  }

  module(symbol: string, path: string, body: BicepFields): BicepCode {
    return this.#declare("body", symbol, () => `module ${symbol} ${quoted(path)} = ${print(body, "")}`);
  }

  output(name: string, value: BicepExpression, type: BicepType = "string"): void {
    if (this.outputs.has(checked(name)))
      throw new UsageError(`Two outputs would be named '${name}' in Bicep. Rename one.`);
    this.outputs.set(name, type);
    this.#sections.outputs.push(() => `output ${name} ${type} = ${print(value, "")}`);
  }

  /** Changes a resource's symbol, in its declaration and in every reference. */
  renameResource(symbol: string, spelling: string): void {
    if (RESERVED.has(spelling))
      throw new UsageError(`'${spelling}' has a meaning of its own in Bicep. Choose another name.`);
    this.#symbols.delete(this.spellingOf(symbol).toLowerCase());
    this.#claim(spelling);
    this.#renamed.set(symbol, spelling);
  }

  spellingOf(symbol: string): string {
    return this.#renamed.get(symbol) ?? symbol;
  }

  text(): string {
    const scope = this.targetScope === "resourceGroup" ? [] : [`targetScope = ${quoted(this.targetScope)}`];
    const statements = Object.values(this.#sections).flatMap((section) => section.map((statement) => statement()));
    return `${[...scope, ...statements].join("\n\n")}\n`;
  }

  #declare(section: "parameters" | "body", symbol: string, statement: () => string): BicepCode {
    this.#claim(symbol);
    this.#sections[section].push(statement);
    return new BicepCode(() => this.spellingOf(symbol));
  }

  #claim(symbol: string): void {
    // Resource Manager takes names that differ only in case for one.
    const key = checked(symbol).toLowerCase();
    if (this.#symbols.has(key)) throw new UsageError(`Two things would be named '${symbol}' in Bicep. Rename one.`);
    this.#symbols.add(key);
  }
}
