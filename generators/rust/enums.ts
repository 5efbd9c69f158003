// Declares enums, and the enums that stand for unions.

import { NameScope } from "../../codegen/names.js";
import type { EnumPlan, UnionPlan } from "../../codegen/plan/model.js";
import type { TypeRef } from "../../protocol/schema.js";
import type { Module } from "./crate.js";
import { writeDocs } from "./docs.js";
import { profile } from "./profile.js";
import { quote, writeList } from "./syntax.js";
import { printType } from "./types.js";

export function writeEnum(module: Module, { name, docs, members }: EnumPlan): void {
  const { file } = module;
  file.blank();
  writeDocs(file, docs);
  file.line("#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]");
  // The enum is non-exhaustive, so that a new member breaks no caller's `match`.
  file.line("#[non_exhaustive]");
  file.block(`pub enum ${module.declare(name)} {`, () => {
    for (const member of members) {
      writeDocs(file, member.docs);
      file.line(`${member.name},`);
    }
  });
  file.blank();
  const names = members.map((member) => `${member.name} = ${quote(member.wireName)}`);
  writeList(file, `${module.runtime("enumeration!")}(${name} {`, names, "});");
}

export function writeUnion(module: Module, union: UnionPlan): void {
  const { file } = module;
  const unionName = module.crate.unionName(union);
  const scope = new NameScope();
  const members = union.members.map((member) => ({
    ...member,
    name: scope.derive(member.name, profile.styles.enumMember),
  }));
  file.blank();
  file.line("/// One of several types. Each of them converts to this.");
  file.line("#[derive(Clone, Debug, PartialEq)]");
  file.block(`pub enum ${module.declare(unionName)} {`, () => {
    file.lines(members.map(({ name, type }) => `${name}(${printType(module, type)}),`));
  });
  file.blank();
  const marks = members.map(({ name, tag }) => `${name} = ${quote(tag)}`);
  writeList(file, `${module.runtime("union_of!")}(${unionName} {`, marks, "});");
  // Two members can have one Rust type, as an array and a set of numbers do. That converts to the first.
  const converted = new Set<string>();
  for (const { name, type } of members) {
    const sources = sourcesOf(module, union, type).filter((source) => !converted.has(source));
    if (sources.length === 0) continue;
    for (const source of sources) converted.add(source);
    writeList(file, `${module.runtime("variant_from!")}(${unionName}::${name}, [`, sources, "]);");
  }
}

/** The Rust types that convert to one member of a union. */
function sourcesOf(module: Module, union: UnionPlan, type: TypeRef): string[] {
  const printed = printType(module, type);
  if (type.kind === "string") return [printed, "&String", "&str"];
  if (type.kind === "bytes") return [printed, "&[u8]"];
  if (["uri", "list", "dict", "cancellationToken"].includes(type.kind)) return [printed, `&${printed}`];
  if (type.kind !== "handle") return [printed];

  // A subtype of several members goes to the nearest.
  const ids = new Set(union.members.flatMap((member) => (member.type.kind === "handle" ? member.type.id : [])));
  const handle = module.plan.handle(type.id);
  return [handle, ...module.crate.subtypesOf(handle)]
    .filter((subtype) => [subtype, ...subtype.ancestors].find(({ id }) => ids.has(id)) === handle)
    .flatMap(({ name }) => [module.use(name), `&${name}`]);
}
