import { ExecutableResource, type ContainerFilesDestinationResource } from "polyhost/hosting";

/**
 * What kind of thing a Python app runs.
 * @atsId Aspire.Hosting.Python.EntrypointType
 */
export enum EntrypointType {
  /** A program that a package has put into the virtual environment. */
  Executable = "executable",
  Script = "script",
  Module = "module",
}

/**
 * A Python app.
 * @ats
 * @atsId Aspire.Hosting.Python.PythonAppResource
 */
export class PythonAppResource extends ExecutableResource implements ContainerFilesDestinationResource {
  readonly takesContainerFiles = true;
  entry = { type: EntrypointType.Script, name: "" };
  /** The path is relative to the app's folder. */
  virtualEnvironment = { path: ".venv", isCreated: true };
  /** By default pip, if the app's folder says what to install. */
  installer: { tool: "pip" | "uv"; args: string[]; installsItself: boolean } | undefined;
  /** Set if it is to listen for a debugger, with whether it could at its latest start. */
  debugging: { isListening: boolean } | undefined;
}

/**
 * A Python app that Uvicorn serves.
 * @ats
 * @atsId Aspire.Hosting.Python.UvicornAppResource
 */
export class UvicornAppResource extends PythonAppResource {}
