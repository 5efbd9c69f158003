// Names that `polyhost/hosting` has released and so keeps, but that new code should not import from it.

export {
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  addForPublishing,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  ComputeEnvironment,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  confirmDestruction,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  containerEngineOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  containerRegistryOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  deployedEnvironmentOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  deployedImageOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  deployedPortsOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  deploymentStateOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  describeEnvironment,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  isPublished,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  isSecretValue,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  lowerValue,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  NotProvisionedError,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  outputFolderOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  publishFiles,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  resolveValue,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  runTool,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  TelemetryDashboard,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  textOf,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  withManifestEntry,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  yamlText,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type Address,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type ContainerFile,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type ContainerRegistry,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type EnvironmentDescription,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type Placeholder,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type PublishedFile,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type PublishedMount,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type PublishedPort,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type PublishedProbe,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type PublishedValue,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type PublishedWait,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type PublishedWorkload,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type ToolContext,
  /** @deprecated Import it from `polyhost/hosting/publish`. */
  type ToolOptions,
} from "./publish/index.js";

export type {
  /** @deprecated It is internal, and no public function needs it. */
  Build,
} from "./features/containers/build.js";
export type {
  /** @deprecated It is internal, and no public function needs it. */
  Defaults,
  /** @deprecated It is internal, and no public function needs it. */
  FileStep,
  /** @deprecated It is internal, and no public function needs it. */
  Permissions,
} from "./features/containers/files.js";
