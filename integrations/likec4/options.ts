import { ArgumentError, type Int } from "polyhost/ats";

/** How a relationship's kind is written. */
export enum LikeC4RelationshipKindSyntax {
  /** `a .kind b` */
  Dot = "Dot",
  /** `a -[kind]-> b` */
  Bracket = "Bracket",
}

/** What an element tells of its resource, besides its name and colour. */
export enum AspireMetadataInclusion {
  None = "None",
  /** Its state, health and exit code. */
  Metadata = "Metadata",
  /** Its URLs. */
  Links = "Links",
  All = "All",
}

/** Settings for a LikeC4 diagram. */
export interface AspireC4Options {
  /** By default, `Architecture`. */
  title?: string;
  /** Relative to the apphost's folder. By default, `likec4`. */
  outputDirectory?: string;
  /** Without `.c4`. By default, `model.gen`. */
  fileName?: string;
  /** The server's port. By default, a free one. */
  port?: Int;
  /** The tag of the server's image. By default, `latest`. */
  containerImageTag?: string;
  /** Does without the second port, over which an open page is told of changes. */
  disableHMR?: boolean;
  /** Whether icons are chosen by a resource's image or command. By default they are. */
  autoIconsEnabled?: boolean;
  /** Icons by resource name, such as `tech:redis`. These come first. */
  icons?: Record<string, string>;
  /** Hides the server, and gives each process a link to the diagram instead. */
  hideFromDashboard?: boolean;
  /** The text of links to the diagram. By default, `Architecture Diagram`. */
  dashboardLinkDisplayName?: string;
  /** By default, `Dot`. */
  relationshipKindSyntax?: LikeC4RelationshipKindSyntax;
  /** Starts the server only if `likec4 validate` passes. */
  validateBeforeStart?: boolean;
  /** By default, `All`. */
  autoIncludeAspireMetadata?: AspireMetadataInclusion;
  /** Whether elements link to their logs in the dashboard. By default they do. */
  includeAspireDashboardLinks?: boolean;
  /** Files of your own to copy beside the model as the app starts, relative to the apphost's folder. */
  additionalDSLFiles?: string[];
}

export const DSL_FILE = /\.(c4|likec4)$/;

export function checkOptions({ fileName, icons, additionalDSLFiles }: AspireC4Options): void {
  const other = additionalDSLFiles?.find((file) => !DSL_FILE.test(file));
  if (other !== undefined) throw new ArgumentError("options", `'${other}', of additionalDSLFiles, is not a .c4 file.`);
  if (fileName !== undefined && !/^[^\\/\0]+$/.test(fileName)) {
    throw new ArgumentError("options", `The fileName '${fileName}' has to be a name, without a folder.`);
  }
  for (const [name, icon] of Object.entries(icons ?? {})) {
    if (/^((aws|azure|bootstrap|gcp|tech):[\w-]+|https?:\/\/\S+)$/.test(icon)) continue;
    throw new ArgumentError("options", `The icon of '${name}' has to be a URL or one of LikeC4's, such as tech:redis.`);
  }
}
