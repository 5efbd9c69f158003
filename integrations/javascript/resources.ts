import {
  ExecutableResource,
  type ContainerFilesDestinationResource,
  type ResourceWithContainerFiles,
  type ResourceWithEndpoints,
} from "polyhost/hosting";

export interface PackageManager {
  command: "npm" | "yarn" | "pnpm" | "bun";
  /** npm's install command, if the apphost has chosen one. */
  installCommand?: string | undefined;
  installArgs: string[];
  installsItself: boolean;
}

export interface ApiProxy {
  path: string;
  target: ResourceWithEndpoints;
  endpointName: string | undefined;
  stripsPrefix: boolean;
}

/** What serves the app once it is published, named for the call that chooses it. */
export type Serving =
  | { call: "publishAsStaticWebsite"; outputPath: string; api: ApiProxy | undefined }
  | { call: "publishAsNodeServer"; outputPath: string; entryPoint: string }
  | { call: "publishAsPackageScript"; scriptName: string; scriptArguments: string };

/**
 * An app that is run through a script of its `package.json`.
 * @ats
 * @atsId Aspire.Hosting.JavaScript.JavaScriptAppResource
 */
export class JavaScriptAppResource extends ExecutableResource implements ResourceWithContainerFiles {
  /** The resource's name. @ats */
  declare readonly name: string;
  /** The program to run. For a package script, the package manager takes its place as the app starts. @ats */
  declare readonly command: string;
  /** The app's folder, as a full path. @ats */
  declare readonly workingDirectory: string;
  /** If set, the app's packages are installed before it starts. */
  packageManager: PackageManager | undefined;
  /** If set, the package manager runs this script in place of the app's own command. */
  runScript: { name: string; args: string[] } | undefined;
  /** What Node or Bun runs, if the app is a file. */
  file: string | undefined;
  buildScript: { name: string; args: string[] } | undefined;
  serving: Serving | undefined;
  readonly containerFileSources = ["/app/dist"];
}

/**
 * A file that Node runs.
 * @ats
 * @atsId Aspire.Hosting.JavaScript.NodeAppResource
 */
export class NodeAppResource extends JavaScriptAppResource implements ContainerFilesDestinationResource {
  readonly takesContainerFiles = true;
}

/**
 * A file that Bun runs.
 * @ats
 * @atsId Aspire.Hosting.JavaScript.BunAppResource
 */
export class BunAppResource extends JavaScriptAppResource implements ContainerFilesDestinationResource {
  readonly takesContainerFiles = true;
}

/**
 * Vite's development server.
 * @ats
 * @atsId Aspire.Hosting.JavaScript.ViteAppResource
 */
export class ViteAppResource extends JavaScriptAppResource {
  configPath: string | undefined;
}

/**
 * The development server of Next.js.
 * @ats
 * @atsId Aspire.Hosting.JavaScript.NextJsAppResource
 */
export class NextJsAppResource extends JavaScriptAppResource {
  checksStandalone = true;
}
