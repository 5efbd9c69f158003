// Programs that a resource needs on this machine.

import { findProgram } from "../../../platform/processes.js";
import { warnAbout } from "../../core/logger.js";
import { checkNotEmpty } from "../../core/names.js";
import type { Resource } from "../../core/resource.js";
import type { ServiceProvider } from "../../core/services.js";

/**
 * Whether a program will do.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.RequiredCommandValidationResult
 * @atsExpose properties
 */
export class RequiredCommandValidationResult {
  constructor(
    /** Whether it will do. */
    readonly isValid: boolean,
    /** Why not. */
    readonly validationMessage: string | undefined,
  ) {}
}

/**
 * What a callback that checks a program is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.RequiredCommandValidationContext
 * @atsExpose properties methods
 */
export class RequiredCommandValidationContext {
  constructor(
    /** Where the program was found. */
    readonly resolvedPath: string,
    /** The app's services. */
    readonly services: ServiceProvider,
    /** Fires as the app begins to stop. */
    readonly cancellationToken: AbortSignal,
  ) {}

  /** Says that the program will do. */
  success(): RequiredCommandValidationResult {
    return new RequiredCommandValidationResult(true, undefined);
  }

  /** Says why the program will not do. */
  failure(validationMessage: string): RequiredCommandValidationResult {
    return new RequiredCommandValidationResult(false, validationMessage);
  }
}

/**
 * Warns, before the resource starts, if a program is not installed. The resource is still started.
 * @param helpLink Where to get the program.
 * @ats @atsTarget builder
 */
export function withRequiredCommand<T extends Resource>(resource: T, command: string, helpLink?: string): T {
  return withRequiredCommandValidation(resource, command, async (context) => context.success(), helpLink);
}

/**
 * Like `withRequiredCommand`, with a callback that checks the program, such as for its version.
 * @ats @atsTarget builder
 */
export function withRequiredCommandValidation<T extends Resource>(
  resource: T,
  command: string,
  validationCallback: (context: RequiredCommandValidationContext) => Promise<RequiredCommandValidationResult>,
  helpLink?: string,
): T {
  checkNotEmpty("command", command);
  const { appHostDirectory, services, live, eventing } = resource.builder;

  async function findProblem(): Promise<string | undefined> {
    const path = findProgram(command, appHostDirectory);
    if (path === undefined) return "was not found.";
    const result = await validationCallback(new RequiredCommandValidationContext(path, services, live.stopping));
    return result.isValid ? undefined : `will not do: ${result.validationMessage}`;
  }

  eventing.subscribe("beforeStarted", resource, async () => {
    const problem = await findProblem();
    const help = helpLink === undefined ? "" : ` See ${helpLink}`;
    if (problem !== undefined) warnAbout(resource, `The required command '${command}' ${problem}${help}`);
  });
  return resource;
}
