// Makes up libraries: any name in any position, any doc text, and types nested every way. One seed, one library.

import { BINDINGS, Dice, DOC_PIECES, MEMBERS, Names, QUOTED_NAMES, TYPE_NAMES, words } from "./random-parts.js";

const PRIMITIVES = words("string boolean number Int Duration Date URL unknown");

class LibraryWriter {
  readonly #topLevel: Names;
  /** One scope for the members of all types, because any type may inherit from any other. */
  readonly #members: Names;
  readonly #interfaces: string[];
  readonly #classes: string[];
  readonly #dtos: string[];
  readonly #enums: string[];

  constructor(private readonly dice: Dice) {
    this.#topLevel = new Names(dice);
    this.#members = new Names(dice);
    const types = (count: number) => Array.from({ length: count }, () => this.#topLevel.next(TYPE_NAMES));
    [this.#interfaces, this.#classes, this.#dtos, this.#enums] = [types(4), types(4), types(5), types(4)];
  }

  write(): string {
    const declarations = [
      ...this.#enums.map((name) => this.#enum(name)),
      ...this.#dtos.map((name) => this.#dto(name)),
      ...this.#interfaces.map((name, index) => this.#interface(name, index)),
      ...this.#classes.map((name, index) => this.#class(name, index)),
      ...Array.from({ length: 12 }, () => this.#function()),
      ...[...this.#dtos, ...this.#enums].map((type, index) => this.#echo(type, index)),
      ...Array.from(
        { length: 4 },
        () => `${this.#doc("@ats")} export const ${this.#topLevel.next(BINDINGS)} = ${this.#constant(2)};`,
      ),
    ];
    return `import type { Duration, Int, List } from "polyhost/ats";\n\n${declarations.join("\n\n")}\n`;
  }

  #doc(tags = ""): string {
    const { dice } = this;
    const text = () => dice.upTo(2, () => dice.pick(DOC_PIECES)).join(" ");
    const extra = dice.oneIn(6) ? `\n * ${dice.pick(["@deprecated", "@returns", "@remarks"])} ${text()}` : "";
    return `/** ${tags}\n * ${text()}${extra}\n */\n`;
  }

  #type(depth: number): string {
    const { dice } = this;
    const inner = () => this.#type(depth - 1);
    const named = () => dice.pick([...this.#interfaces, ...this.#classes, ...this.#dtos, ...this.#enums]);
    if (depth === 0 || dice.oneIn(3)) return dice.oneIn(2) ? dice.pick(PRIMITIVES) : named();
    return dice.pick([
      () => `(${inner()})[]`,
      () => `Record<string, ${inner()}>`,
      () => `List<${inner()}>`,
      () => `Map<${dice.pick(["string", "Int", dice.pick(this.#enums)])}, ${inner()}>`,
      () => `(${inner()}) | ${dice.pick(["null", "undefined"])}`,
      () => this.#union(depth),
      () => `(${this.#parameters(depth - 1, 6)}) => Promise<${dice.oneIn(2) ? "void" : inner()}>`,
    ])();
  }

  /** One member of each kind at most, so that they can be told apart. */
  #union(depth: number): string {
    const { dice } = this;
    const candidates = [
      dice.pick(["string", "Date", "URL"]),
      dice.pick(["number", "Int", "Duration", "boolean"]),
      dice.pick([...this.#interfaces, ...this.#classes]),
      dice.pick(this.#classes),
      dice.pick(this.#dtos),
      dice.pick(this.#enums),
      dice.pick([`(${this.#type(depth - 1)})[]`, `Record<string, ${this.#type(depth - 1)}>`, "List<string>"]),
      "((value: Int) => Promise<string>)",
    ];
    return [dice.pick(candidates), ...candidates.filter(() => dice.oneIn(3))].join(" | ");
  }

  #parameters(depth: number, most: number, names = new Names(this.dice)): string {
    const { dice } = this;
    const firstOptional = dice.below(most + 1);
    const parameter = (index: number) => {
      const type = dice.oneIn(10) ? "AbortSignal" : this.#type(depth);
      return `${names.next(BINDINGS)}${index >= firstOptional ? "?" : ""}: ${type}`;
    };
    return dice.upTo(most, parameter).join(", ");
  }

  #result(): string {
    const type = this.dice.oneIn(5) ? "void" : this.#type(2);
    return this.dice.oneIn(3) ? `Promise<${type}>` : type;
  }

  #enum(name: string): string {
    const names = new Names(this.dice);
    const pool = [...MEMBERS, ...TYPE_NAMES].filter((member) => member !== "__proto__");
    const members = [0, ...this.dice.upTo(4, () => 0)].map(() => JSON.stringify(names.next(pool)));
    if (this.dice.oneIn(2)) return `${this.#doc()}export type ${name} = ${members.join(" | ")};`;
    return `${this.#doc()}export enum ${name} {\n${members.map((member, index) => `${this.#doc()}${member} = "v${index}",\n`).join("")}}`;
  }

  #dto(name: string): string {
    const names = new Names(this.dice);
    const field = () => {
      const [modifier, mark] = [this.dice.oneIn(5) ? "readonly " : "", this.dice.oneIn(2) ? "?" : ""];
      return `${this.#doc()}${modifier}${JSON.stringify(names.next([...MEMBERS, "constructor"]))}${mark}: ${this.#type(2)};\n`;
    };
    return `${this.#doc()}export interface ${name} {\n${this.dice.upTo(6, field).join("")}}`;
  }

  #member(modifier: string): string {
    const { dice } = this;
    const start = `${this.#doc("@ats")}${modifier}`;
    const name = JSON.stringify(this.#members.next(MEMBERS));
    if (dice.oneIn(3)) return `${start}${dice.oneIn(2) ? "readonly " : ""}${name}: ${this.#type(2)};\n`;
    return `${start}${name}(${this.#parameters(2, 4)}): ${dice.oneIn(4) ? "this" : this.#result()};\n`;
  }

  #heritage(keyword: string, candidates: string[]): string {
    const parents = candidates.filter(() => this.dice.oneIn(2));
    return parents.length === 0 ? "" : ` ${keyword} ${parents.join(", ")}`;
  }

  #interface(name: string, index: number): string {
    const members = this.dice.upTo(4, () => this.#member("")).join("");
    return `${this.#doc("@ats")}export interface ${name}${this.#heritage("extends", this.#interfaces.slice(0, index))} {\n${members}}`;
  }

  #class(name: string, index: number): string {
    const base = index > 0 && this.dice.oneIn(2) ? ` extends ${this.dice.pick(this.#classes.slice(0, index))}` : "";
    const members = this.dice.upTo(6, () => this.#member("abstract ")).join("");
    return `${this.#doc("@ats")}export abstract class ${name}${base}${this.#heritage("implements", this.#interfaces)} {\n${members}}`;
  }

  /** Whether it becomes a function or a method depends on its first parameter, so its name is free as both. */
  #function(): string {
    let name = this.#topLevel.next(BINDINGS);
    while (!this.#members.isFree(name)) name = this.#topLevel.next(BINDINGS);
    this.#members.next([name]);
    const names = new Names(this.dice);
    const target = this.dice.pick([...this.#interfaces, ...this.#classes]);
    const signature = this.dice.oneIn(4)
      ? `<Fluent extends ${target}>(${names.next(BINDINGS)}: Fluent, ${this.#parameters(2, 3, names)}): Fluent`
      : `(${this.#parameters(2, 5)}): ${this.#result()}`;
    return `${this.#doc("@ats")}export declare function ${name}${signature};`;
  }

  /** Makes sure that every DTO and enum is reached, in both directions. */
  #echo(type: string, index: number): string {
    return `/** @ats */\nexport declare function echo${index}(value: ${type}): ${type};`;
  }

  #constant(depth: number): string {
    const { dice } = this;
    const text = () => JSON.stringify(dice.pick([...DOC_PIECES, ...QUOTED_NAMES, ""]));
    if (depth > 0 && dice.oneIn(2)) {
      const names = new Names(dice);
      const pool = MEMBERS.filter((member) => member !== "__proto__");
      const fields = [0, ...dice.upTo(3, () => 0)].map(
        () => `${JSON.stringify(names.next(pool))}: ${this.#constant(depth - 1)}`,
      );
      return `{ ${fields.join(", ")} }`;
    }
    return dice.pick([text(), `[${text()}, ${text()}]`, "true", "0", "-3", "3.14159", "1e21", "2.5e-9", "[1, 2.5]"]);
  }
}

export function randomLibrary(seed: number): string {
  return new LibraryWriter(new Dice(seed)).write();
}
