// `polyhost/hosting/publish`: what a publish target imports, besides `polyhost/hosting`.
// Every name here is promised for good. docs/extend/publish-target.md says what each is for.

// Environments, and which resource goes to which.
export { isPublished } from "../features/publishing/publish-options.js";
export {
  addForPublishing,
  ComputeEnvironment,
  deployedEnvironmentOf,
  TelemetryDashboard,
  type Address,
} from "./targets/environment.js";

// The description that a target prints.
export type { ContainerFile } from "../features/containers/files.js";
export { describeEnvironment } from "./describe.js";
export type {
  EnvironmentDescription,
  PublishedMount,
  PublishedProbe,
  PublishedWait,
  PublishedWorkload,
} from "./targets/description.js";
export { deployedPortsOf, type PublishedPort } from "./targets/ports.js";

// Values: text, with placeholders for what is known only at deployment.
export { NotProvisionedError } from "../core/values.js";
export {
  isSecretValue,
  lowerValue,
  resolveValue,
  textOf,
  type Placeholder,
  type PublishedValue,
} from "./targets/values.js";

// Images.
export { containerEngineOf } from "./images/build.js";
export { deployedImageOf } from "./images/names.js";
export { containerRegistryOf, type ContainerRegistry } from "./targets/registry.js";

// Writing files.
export type { PublishedFile } from "../core/step-context.js";
export { withManifestEntry } from "./manifest.js";
export { outputFolderOf, publishFiles } from "./targets/step-tools.js";
export { yamlText } from "./targets/yaml.js";

// Deploying and destroying.
export {
  confirmDestruction,
  deploymentStateOf,
  runTool,
  withExclusiveData,
  type ExclusiveData,
  type ToolContext,
  type ToolOptions,
} from "./targets/step-tools.js";
