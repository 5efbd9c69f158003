// Fits handle types into Go's interfaces, which have no covariant results.
//
// `Dog.Feed` returns a Dog and `Animal.Feed` an Animal, so a Dog does not satisfy an Animal that lists `Feed`. A type
// with such a method and with subtypes therefore gets two Go interfaces:
// - An ATS interface leaves those methods out, so that its subtypes satisfy it. `Full<Name>` has them all.
// - A class keeps them. Its parameters take `<Name>Like`, which its subtypes satisfy.
// Either way, the subtypes get `As<Name>()`, which gives the interface with all the methods.

import type { HandlePlan, MemberPlan, SdkPlan } from "../../codegen/plan/model.js";
import { functionsOf, stringMethodOf, type GoFunction } from "./methods.js";
import { profile } from "./profile.js";
import { GoFile } from "./syntax.js";
import { TypePrinter } from "./types.js";

export interface Views {
  /** The names of the methods that some subtype has with another signature. */
  varying: Set<string>;
  /** The interface with all the methods, where that is not the one with the type's own name. */
  full?: string;
  /** The interface that parameters take, where that is not the one with the type's own name. */
  like?: string;
  /** The method of subtypes that converts to the type. */
  conversion?: string;
}

export function planViews(plan: SdkPlan): Map<string, Views> {
  const signatures = signaturesOf(plan);
  const methodNames = new Set([...signatures.values()].flatMap((methods) => [...methods.keys()]));
  const subtypes = new Map(plan.handles.map((handle) => [handle, [] as HandlePlan[]]));
  for (const handle of plan.handles) for (const ancestor of handle.ancestors) subtypes.get(ancestor)?.push(handle);
  const derive = (name: string) => plan.topLevel.derive(name, profile.styles.type);

  function viewsOf(handle: HandlePlan, below: HandlePlan[]): Views {
    const differs = ([name, signature]: [string, string]) =>
      below.some((subtype) => signatures.get(subtype)?.get(name) !== signature);
    const varying = new Set([...(signatures.get(handle) ?? [])].filter(differs).map(([name]) => name));
    const isInterface = handle.isInterface && handle !== plan.expression;
    const isSplit = below.length > 0 && (varying.size > 0 || handle === plan.expression);
    // Aspire's interfaces accept any handle, so apphosts pass one for another without a conversion.
    const isLoose = below.length > 0 && isInterface && plan.conventions.aspireStyle === true;
    let conversion = `As${handle.name}`;
    while (methodNames.has(conversion)) conversion += "_";
    if (isSplit) methodNames.add(conversion);
    return {
      varying,
      full: isSplit && isInterface ? derive(`Full${handle.name}`) : undefined,
      like: isLoose || (isSplit && !isInterface) ? derive(`${handle.name}Like`) : undefined,
      conversion: isSplit ? conversion : undefined,
    };
  }
  return new Map([...subtypes].map(([handle, below]) => [handle.id, viewsOf(handle, below)]));
}

/** For each type, the signature of each method by its name. */
function signaturesOf(plan: SdkPlan): Map<HandlePlan, Map<string, string>> {
  const unused = new GoFile("");
  const functions = cachedBy((member: MemberPlan): GoFunction[] => {
    const types = new TypePrinter(plan, unused, member.conventions);
    return functionsOf(member, { types, accepted: () => undefined });
  });
  return new Map(
    plan.handles.map((handle) => {
      const declared = handle.allMembers.flatMap(functions);
      const methods = [...declared, ...(handle === plan.expression ? [] : stringMethodOf(handle, declared))];
      return [handle, new Map(methods.map((one) => [one.name, `(${one.parameterTypes}) ${one.result ?? handle.id}`]))];
    }),
  );
}

/** An inherited member is worked out once, however many types have it. */
export function cachedBy<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const cache = new Map<Key, Value>();
  return (key) => {
    if (!cache.has(key)) cache.set(key, make(key));
    return cache.get(key) as Value;
  };
}
