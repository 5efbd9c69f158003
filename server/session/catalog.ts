// The libraries that a server offers, indexed for dispatch. Shared by all connections.

import type { Template } from "../../protocol/ats.js";
import { UserError } from "../../protocol/errors.js";
import type {
  Capability,
  DtoField,
  DtoType,
  EnumType,
  ErrorType,
  HandleType,
  LibrarySchema,
} from "../../protocol/schema.js";
import { ancestorsOf, typeSignature } from "../../protocol/types.js";
import { Classes } from "./classes.js";

export interface ServedLibrary {
  schema: LibrarySchema;
  /** The exports of its entry. */
  module: Readonly<Record<string, unknown>>;
  /** Stands in for `schema.capabilities`, where it is quicker to get only those that are called. */
  index?: { ids: readonly string[]; at(position: number): Capability };
}

export interface ServedCapability {
  capability: Capability;
  library: ServedLibrary;
}

interface ExpressionClass {
  fromTemplate(template: Template): object;
}

class Capabilities {
  /** A capability that has not been called yet is kept as a function that loads it. */
  readonly #byId = new Map<string, ServedCapability | (() => ServedCapability)>();

  add(library: ServedLibrary): void {
    const { schema, index } = library;
    if (index) index.ids.forEach((id, at) => this.#byId.set(id, () => ({ capability: index.at(at), library })));
    else for (const capability of schema.capabilities) this.#byId.set(capability.id, { capability, library });
  }

  has(id: string): boolean {
    return this.#byId.has(id);
  }

  get(id: string): ServedCapability | undefined {
    let served = this.#byId.get(id);
    if (typeof served === "function") this.#byId.set(id, (served = served()));
    return served;
  }

  values(): ServedCapability[] {
    return [...this.#byId.keys()].flatMap((id) => this.get(id) ?? []);
  }
}

export class Catalog {
  readonly capabilities = new Capabilities();
  readonly #handles = new Map<string, HandleType>();
  readonly #dtos = new Map<string, DtoType>();
  readonly #enums = new Map<string, EnumType>();
  readonly #errors = new Map<string, ErrorType>();
  readonly #handleClasses = new Classes();
  readonly #errorClasses = new Classes();
  readonly #ancestors = new Map<string, ReadonlySet<string>>();
  /** The class that makes objects of `$expr` values, if a library has one. */
  expression: { id: string; class: ExpressionClass } | undefined;
  /** Some library was not written for us, so its values may stray from its declarations in ways that lose nothing. */
  readonly hasWholeApi: boolean;
  /** No library is tagged, so nothing that is public has to be kept back. */
  readonly isAllWholeApi: boolean;

  constructor(libraries: readonly ServedLibrary[]) {
    this.hasWholeApi = libraries.some(({ schema }) => schema.exportsAll);
    this.isAllWholeApi = this.hasWholeApi && libraries.every(({ schema }) => schema.exportsAll);
    for (const library of libraries) {
      const { schema } = library;
      this.capabilities.add(library);
      for (const dto of schema.dtos) this.#dtos.set(dto.id, dto);
      for (const type of schema.enums) this.#enums.set(type.id, type);
      for (const handle of schema.handles) this.#addHandle(handle, library);
      for (const type of schema.errors ?? []) {
        this.#errors.set(type.id, type);
        this.#errorClasses.add(type, library.module);
      }
    }
  }

  dto(id: string): DtoType {
    return required(this.#dtos, id);
  }

  /** The DTOs that have all of this one's fields, alike, and more. One that extends it is among them. */
  widerDtos(dto: DtoType): DtoType[] {
    const hasAlike = (other: DtoType, { key, type, optional }: DtoField) =>
      other.fields.some(
        (field) =>
          field.key === key && (optional || !field.optional) && typeSignature(field.type) === typeSignature(type),
      );
    return [...this.#dtos.values()].filter(
      (other) => other.fields.length > dto.fields.length && dto.fields.every((field) => hasAlike(other, field)),
    );
  }

  enum(id: string): EnumType {
    return required(this.#enums, id);
  }

  handle(id: string): HandleType {
    return required(this.#handles, id);
  }

  /** The most derived handle class of an object. */
  classOf(object: object): string | undefined {
    return this.#handleClasses.classOf(object);
  }

  /** Nothing if the handle type has no class that the server can reach. */
  isInstance(object: object, id: string): boolean | undefined {
    const prototype = this.#handleClasses.prototypeOf(id);
    return prototype && Object.prototype.isPrototypeOf.call(prototype, object);
  }

  findError(id: string): ErrorType | undefined {
    return this.#errors.get(id);
  }

  errorTypeOf(object: object): ErrorType | undefined {
    return this.#errors.size === 0 ? undefined : this.#errors.get(this.#errorClasses.classOf(object) ?? "");
  }

  errorPrototype(id: string): object | undefined {
    return this.#errorClasses.prototypeOf(id);
  }

  isA(type: string, wanted: string): boolean {
    if (type === wanted) return true;
    let ancestors = this.#ancestors.get(type);
    if (!ancestors) {
      const handle = this.#handles.get(type);
      ancestors = new Set(handle ? ancestorsOf(handle, this.#handles) : []);
      this.#ancestors.set(type, ancestors);
    }
    return ancestors.has(wanted);
  }

  #addHandle(handle: HandleType, { schema, module }: ServedLibrary): void {
    this.#handles.set(handle.id, handle);
    const exported = this.#handleClasses.add(handle, module);
    if (handle.export === undefined) return;
    if (!exported && !handle.shape) {
      const remedy = "Export it as a value, not with 'export type', and build the library again.";
      throw new UserError(`The library ${schema.name} has no class '${handle.export}' at run time. ${remedy}`);
    }
    if (handle.isExpression) this.expression ??= { id: handle.id, class: exported as ExpressionClass };
  }
}

function required<T>(types: ReadonlyMap<string, T>, id: string): T {
  const type = types.get(id);
  if (!type) throw new Error(`No library that is served declares the type ${id}.`);
  return type;
}
