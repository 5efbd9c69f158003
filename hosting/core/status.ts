// What can be seen of a running app.

/**
 * How well a running resource is doing.
 * @atsId Microsoft.Extensions.Diagnostics.HealthChecks.HealthStatus
 */
export enum HealthStatus {
  Unhealthy = "Unhealthy",
  Degraded = "Degraded",
  Healthy = "Healthy",
}

type KnownState =
  | "NotStarted"
  | "Waiting"
  | "Building"
  | "Starting"
  | "Running"
  | "Stopping"
  | "ValueMissing"
  | "RuntimeUnhealthy"
  | "Finished"
  | "Exited"
  | "FailedToStart";

/** A resource that an apphost drives itself may use any text. */
export type State = KnownState | (string & {});

export const STYLES = ["success", "info", "warning", "error"] as const;

export interface Status {
  state: State;
  style?: (typeof STYLES)[number];
  /** Only while it is running. */
  health?: HealthStatus;
  exitCode?: number;
  /** What it waits for, or why it failed. */
  detail?: string;
  /** Whether a person is dealing with the resource: it was stopped on request, or its value is being asked for. */
  isAttended?: boolean;
}

/** A resource's name, or a replica's. */
type Source = string;

export interface Outline {
  name: Source;
  /** The resource that it is shown under. */
  parent?: string;
  relationships: { type: string; resource: string }[];
}

interface Link {
  url: string;
  endpointName?: string;
  displayText?: string;
  /** The display text, or else the endpoint's name if the URL does not tell it. */
  label?: string;
  isExternal: boolean;
  isDetailsOnly: boolean;
}

export type AppEvent =
  | { kind: "status"; resource: Source; status: Status; isHidden: boolean }
  | ({ kind: "url"; resource: Source; isHidden: boolean } & Link)
  /** `isError` is for what a program wrote to its standard error. */
  | { kind: "log"; resource: Source; lines: string[]; isError?: boolean }
  /** The app is about to start these resources. */
  | { kind: "starting"; resources: Outline[] }
  /** A resource is slow to stop. */
  | { kind: "holdingUp"; resource: Source };

export function hasEnded({ state }: Status): boolean {
  return state === "Finished" || state === "Exited" || state === "FailedToStart";
}

/** Whether a resource in this state will stay in it, unless someone steps in. */
export function isFinal(status: Status): boolean {
  return hasEnded(status) || status.state === "ValueMissing" || status.state === "RuntimeUnhealthy";
}

export function worstHealth(healths: readonly (HealthStatus | undefined)[]): HealthStatus {
  return Object.values(HealthStatus).find((health) => healths.includes(health)) ?? HealthStatus.Healthy;
}
