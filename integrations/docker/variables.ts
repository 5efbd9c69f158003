// The variables that a Compose file leaves open.

import { ContainerImageReference, ParameterResource, type ContainerMountAnnotation } from "polyhost/hosting";
import { deployedImageOf, type Placeholder, type PublishedValue } from "polyhost/hosting/publish";

/** A shell's own variables outrank `.env`, and Compose reads its settings from there. */
const TAKEN = /^(PATH|HOME|USER|USERNAME|LOGNAME|SHELL|PWD|LANG|TERM|HOSTNAME|TMPDIR|EDITOR|COMPOSE_.*|DOCKER_.*)$/;

export function variableNameOf({ name }: Placeholder): string {
  const variable = name.toUpperCase().replaceAll("-", "_");
  return TAKEN.test(variable) ? `APP_${variable}` : variable;
}

/** Someone who fills in `.env` need give another form of a value only where it differs. */
export function referenceTo(placeholder: Placeholder): string {
  const fallback = placeholder.formOf ? `:-${referenceTo(placeholder.formOf.placeholder)}` : "";
  return `\${${variableNameOf(placeholder)}${fallback}}`;
}

/** As the file has it. */
export function interpolated(value: PublishedValue): string {
  return value.map((part) => (typeof part === "string" ? part.replaceAll("$", "$$$$") : referenceTo(part))).join("");
}

/** As an apphost's callback sees it. */
export function shown(value: PublishedValue): string {
  return value.map((part) => (typeof part === "string" ? part : `\${${variableNameOf(part)}}`)).join("");
}

/**
 * A variable of `.env`.
 * @ats
 * @atsId Aspire.Hosting.Docker.CapturedEnvironmentVariable
 */
export class CapturedEnvironmentVariable {
  /** The comment above it. @ats */
  description: string | undefined;
  /** What `publish` writes. Unless it stands for a parameter, `deploy` uses that too. @ats */
  defaultValue: string | undefined;
  /** What `deploy` fills it from. @ats */
  source: ParameterResource | ContainerMountAnnotation | ContainerImageReference | undefined;

  constructor(readonly placeholder: Placeholder) {
    const { description, defaultValue, source, formOf } = placeholder;
    this.description = formOf ? `${description}. Leave it empty if that changes nothing` : description;
    this.defaultValue = formOf && defaultValue === formOf.placeholder.defaultValue ? undefined : defaultValue;
    this.source = source;
  }

  async resolve(): Promise<string> {
    const { source, defaultValue, placeholder } = this;
    const isParameter = source instanceof ParameterResource;
    if (defaultValue !== undefined && !isParameter && !placeholder.formOf) return defaultValue;
    if (source === undefined || source === placeholder.source) return placeholder.resolve();
    if (isParameter) return source.read();
    return source instanceof ContainerImageReference ? deployedImageOf(source.resource) : (source.source ?? "");
  }
}
