// Makes the files of an SDK.

import type { Diagnostic, Omission } from "../../codegen/diagnostics.js";
import type { LanguageProfile, SdkPlan } from "../../codegen/plan/model.js";
import { planSdk, type SdkSettings } from "../../codegen/plan/plan.js";
import type { OutputFile } from "../../codegen/writer.js";
import { SUPPORTED, type LanguageSupport } from "../../guests/languages.js";
import type { Capability, LibrarySchema } from "../../protocol/schema.js";
import { failOn } from "./find.js";

export interface SdkRequest extends SdkSettings {
  schemas: readonly LibrarySchema[];
  language: LanguageSupport;
  isFormatted?: boolean;
  onPlanned?(plan: SdkPlan): void;
}

export async function renderSdk(request: SdkRequest): Promise<OutputFile[]> {
  const generator = await request.language.generator();
  const { plan, diagnostics } = planWhatFits(request.schemas, generator.profile, request);
  failOn(diagnostics);
  request.onPlanned?.(plan);
  const files = generator.render(plan);
  return request.isFormatted && generator.format ? generator.format(files) : files;
}

/**
 * The names that clash in some languages, and the members that are left out for a clash.
 * A pair that clashes in several languages is reported for the first.
 */
export async function nameClashes(
  schemas: readonly LibrarySchema[],
  languages: readonly LanguageSupport[] = SUPPORTED,
): Promise<{ clashes: Diagnostic[]; omissions: Omission[] }> {
  const clashes = new Map<string, Diagnostic>();
  const omissions = new Map<string | undefined, Omission>();
  for (const language of languages) {
    const { profile } = await language.generator();
    const planned = planWhatFits(schemas, profile, { launch: [] });
    for (const clash of planned.diagnostics) {
      const pair = JSON.stringify([clash.location, clash.seeAlso, clash.message.split(" would both")[0]]);
      if (!clashes.has(pair)) clashes.set(pair, clash);
    }
    for (const one of planned.omissions) if (!omissions.has(one.capability)) omissions.set(one.capability, one);
  }
  return { clashes: [...clashes.values()], omissions: [...omissions.values()] };
}

/** Where a whole API is exported, a clash that the plan cannot settle costs that language one member. */
function planWhatFits(
  schemas: readonly LibrarySchema[],
  profile: LanguageProfile,
  settings: SdkSettings,
): { plan: SdkPlan; diagnostics: Diagnostic[]; omissions: Omission[] } {
  const { plan, diagnostics } = planSdk(schemas, profile, settings);
  const ids = new Set(diagnostics.map(({ capability }) => capability));
  const dropped = schemas
    .flatMap(({ exportsAll, capabilities }) => (exportsAll ? capabilities : []))
    .filter(({ id }) => ids.has(id));
  if (dropped.length === 0) return { plan, diagnostics, omissions: [] };

  const rest = schemas.map((schema) => ({
    ...schema,
    capabilities: schema.capabilities.filter(
      (one) => !dropped.some((other) => one === other || isSetterOf(one, other)),
    ),
  }));
  const again = planWhatFits(rest, profile, settings);
  const omissions = dropped.flatMap(({ id }): Omission[] => {
    const clash = diagnostics.find(({ capability }) => capability === id);
    return clash ? [{ ...clash, extent: "member" }] : [];
  });
  return { ...again, omissions: [...omissions, ...again.omissions] };
}

function isSetterOf(setter: Capability, getter: Capability): boolean {
  const holderOf = ({ target, path }: Capability) => target?.type ?? path?.join();
  return setter.kind === "setter" && setter.member === getter.member && holderOf(setter) === holderOf(getter);
}
