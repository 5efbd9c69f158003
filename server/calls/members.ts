// Reaches the member of a library that a capability stands for, and runs it.

import { CallError } from "../../protocol/errors.js";
import type { Capability, MethodRole } from "../../protocol/schema.js";
import type { ServedCapability } from "../session/catalog.js";
import { holderAt } from "../session/classes.js";
import type { Session } from "../session/session.js";
import { boundTo } from "../values/shapes.js";

type Holder = Record<PropertyKey, unknown>;

export function runCapability(served: ServedCapability, target: unknown, values: unknown[], session: Session): unknown {
  const { capability, library } = served;
  const { kind, member, role } = capability;
  const isOwnedByTarget = capability.target !== undefined && kind !== "function";
  const holder = (isOwnedByTarget ? target : holderAt(library.module, capability.path)) as Holder | undefined;
  if (!holder) throw missing(capability);
  if (role) return runRole(role, capability, holder, values, session);
  if (kind === "getter") return boundTo(holder, holder[member], capability.returns);
  if (kind === "setter") {
    holder[member] = values[0];
    return target;
  }
  const implementation = holder[member];
  if (typeof implementation !== "function" || isInherited(implementation, member)) throw missing(capability);
  if (kind === "constructor") return Reflect.construct(implementation, values);
  return Reflect.apply(implementation, holder, capability.target && !isOwnedByTarget ? [target, ...values] : values);
}

function runRole(role: MethodRole, capability: Capability, target: Holder, values: unknown[], session: Session) {
  if (role === "dispose" || role === "asyncDispose") return session.dispose(target, Symbol[role]);
  const implementation = role === "call" ? target : target[role === "toString" ? role : Symbol[role]];
  if (typeof implementation !== "function") throw missing(capability);
  return Reflect.apply(implementation, role === "call" ? undefined : target, values) as unknown;
}

/** Declarations may name a method that the library lacks. What `Object` has under that name is not the library's. */
function isInherited(implementation: unknown, member: string): boolean {
  return implementation === (Object.prototype as Holder)[member];
}

function missing({ path = [], member }: Capability): CallError {
  const name = [...path, member].join(".");
  return new CallError("INTERNAL_ERROR", `'${name}' is not a function at run time.`);
}
