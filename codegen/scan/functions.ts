import type { ts } from "ts-morph";
import type { Capability } from "../../protocol/schema.js";
import type { Scan } from "./context.js";
import { scanSignature } from "./signatures.js";

/** Scans an exported function. A handle as first parameter makes it a method of that type. */
export function scanFunction(scan: Scan, symbol: ts.Symbol, node: ts.Declaration, exportName: string): void {
  const name = exportName === "default" ? ((node as ts.FunctionDeclaration).name?.text ?? "default") : exportName;
  const signature = scanSignature(scan, name, symbol, node);
  if (!signature) {
    scan.tags.dismiss(node);
    return;
  }

  const [id = name] = scan.tags.wordsOf(node, "atsId");
  const [first, ...rest] = signature.parameters;
  const type = first?.type.kind === "handle" && !first.optional ? first.type.id : undefined;
  const target =
    first && type !== undefined ? { name: scan.tags.wordsOf(node, "atsTarget")[0] ?? first.name, type } : undefined;
  const isFluent = target !== undefined && signature.result === signature.first && signature.result.isTypeParameter();
  const declaration = scan.tags.describeWithAliases(node, name);
  const capability: Capability = {
    id: id.includes("/") ? id : `${scan.source.name}/${id}`,
    ...declaration,
    docs: declaration.docs ?? signature.docs,
    kind: "function",
    member: exportName,
    target,
    parameters: target ? rest : signature.parameters,
    returns: signature.returns,
    isFluent: isFluent || undefined,
    isCheckpoint: scan.tags.has(node, "atsCheckpoint") || undefined,
  };
  if (canBeEntry(capability) && scan.tags.has(node, "atsEntry")) capability.isEntry = true;
  scan.capabilities.push(capability);
}

function canBeEntry({ target, parameters, returns }: Capability): boolean {
  const [options, extra] = parameters;
  if (target || extra || returns.kind !== "handle") return false;
  if (!options) return true;
  const members = options.type.kind === "union" ? options.type.members : [options.type];
  return options.optional && members.filter((member) => member.kind === "dto").length === 1;
}
