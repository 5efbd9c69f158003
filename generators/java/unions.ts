// A union is a sealed interface, with a record for each member.

import { NameScope } from "../../codegen/names.js";
import type { UnionPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { JavaFile } from "./file.js";
import type { Sdk } from "./sdk.js";
import { literal, wrapped } from "./syntax.js";
import { boxedType, codecOf } from "./types.js";

type Member = UnionPlan["members"][number];

/** Each member with the name of its record, which hides no other type and is a file name of its own. */
export function alternatives({ plan }: Sdk, union: UnionPlan): (Member & { record: string })[] {
  const scope = new NameScope(undefined, (name) => name.toLowerCase());
  return union.members.map((member) => ({
    ...member,
    record: scope.derive(`Of${member.name}`, { reserved: plan.topLevel }),
  }));
}

export function renderUnion(sdk: Sdk, union: UnionPlan): OutputFile {
  const file = new JavaFile(sdk, union.name);
  const members = alternatives(sdk, union);
  for (const { record } of members) file.hidden.add(record);
  for (const { record, type } of members) {
    const declaration = `record ${record}`;
    file.lines(wrapped(declaration, [`${boxedType(file, type)} value`], ` implements ${union.name} {}`));
    file.blank();
  }
  const summary = `One of ${members.map(({ record }) => `\`${record}\``).join(", ")}.`;
  return file.finish({ summary }, `public sealed interface ${union.name}`, `extends ${sdk.runtimeNames.AnyUnion}`);
}

export function writeUnionCodec(file: JavaFile, union: UnionPlan): void {
  const codec = file.internal("AtsCodec");
  const members = alternatives(file.sdk, union).map(({ record, tag, type }) => {
    const holder = `${union.name}.${record}`;
    return wrapped(`${codec}.member`, [literal(tag), codecOf(file, type), `${holder}.class`, `${holder}::new`], "", 9);
  });
  const lines = members.flatMap((member, index) =>
    member.with(-1, `${member.at(-1)}${index < members.length - 1 ? "," : ");"}`),
  );
  file.method(`${file.sdk.shared}static ${codec} union${union.name}()`, [
    `return ${codec}.union(`,
    ...lines.map((line) => `    ${line}`),
  ]);
}
