// Which version of Java a project asks for.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const DEFAULT_VERSION = "21";
const IN_GRADLE =
  /(?:JavaLanguageVersion\.of\(|jvmToolchain\(|(?:source|target)Compatibility\s*=\s*(?:JavaVersion\.VERSION_)?)\s*["']?(?:1[._])?(\d+)/;
const PATTERNS = {
  ".java-version": /^(?:[a-z]+\d*-)?(?:1\.)?(\d+)/,
  "pom.xml": /<(?:java\.version|maven\.compiler\.(?:release|target)|release)>\s*(?:1\.)?(\d+)\s*</,
  "build.gradle.kts": IN_GRADLE,
  "build.gradle": IN_GRADLE,
};

/** @param folders The module's, and then its parent's. */
export function javaVersionOf(...folders: string[]): string {
  for (const folder of folders) {
    for (const [name, pattern] of Object.entries(PATTERNS)) {
      const file = join(folder, name);
      const text = existsSync(file) ? readFileSync(file, "utf8").replace(/<!--[^]*?-->|^\s*\/\/.*/gm, "") : "";
      const version = pattern.exec(text)?.[1];
      if (version !== undefined) return version;
    }
  }
  return DEFAULT_VERSION;
}
