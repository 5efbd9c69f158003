// A tuple is a record.

import { camelCase, NameScope } from "../../codegen/names.js";
import type { TuplePlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { JavaFile } from "./file.js";
import { profile } from "./profile.js";
import type { Sdk } from "./sdk.js";
import { wrapped } from "./syntax.js";
import { codecOf, javaType } from "./types.js";

export function renderTuple(sdk: Sdk, { name, fields }: TuplePlan): OutputFile {
  const file = new JavaFile(sdk, name);
  const scope = new NameScope();
  // A component named like a package would hide it from a name that is spelt in full.
  for (const taken of new Set(["toList", "java", sdk.plan.name])) scope.derive(taken);
  const names = fields.map((field) => scope.derive(camelCase(field.name), profile.styles.method));

  const codec = file.internal("AtsCodec");
  const parts = fields.map((_field, index) => `${codec}.cast(parts[${index}])`);
  const create = `parts -> new ${name}(${parts.join(", ")})`;
  const codecs = fields.map(({ type }) => codecOf(file, type));
  file.lines(wrapped(`${sdk.shared}static final ${codec} CODEC = ${codec}.tuple`, [create, ...codecs], ";"));
  file.blank();
  file.line("@Override");
  file.method(`public ${file.jdk("java.util", "List")}<Object> toList()`, [
    `return ${file.jdk("java.util", "Arrays")}.asList(new Object[] {${names.join(", ")}});`,
  ]);

  const components = fields.map(({ type }, index) => `${javaType(file, type)} ${names[index]}`);
  const declaration = wrapped(`public record ${name}`, components, "", 0).join("\n");
  return file.finish({}, declaration, `implements ${file.internal("AtsTuple")}`);
}
