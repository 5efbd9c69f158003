// Sets a field of a document by its path.

import { ArgumentError } from "polyhost/ats";

type Scalar = string | number | boolean;
type Node = Scalar | Node[] | Fields;
export type Fields = Map<string, Node>;

const NAME = String.raw`(?:\\\.|[^.[\]\\])+`;
const PATH = new RegExp(String.raw`^${NAME}(?:\.${NAME}|\[\d+\])*$`);
const STEP = new RegExp(String.raw`\[(\d+)\]|${NAME}`, "g");

export function setField(fields: Fields, path: string, value: Scalar): void {
  if (!PATH.test(path)) throw new ArgumentError("path", `'${path}' is not a path, such as spec.triggers[0].type.`);
  const steps = [...path.matchAll(STEP)].map(([name, index]) => (index ? Number(index) : name.replaceAll("\\.", ".")));
  const refusal = (reason: string) => new ArgumentError("path", `Cannot set '${path}': ${reason}.`);

  // Nothing is changed until the deepest step has succeeded.
  const withValue = (node: Node | undefined, [step, ...rest]: (string | number)[]): Node => {
    if (step === undefined) return value;
    if (typeof step === "string") {
      const map = node ?? new Map<string, Node>();
      if (!(map instanceof Map)) throw refusal(`what is to hold '${step}' is already set to something else`);
      return map.set(step, withValue(map.get(step), rest));
    }
    const list = node ?? [];
    if (!Array.isArray(list)) throw refusal(`what is to hold [${step}] is already set to something else`);
    if (step > list.length) throw refusal(`set [${list.length}] first`);
    list[step] = withValue(list[step], rest);
    return list;
  };
  withValue(fields, steps);
}
