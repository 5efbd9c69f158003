// The runtime's exported names that give way to a library's. Reserving them would rename what released SDKs have.

import type { SdkPlan } from "../../codegen/plan/model.js";

export const YIELDING_NAMES = ["LibraryError", "MapEntry", "StreamOf"] as const;

type RuntimeNames = Record<(typeof YIELDING_NAMES)[number], string>;

const known = new WeakMap<SdkPlan, RuntimeNames>();

export function runtimeNamesOf(plan: SdkPlan): RuntimeNames {
  const derive = (name: keyof RuntimeNames) => plan.topLevel.derive(name);
  const names = known.get(plan) ?? {
    LibraryError: derive("LibraryError"),
    MapEntry: derive("MapEntry"),
    StreamOf: derive("StreamOf"),
  };
  known.set(plan, names);
  return names;
}

export function withRuntimeNames(plan: SdkPlan, source: string): string {
  const names = runtimeNamesOf(plan);
  return YIELDING_NAMES.reduce((text, name) => text.replace(new RegExp(`\\b${name}\\b`, "g"), names[name]), source);
}
