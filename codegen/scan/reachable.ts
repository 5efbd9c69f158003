// Finds the types that clients can meet. A member that was left out may have brought in others.

import type { Capability, TypeRef } from "../../protocol/schema.js";
import { childTypes, parentsOf } from "../../protocol/types.js";
import type { Scan } from "./context.js";

export function ownerOf({ target, staticOf, kind }: Capability): string | undefined {
  return kind === "function" && target ? undefined : (staticOf ?? target?.type);
}

export function reachableTypes(scan: Scan): Set<string> {
  const uses = new Map<string | undefined, Set<string>>();
  const usesOf = (id: string | undefined) => {
    let ids = uses.get(id);
    if (!ids) uses.set(id, (ids = new Set()));
    return ids;
  };
  const collect = (type: TypeRef, into: Set<string>): void => {
    if ("id" in type && type.id !== undefined) into.add(type.id);
    else if (Object.keys(type).length > 1) for (const child of childTypes(type)) collect(child, into);
  };

  for (const capability of scan.capabilities) {
    const into = usesOf(ownerOf(capability));
    for (const { parameters, returns } of [capability, ...(capability.overloads ?? [])]) {
      for (const { type } of parameters) collect(type, into);
      collect(returns, into);
    }
  }
  for (const { type } of scan.constants) collect(type, usesOf(undefined));
  for (const { handle } of scan.handles.values()) for (const id of parentsOf(handle)) usesOf(handle.id).add(id);
  for (const { id, base } of scan.errors.values()) if (base !== undefined) usesOf(id).add(base);
  for (const { id, fields } of [...scan.dtos.values(), ...scan.errors.values()]) {
    for (const { type } of fields) collect(type, usesOf(id));
  }

  const reached = new Set([...scan.roots, ...usesOf(undefined)]);
  for (const id of reached) for (const used of uses.get(id) ?? []) reached.add(used);
  return reached;
}
