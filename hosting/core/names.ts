import { ArgumentError } from "../../protocol/ats.js";

/** Aspire's rule for the names of resources and endpoints, which end up in host names and variables. */
export function checkName(parameter: string, name: string): void {
  if (name.length <= 64 && /^[A-Za-z](-?[A-Za-z\d])*$/.test(name)) return;
  const rule = "1 to 64 ASCII letters, digits and single hyphens, starting with a letter and not ending in a hyphen";
  throw new ArgumentError(parameter, `'${name}' is not a valid name. Use ${rule}.`);
}

export function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** A name that any shell accepts as a variable's. */
export function portable(name: string): string {
  return name.replace(/[^A-Za-z\d]/g, "_").replace(/^(?=\d)/, "_");
}

export function checkNotEmpty(parameter: string, value: string): void {
  if (value.trim() === "") throw new ArgumentError(parameter, `'${parameter}' may not be empty.`);
}

export function checkVariableName(parameter: string, name: string): void {
  if (name !== "" && !name.includes("=") && !name.includes("\0")) return;
  throw new ArgumentError(parameter, `${JSON.stringify(name)} cannot be the name of an environment variable.`);
}
