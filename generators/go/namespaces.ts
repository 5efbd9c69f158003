// Prints a namespace as a package. Go allows no cycle of imports, and namespaces may use each other's types, so all
// is defined in the main package under a longer name. This one holds aliases, and functions that pass calls on.

import { staticsOf } from "../../codegen/plan/functions.js";
import { callsOf } from "../../codegen/plan/members.js";
import type { MemberPlan, MethodPlan, Named, NamespacePlan, SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { docComment } from "./comments.js";
import { keywordOf } from "./constants.js";
import { writeFunction } from "./functions.js";
import { functionOf, type MemberContext } from "./methods.js";
import { modulePath } from "./module.js";
import { GoFile } from "./syntax.js";
import { TypePrinter } from "./types.js";

export function renderNamespace(
  plan: SdkPlan,
  namespace: NamespacePlan,
  accepted: MemberContext["accepted"],
): OutputFile[] {
  const file = new GoFile(`${namespace.path.join("/")}/namespace.go`, modulePath(plan.name, plan.conventions));
  const isInside = (type: { namespace?: NamespacePlan }) => type.namespace === namespace;
  for (const type of namespace.types) writeAlias(file, "type", type);
  for (const member of plan.enums.filter(isInside).flatMap(({ members }) => members)) writeAlias(file, "const", member);
  for (const constant of namespace.constants) {
    if (constant.kind === "group") writeAlias(file, "var", { ...constant, docs: {} });
    else writeAlias(file, keywordOf(new TypePrinter(plan, file, plan.conventions), constant.type), constant);
  }
  const statics = plan.handles.filter(isInside).flatMap(staticsOf);
  const members: MemberPlan[] = [...namespace.functions, ...namespace.variables, ...statics];
  for (const method of members.flatMap(callsOf)) {
    writeForwarder(namespace, method, { types: new TypePrinter(plan, file, method.conventions), accepted });
  }
  return file.output(namespace.name, `// Package ${namespace.name} is a namespace of the library.`);
}

function writeAlias(file: GoFile, keyword: string, { name, localName = name, docs }: Named): void {
  file.blank();
  file.lines(docComment(localName, docs));
  file.line(`${keyword} ${localName} = ${file.own(name)}`);
}

function writeForwarder({ scope }: NamespacePlan, method: MethodPlan, context: MemberContext): void {
  const { file } = context.types;
  const { name, localName = name, options } = method;
  const local = functionOf({ ...method, name: localName }, context);
  writeFunction(file, { ...local, expression: `${file.own(name)}(${local.arguments})` });
  if (!options) return;
  const docs = { summary: `Holds the optional arguments of [${localName}].` };
  writeAlias(file, "type", { name: options.name, localName: scope.derive(`${localName}Options`), docs });
}
