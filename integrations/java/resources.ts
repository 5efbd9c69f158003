import {
  ContainerResource,
  ExecutableResource,
  type ContainerFilesDestinationResource,
  type ResourceWithEnvironment,
} from "polyhost/hosting";

export type BuildTool = "Maven" | "Gradle";

/**
 * A resource that runs on a JVM.
 * @ats
 * @atsId Aspire.Hosting.Java.IJavaAppResource
 * @atsName java IJavaAppResource
 * @atsAlias python AbstractJavaAppResource
 */
export interface JvmResource extends ResourceWithEnvironment {
  readonly jvmArgs: string[];
}

/**
 * A Java app that runs as a process.
 * @ats
 * @atsId Aspire.Hosting.Java.JavaAppResource
 */
export class JavaAppResource extends ExecutableResource implements JvmResource, ContainerFilesDestinationResource {
  /** The resource's name. @ats */
  declare readonly name: string;
  /** The program to run. For a goal or a task, the wrapper takes its place as the app starts. @ats */
  declare readonly command: string;
  /** The app's folder, as a full path. @ats */
  declare readonly workingDirectory: string;
  readonly jvmArgs: string[] = [];
  /** If set, `java` runs this jar. Otherwise the build tool runs the app. */
  jarPath: string | undefined;
  /** The one that the apphost has chosen, by naming a goal, a task or a build. */
  tool: BuildTool | undefined;
  /** A goal or a task, and its arguments. */
  launchArgs: string[] | undefined;
  /** The goal or task that starts an app of this framework, if the apphost names none. */
  frameworkGoals: Record<BuildTool, string> | undefined;
  /** If set, the build tool is run with these before the app starts. */
  buildArgs: string[] | undefined;
  wrapperPath: string | undefined;
  /** OpenTelemetry's. Without a path, it is in the build's output. */
  agent: { path?: string } | undefined;
  isQuarkus = false;
  /** Which of the build's jars its image runs. */
  jarArtifact: string | undefined;
  mainClass: string | undefined;
  readonly takesContainerFiles = true;
}

/**
 * A Java app that runs from an image.
 * @ats
 * @atsId Aspire.Hosting.Java.JavaContainerResource
 */
export class JavaContainerResource extends ContainerResource implements JvmResource {
  readonly jvmArgs: string[] = [];
}
