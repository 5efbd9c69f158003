import type { Language, LanguageConventions, LibrarySchema } from "../protocol/schema.js";

/** Libraries and dumps that are older than `aspireStyle` ask for it through these settings. */
const IMPLIES_ASPIRE_STYLE: Partial<Record<Language, keyof LanguageConventions>> = {
  go: "sharedOptions",
  java: "plainKinds",
  python: "keywordChaining",
};

/** The conventions that a library declares itself, without those that it inherits. */
export function ownConventions({ conventions }: LibrarySchema, language: Language): LanguageConventions {
  const declared = conventions?.[language] ?? {};
  const older = IMPLIES_ASPIRE_STYLE[language];
  return older && older in declared ? { aspireStyle: declared[older] !== false, ...declared } : declared;
}
