// Declares handle types. Each is a struct. An interface or a base class also has a trait, `<Name>Ext`, that holds its
// members once for all of its subtypes.

import { escaped } from "../../codegen/names.js";
import { aliasesOf, callsOf, namesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MethodPlan } from "../../codegen/plan/model.js";
import { formsOf, writeForm } from "./calls.js";
import type { Crate, Module } from "./crate.js";
import { writeDocs } from "./docs.js";
import { writeExpressionConstructors } from "./expressions.js";
import { profile } from "./profile.js";
import { quote, writeList } from "./syntax.js";

/** The functions that each type adds to what it inherits. */
type OwnForms = Map<HandlePlan, MethodPlan[]>;

export function writeHandles(module: Module): void {
  const forms: OwnForms = new Map();
  for (const handle of module.plan.handles) {
    const inherited = new Set(formsFrom(handle.ancestors, forms).map(({ name }) => name));
    const own = declaredForms(module.crate, handle).filter(({ name }) => !inherited.has(name));
    forms.set(handle, own);
    writeHandle(module, handle, forms);
  }
}

function formsFrom(handles: readonly HandlePlan[], forms: OwnForms): MethodPlan[] {
  return handles.flatMap((handle) => forms.get(handle) ?? []);
}

/** A `_with` name gives way to the library's names, on this type and on all that inherit from it. */
function declaredForms(crate: Crate, handle: HandlePlan): MethodPlan[] {
  const members = [handle, ...crate.subtypesOf(handle)].flatMap(({ allMembers }) => allMembers);
  const named = members.flatMap(callsOf).flatMap(namesOf);
  const reserved = new Set(named.map(({ name }) => name));
  const derive = (wanted: string) => {
    const name = escaped({ ...profile.styles.method, reserved }, wanted);
    reserved.add(name);
    return name;
  };
  const own = handle.members.filter(({ target }) => target?.type === handle.id);
  return own.flatMap((member) => formsOf(member, derive));
}

function writeHandle(module: Module, handle: HandlePlan, forms: OwnForms): void {
  const { file, crate } = module;
  const own = forms.get(handle) ?? [];
  const trait = crate.traitOf(handle);
  writeStruct(module, handle);
  if (trait !== undefined) writeTrait(module, handle, trait, own);

  const inherent = [...(trait === undefined ? own : []), ...ambiguous(formsFrom(handle.ancestors, forms))];
  const isExpression = handle === module.plan.expression;
  if (inherent.length > 0 || isExpression) {
    file.blank();
    file.block(`impl ${handle.name} {`, () => {
      if (isExpression) writeExpressionConstructors(module, handle);
      for (const form of inherent) writeForm(module, form, "pub fn");
    });
  }

  const subtypes = crate.subtypesOf(handle);
  const ids = [handle, ...subtypes].map(({ id }) => quote(id));
  const names = subtypes.map(({ name }) => name);
  file.blank();
  writeList(file, `${module.runtime("handle!")}(${handle.name}, [`, ids, "]);");
  if (trait === undefined) file.line(`${module.runtime("subtypes!")}(${handle.name});`);
  else writeList(file, `${module.runtime("subtypes!")}(${handle.name}: ${trait}, [`, names, "]);");
}

/** What two traits both offer cannot be called with a dot, unless the struct has it as its own. */
function ambiguous(inherited: MethodPlan[]): MethodPlan[] {
  const nearest = new Map<string, MethodPlan>();
  const repeated = new Set<MethodPlan>();
  for (const form of inherited) {
    const earlier = nearest.get(form.name);
    if (earlier) repeated.add(earlier);
    else nearest.set(form.name, form);
  }
  return [...repeated];
}

function writeStruct(module: Module, handle: HandlePlan): void {
  const { file } = module;
  file.blank();
  writeDocs(file, handle.docs);
  file.line("#[derive(Clone, Debug, PartialEq, Eq, Hash)]");
  file.block(`pub struct ${module.declare(handle.name)} {`, () => file.line(`handle: ${module.use("Handle")},`));
  for (const alias of aliasesOf(handle)) {
    file.blank();
    writeDocs(file, alias.docs);
    file.line(`pub type ${alias.name} = ${handle.name};`);
  }
}

function writeTrait(module: Module, handle: HandlePlan, trait: string, forms: MethodPlan[]): void {
  const { file, crate } = module;
  const parents = [handle.base, ...handle.interfaces].flatMap((parent) => (parent && crate.traitOf(parent)) ?? []);
  const heading = `pub trait ${trait}: ${parents.join(" + ") || module.use("HandleType")} {`;
  file.blank();
  file.line(`/// The methods of [\`${handle.name}\`](struct@${handle.name}), which its subtypes have too.`);
  if (forms.length === 0) file.line(`${heading}}`);
  else file.block(heading, () => forms.forEach((form) => writeForm(module, form, "fn")));
}
