// Declares handle types. Each is a struct. An interface or a base class also has a trait, `<Name>Ext`, that holds its
// members once for all of its subtypes.

import { escaped } from "../../codegen/names.js";
import { staticsOf } from "../../codegen/plan/functions.js";
import { aliasesOf, callsOf, namesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan } from "../../codegen/plan/model.js";
import { formsOf, writeForm, type Form } from "./calls.js";
import type { Crate, Module } from "./crate.js";
import { writeDocs } from "./docs.js";
import { writeExpressionConstructors } from "./expressions.js";
import { profile } from "./profile.js";
import { quote, writeList } from "./syntax.js";
import { printType } from "./types.js";

/** The functions that each type adds to what it inherits. */
type OwnForms = Map<HandlePlan, Form[]>;

export function writeHandles(module: Module): void {
  const forms: OwnForms = new Map();
  for (const handle of module.plan.handles) {
    const inherited = new Set(formsFrom(handle.ancestors, forms).map(({ name }) => name));
    const own = declaredForms(module.crate, handle).filter(({ name }) => !inherited.has(name));
    forms.set(handle, own);
    writeHandle(module, handle, forms);
  }
}

function formsFrom(handles: readonly HandlePlan[], forms: OwnForms): Form[] {
  return handles.flatMap((handle) => forms.get(handle) ?? []);
}

/** A `_with` name gives way to the library's names, on this type and on all that inherit from it. */
function declaredForms(crate: Crate, handle: HandlePlan): Form[] {
  const family = [handle, ...crate.subtypesOf(handle)];
  const taken = family.flatMap((type) => [...type.allMembers, ...staticsOf(type)]);
  const own = handle.members.filter(({ target }) => target?.type === handle.id);
  return formsBeside(own, takenNames(taken));
}

function staticForms(handle: HandlePlan, methods: Form[]): Form[] {
  const statics = staticsOf(handle);
  return formsBeside(statics, takenNames([...statics, ...methods]));
}

function takenNames(members: MemberPlan[]): Set<string> {
  const named = members.flatMap(callsOf).flatMap(namesOf);
  return new Set(named.map(({ name }) => name));
}

function formsBeside(members: MemberPlan[], reserved: Set<string>): Form[] {
  const derive = (wanted: string) => {
    const name = escaped({ ...profile.styles.method, reserved }, wanted);
    reserved.add(name);
    return name;
  };
  return members.flatMap((member) => formsOf(member, derive));
}

function writeHandle(module: Module, handle: HandlePlan, forms: OwnForms): void {
  const { file, crate } = module;
  const own = forms.get(handle) ?? [];
  const trait = crate.traitOf(handle);
  writeStruct(module, handle);
  if (trait !== undefined) writeTrait(module, handle, trait, own);

  const inherited = formsFrom(handle.ancestors, forms);
  const methods = [...own, ...inherited];
  const inherent = new Set([
    ...staticForms(handle, methods),
    ...(trait === undefined ? own : []),
    ...ambiguous(inherited),
    // `Display` brings the standard library's `to_string`, which would be a second one.
    ...(handle.roles.text ? methods.filter(({ name }) => name === "to_string").slice(0, 1) : []),
  ]);
  const isExpression = handle === module.plan.expression;
  if (inherent.size > 0 || isExpression) {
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
  writeStandardTraits(module, handle);
}

function writeStandardTraits(module: Module, { name, roles: { text, iterator } }: HandlePlan): void {
  const { file } = module;
  const callOf = ({ id, target }: Form) => [name, quote(id), quote(target?.wireName ?? "")];
  if (text) writeList(file, `${module.runtime("displayed!")}(`, callOf(text), ");");
  if (iterator?.returns.kind === "stream") {
    writeList(
      file,
      `${module.runtime("iterable!")}(`,
      [...callOf(iterator), printType(module, iterator.returns)],
      ");",
    );
  }
}

/** What two traits both offer cannot be called with a dot, unless the struct has it as its own. */
function ambiguous(inherited: Form[]): Form[] {
  const nearest = new Map<string, Form>();
  const repeated = new Set<Form>();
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

function writeTrait(module: Module, handle: HandlePlan, trait: string, forms: Form[]): void {
  const { file, crate } = module;
  const parents = [handle.base, ...handle.interfaces].flatMap((parent) => (parent && crate.traitOf(parent)) ?? []);
  const heading = `pub trait ${trait}: ${parents.join(" + ") || module.use("HandleType")} {`;
  file.blank();
  file.line(`/// The methods of [\`${handle.name}\`](struct@${handle.name}), which its subtypes have too.`);
  if (forms.length === 0) file.line(`${heading}}`);
  else file.block(heading, () => forms.forEach((form) => writeForm(module, form, "fn")));
}
