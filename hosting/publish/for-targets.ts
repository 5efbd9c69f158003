// What `polyhost/hosting` offers to integrations that are targets, or that generate Dockerfiles.

export { referencesOf } from "../features/display/display.js";
export { loggerOf } from "../core/logger.js";
export { NotProvisionedError } from "../core/values.js";
export { lastingPrivateFile, withPrivateFiles } from "../../platform/private-files.js";
export { isPublished, withManifestEntry } from "../features/publishing/exclusion.js";
export { describeEnvironment, warnAbout } from "./describe.js";
export type * from "./targets/description.js";
export {
  addForPublishing,
  ComputeEnvironment,
  deployedEnvironmentOf,
  TelemetryDashboard,
  type Address,
} from "./targets/environment.js";
export * from "../features/images/recipes.js";
export type { HttpClient } from "../features/images/http-checks.js";
export { shellLine } from "../../platform/shell.js";
export { containerEngineOf } from "./images/build.js";
export { deployedImageOf } from "./images/names.js";
export { containerRegistryOf, type ContainerRegistry } from "./targets/registry.js";
export type { PublishedFile } from "./targets/output.js";
export { deployedPortsOf, type PublishedPort } from "./targets/ports.js";
export * from "./targets/step-tools.js";
export {
  isSecretValue,
  lowerValue,
  resolveValue,
  textOf,
  type Placeholder,
  type PublishedValue,
} from "./targets/values.js";
export { yamlText } from "./targets/yaml.js";
