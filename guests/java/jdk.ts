// Finds a JDK that is new enough for an apphost.

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { UserError } from "../../protocol/errors.js";
import type { GuestTools } from "../common/guest.js";

export interface Jdk {
  javac: string;
  java: string;
  version: number;
}

const OLDEST = 17;
const SHORT_MAIN = 25;
const WHERE_FROM = "Get one from https://adoptium.net, and put its bin folder on PATH or set JAVA_HOME.";

/** The JDK in JAVA_HOME if it is new enough, or else the one on PATH. */
export async function findJdk(file: string, code: string, tools: GuestTools): Promise<Jdk> {
  const needed = hasShortMain(code) ? SHORT_MAIN : OLDEST;
  const tooOld: Jdk[] = [];
  for (const javac of compilers(tools)) {
    const jdk = { javac, java: join(dirname(javac), `java${extname(javac)}`), version: await versionOf(javac, tools) };
    if (jdk.version >= needed) return jdk;
    tooOld.push(jdk);
  }

  const found = tooOld.map(({ javac, version }) => `${javac} is of JDK ${version}`).join(" and ");
  const problem = found || "there is no javac on PATH or in JAVA_HOME";
  if (needed === OLDEST)
    throw new UserError(`A Java apphost needs JDK ${OLDEST} or later, but ${problem}. ${WHERE_FROM}`);
  throw new UserError(
    `${basename(file)} needs JDK ${SHORT_MAIN} or later for its form of 'main', but ${problem}. ${WHERE_FROM} ` +
      `A class with 'public static void main(String[] args)' runs on JDK ${OLDEST}.`,
  );
}

function compilers(tools: GuestTools): string[] {
  const home = process.env.JAVA_HOME;
  const inHome = home ? ["javac", "javac.exe"].map((name) => join(home, "bin", name)) : [];
  const paths = [...inHome, tools.which("javac") ?? ""].filter((path) => existsSync(path));
  return [...new Set(paths.map(withoutLinks))];
}

/** A version manager's shim is a link to a program that goes by the name it was called with. */
function withoutLinks(javac: string): string {
  const real = realpathSync(javac);
  return basename(real) === basename(javac) ? real : javac;
}

/** The JDK's `release` file spares starting a JVM. A version manager's shim has none. */
async function versionOf(javac: string, tools: GuestTools): Promise<number> {
  const release = join(dirname(dirname(javac)), "release");
  const text = existsSync(release)
    ? readFileSync(release, "utf8")
    : await tools.run("", { command: javac, args: ["-version"] });
  return Number(/(?:JAVA_VERSION="|javac )(?:1\.)?(\d+)/.exec(text)?.[1] ?? 0);
}

/** In the C locale, Java on Linux cannot open a path or read an argument that is not ASCII. */
export function localeForUnicode(): Record<string, string> {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const isPlain = /^(C|POSIX|)$/.test(LC_ALL || LC_CTYPE || LANG || "");
  return process.platform === "linux" && isPlain ? { LC_ALL: "C.UTF-8" } : {};
}

/** Source text without its comments and literals. */
export function codeOf(source: string): string {
  return source.replace(/\/\/.*|\/\*[^]*?\*\/|"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g, " ");
}

/** Whether `main` stands outside any class, or lacks part of `public static void main(String[] args)`. */
function hasShortMain(code: string): boolean {
  const mains = [...code.matchAll(/\bvoid\s+main\s*\(\s*(\))?/g)];
  return (
    mains.length > 0 &&
    mains.every(({ index, 1: noParameters }) => {
      const before = code.slice(0, index);
      const isInClass = before.split("{").length > before.split("}").length;
      const modifiers = new Set(before.split(/[;{}]/).at(-1)?.split(/\s+/));
      return !isInClass || noParameters !== undefined || !modifiers.has("public") || !modifiers.has("static");
    })
  );
}
