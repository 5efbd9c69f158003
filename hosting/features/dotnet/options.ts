import type { DistributedApplicationBuilder } from "../../core/builder.js";

/**
 * Says which of a project's own settings count. It is read once, as the project is added.
 * @ats
 * @atsId Aspire.Hosting.ProjectResourceOptions
 * @atsExpose properties
 */
export class ProjectResourceOptions {
  /** The profile in `launchSettings.json`. By default, the first whose `commandName` is `Project`. */
  launchProfileName: string | null = null;
  /** Whether to use no launch profile. */
  excludeLaunchProfile = false;
  /** Whether to declare no endpoints for `Kestrel:Endpoints` in the project's settings. */
  excludeKestrelEndpoints = false;
}

/**
 * Makes options for `addProject` or `addCSharpApp`.
 * @ats
 */
export function createProjectResourceOptions(builder: DistributedApplicationBuilder): ProjectResourceOptions {
  builder.checkEditable();
  return new ProjectResourceOptions();
}
