// Makes the files of an SDK.

import type { Diagnostic } from "../../codegen/diagnostics.js";
import type { SdkPlan } from "../../codegen/plan/model.js";
import { planSdk, type SdkSettings } from "../../codegen/plan/plan.js";
import type { OutputFile } from "../../codegen/writer.js";
import { SUPPORTED, type LanguageSupport } from "../../guests/languages.js";
import type { LibrarySchema } from "../../protocol/schema.js";
import { failOn } from "./find.js";

export interface SdkRequest extends SdkSettings {
  schemas: readonly LibrarySchema[];
  language: LanguageSupport;
  isFormatted?: boolean;
  onPlanned?(plan: SdkPlan): void;
}

export async function renderSdk(request: SdkRequest): Promise<OutputFile[]> {
  const generator = await request.language.generator();
  const { plan, diagnostics } = planSdk(request.schemas, generator.profile, request);
  failOn(diagnostics);
  request.onPlanned?.(plan);
  const files = generator.render(plan);
  return request.isFormatted && generator.format ? generator.format(files) : files;
}

/** The names that clash in any language. A pair that clashes in several is reported for the first. */
export async function nameClashes(schemas: readonly LibrarySchema[]): Promise<Diagnostic[]> {
  const clashes = new Map<string, Diagnostic>();
  for (const language of SUPPORTED) {
    const { profile } = await language.generator();
    for (const clash of planSdk(schemas, profile, { launch: [] }).diagnostics) {
      const pair = JSON.stringify([clash.location, clash.seeAlso, clash.message.split(" would both")[0]]);
      if (!clashes.has(pair)) clashes.set(pair, clash);
    }
  }
  return [...clashes.values()];
}
