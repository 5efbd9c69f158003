// What the SDK's go.mod says, and so what a program's has to.

import type { LanguageConventions } from "../../protocol/schema.js";

export const GO_VERSION = "1.23";

/** The path has a prefix, since the bare name could be that of a standard package. */
export function modulePath(packageName: string, { aspireStyle }: LanguageConventions): string {
  return aspireStyle ? `apphost/modules/${packageName}` : `sdk/${packageName}`;
}
