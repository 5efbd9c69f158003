// Prints the table that tells the runtime which Go type stands for which id.

import type { HandlePlan } from "../../codegen/plan/model.js";
import { wrap } from "./handles.js";
import type { Views } from "./hierarchy.js";
import { quote } from "./syntax.js";
import type { TypePrinter } from "./types.js";

export function writeCatalog(types: TypePrinter, views: (id: string) => Views): void {
  const { plan, file } = types;
  const addType = (type: string, id: string) => file.line(`addType[${type}](c, ${quote(id)})`);

  function addHandle(handle: HandlePlan): void {
    const { id, ancestors } = handle;
    const { full } = views(id);
    addType(types.nested({ kind: "handle", id }), id);
    if (full !== undefined) addType(full, id);
    file.block(
      `c.addHandle(${quote(id)}, func(o *object) ObjectHandle {`,
      () => file.line(`return ${wrap(plan, handle, "o")}`),
      `}${ancestors.map((ancestor) => `, ${quote(ancestor.id)}`).join("")})`,
    );
  }

  file.block("func init() {", () => file.line("describeSDK = describe"));
  file.blank();
  file.block("func describe(c *catalog) {", () => {
    file.line(`c.libraries = []string{${plan.launch.map(quote).join(", ")}}`);
    if (plan.exportsAll) file.line("c.exportsAll = true");
    plan.handles.forEach(addHandle);
    for (const { id, name } of plan.dtos) addType(`*${name}`, id);
    for (const { id, name, localName = name, ancestors } of plan.errors) {
      const texts = [id, localName, ...ancestors.map((ancestor) => ancestor.id)];
      file.line(`addError[*${name}](c, ${texts.map(quote).join(", ")})`);
    }
    for (const { id, name } of plan.enums) addType(name, id);
    for (const { name, members } of plan.unions) {
      for (const { type, tag } of members) file.line(`addMember[${name}, ${types.nested(type)}](c, ${quote(tag)})`);
    }
  });
}
