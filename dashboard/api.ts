// The control API of a running app: every request and reply. This file imports nothing, so that a web page can share it.
//
// GET  /api/app                                   AppInfo
// POST /api/stop                                  {}
// GET  /api/changes[?attend]                      a stream of Change
// GET  /api/resources                             { resources: ResourceView[] }
// GET  /api/resources/NAME[?reveal]               { resources: ResourceView[] }, one for each replica
// GET  /api/resources/NAME/wait?until=WaitGoal    WaitResult
// GET  /api/resources/NAME/endpoint[?name=NAME]   { url: string }
// GET  /api/resources/NAME/connection-string      { connectionString: string }, which is not masked
// POST /api/resources/NAME/commands/COMMAND       CommandRequest → CommandResult; hanging up cancels the command
// GET  /api/resources/NAME/terminal               a stream of TerminalOutput, until the resource ends
// POST /api/resources/NAME/terminal               TerminalInput → {}
// GET  /api/logs?LogQuery                         a stream of LogChunk
// GET  /api/interactions                          { interactions: Interaction[] }
// POST /api/interactions/ID                       Answer → AnswerResult
// GET  /api/telemetry/…                           See telemetry/api.ts
//
// A stream has one JSON value on each line. A failure is a status of 400 or more, with a Failure.
// Every route takes `?audience=`. Secrets are masked, unless it says otherwise above.

/** Rises when a client of one version could misread an app of another. */
export const API_VERSION = 1;

/**
 * Who is asking; by default, a program. Each is offered its own commands. An agent is a program that is shown no
 * secret, and no resource that `excludeFromMcp` was called on.
 */
export type Audience = "person" | "program" | "agent";

export interface Failure {
  error: string;
}

export interface AppInfo {
  name: string;
  appHostPath: string;
  /** Absent until the apphost has been built and started. */
  appHostPid?: number;
  /** The process that runs the app. */
  cliPid: number;
  version: string;
  status: "starting" | "running" | "stopping";
  dashboardUrl?: string;
  /** Where an app in the background writes its own output. */
  logFile?: string;
}

/** The first has everything. A client that streams with `attend` is taken to have a person there to answer. */
export interface Change {
  app: AppInfo;
  /** All resources, in order: children follow their parent. */
  names: string[];
  /** The resources that have changed. */
  resources: ResourceView[];
  interactions: Interaction[];
}

/** A resource, or one replica of it. */
export interface ResourceView {
  /** `web`, or for a replica `web#2`. */
  name: string;
  /** The resource's name, by which commands and relationships go. */
  displayName: string;
  /** `Executable`, `Container`, `Project`, `Parameter`, or the kind of another resource, such as `PostgresDatabase`. */
  resourceType: string;
  /** Its command or its image. */
  source?: string;
  state: string;
  stateStyle?: "success" | "info" | "warning" | "error";
  /** What it waits for, or why it failed or is not healthy. */
  detail?: string;
  healthStatus?: "Healthy" | "Degraded" | "Unhealthy";
  /** What each of its health checks last said, while it runs. */
  healthReports?: Record<string, { status: NonNullable<ResourceView["healthStatus"]>; description?: string }>;
  exitCode?: number;
  /** The resources that hold it up now. */
  waitingFor: string[];
  /** When it last began to run, and when that ended. All times are ISO 8601. */
  startTimestamp?: string;
  stopTimestamp?: string;
  isHidden: boolean;
  icon?: Icon;
  urls: UrlView[];
  /** `Parent`, `WaitFor`, `Reference`, or a type of the apphost's own. */
  relationships: { type: string; resourceName: string }[];
  /** What it was last started with, apart from what it inherited. */
  environment: Variable[];
  args: Value[];
  /** A parameter's value. */
  value?: Value;
  volumes: { source?: string; target: string; mountType: "bind" | "volume"; isReadOnly: boolean }[];
  commands: CommandView[];
}

export interface Icon {
  /** Of Fluent UI's icons. */
  name: string;
  variant: "regular" | "filled";
}

export interface UrlView {
  url: string;
  /** The endpoint that it leads to. */
  name?: string;
  displayName?: string;
  isDetailsOnly: boolean;
}

export interface Value {
  value: string;
  /** Whether there is a secret in it. It is then masked, unless `reveal` was given. */
  isSecret: boolean;
}

export interface Variable extends Value {
  name: string;
}

export interface CommandView {
  name: string;
  displayName: string;
  description?: string;
  isEnabled: boolean;
  isHighlighted: boolean;
  /** What a person is to be asked before it is run. */
  confirmationMessage?: string;
  icon?: Icon;
  /** What a person is to be shown while it runs. */
  progress?: { title?: string; message?: string; hideCancelButton?: boolean };
  inputs: InputView[];
}

export interface InputView {
  name: string;
  /** The value of a `file` has a path of the app's machine on each line. */
  type: "text" | "secret" | "choice" | "boolean" | "number" | "file";
  label?: string;
  description?: string;
  isMarkdown: boolean;
  placeholder?: string;
  /** Its value so far, unless that is a secret. An input that an answer leaves out keeps its value. */
  value?: string;
  isRequired: boolean;
  isDisabled: boolean;
  maxLength?: number;
  options: { value: string; label: string }[];
  allowCustomChoice: boolean;
  allowMultipleFiles: boolean;
  fileFilter?: string;
}

export interface CommandRequest {
  arguments?: Record<string, string>;
}

export interface CommandResult {
  success: boolean;
  canceled: boolean;
  message?: string;
  data?: { value: string; format: "text" | "json" | "markdown"; displayImmediately: boolean };
}

export type WaitGoal = "healthy" | "up" | "down";

/** Sent once the goal has been reached, or cannot be reached unless someone intervenes. */
export interface WaitResult {
  isReached: boolean;
  /** Why not. */
  reason?: string;
  /** The resource that is at fault, which may be one that this one waits for. */
  culprit?: string;
}

export interface LogQuery {
  /** A resource or a replica. By default, all that are not hidden. */
  resource?: string;
  includeHidden?: boolean;
  /** How many of the latest lines to start with. By default, all that are kept. */
  tail?: number;
  /** Only lines that have this text, in any case. */
  search?: string;
  follow?: boolean;
}

/** Lines that came together. They may have terminal escape codes. */
export interface LogChunk {
  resource: string;
  timestamp: string;
  /** Whether they were written to standard error. */
  isError: boolean;
  /** How many of this resource's lines before these are no longer kept, and were not sent. */
  cut?: number;
  lines: string[];
}

/** The first has what the terminal has shown lately. A secret that falls into two of them is not masked. */
export interface TerminalOutput {
  text: string;
}

export interface TerminalInput {
  keys?: string;
  /** Give both or neither. */
  columns?: number;
  rows?: number;
}

/** A question that the app is putting, or work that it is showing. */
export interface Interaction {
  id: number;
  kind: "message" | "form" | "progress";
  title: string;
  text?: string;
  isMarkdown: boolean;
  intent?: "none" | "success" | "warning" | "error" | "information" | "confirmation";
  link?: { text?: string; url: string };
  /** The labels of the buttons that accept and decline. To decline progress is to cancel the work. */
  primary?: string;
  secondary?: string;
  canDismiss: boolean;
  inputs: InputView[];
}

export interface Answer {
  /** `update` leaves a form open, and brings its inputs up to date with the values. */
  action: "accept" | "decline" | "dismiss" | "update";
  values?: Record<string, string>;
}

export interface AnswerResult {
  /** The interaction, if it is still open. */
  interaction?: Interaction;
  /** What is wrong with the values, by input. */
  problems: Record<string, string>;
}
