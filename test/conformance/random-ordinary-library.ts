// Makes up libraries with no tags, for `--all`: every kind of declaration and of value, in any position, under any name.

import { BINDINGS, Dice, DOC_PIECES, MEMBERS, Names, TYPE_NAMES, words } from "./random-parts.js";

const PRIMITIVES = words("string boolean number bigint Date URL RegExp Uint8Array ArrayBuffer unknown object");

/** The library uses JavaScript's own `Error`, so it cannot declare one. The others are likely in an SDK's runtime. */
const TYPES = [
  ...TYPE_NAMES.filter((name) => name !== "Error"),
  ...words("BigInt Bytes LibraryError Pattern Regex Stream Tuple"),
];

const ROLES = ["[Symbol.dispose](): void", "[Symbol.asyncDispose](): Promise<void>", "toString(): string"];

/** Every error has these. */
const ERROR_FIELDS = [...MEMBERS.filter((name) => name !== "name"), "code", "capability", "details", "errors"];

class OrdinaryWriter {
  readonly #topLevel: Names;
  /** One scope for the members of all types, because any type may inherit from any other. */
  readonly #members: Names;
  readonly #classes: string[];
  readonly #interfaces: string[];
  readonly #dtos: string[];
  readonly #errors: string[];
  /** Types in namespaces, with their paths. */
  readonly #nested: string[] = [];

  constructor(private readonly dice: Dice) {
    this.#topLevel = new Names(dice);
    this.#members = new Names(dice);
    const types = (count: number) => Array.from({ length: count }, () => this.#topLevel.next(TYPES));
    [this.#classes, this.#interfaces, this.#dtos, this.#errors] = [types(4), types(2), types(4), types(3)];
  }

  write(): string {
    const declarations = [
      ...Array.from({ length: 2 }, () => `export declare ${this.#namespace(this.#topLevel, [])}`),
      ...this.#dtos.map((name, index) => `export ${this.#dto(name, this.#dtos.slice(0, index))}`),
      ...this.#errors.map((name, index) => `export declare ${this.#error(name, index)}`),
      ...this.#interfaces.map((name) => `export ${this.#interface(name)}`),
      ...this.#classes.map((name, index) => `export declare ${this.#class(name, this.#classes.slice(0, index))}`),
      ...Array.from({ length: 10 }, () => this.#function(this.#topLevel, "export declare ")),
      ...Array.from({ length: 3 }, () => `export declare ${this.#variable(this.#topLevel)}`),
    ];
    return `${declarations.join("\n\n")}\n`;
  }

  #doc(): string {
    return `/** ${this.dice.upTo(1, () => this.dice.pick(DOC_PIECES)).join("")}\n */\n`;
  }

  #type(depth: number): string {
    const { dice } = this;
    const inner = () => this.#type(depth - 1);
    const named = [...this.#classes, ...this.#interfaces, ...this.#dtos, ...this.#errors, ...this.#nested, "Error"];
    if (depth === 0 || dice.oneIn(3)) return dice.pick(dice.oneIn(2) ? PRIMITIVES : named);
    return dice.pick([
      () => `(${inner()})[]`,
      () => `Record<string, ${inner()}>`,
      () => `${dice.pick(["Set", "ReadonlySet"])}<${inner()}>`,
      () => `${dice.pick(["Map", "ReadonlyMap"])}<${dice.oneIn(2) ? "string" : inner()}, ${inner()}>`,
      () => `${dice.pick(["Iterable", "AsyncIterable", "Generator", "AsyncGenerator"])}<${inner()}>`,
      () => `[${inner()}, ${dice.oneIn(3) ? `(${inner()})?` : inner()}]`,
      () => `[${this.#parameters(depth - 1, 2, false) || "only: string"}]`,
      () => `{ ${this.#fields(new Names(dice), MEMBERS, depth - 1) || "only: string"} }`,
      () => `Partial<${dice.pick(this.#dtos)}>`,
      () => [0, 1].map(() => JSON.stringify(dice.pick(MEMBERS))).join(" | "),
      () => `(${inner()}) | ${dice.pick(["null", "undefined"])}`,
      () => `(${inner()}) | (${inner()})`,
      () => `(${this.#parameters(depth - 1, 2, false)}) => Promise<${dice.oneIn(2) ? "void" : inner()}>`,
    ])();
  }

  #parameters(depth: number, most: number, mayHaveRest = true): string {
    const { dice } = this;
    const names = new Names(dice);
    const firstOptional = dice.below(most + 1);
    const parameter = (index: number) =>
      `${names.next(BINDINGS)}${index >= firstOptional ? "?" : ""}: ${this.#type(depth)}`;
    const parameters = dice.upTo(most, parameter);
    if (mayHaveRest && dice.oneIn(4)) parameters.push(`...${names.next(BINDINGS)}: (${this.#type(depth - 1)})[]`);
    return parameters.join(", ");
  }

  #result(): string {
    const type = this.dice.oneIn(5) ? "void" : this.#type(2);
    return this.dice.oneIn(3) ? `Promise<${type}>` : type;
  }

  /** Most often one signature, and otherwise two or three. */
  #overloads(start: string, result: () => string): string {
    const count = this.dice.oneIn(4) ? 2 + this.dice.below(2) : 1;
    return Array.from({ length: count }, () => `${this.#doc()}${start}(${this.#parameters(2, 3)})${result()};\n`).join(
      "",
    );
  }

  #function(names: Names, modifiers: string): string {
    return this.#overloads(`${modifiers}function ${names.next(BINDINGS)}`, () => `: ${this.#result()}`);
  }

  #variable(names: Names): string {
    return `${this.dice.pick(["const", "let"])} ${names.next(BINDINGS)}: ${this.#type(2)};`;
  }

  #fields(names: Names, pool: string[], depth: number): string {
    const field = () => `${JSON.stringify(names.next(pool))}${this.dice.oneIn(2) ? "?" : ""}: ${this.#type(depth)};\n`;
    return this.dice.upTo(3, field).join("");
  }

  #heritage(candidates: string[], otherwise = ""): string {
    const base = candidates.length > 0 && this.dice.oneIn(2) ? this.dice.pick(candidates) : otherwise;
    return base && ` extends ${base}`;
  }

  #dto(name: string, bases: string[]): string {
    return `interface ${name}${this.#heritage(bases)} {\n${this.#fields(this.#members, MEMBERS, 2)}}`;
  }

  #error(name: string, index: number): string {
    const fields = this.#fields(this.#members, ERROR_FIELDS, 1);
    return `class ${name}${this.#heritage(this.#errors.slice(0, index), "Error")} {\n${fields}}`;
  }

  #member(modifier = ""): string {
    const { dice } = this;
    const name = JSON.stringify(this.#members.next(MEMBERS.filter((member) => member !== "toString")));
    if (dice.oneIn(3))
      return `${this.#doc()}${modifier}${dice.oneIn(2) ? "readonly " : ""}${name}: ${this.#type(2)};\n`;
    return this.#overloads(modifier + name, () => `: ${!modifier && dice.oneIn(4) ? "this" : this.#result()}`);
  }

  #interface(name: string): string {
    const call = this.dice.oneIn(2) ? this.#overloads("", () => `: ${this.#result()}`) : `method${name}(): void;\n`;
    return `interface ${name} {\n${call}${this.dice.upTo(2, () => this.#member()).join("")}}`;
  }

  #class(name: string, bases: string[]): string {
    const { dice } = this;
    const base = this.#heritage(bases);
    const iterator = () => dice.pick(["[Symbol.iterator](): Iterator", "[Symbol.asyncIterator](): AsyncIterator"]);
    const members = [
      dice.oneIn(4) ? "" : this.#overloads("constructor", () => ""),
      ...dice.upTo(3, () => this.#member()),
      ...dice.upTo(2, () => this.#member("static ")),
      ...ROLES.filter(() => dice.oneIn(3)).map((role) => `${role};\n`),
      base === "" && dice.oneIn(2) ? `${iterator()}<${this.#type(1)}>;\n` : "",
    ];
    return `class ${name}${base} {\n${members.join("")}}`;
  }

  /** Its types may have the names of those outside it, which they then hide. */
  #namespace(outer: Names, path: string[]): string {
    const { dice } = this;
    const name = outer.next(BINDINGS);
    const names = new Names(dice);
    const [type, dto] = [names.next(TYPES), names.next(TYPES)];
    const declarations = [
      this.#class(type, []),
      this.#dto(dto, []),
      ...dice.upTo(2, () => this.#function(names, "")),
      ...dice.upTo(1, () => this.#variable(names)),
      path.length === 0 && dice.oneIn(2) ? this.#namespace(names, [name]) : "",
    ];
    this.#nested.push(...[type, dto].map((local) => [...path, name, local].join(".")));
    return `namespace ${name} {\n${declarations.join("\n")}\n}`;
  }
}

export function randomOrdinaryLibrary(seed: number): string {
  return new OrdinaryWriter(new Dice(seed)).write();
}
