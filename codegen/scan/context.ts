// What the parts of one scan share: the compiler, the findings so far, and who owns each declaration.

import { dirname, resolve } from "node:path";
import { ts } from "ts-morph";
import type { Capability, Constant, DtoType, EnumType, ErrorType, HandleType } from "../../protocol/schema.js";
import type { Diagnostic, Problem } from "../diagnostics.js";
import { Tally } from "./coverage.js";
import { listExports, resolveAlias, type Export } from "./exports.js";
import { packageFolderOf } from "./packages.js";
import { isBuiltIn } from "./program.js";
import { enclosingLibrary, fileLibrary, type LibrarySource } from "./source.js";
import { locationOf, Tags } from "./tags.js";
import { TypeNames, type TypeKey } from "./type-names.js";

/** A handle type, with what it takes to scan its members. */
export interface FoundHandle {
  handle: HandleType;
  type: ts.Type;
  declaration: ts.Node;
  /** How many types without a name, or of other packages, lie between it and the library's own declarations. */
  distance: number;
  isScanned?: boolean;
}

/** The types that are being expanded, to catch one that refers to itself or never stops growing. */
export interface Expansion {
  open: Set<ts.Symbol | ts.Type>;
  /** The declarations of the applied and in-place DTOs that enclose this point, up to the nearest declared one. */
  nesting: (ts.Symbol | undefined)[];
  /** How many of those the outermost has brought in. */
  count: number;
}

export class Scan {
  readonly checker: ts.TypeChecker;
  readonly exportsAll: boolean;
  readonly tags = new Tags();
  readonly diagnostics: Diagnostic[] = [];
  readonly tally = new Tally();
  readonly names = new TypeNames();
  readonly exports: Export[];
  /** The export that gives each symbol its name. */
  readonly exported = new Map<ts.Symbol, Export>();
  readonly dependencies = new Map<string, LibrarySource>();

  readonly handles = new Map<TypeKey, FoundHandle>();
  readonly dtos = new Map<TypeKey, DtoType>();
  readonly enums = new Map<TypeKey, EnumType>();
  readonly errors = new Map<TypeKey, ErrorType>();
  readonly constants: Constant[] = [];
  readonly capabilities: Capability[] = [];
  /** The ids of the types that are in the schema even if nothing uses them. */
  readonly roots = new Set<string>();
  /** The ids of the handle types that are other packages' classes. */
  readonly foreignHandles = new Set<string>();
  /** Steps that wait until no type is half scanned. */
  readonly deferred: (() => void)[] = [];
  /** The DTOs that cannot cross, and why. */
  readonly refusedDtos = new Map<TypeKey, Problem>();
  expansion: Expansion = { open: new Set(), nesting: [], count: 0 };
  /** The `distance` of the handle type whose members are being scanned. */
  distance = 0;

  readonly #exportingFiles = new Set<ts.SourceFile>();
  readonly #folders = new Map<string, LibrarySource | undefined>();
  readonly #owners = new Map<ts.SourceFile, LibrarySource>();
  readonly #foreignFiles = new Map<ts.SourceFile, boolean>();

  /** @param errorHandles The tagged error classes that are handle types. See `errors.ts`. */
  constructor(
    readonly source: LibrarySource,
    readonly program: ts.Program,
    entry: ts.SourceFile,
    readonly errorHandles: Set<ts.Symbol>,
  ) {
    this.checker = program.getTypeChecker();
    this.exportsAll = source.exportsAll === true;
    this.#exportingFiles.add(entry);
    const module = this.checker.getSymbolAtLocation(entry) ?? this.#ambientModule(entry);
    this.exports = module ? listExports(this.checker, this.tags, module, source.name) : [];
    for (const one of this.exports) {
      const earlier = this.exported.get(one.symbol);
      if (!earlier || (this.exportsAll && isBetterName(one, earlier))) this.exported.set(one.symbol, one);
      for (const declaration of one.symbol.declarations ?? []) this.#exportingFiles.add(declaration.getSourceFile());
    }
  }

  resolveAlias(symbol: ts.Symbol): ts.Symbol {
    return resolveAlias(this.checker, symbol);
  }

  report(problem: Problem, node: ts.Node): void {
    this.diagnostics.push({ ...problem, location: locationOf(node) });
  }

  /**
   * Records how a member has fared. A fault is an error in a tagged library, and otherwise leaves the member out.
   * @param owner The id of its type, if it has one.
   */
  settle(node: ts.Node, owner: string | undefined, faults: Diagnostic[], omitted: Diagnostic[] = []): void {
    if (faults.length > 0 && !this.exportsAll) this.diagnostics.push(...faults);
    else if (!this.isForeign(node)) this.tally.addMember(node, owner, faults, omitted);
  }

  /** Records the parts of a type that are left out. */
  omit(node: ts.Node, owner: string | undefined, omitted: Diagnostic[]): void {
    if (!this.exportsAll || !this.isForeign(node)) this.tally.addParts(owner, omitted);
  }

  /**
   * The library that a file belongs to. In a package, that is the package. Lone files that build on each other
   * have no manifest to go by, so a file that the entry does not re-export is a library of its own.
   */
  ownerOf(file: ts.SourceFile): LibrarySource {
    let owner = this.#owners.get(file);
    if (!owner) this.#owners.set(file, (owner = this.#findOwner(file)));
    return owner;
  }

  owns(node: ts.Node): boolean {
    return this.ownerOf(node.getSourceFile()).path === this.source.path;
  }

  /** Whether a declaration is the language's, or that of a package which the entry does not re-export. */
  isForeign(node: ts.Node): boolean {
    const file = node.getSourceFile();
    let isForeign = this.#foreignFiles.get(file);
    if (isForeign === undefined) {
      isForeign =
        !this.#exportingFiles.has(file) &&
        (isBuiltIn(file) || packageFolderOf(resolve(file.fileName)) !== packageFolderOf(this.source.typesFile));
      this.#foreignFiles.set(file, isForeign);
    }
    return isForeign;
  }

  #findOwner(file: ts.SourceFile): LibrarySource {
    if (isBuiltIn(file)) return this.source;
    const enclosing = this.#enclosingFolder(dirname(file.fileName));
    if (this.exportsAll && (enclosing?.exportsAll || !file.text.includes("@ats"))) return this.source;
    if (this.source.manifest) return enclosing?.path === this.source.path ? this.source : (enclosing ?? this.source);
    if (this.#exportingFiles.has(file) && (!enclosing || this.#isInside(enclosing))) return this.source;
    if (enclosing) return enclosing;
    return this.program.isSourceFileFromExternalLibrary(file) ? this.source : fileLibrary(resolve(file.fileName));
  }

  /** Older declaration files wrap all that they have in `declare module "name"`. */
  #ambientModule(entry: ts.SourceFile): ts.Symbol | undefined {
    const declared = entry.statements.filter(ts.isModuleDeclaration).find(({ name }) => ts.isStringLiteral(name));
    return declared && this.checker.getSymbolAtLocation(declared.name);
  }

  #isInside(library: LibrarySource): boolean {
    return this.#enclosingFolder(dirname(this.source.typesFile))?.path === library.path;
  }

  #enclosingFolder(directory: string): LibrarySource | undefined {
    if (!this.#folders.has(directory)) this.#folders.set(directory, enclosingLibrary(resolve(directory)));
    return this.#folders.get(directory);
  }
}

/** Of two exports of one symbol, the one that exists at run time wins, and then the one under its declared name. */
function isBetterName(one: Export, earlier: Export): boolean {
  if (one.isTypeOnly !== earlier.isTypeOnly) return !one.isTypeOnly;
  return one.namespace === earlier.namespace && one.key === one.symbol.name && one.name === one.key;
}
