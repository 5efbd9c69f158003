// A handle type's constructors and static members.

import { callsOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, MethodPlan } from "../../codegen/plan/model.js";
import { withoutNull } from "../../protocol/types.js";
import { JavaFile } from "./file.js";
import { resultOf, writeConstructors, writeStatic } from "./methods.js";
import { erasureOf, signaturesOf, typesOf } from "./overloads.js";
import type { Sdk } from "./sdk.js";

export function writeStatics(file: JavaFile, handle: HandlePlan): void {
  const { construct, isInterface } = handle;
  if (construct && isInterface) writeStatic(file, { ...construct, name: "new_" });
  else if (construct) writeConstructors(file, construct);
  for (const member of handle.statics) {
    const inherited = isInterface ? [] : (handle.hidden.get(member) ?? []);
    const canHide = inherited.every((other) => canHideAll(file.sdk, member, other));
    writeStatic(file, canHide ? member : withSuffix(member, `For${file.name}`));
  }
}

function withSuffix(member: MemberPlan, suffix: string): MemberPlan {
  const renamed = (method: MethodPlan) => ({ ...method, name: method.name + suffix });
  if (member.kind === "method") return renamed(member);
  return { ...member, getter: renamed(member.getter), setter: member.setter && renamed(member.setter) };
}

/** Java holds a static method that hides another to the rules of an override. */
function canHideAll(sdk: Sdk, member: MemberPlan, inherited: MemberPlan): boolean {
  const scratch = new JavaFile(sdk, "");
  const signatures = (one: MemberPlan) => callsOf(one).flatMap((method) => signaturesOf(scratch, method));
  const hidden = signatures(inherited);
  return signatures(member).every((own) => {
    const other = hidden.find((one) => one.method.name === own.method.name && erasureOf(one) === erasureOf(own));
    if (!other) return true;
    const hasSameResult = resultOf(scratch, own.method) === resultOf(scratch, other.method);
    return typesOf(own) === typesOf(other) && (hasSameResult || narrowsResult(sdk, own.method, other.method));
  });
}

function narrowsResult({ plan }: Sdk, own: MethodPlan, other: MethodPlan): boolean {
  const [narrow, wide] = [withoutNull(own.returns), withoutNull(other.returns)];
  if (narrow.kind !== "handle" || wide.kind !== "handle") return false;
  return plan.handle(narrow.id).ancestors.includes(plan.handle(wide.id));
}
