// Rewrites the names in a library's message, such as `withEnvironment`, as an SDK's language spells them.

import type { LibrarySchema } from "../../protocol/schema.js";
import type { SdkPlan } from "./model.js";

export type Spellings = [declared: string, spelt: string][];

/** A name with a capital inside it, one that is called, or the one that the server says is at fault. */
const NAME = /(?<![\w/\\.'"-])[a-z][a-z\d]*[A-Z]\w*(?![\w/\\'"-]|\.\w)|(?<![\w.])\w+(?=\(\))|(?<=^parameter ')\w+/g;

/** A parameter can have the name of a call, and the call's spelling then counts. */
export function spellingsOf(plan: SdkPlan, schemas: readonly LibrarySchema[]): Spellings {
  const declared = new Map(schemas.flatMap(({ capabilities }) => capabilities).map(({ id, name }) => [id, name]));
  const members = [
    ...plan.handles.flatMap((handle) => [...handle.statics, ...handle.members]),
    ...[plan, ...plan.namespaces].flatMap(({ functions }) => functions),
  ];
  const parameters = members.flatMap((member) => (member.kind === "method" ? member.parameters : []));
  const fields = [...plan.dtos, ...plan.options].flatMap((type) => type.fields);
  const spellings = new Map([...parameters, ...fields].map(({ wireName, name }) => [wireName, name]));
  for (const { id, name } of members) spellings.set(declared.get(id) ?? name, name);
  return [...spellings].filter(([name, spelt]) => name !== spelt);
}

export function respell(message: string, spellings: ReadonlyMap<string, string>): string {
  return message.replace(NAME, (name) => spellings.get(name) ?? name);
}
