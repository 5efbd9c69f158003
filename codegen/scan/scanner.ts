// Scans one library: walks its entry's exports, and hands each tagged one to the scanner for its kind.

import { resolve } from "node:path";
import { ts } from "ts-morph";
import { FORMAT_VERSION, type Conventions, type LibrarySchema } from "../../protocol/schema.js";
import { problems, type Diagnostic } from "../diagnostics.js";
import { validateConventions } from "../validate.js";
import { scanConstant } from "./constants.js";
import { Scan } from "./context.js";
import { scanFunction } from "./functions.js";
import { handleDeclarationOf } from "./handle-types.js";
import { scanHandle } from "./handles.js";
import { createProgram, isBuiltIn } from "./program.js";
import type { LibrarySource } from "./source.js";
import { syntaxFaults } from "./syntax.js";
import { toTypeRef } from "./types.js";

export interface ScanResult {
  schema: LibrarySchema;
  diagnostics: Diagnostic[];
  /** The paths of the libraries that it builds on. */
  dependencies: string[];
  /** Every file that the result depends on, with the text that was scanned. */
  inputs: Map<string, string>;
}

export function scanLibrary(source: LibrarySource): ScanResult {
  const program = createProgram(source.typesFile);
  const entry = program.getSourceFile(source.typesFile);
  if (!entry) throw new Error(`The compiler did not load ${source.typesFile}.`);
  const scan = new Scan(source, program, entry);
  const files = program.getSourceFiles().filter((file) => !isBuiltIn(file));
  const ownFiles = files.filter((file) => isOwnFile(scan, file));

  scan.diagnostics.push(...ownFiles.flatMap((file) => syntaxFaults(program, file)));
  if (scan.diagnostics.length === 0) {
    for (const [symbol, name] of scan.exports) scanExport(scan, symbol, name);
    for (const file of ownFiles) scan.tags.reportUnused(file, (problem, node) => scan.report(problem, node));
  }
  const schema = schemaOf(scan);
  const found = schema.handles.length + schema.capabilities.length + schema.constants.length + scan.dependencies.size;
  if (found + scan.diagnostics.length === 0) scan.report(problems.noExports(), entry);

  return {
    schema,
    diagnostics: scan.diagnostics,
    dependencies: [...scan.dependencies.keys()].toSorted(),
    inputs: new Map(files.map((file) => [resolve(file.fileName), file.text])),
  };
}

/** A package's files are its own wherever it is installed; those of the packages that it imports are not. */
function isOwnFile(scan: Scan, file: ts.SourceFile): boolean {
  if (scan.program.isSourceFileFromExternalLibrary(file) || file.fileName.endsWith(".json")) return false;
  return !/\/protocol\/ats\.(d\.)?ts$/.test(file.fileName) && scan.owns(file);
}

function scanExport(scan: Scan, symbol: ts.Symbol, name: string): void {
  const node = symbol.declarations?.find((declaration) => scan.tags.peek(declaration, "ats"));
  if (!node) return;
  if (!scan.owns(node)) {
    const owner = scan.ownerOf(node.getSourceFile());
    scan.dependencies.set(owner.path, owner);
    return;
  }

  const handle = handleDeclarationOf(scan, symbol);
  if (handle) scanHandle(scan, symbol, handle);
  else if (ts.isEnumDeclaration(node)) {
    // Enums are found by reachability; the tag brings in one that nothing reaches.
    scan.tags.has(node, "ats");
    toTypeRef(scan, { type: scan.checker.getDeclaredTypeOfSymbol(symbol) });
  } else if (ts.isFunctionDeclaration(node) || isConstant(node)) {
    scan.tags.has(node, "ats");
    const isFunction = scan.checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
    if (isConstant(node) && !isFunction) scanConstant(scan, symbol, node, name);
    else scanFunction(scan, symbol, node, name);
  }
}

function isConstant(node: ts.Declaration): node is ts.VariableDeclaration | ts.BindingElement {
  const isVariable = ts.isVariableDeclaration(node) || ts.isBindingElement(node);
  return isVariable && (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
}

function schemaOf(scan: Scan): LibrarySchema {
  const { name, manifest } = scan.source;
  return {
    formatVersion: FORMAT_VERSION,
    name,
    version: manifest?.version,
    dependencies: [...scan.dependencies.values()].map((dependency) => dependency.name).toSorted(),
    conventions: conventionsOf(scan.source),
    handles: scan.handles,
    dtos: [...scan.dtos.values()],
    enums: [...scan.enums.values()],
    constants: scan.constants,
    capabilities: scan.capabilities,
  };
}

function conventionsOf({ manifest }: LibrarySource): Conventions | undefined {
  if (manifest?.conventions === undefined) return undefined;
  return validateConventions(manifest.conventions, `${manifest.file}: ats/conventions`);
}
