import type { Int } from "polyhost/ats";
import { ExecutableResource, type ContainerFilesDestinationResource, type ExpressionValue } from "polyhost/hosting";

export type Step = "mod-tidy" | "mod-vendor" | "mod-download" | "vet-tool";

// In Go only a field that takes null is a pointer, as these are in Aspire's SDK.

/**
 * The settings of a Delve server.
 * @atsId Aspire.Hosting.Go.DelveServerOptions
 */
export interface DelveServerOptions {
  /** By default, 2345. */
  port?: Int | null;
  /** Whether it goes on after a debugger has left, and takes others. By default, only with `continueOnStart`. */
  acceptMultiClient?: boolean | null;
  /** Whether only the user who runs the app may connect, as is Delve's default. */
  onlySameUser?: boolean | null;
  /** Whether the program starts without waiting for a debugger. */
  continueOnStart?: boolean | null;
  /** Whether Delve logs what it does. */
  log?: boolean | null;
  /** With `log`, which of its parts do, such as `rpc,dap`. */
  logOutput?: string | null;
}

/**
 * A Go app.
 * @ats
 * @atsId Aspire.Hosting.Go.GoAppResource
 */
export class GoAppResource extends ExecutableResource implements ContainerFilesDestinationResource {
  /** The resource's name. @ats */
  declare readonly name: string;
  /** The program to run. @ats */
  declare readonly command: string;
  /** The app's folder, as a full path. @ats */
  declare readonly workingDirectory: string;
  appArgs: (string | ExpressionValue)[] = [];
  readonly steps = new Set<Step>();
  /** If set, Delve runs the app. */
  delve: DelveServerOptions | undefined;
  readonly takesContainerFiles = true;
  /** How the build of its image fetches private modules. */
  privateModules: { patterns: string[]; host: string; userArgument: string; tokenSecret: string } | undefined;
}
