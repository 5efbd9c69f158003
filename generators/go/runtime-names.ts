// The runtime's exported names that give way to a library's. Reserving them would rename what released SDKs have.

import type { SdkPlan } from "../../codegen/plan/model.js";

export const YIELDING_NAMES = [
  "CodeOperationFailed",
  "CodeUsageError",
  "LibraryError",
  "MapEntry",
  "StreamOf",
] as const;

type YieldingName = (typeof YIELDING_NAMES)[number];

const derived = new WeakMap<SdkPlan, Map<YieldingName, string>>();

export function runtimeName(plan: SdkPlan, name: YieldingName): string {
  const names = derived.get(plan) ?? new Map(YIELDING_NAMES.map((one) => [one, plan.topLevel.derive(one)]));
  derived.set(plan, names);
  return names.get(name) ?? name;
}

export function withRuntimeNames(plan: SdkPlan, source: string): string {
  const rename = (text: string, name: YieldingName) =>
    text.replace(new RegExp(`\\b${name}\\b`, "g"), runtimeName(plan, name));
  return YIELDING_NAMES.reduce(rename, source);
}
