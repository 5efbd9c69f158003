// Defines a handle type as a class, in a module of its own, so that only the types in use are imported.

import { staticsOf } from "../../codegen/plan/functions.js";
import { isToken } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, MethodPlan } from "../../codegen/plan/model.js";
import { definition, identifiersOf, writeMember } from "./calls.js";
import { writeKeywordTable } from "./chaining.js";
import { EXPRESSION_METHODS, writeExpressionMethods } from "./expressions.js";
import { basesOf } from "./hierarchy.js";
import { Module, type Sdk } from "./module.js";
import { printParameters, signatureOf } from "./signatures.js";
import { around, call, docstring } from "./syntax.js";

export function handleModule(sdk: Sdk, handle: HandlePlan): Module {
  const members = [...staticsOf(handle), ...handle.members];
  const module = new Module(sdk, sdk.moduleOf.get(handle.name) ?? "", members.flatMap(identifiersOf));
  // TypeScript lets a subtype narrow a property, or rename a parameter.
  if (handle.hidden.size > 0) module.uncheck("assignment", "misc", "override");
  const bases = basesOf(sdk.plan, handle).map(({ name }) => module.value(name));
  if (bases.length === 0) bases.push(module.runtime("handle", "Handle"));
  const hasVariables = handle.statics.some(({ kind }) => kind === "property");
  const metaclass = hasVariables ? [`metaclass=${module.runtime("variables", "HasVariables")}`] : [];
  const header = call(handle.name, [...bases, ...metaclass]);
  module.block(around("class ", header, ":"), () => {
    module.lines(docstring(handle.docs));
    module.gap();
    module.write("__slots__ = ()");
    writeKeywordTable(module, handle);
    const isFree = (name: string) => isFreeIn(sdk, handle, name);
    if (handle === sdk.plan.expression) writeExpressionMethods(module, handle, EXPRESSION_METHODS.filter(isFree));
    if (!handle.construct && handle.ancestors.some(({ construct }) => construct)) writeNoConstructor(module);
    for (const member of members) writeMember(module, member);
    const { dispose, text } = handle.roles;
    if (dispose && members.includes(dispose)) writeClosing(module, dispose, isFree("close"));
    if (text && members.includes(text)) writeText(module, text);
    // Aspire's SDK has `run()` for `build().run()`, and `cancel()` on a type that has a `cancellation_token`.
    for (const member of handle.members.filter(({ conventions }) => conventions.aspireStyle)) {
      if (member.kind === "method" && member.isCheckpoint && isFree("run")) writeRun(module, member);
      if (isTokenProperty(member) && isFree("cancel")) writeCancel(module);
    }
  });
  for (const { name } of handle.aliases) {
    module.gap();
    module.write(`${name} = ${handle.name}`);
  }
  if (!handle.namespace) module.exports.push(...identifiersOf(handle));
  return module;
}

/** Whether the SDK can add a member without hiding one of the library's, here or in a subclass. */
function isFreeIn({ plan }: Sdk, handle: HandlePlan, name: string): boolean {
  const family = plan.handles.filter((other) => other === handle || other.ancestors.includes(handle));
  const statics = [...family, ...handle.ancestors].flatMap((type) => type.statics);
  return ![...family.flatMap(({ allMembers }) => allMembers), ...statics].some((member) =>
    identifiersOf(member).includes(name),
  );
}

/** The constructor that it would inherit makes an object of another class. */
function writeNoConstructor(module: Module): void {
  module.gap();
  const never = module.standard("typing", "Never");
  module.block(definition("__init__", ["self", `*args: ${never}`, `**keywords: ${never}`], "None"), () => {
    module.write(`${module.runtime("handle", "Handle")}.__init__(self)`);
  });
}

function writeClosing(module: Module, dispose: MethodPlan, isCloseFree: boolean): void {
  module.gap();
  module.block(definition("__enter__", ["self"], module.standard("typing", "Self")), () => module.write("return self"));
  module.gap();
  module.block(definition("__exit__", ["self", `*_: ${module.builtin("object")}`], "None"), () => {
    module.write(`self.${dispose.name}()`);
  });
  if (!isCloseFree) return;
  module.gap();
  module.block(definition("close", ["self"], "None"), () => {
    module.lines(docstring({ summary: "Disposes of it, as leaving a `with` block does. Only the first call counts." }));
    module.write(`self.${dispose.name}()`);
  });
}

function writeText(module: Module, { name, returns }: MethodPlan): void {
  const text = module.builtin("str");
  module.gap();
  module.block(definition("__str__", ["self"], text), () => {
    module.write(returns.kind === "string" ? `return self.${name}()` : `return ${text}(self.${name}())`);
  });
}

function writeRun(module: Module, build: MethodPlan): void {
  if (build.returns.kind !== "handle" || build.required.length > 0) return;
  const run = module.plan.handle(build.returns.id).allMembers.find(({ name }) => name === "run");
  if (run?.kind !== "method" || run.returns.kind !== "void" || !run.parameters.every(isToken)) return;
  const signature = signatureOf(module, run);
  module.gap();
  module.block(definition("run", printParameters(signature, true), "None"), () => {
    module.lines(docstring({ summary: `Short for \`${build.name}().run()\`.` }));
    const args = signature.parameters.map(({ name }) => `${name}=${name}`);
    module.write(call(`self.${build.name}().run`, args));
  });
}

function isTokenProperty(member: MemberPlan): boolean {
  return member.kind === "property" && member.name === "cancellation_token" && member.type.kind === "cancellationToken";
}

function writeCancel(module: Module): void {
  module.gap();
  module.block(definition("cancel", ["self"], "None"), () => {
    module.lines(docstring({ summary: "Ends the callback that was given this, by raising `OperationCancelled`." }));
    module.write(`${module.runtime("tokens", "abandon")}(self.cancellation_token)`);
  });
}
