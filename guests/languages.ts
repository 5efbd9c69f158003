// The languages that polyhost knows. Each one's code is loaded only when it is needed.

import type { Generator } from "../generators/generator.js";
import { UserError } from "../protocol/errors.js";
import type { Language } from "../protocol/schema.js";
import type { Guest } from "./common/guest.js";

export interface LanguageSupport {
  language: Language;
  /** Aspire's id for it, as written in `aspire.config.json`. */
  id: string;
  displayName: string;
  /** Where an apphost is looked for in a folder, in order. */
  appHostFiles: string[];
  generator(): Promise<Generator>;
  guest(): Promise<Guest>;
}

export const SUPPORTED: readonly LanguageSupport[] = [
  {
    language: "typescript",
    id: "typescript/nodejs",
    displayName: "TypeScript",
    appHostFiles: ["apphost.mts", "apphost.ts"],
    generator: async () => (await import("../generators/typescript/generator.js")).generator,
    guest: async () => (await import("./typescript/guest.js")).guest,
  },
  {
    language: "python",
    id: "python",
    displayName: "Python",
    appHostFiles: ["apphost.py"],
    generator: async () => (await import("../generators/python/generator.js")).generator,
    guest: async () => (await import("./python/guest.js")).guest,
  },
  {
    language: "go",
    id: "go",
    displayName: "Go",
    appHostFiles: ["apphost.go"],
    generator: async () => (await import("../generators/go/generator.js")).generator,
    guest: async () => (await import("./go/guest.js")).guest,
  },
  {
    language: "java",
    id: "java",
    displayName: "Java",
    appHostFiles: ["AppHost.java", "src/main/java/AppHost.java"],
    generator: async () => (await import("../generators/java/generator.js")).generator,
    guest: async () => (await import("./java/guest.js")).guest,
  },
  {
    language: "rust",
    id: "rust",
    displayName: "Rust",
    appHostFiles: ["apphost.rs"],
    generator: async () => (await import("../generators/rust/generator.js")).generator,
    guest: async () => (await import("./rust/guest.js")).guest,
  },
];

/** As in Aspire, any start of a language's id will do, in any case. */
export function findLanguage(name: string): LanguageSupport {
  const wanted = name.trim().toLowerCase();
  const found = SUPPORTED.find(({ id }) => wanted !== "" && id.startsWith(wanted));
  if (found) return found;
  throw new UserError(`Unknown language '${name}'. Choose ${SUPPORTED.map(({ language }) => language).join(", ")}.`);
}
