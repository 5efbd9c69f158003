import { ArgumentError, OperationError, type Int } from "../../protocol/ats.js";
import { isSameName } from "../core/names.js";
import type { Resource } from "../core/resource.js";
import { ResourceNotificationService } from "../core/services.js";
import { isFinal, STYLES, type Status } from "../core/status.js";
import { awaitWait, outcomeOf, waitsWithParents } from "../features/lifecycle/waits.js";

/**
 * A resource's state at one moment.
 * @atsId Aspire.Hosting.Ats.ResourceEventDto
 */
export interface ResourceEventDto {
  resourceName: string;
  resourceId: string;
  state?: string | null;
  /** One of `success`, `info`, `warning` and `error`, if the apphost has set one. */
  stateStyle?: string | null;
  /** `Healthy`, `Degraded` or `Unhealthy`, while it is running. */
  healthStatus?: string | null;
  exitCode?: Int | null;
}

function snapshotOf(resource: Resource): ResourceEventDto {
  const { state, style, health, exitCode } = resource.builder.live.board.get(resource);
  return {
    resourceName: resource.name,
    resourceId: resource.name,
    state,
    stateStyle: style,
    healthStatus: health,
    exitCode,
  };
}

/** The state that a resource is in now, if there is one of that name. @ats */
export function tryGetResourceState(
  notificationService: ResourceNotificationService,
  resourceName: string,
): ResourceEventDto | undefined {
  const resource = notificationService.builder.find(resourceName);
  return resource && snapshotOf(resource);
}

/**
 * Sets a resource's state. `Running` starts its health checks, and then releases those that wait for it.
 * @param state Any text. `Finished`, `Exited` and `FailedToStart` say that it has ended.
 * @param stateStyle One of `success`, `info`, `warning` and `error`.
 * @ats
 */
export function publishResourceUpdate(
  notificationService: ResourceNotificationService,
  resource: Resource,
  state?: string,
  stateStyle?: string,
): void {
  const style = STYLES.find((known) => known === (stateStyle === "warn" ? "warning" : stateStyle));
  if (stateStyle !== undefined && !style) throw new ArgumentError("stateStyle", `Use one of ${STYLES.join(", ")}.`);
  const { board } = notificationService.builder.live;
  const current = board.get(resource);
  const isSame = state === undefined || state === current.state;
  const next: Status = isSame ? current : { state, exitCode: state === "Finished" ? 0 : undefined };
  board.set(resource, { ...next, style: style ?? next.style });
}

/**
 * Waits until a resource is in one of the given states, and gives that state.
 * It fails if the resource ends in another, unless it was stopped on request.
 * @ats
 */
export function waitForResourceStates(
  notificationService: ResourceNotificationService,
  resourceName: string,
  targetStates: string[],
): Promise<string> {
  const { builder } = notificationService;
  const { board, stopping } = builder.live;
  const resource = builder.named("resourceName", resourceName);
  if (targetStates.length === 0) throw new ArgumentError("targetStates", "Give at least one state.");
  const reached = () => {
    const status = board.get(resource);
    if (targetStates.some((target) => isSameName(target, status.state))) return status.state;
    if (isFinal(status) && !status.isAttended) throw new OperationError(`'${resource.name}' ${outcomeOf(status)}.`);
    return undefined;
  };
  return board.until(resource, reached, stopping);
}

/**
 * Waits until a resource is in the given state. It fails if the resource ends in another.
 * @ats
 */
export async function waitForResourceState(
  notificationService: ResourceNotificationService,
  resourceName: string,
  targetState = "Running",
): Promise<void> {
  await waitForResourceStates(notificationService, resourceName, [targetState]);
}

/**
 * Waits as `waitFor` does: until a resource is running, healthy and ready. It fails if the resource ends first.
 * @ats
 */
export async function waitForResourceHealthy(
  notificationService: ResourceNotificationService,
  resourceName: string,
): Promise<ResourceEventDto> {
  const { builder } = notificationService;
  const dependency = builder.named("resourceName", resourceName);
  await awaitWait({ until: "healthy", dependency, behavior: undefined }, builder.live.stopping);
  return snapshotOf(dependency);
}

/**
 * Waits for all that a resource was told to wait for.
 * @ats
 */
export async function waitForDependencies(
  notificationService: ResourceNotificationService,
  resource: Resource,
): Promise<void> {
  const { stopping } = notificationService.builder.live;
  await Promise.all(waitsWithParents(resource).map((wait) => awaitWait(wait, stopping)));
}
