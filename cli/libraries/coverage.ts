// Tells what an SDK does without.

import { formatWarning, sortDiagnostics, type Omission } from "../../codegen/diagnostics.js";
import type { Library } from "../../codegen/scan/libraries.js";
import { UserError } from "../../protocol/errors.js";
import { progress } from "../process/terminal.js";

/**
 * Prints a warning for each omission, and a closing count.
 * @param clashes The members that a language has no name for.
 */
export function reportCoverage(libraries: readonly Library[], clashes: Omission[], isStrict = false): void {
  const omissions = [...libraries.flatMap(({ coverage }) => coverage?.omissions ?? []), ...clashes];
  if (omissions.length === 0 && !libraries.some(({ schema }) => schema.exportsAll)) return;
  for (const warning of sortDiagnostics(omissions)) progress(formatWarning(warning));

  const crossing = libraries.reduce((sum, { coverage }) => sum + (coverage?.crossing ?? 0), -clashes.length);
  const summary = summarise(crossing, omissions);
  if (isStrict && omissions.length > 0) throw new UserError(`${summary} --strict lets nothing be left out.`);
  progress(summary);
}

function summarise(crossing: number, omissions: Omission[]): string {
  const members = omissions.filter(({ extent }) => extent === "member");
  const synchronous = members.filter(({ code }) => code === "sync-callback").length;
  const parts = omissions.length - members.length;
  const sentences = [
    `${crossing} of ${counted(crossing + members.length, "member")} exported, ${members.length} left out`,
    synchronous > 0 ? ` (${synchronous} for synchronous callbacks).` : ".",
    parts > 0 ? ` Also left out: ${counted(parts, "part")} of members or types.` : "",
  ];
  return sentences.join("");
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
