// The tables that describe a library to the runtime, and the ones for the runtime's own collections.

export interface MethodSpec {
  id: string;
  /** The argument that holds the receiver. */
  target?: string;
  /** Wire names of the arguments that are passed one by one. */
  positional?: readonly string[];
  /** The wire name of the array that holds any further arguments. */
  rest?: string;
  /** Wire names of the fields of a last, optional object. */
  options?: readonly string[];
  /** A string in place of that object is the value of its first field. */
  takesBareOption?: boolean;
  /** The type whose methods can be called on the result before it has arrived, or `self`. */
  chain?: string;
  /** Takes a cancellation token, so it may stay open for long and checkpoints do not wait for it. */
  isLong?: boolean;
  isEntry?: boolean;
  isCheckpoint?: boolean;
}

export interface PropertySpec {
  get: string;
  set?: string;
  chain?: string;
  /** It is fetched once. */
  isConstant?: boolean;
}

export type Members = readonly (readonly [names: readonly string[], spec: MethodSpec | PropertySpec])[];

/** What a class offers besides the members of its objects. */
export interface ClassSpec {
  construct?: MethodSpec;
  statics?: Members;
}

export interface ErrorSpec {
  class: new (message: string, fields: never) => Error;
  fields: readonly (readonly [wireName: string, name: string])[];
}

export interface TypeSpec {
  parents?: readonly string[];
  /** Lazy, so that loading an SDK does no work for types that go unused. */
  members?: () => Members;
}

export interface LibrarySpec {
  /** What to pass to `polyhost serve`, if there is no server yet. */
  launch: readonly string[];
  types: Readonly<Record<string, TypeSpec>>;
  errors?: Readonly<Record<string, ErrorSpec>>;
  /** The library is an ordinary one, scanned whole. No program was written for how earlier SDKs treated it. */
  exportsAll?: boolean;
}

export const LIST = "list";
export const DICT = "dict";
export const FUNCTION = "callback";
export const STREAM = "stream";

function collection(family: string, methods: Record<string, readonly string[]>, ids: Record<string, string>): TypeSpec {
  const spec = (name: string, positional: readonly string[]): MethodSpec => ({
    id: `Aspire.Hosting/${family}.${ids[name] ?? name}`,
    target: family.toLowerCase(),
    positional,
  });
  return { members: () => Object.entries(methods).map(([name, positional]) => [[name], spec(name, positional)]) };
}

export const COLLECTIONS: Readonly<Record<string, TypeSpec>> = {
  [LIST]: collection(
    "List",
    {
      count: [],
      get: ["index"],
      set: ["index", "value"],
      add: ["item"],
      insert: ["index", "item"],
      removeAt: ["index"],
      indexOf: ["item"],
      clear: [],
      toArray: [],
    },
    { count: "length" },
  ),
  [DICT]: collection(
    "Dict",
    {
      count: [],
      get: ["key"],
      set: ["key", "value"],
      containsKey: ["key"],
      remove: ["key"],
      clear: [],
      keys: [],
      values: [],
      toObject: [],
    },
    { containsKey: "has" },
  ),
};

/** The table that describes a handle of the given `$type`. */
export function tableKey(type: string): string {
  if (type.startsWith("Stream<")) return STREAM;
  if (type.startsWith("Aspire.Hosting/List<")) return LIST;
  return type.startsWith("Aspire.Hosting/Dict<") ? DICT : type;
}
