// A handle type is a class, or an interface whose methods all have bodies.

import { NameScope } from "../../codegen/names.js";
import { callsOf, namesOf } from "../../codegen/plan/members.js";
import type { AliasPlan, HandlePlan, MemberPlan, RoleName } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { JavaFile } from "./file.js";
import { writeStaticAliases } from "./functions.js";
import { callOf, writeMethod } from "./methods.js";
import type { Sdk } from "./sdk.js";
import { writeStatics } from "./statics.js";
import { documentation, literal, wrapped } from "./syntax.js";
import { parameterType } from "./types.js";

export function renderHandle(sdk: Sdk, handle: HandlePlan): OutputFile[] {
  const file = JavaFile.of(sdk, handle);
  if (!handle.isInterface) {
    file.method(`${sdk.shared}${file.name}(${file.internal("AtsReference")} reference)`, ["super(reference);"]);
  }
  writeStatics(file, handle);
  writeStaticAliases(file);
  if (handle === sdk.plan.expression) writeExpressionHelpers(file, handle);
  writeMembers(file, handle);
  if (!handle.isInterface && handle.roles.text !== handle.base?.roles.text) writeToString(file, handle);

  const aliases = handle.aliases.map(({ name, isDeprecated }) => ({
    name,
    docs: isDeprecated ? { deprecated: "" } : {},
  }));
  const interfaces = [
    ...[...handle.interfaces, ...aliases].map((parent) => file.own(parent)),
    ...roleInterfaces(file, handle),
  ].join(", ");
  const clauses = handle.isInterface
    ? [`public interface ${file.name}`, interfaces && `extends ${interfaces}`]
    : [
        `public class ${file.name}`,
        `extends ${handle.base ? file.own(handle.base) : file.internal("AtsHandle")}`,
        interfaces && `implements ${interfaces}`,
      ];
  return [file.finish(handle.docs, ...clauses), ...handle.aliases.map((alias) => renderAlias(sdk, handle, alias))];
}

/** The JDK's interfaces for the roles that a type is the first to have. */
function roleInterfaces(file: JavaFile, { roles, ancestors }: HandlePlan): string[] {
  const isNew = (role: RoleName) => roles[role] && !ancestors.some((ancestor) => ancestor.roles[role]);
  const items = isNew("iterator") ? roles.iterator?.returns : undefined;
  return [
    ...(isNew("dispose") ? [file.jdk("java.lang", "AutoCloseable")] : []),
    ...(items?.kind === "stream" ? [parameterType(file, items)] : []),
  ];
}

/** An interface cannot have this method, so each class that implements one has it instead. */
function writeToString(file: JavaFile, { roles: { text } }: HandlePlan): void {
  if (text?.returns.kind !== "string" || text.required.length > 0) return;
  file.line("@Override");
  file.method("public String toString()", callOf(file, { method: text, parameters: [] }));
}

/** A type declares its own members, the inherited ones that give back its own type, and those that it has twice. */
function writeMembers(file: JavaFile, handle: HandlePlan): void {
  const modifiers = handle.isInterface ? "default" : "public";
  for (const member of handle.allMembers) {
    const isOwn = member.target?.type === handle.id;
    const isRepeated = isOwn || isAmbiguous(handle, member);
    const inheritedFrom = handle.base?.allMembers.includes(member) ? "class" : "interface";
    for (const method of callsOf(member).filter(({ isFluent }) => isFluent || isRepeated)) {
      writeMethod(file, method, { modifiers, inheritedFrom: isOwn ? undefined : inheritedFrom });
    }
  }
  // Overriding what is deprecated counts as using it.
  for (const inherited of handle.ancestors.flatMap(({ members, statics }) => [...members, ...statics])) {
    for (const method of callsOf(inherited).flatMap((call) => [call, ...call.overloads])) file.mention(method);
  }
}

/** Whether Java might find two bodies for an inherited member, and so needs it declared again. */
function isAmbiguous(handle: HandlePlan, member: MemberPlan): boolean {
  if (handle.aliases.length > 0) return true;
  const has = (type: HandlePlan) => type.allMembers.some(({ name }) => name === member.name);
  if (handle.interfaces.length + (handle.base ? 1 : 0) < 2) return false;
  const offering = [...(handle.base ? [handle.base] : []), ...handle.interfaces].filter(has);
  const declares = (type: HandlePlan) =>
    type.members.some(({ name }) => name === member.name) || (type.aliases.length > 0 && has(type));
  return offering.length > 1 && handle.ancestors.filter(declares).length > 1;
}

/** Java has no second name for a type, so an alias is an interface that the type implements, with all its members. */
function renderAlias(sdk: Sdk, handle: HandlePlan, { name, isDeprecated }: AliasPlan): OutputFile {
  const file = new JavaFile(sdk, name);
  for (const method of handle.allMembers.flatMap(callsOf)) writeMethod(file, method, { modifiers: "default" });
  const docs = isDeprecated
    ? { deprecated: `Use \`${handle.name}\`.` }
    : { summary: `Another name for \`${handle.name}\`.` };
  return file.finish(docs, `public interface ${name}`);
}

function writeExpressionHelpers(file: JavaFile, { allMembers }: HandlePlan): void {
  const { name } = file;
  const scope = new NameScope();
  for (const taken of allMembers.flatMap(callsOf).flatMap(namesOf)) scope.derive(taken.name);
  const expression = file.internal("AtsExpression");

  const summary =
    "Joins text and values. The slots `{0}`, `{1}` and so on take the values, or else each `%s` takes the next. " +
    "All else in the format is text.";
  file.lines(documentation({ summary }));
  file.method(`public static ${name} ${scope.derive("refExpr")}(String format, Object... values)`, [
    `return new ${name}(${expression}.format(format, values));`,
  ]);

  file.lines(
    documentation({ summary: "Is `whenTrue` if the condition's value is `matchValue`, and else `whenFalse`." }),
  );
  const parameters = ["Object condition", "String matchValue", `${name} whenTrue`, `${name} whenFalse`];
  file.method(
    wrapped(`public static ${name} ${scope.derive("createConditional")}`, parameters, "", 4),
    wrapped(`return new ${name}`, [`${expression}.conditional(condition, matchValue, whenTrue, whenFalse)`], ";", 4),
  );
}

/** The factory is split at this many types, so that no method grows past what a class file can hold. */
const TYPES_PER_METHOD = 500;

/** The methods that make an object of a type from its id. Each type's class is loaded only when it is needed. */
export function writeFactories(file: JavaFile, start = 0): void {
  const { handles } = file.sdk.plan;
  const end = start + TYPES_PER_METHOD;
  const cases = handles.slice(start, end).map((handle) => {
    const made = handle.isInterface ? implementationOf(file, handle) : file.own(handle);
    return `  case ${literal(handle.id)} -> new ${made}(reference);`;
  });
  const otherwise = end < handles.length ? `wrap${end}(typeId, reference)` : "null";
  file.method(
    `private static Object wrap${start || ""}(String typeId, ${file.internal("AtsReference")} reference)`,
    cases.length === 0 ? ["return null;"] : ["return switch (typeId) {", ...cases, `  default -> ${otherwise};`, "};"],
  );
  if (end < handles.length) writeFactories(file, end);
}

/** Library names never hold a `$`, so this hides none. */
function implementationOf(file: JavaFile, handle: HandlePlan): string {
  return `${file.mention(handle)}$Handle`;
}

/** The class of an object that the library gives only as an interface. */
export function writeImplementation(file: JavaFile, handle: HandlePlan): void {
  const name = implementationOf(file, handle);
  file.block(
    `private static final class ${name} extends ${file.internal("AtsHandle")} implements ${file.own(handle)} {`,
    () => {
      file.method(`${name}(${file.internal("AtsReference")} reference)`, ["super(reference);"]);
      writeToString(file, handle);
    },
  );
  file.blank();
}
