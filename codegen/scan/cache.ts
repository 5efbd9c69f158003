// Remembers scans by the content of every file that went into them, so that an unchanged library needs no compiler.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../../platform/files.js";
import type { Capability, LibrarySchema } from "../../protocol/schema.js";
import type { Coverage } from "../diagnostics.js";
import type { LibrarySource } from "./source.js";

export interface CachedScan {
  schema: LibrarySchema;
  dependencies: string[];
  index?: CapabilityIndex;
  coverage?: Coverage;
}

/** Gives single capabilities of a cached schema, whose `capabilities` takes long to parse if the library is large. */
export interface CapabilityIndex {
  ids: readonly string[];
  at(position: number): Capability;
}

/** An entry's first line. Each further line is a capability, in the order of `ids`. */
interface Head {
  hashes: Record<string, string>;
  dependencies: string[];
  schema: Omit<LibrarySchema, "capabilities">;
  ids: string[];
  coverage?: Coverage;
}

const NEWLINE = 10;

export interface ScanCache {
  /** Told of each library that has to be scanned, which takes a second or more. */
  onMiss?: (library: string) => void;
  directory: string;
  /** Names the build of polyhost, since another build may scan differently. */
  build: string;
}

export function sha256(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The compiler drops a byte order mark from the text that it scans. */
function hashText(text: string): string {
  return sha256(text.replace(/^\uFEFF/, ""));
}

function entryFile(cache: ScanCache, source: LibrarySource): string {
  return join(cache.directory, `${sha256(JSON.stringify([cache.build, source]))}.json`);
}

export function readCachedScan(cache: ScanCache, source: LibrarySource): CachedScan | undefined {
  try {
    const lines = linesOf(readFileSync(entryFile(cache, source)));
    const { hashes, dependencies, schema, ids, coverage } = lines.parse<Head>(0);
    const isFresh = Object.entries(hashes).every(([file, hash]) => hashText(readFileSync(file, "utf8")) === hash);
    if (!isFresh || lines.count !== ids.length + 1) return undefined;
    const index = { ids, at: (position: number) => lines.parse<Capability>(position + 1) };
    return { schema: withLazyCapabilities(schema, index), dependencies, index, coverage };
  } catch {
    // No entry, a damaged one, or an input that has gone: each is a miss.
    return undefined;
  }
}

/** The files that the latest good scan of a library read. */
export function scannedFiles(cache: ScanCache, source: LibrarySource): string[] {
  try {
    return Object.keys(linesOf(readFileSync(entryFile(cache, source))).parse<Head>(0).hashes);
  } catch {
    return [];
  }
}

function linesOf(bytes: Buffer): { count: number; parse<T>(line: number): T } {
  const starts = [0];
  for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, end + 1)) starts.push(end + 1);
  return {
    count: starts.length - 1,
    parse: <T>(line: number) => JSON.parse(bytes.toString("utf8", starts[line], starts[line + 1])) as T,
  };
}

function withLazyCapabilities(schema: Head["schema"], index: CapabilityIndex): LibrarySchema {
  let all: Capability[] | undefined;
  return {
    ...schema,
    get capabilities() {
      return (all ??= index.ids.map((_id, position) => index.at(position)));
    },
  };
}

export function writeCachedScan(
  cache: ScanCache,
  source: LibrarySource,
  { schema, dependencies, coverage, inputs }: CachedScan & { inputs: ReadonlyMap<string, string> },
): void {
  const hashes = Object.fromEntries([...inputs].map(([file, text]) => [file, hashText(text)]));
  const { capabilities, ...rest } = schema;
  const head: Head = { hashes, dependencies, schema: rest, ids: capabilities.map(({ id }) => id), coverage };
  const text = [head, ...capabilities].map((line) => `${JSON.stringify(line)}\n`).join("");
  try {
    replaceFile(entryFile(cache, source), text, { isPrivate: true });
  } catch {
    // If the cache cannot be written, the next run only has to scan again.
  }
}
