// Scans one library: walks its entry's exports, and hands each to the scanner for its kind.

import { resolve } from "node:path";
import { ts } from "ts-morph";
import { FORMAT_VERSION, type Conventions, type LibrarySchema } from "../../protocol/schema.js";
import { problems, type Coverage, type Diagnostic } from "../diagnostics.js";
import { validateConventions } from "../validate.js";
import { Scan, type FoundHandle } from "./context.js";
import { linkDtos } from "./dtos.js";
import { registerError } from "./errors.js";
import type { Export } from "./exports.js";
import { isHandleSymbol, narrowedClassOf, registerHandle, taggedDeclarationOf } from "./handle-types.js";
import { scanHandle } from "./handles.js";
import { declaredIdentity } from "./identities.js";
import { attempt, type Place } from "./places.js";
import { createProgram, isBuiltIn, isNodes } from "./program.js";
import { ownerOf, reachableTypes } from "./reachable.js";
import { extendsBuiltIn, isVariable } from "./shapes.js";
import type { LibrarySource } from "./source.js";
import { syntaxFaults } from "./syntax.js";
import { toTypeRef } from "./types.js";
import { scanClassSide, scanValue } from "./values.js";

export interface ScanResult {
  schema: LibrarySchema;
  diagnostics: Diagnostic[];
  coverage: Coverage;
  /** The paths of the libraries that it builds on. */
  dependencies: string[];
  /** Every file that the result depends on, with the text that was scanned. */
  inputs: Map<string, string>;
}

export function scanLibrary(source: LibrarySource): ScanResult {
  // Node's declarations double the time of a small scan, and few tagged libraries need them.
  const quick = source.exportsAll ? undefined : scanWith(source, false);
  const findings = [...(quick?.diagnostics ?? []), ...(quick?.coverage.omissions ?? [])];
  return quick && !findings.some(({ code }) => code === "unresolved-type") ? quick : scanWith(source, true);
}

function scanWith(source: LibrarySource, hasPlatformTypes: boolean): ScanResult {
  const { program, settingsFiles } = createProgram(source.typesFile, hasPlatformTypes);
  const entry = program.getSourceFile(source.typesFile);
  if (!entry) throw new Error(`The compiler did not load ${source.typesFile}.`);
  const files = program.getSourceFiles().filter((file) => !isBuiltIn(file) && !isNodes(file));
  const scan = scanProgram(source, program, entry, files);

  const reached = reachableTypes(scan);
  const isReached = (id: string | undefined) => id === undefined || reached.has(id);
  linkDtos(scan, isReached);
  const schema = schemaOf(scan, isReached);
  const coverage = scan.tally.total(isReached);
  const found = [schema.handles, schema.capabilities, schema.constants, schema.errors ?? [], scan.diagnostics];
  if (scan.dependencies.size === 0 && found.every(({ length }) => length === 0)) {
    scan.report(scan.exportsAll ? problems.nothingCrosses() : problems.noExports(), entry);
  }
  return {
    schema,
    diagnostics: scan.diagnostics,
    coverage,
    dependencies: [...scan.dependencies.keys()].toSorted(),
    inputs: new Map([...settingsFiles, ...files.map((file) => [resolve(file.fileName), file.text] as const)]),
  };
}

/** Starts again if an error class turns out to be a handle type. */
function scanProgram(
  source: LibrarySource,
  program: ts.Program,
  entry: ts.SourceFile,
  files: ts.SourceFile[],
  errorHandles = new Set<ts.Symbol>(),
): Scan {
  const known = errorHandles.size;
  const scan = new Scan(source, program, entry, errorHandles);
  const ownFiles = files.filter((file) => file === entry || isOwnFile(scan, file));
  scan.diagnostics.push(...ownFiles.flatMap((file) => syntaxFaults(program, file)));
  if (scan.diagnostics.length > 0) return scan;

  if (scan.exportsAll) scanAll(scan);
  else for (const exported of scan.exported.values()) scanTagged(scan, exported);
  for (const step of scan.deferred) step();
  if (errorHandles.size > known) return scanProgram(source, program, entry, files, errorHandles);

  for (const file of ownFiles) {
    scan.tags.reportUnused(file, (problem, node) => {
      if (!scan.exportsAll || problem.code === "bad-tag") scan.report(problem, node);
    });
  }
  return scan;
}

/** A package's files are its own wherever it is installed; those of the packages that it imports are not. */
function isOwnFile(scan: Scan, file: ts.SourceFile): boolean {
  if (scan.program.isSourceFileFromExternalLibrary(file) || file.fileName.endsWith(".json")) return false;
  return !/\/protocol\/ats\.(d\.)?ts$/.test(file.fileName) && scan.owns(file);
}

function scanTagged(scan: Scan, exported: Export): void {
  const { symbol } = exported;
  const nodes = symbol.declarations?.filter((declaration) => scan.tags.peek(declaration, "ats")) ?? [];
  const [node] = nodes;
  if (!node || ts.isModuleDeclaration(node) || ts.isSourceFile(node)) return;
  if (!isOwn(scan, node)) return;
  for (const one of nodes) scan.tags.has(one, "ats");
  if (ts.isFunctionDeclaration(node) || isVariable(node)) {
    // An unnamed default function has always been called `default`.
    const name = ts.isFunctionDeclaration(node) && !node.name ? "default" : exported.name;
    scanValue(scan, { ...exported, name, node });
    return;
  }
  const found = scanType(scan, exported, node);
  if (found) scanHandle(scan, found);
  if (found && ts.isClassDeclaration(node)) scanClassSide(scan, exported, found.handle, node);
}

/** A declaration that is another library's makes that library a dependency. */
function isOwn(scan: Scan, node: ts.Node): boolean {
  const owner = scan.ownerOf(node.getSourceFile());
  if (owner.path !== scan.source.path) scan.dependencies.set(owner.path, owner);
  return owner.path === scan.source.path;
}

/** With `const Color: new () => ColorInstance`, callers know the class as `Color`. */
function nameAfterConstructor(scan: Scan, { symbol, name, namespace, isTypeOnly }: Export): void {
  if (isTypeOnly || !(symbol.flags & ts.SymbolFlags.Variable)) return;
  const instance = scan.checker.getTypeOfSymbol(symbol).getConstructSignatures()[0]?.getReturnType().getSymbol();
  if (!instance || !(instance.flags & ts.SymbolFlags.Interface) || !instance.name.startsWith(name)) return;
  const isTaken = scan.exports.some(
    (one) => one.name === name && ![symbol, instance].includes(one.symbol) && one.symbol.flags & ts.SymbolFlags.Type,
  );
  if (!isTaken) scan.names.claim(instance, [name], namespace);
}

function scanAll(scan: Scan): void {
  const visible = scan.exports.filter(({ symbol }) => !scan.tags.hides(symbol) || taggedDeclarationOf(scan, symbol));
  const types = visible.filter(
    (one) => one.symbol.flags & ts.SymbolFlags.Type && scan.exported.get(one.symbol) === one,
  );
  for (const exported of visible) nameAfterConstructor(scan, exported);
  // Exported types get their names before any that is only reached, and `Schema` gets its own before `$Schema`.
  for (const { symbol, namespace } of types.toSorted(
    (a, b) => Number(/^[_$]/.test(a.name)) - Number(/^[_$]/.test(b.name)),
  )) {
    if (!scan.tags.hides(symbol)) scan.names.claim(symbol, declaredIdentity(scan, symbol).candidates(), namespace);
  }

  const classes: (() => void)[] = [];
  const values = new Set<string>();
  for (const exported of visible) {
    const { symbol, isTypeOnly } = exported;
    // A class may be merged with a function of its name, for calls without `new`.
    const node =
      symbol.declarations?.find(ts.isClassDeclaration) ?? symbol.valueDeclaration ?? symbol.declarations?.[0];
    if (!node || !isOwn(scan, node)) continue;
    const found =
      symbol.flags & ts.SymbolFlags.Type && scan.exported.get(symbol) === exported
        ? scanType(scan, exported, node)
        : undefined;
    if (isTypeOnly) continue;
    if (found && ts.isClassDeclaration(node)) classes.push(() => scanClassSide(scan, exported, found.handle, node));
    const isValue =
      symbol.flags &
      (ts.SymbolFlags.Function | ts.SymbolFlags.Variable | ts.SymbolFlags.Property | ts.SymbolFlags.Method);
    const fullName = [...(exported.namespace ?? []), exported.name].join(".");
    if (isValue && !values.has(fullName) && !isShadowed(scan, exported)) scanValue(scan, { ...exported, node });
    if (isValue && !isShadowed(scan, exported)) values.add(fullName);
  }
  // Instance members come before static ones, which may have the same names.
  scanFoundHandles(scan);
  for (const scanClass of classes) scanClass();
  scanFoundHandles(scan);
}

/** The default export often has a named twin. */
function isShadowed(scan: Scan, exported: Export): boolean {
  if (exported.key !== "default") return false;
  const isTwin = (other: Export) =>
    other.key !== "default" &&
    !other.isTypeOnly &&
    other.namespace === exported.namespace &&
    other.path === exported.path &&
    (other.symbol === exported.symbol ||
      (other.name === exported.name && (other.symbol.flags & ts.SymbolFlags.Value) !== 0));
  return scan.exports.some(isTwin);
}

/** Scanning one handle type finds others. The nearest go first, so that each is scanned at its least distance. */
function scanFoundHandles(scan: Scan): void {
  for (;;) {
    for (const step of scan.deferred) step();
    scan.deferred.length = 0;
    const waiting = [...scan.handles.values()].filter(({ isScanned }) => !isScanned);
    const nearest = waiting.reduce((least, { distance }) => Math.min(least, distance), Infinity);
    if (waiting.length === 0) return;
    for (const found of waiting.filter(({ distance }) => distance === nearest)) {
      found.isScanned = true;
      scanHandle(scan, found);
    }
  }
}

/** Puts an exported type in the schema, whether or not anything uses it. Gives it if it is a handle type. */
function scanType(scan: Scan, { symbol, name, namespace }: Export, node: ts.Node): FoundHandle | undefined {
  const type = scan.checker.getDeclaredTypeOfSymbol(symbol);
  const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
  if (narrowedClassOf(scan, symbol)) return undefined;
  if (isHandleSymbol(scan, symbol)) {
    const found = registerHandle(scan, symbol);
    scan.roots.add(found.handle.id);
    return found;
  }
  if (type.isClassOrInterface() && extendsBuiltIn(scan, type, "Error")) {
    scan.roots.add(registerError(scan, symbol, toTypeRef).id);
    return undefined;
  }
  // A generic alias is a function on types, and means nothing until it is applied.
  if (alias?.typeParameters && scan.exportsAll) return undefined;
  const place: Place = { name, namespace, subject: name, node, omitted: [] };
  const ref = attempt(place, scan.exportsAll ? [] : scan.diagnostics, () => toTypeRef(scan, { type }, place));
  if (ref && "id" in ref && ref.id !== undefined) scan.roots.add(ref.id);
  return undefined;
}

function schemaOf(scan: Scan, isReached: (id: string | undefined) => boolean): LibrarySchema {
  const { name, manifest } = scan.source;
  const reached = <T extends { id: string }>(types: Iterable<T>) => [...types].filter(({ id }) => isReached(id));
  const errors = reached(scan.errors.values());
  return {
    formatVersion: FORMAT_VERSION,
    name,
    version: manifest?.version,
    dependencies: [...scan.dependencies.values()].map((dependency) => dependency.name).toSorted(),
    conventions: conventionsOf(scan.source),
    exportsAll: scan.exportsAll || undefined,
    handles: reached([...scan.handles.values()].map(({ handle }) => handle)),
    dtos: reached(scan.dtos.values()),
    enums: reached(scan.enums.values()),
    errors: errors.length > 0 ? errors : undefined,
    constants: scan.constants,
    capabilities: scan.capabilities.filter((capability) => isReached(ownerOf(capability))),
  };
}

function conventionsOf({ manifest }: LibrarySource): Conventions | undefined {
  if (manifest?.conventions === undefined) return undefined;
  return validateConventions(manifest.conventions, `${manifest.file}: ats/conventions`);
}
