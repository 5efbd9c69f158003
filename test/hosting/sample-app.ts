// An app with one of everything, made by calling what the bundled schemas list with made-up arguments.
// A test that imports this has to mock hosting's entries with the source, or the integrations get the built copy.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BUNDLED } from "../../cli/libraries/bundled.js";
import { createBuilder } from "../../hosting/index.js";
import type { Capability, LibrarySchema, Parameter, TypeRef } from "../../protocol/schema.js";
import { folderWith, REPOSITORY } from "../support/commands.js";

async function load(folder: string) {
  const read = (file: string) => JSON.parse(readFileSync(join(REPOSITORY, "dist", folder, file), "utf8"));
  const schema: LibrarySchema = read("ats.schema.json").schema;
  return { schema, module: await import(join(REPOSITORY, folder, read("ats.json").entry.replace(/js$/, "ts"))) };
}

const libraries = await Promise.all([...BUNDLED.values()].filter((folder) => !folder.startsWith("cli")).map(load));
const byId = <T extends { id: string }>(pick: (schema: LibrarySchema) => T[]) =>
  new Map(libraries.flatMap(({ schema }) => pick(schema)).map((one) => [one.id, one]));
const handles = byId((schema) => schema.handles);
const dtos = byId((schema) => schema.dtos);
const enums = byId((schema) => schema.enums);

export type Call = Capability & { module: any };
export const CALLS: Call[] = libraries.flatMap(({ schema, module }) =>
  schema.capabilities.map((capability) => ({ ...capability, module })),
);

function isA(id: string, wanted: string): boolean {
  const { base, interfaces = [] } = handles.get(id) ?? {};
  return id === wanted || [...(base ? [base] : []), ...interfaces].some((one) => isA(one, wanted));
}

export const RESOURCE_TYPES = [...handles.keys()].filter((id) =>
  isA(id, "Aspire.Hosting/Aspire.Hosting.ApplicationModel.IResource"),
);

/** Whether it changes or adds to what it is called on. The others only read. */
export function describes({ kind, returns, name, target }: Capability): boolean {
  if (kind === "getter" || kind === "setter") return kind === "setter";
  const givesTarget = returns.kind === "handle" && returns.id === target?.type;
  return givesTarget || returns.kind === "void" || /^(add|with|configure|publish|runAs|subscribe)/.test(name);
}

/** The ids of the handles that a call gives, or calls back with. */
function madeBy({ returns, parameters, isFluent }: Capability): string[] {
  const given = parameters.map(({ type }) => (type.kind === "nullable" ? type.inner : type));
  const passed = given.flatMap((type) => (type.kind === "callback" ? type.parameters.map((one) => one.type) : []));
  return [...(isFluent ? [] : [returns]), ...passed].flatMap((type) => (type.kind === "handle" ? [type.id] : []));
}

/** A call's strings are each of these in turn, until it takes them. `undefined` stands for a new name. */
const TEXTS = [
  [undefined, ".", "/a", "a.js", "a.csproj", "http", "localhost", "https://a.test/", "a@a.test"],
  ["10.0.0.0/24", "10.0.1.0/24", "1.0.0", "0 1 * * *", "10Gi", "a".repeat(64)],
].flat();

export class SampleApp {
  readonly builder;
  readonly #objects = new Map<string, any>();
  #names = 0;

  constructor(args: string[]) {
    const files = { "a.js": "", Dockerfile: "", "package.json": "{}", "a.csproj": "<Project/>", "pom.xml": "" };
    this.builder = createBuilder({ args, projectDirectory: folderWith(files) });
    this.#objects.set("Aspire.Hosting/Aspire.Hosting.IDistributedApplicationBuilder", this.builder);
  }

  async fill(): Promise<this> {
    const makers = CALLS.filter((call) => describes(call) || ["getEndpoint", "pipeline"].includes(call.name));
    for (let size = 0; size < this.#objects.size;) {
      size = this.#objects.size;
      for (const call of makers) {
        if (call.kind === "setter" || madeBy(call).every((id) => this.#objects.has(id))) continue;
        for (const target of this.all(call.target?.type)) if (!(await this.refusalsOf(call, target))) break;
      }
    }
    return this;
  }

  all(id: string | undefined): any[] {
    return [...this.#objects].filter(([own]) => id && isA(own, id)).map(([, object]) => object);
  }

  /** Gives nothing if the call took some arguments, and otherwise what it said to each. */
  async refusalsOf(call: Call, target: any): Promise<string[] | undefined> {
    const refusals: string[] = [];
    for (const isFull of [false, true]) {
      for (const text of TEXTS) {
        try {
          const args = call.parameters.map((parameter) => this.#argument(parameter, text, isFull));
          const result = await invoke(call, target, args);
          if (!call.isFluent) this.#keep(call.returns, result);
          return undefined;
        } catch (error) {
          refusals.push((error as Error).message);
        }
      }
    }
    return refusals;
  }

  #keep(type: TypeRef, object: unknown): void {
    if (type.kind === "handle" && object && !this.#objects.has(type.id)) this.#objects.set(type.id, object);
  }

  #argument({ name, type, optional }: Parameter, text: string | undefined, isFull: boolean): unknown {
    if (name === "registry" && type.kind === "handle") return this.all(type.id).find((one) => "imagePrefix" in one);
    if (isFull) return this.#value(type, text);
    if (optional && type.kind !== "callback") return undefined;
    return this.#value(type, /^(name|clusterName|host)$/.test(name) ? undefined : text);
  }

  #value(type: TypeRef, text: string | undefined): unknown {
    switch (type.kind) {
      case "string":
      case "any":
        return text ?? `name${this.#names++}`;
      case "uri":
        return new URL("http://localhost/");
      case "boolean":
        return true;
      case "number":
      case "int":
        return text === "." ? process.pid : 100;
      case "duration":
        return 60_000;
      case "enum":
        return enums.get(type.id)!.members[0]!.value;
      case "handle":
        if (this.all(type.id).length === 0) throw new Error(`The sample app has no ${type.id}.`);
        return this.all(type.id).at(-1);
      case "dto": {
        const required = dtos.get(type.id)!.fields.filter(({ optional }) => !optional);
        return Object.fromEntries(required.map((field) => [field.key, this.#value(field.type, text)]));
      }
      case "array":
      case "list":
        return [this.#value(type.element, text)];
      case "record":
        return { key: this.#value(type.value, text) };
      case "union":
        return this.#value(type.members[0]!, text);
      case "nullable":
        return this.#value(type.inner, text);
      case "callback":
        return async (...args: unknown[]) => type.parameters.forEach((one, index) => this.#keep(one.type, args[index]));
      default:
        return undefined;
    }
  }
}

function invoke({ kind, member, module }: Call, target: any, args: unknown[]): unknown {
  if (kind === "getter") return target[member];
  if (kind === "setter") return void (target[member] = args[0]);
  return kind === "method" ? target[member](...args) : module[member](target, ...args);
}
