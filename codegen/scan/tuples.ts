import { ts } from "ts-morph";
import type { TypeRef } from "../../protocol/schema.js";
import { typeId, typeSignature } from "../../protocol/types.js";
import { annotated, type Convert, type Typed } from "./annotations.js";
import type { Scan } from "./context.js";
import { placedIdentity } from "./identities.js";
import { within, type Place } from "./places.js";
import { orUndefined } from "./unions.js";

export interface Element {
  label: string | undefined;
  value: Typed;
  isOptional: boolean;
  /** `...string[]`. Its value is then the type of one item. */
  isRest: boolean;
}

const ORDINALS = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth"];

export function elementsOf(scan: Scan, { type, node }: Typed): Element[] {
  const { elementFlags, labeledElementDeclarations } = (type as ts.TupleTypeReference).target;
  const tuple = node && ts.isTypeOperatorNode(node) ? node.type : node;
  const written =
    tuple && ts.isTupleTypeNode(tuple) && tuple.elements.length === elementFlags.length ? tuple.elements : [];
  const types = scan.checker.getTypeArguments(type as ts.TypeReference);
  return elementFlags.map((flags, index) => {
    const label = labeledElementDeclarations?.[index]?.name;
    const element = written[index];
    const annotation =
      element && (ts.isNamedTupleMember(element) || ts.isOptionalTypeNode(element)) ? element.type : element;
    const own = types[index] ?? type;
    const item = flags & ts.ElementFlags.Variadic ? scan.checker.getUnknownType() : own;
    const isRest = (flags & ts.ElementFlags.Variable) !== 0;
    return {
      label: label && ts.isIdentifier(label) ? label.text : undefined,
      value: annotation && !isRest ? annotated(scan, item, annotation) : { type: item },
      isOptional: (flags & ts.ElementFlags.Optional) !== 0,
      isRest,
    };
  });
}

/** A tuple without a fixed length, or a very long one, is an array. */
export function tupleRef(scan: Scan, value: Typed, place: Place, convert: Convert): TypeRef {
  const written = elementsOf(scan, value);
  if (written.length === 0) return { kind: "array", element: { kind: "any" } };
  if (written.length > ORDINALS.length || written.some(({ isRest }) => isRest)) {
    const type = value.type.getNumberIndexType() ?? scan.checker.getUnknownType();
    return { kind: "array", element: convert(scan, { type }, within(place, "Item")) };
  }
  const elements = written.map(({ label, value: element, isOptional }, index) => {
    const type = convert(scan, element, within(place, label ?? ORDINALS[index] ?? ""));
    return { name: label, type: isOptional ? orUndefined(type) : type };
  });

  // A tuple has no namespace, and goes by what it holds where its place has several.
  const key = `${place.name} ${JSON.stringify(elements.map(({ name, type }) => [name, typeSignature(type)]))}`;
  const holds = elements.map(({ name, type }) => name ?? typeId(type).split(/[/.]/).at(-1)).join(" and ");
  const candidates = placedIdentity(key, place, () => ["Tuple", `of ${holds}`]).candidates();
  return { kind: "tuple", name: scan.names.claim(key, candidates), elements };
}
