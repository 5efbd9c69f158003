// Events, and resources that the apphost drives itself.

import { expect, onTestFinished, test, vi } from "vitest";
import { BaseResource } from "../../hosting/core/resource.js";
import { executeCommand } from "../../hosting/features/commands/execute.js";
import * as hosting from "../../hosting/index.js";
import { scenario } from "./scenario.js";

const { publishResourceUpdate, waitFor } = hosting;

class Database extends BaseResource implements hosting.ResourceWithConnectionString {
  readonly connectionProperties = new Map();
  readonly term = { kind: "text", text: "db" } as const;
  constructor(readonly parent: hosting.Resource) {
    super(parent.builder, "orders");
  }
}

test("events come in the documented order", async () => {
  const { builder, add, run, launches, stop } = scenario();
  const seen: string[] = [];
  const note = (name: string) => async () => void seen.push(launches.length > 0 ? `${name}, launched` : name);
  const server = hosting.withEndpoint(add("server"));
  const database = builder.add(new Database(server));
  hosting.onResourceStopped(server, note("stopped"));
  hosting.onResourceStopped(database, note("child stopped"));
  hosting.onResourceReady(server, note("ready"));
  hosting.onBeforeResourceStarted(server, note("before resource"));
  hosting.onConnectionStringAvailable(database, note("connection string"));
  hosting.onResourceEndpointsAllocated(server, async () => {
    await note(`allocated ${hosting.getEndpoint(server, "tcp").isAllocated}`)();
  });
  hosting.onInitializeResource(server, note("initialize"));
  hosting.addEventingSubscriber(builder, async (context) => {
    context.onBeforeStart(note("before start"));
    context.onAfterResourcesCreated(note("created"));
  });
  builder.eventing.unsubscribe(hosting.subscribeBeforeStart(builder, note("never")));
  const running = run();
  await vi.waitUntil(() => seen.includes("created, launched"));
  stop();
  await running;
  expect(seen).toEqual([
    "before start",
    "initialize",
    "allocated true",
    "connection string",
    "before resource",
    "ready, launched",
    "created, launched",
    "stopped, launched",
    "child stopped, launched",
  ]);
});

test("the description can change before the start, and a resource's environment until it is launched", async () => {
  const { builder, add, run, states } = scenario();
  const web = hosting.onBeforeResourceStarted(add("web"), async () => void hosting.withEnvironment(web, "A", "1"));
  hosting.subscribeBeforeStart(builder, async ({ model }) => void add(`after-${hosting.getResources(model)[0]!.name}`));
  void run();
  expect(await states()).toEqual({ web: "Running", "after-web": "Running" });
  expect(() => hosting.withEnvironment(web, "B", "2")).toThrow("already started");
  expect(() => add("late")).toThrow("already started");
});

test("a failing handler fails what it came before", async () => {
  const fail = () => Promise.reject(new Error("no"));
  const whole = scenario();
  whole.add("web");
  hosting.subscribeBeforeStart(whole.builder, fail);
  await expect(whole.run()).rejects.toThrow("no");
  expect(whole.launches).toEqual([]);

  const { add, run, states, log } = scenario();
  hosting.onBeforeResourceStarted(add("refused"), fail);
  waitFor(add("waiter"), hosting.onResourceReady(add("unready"), fail));
  void run();
  expect(await states()).toEqual({ refused: "FailedToStart", unready: "Running", waiter: "FailedToStart" });
  expect(log("unready")).toEqual(["error: no"]);
});

test("a waiter for a child waits for its ready handlers and its parent's health", async () => {
  const { builder, add, run, states } = scenario();
  const gates: Record<string, () => void> = {};
  const gate = (name: string) => new Promise<void>((resolve) => (gates[name] = resolve));
  hosting.addHealthCheck(builder, "up", () => gate("health").then(() => ({ status: hosting.HealthStatus.Healthy })));
  const database = builder.add(new Database(hosting.withHealthCheck(add("server"), "up")));
  waitFor(
    add("api"),
    hosting.onResourceReady(database, () => gate("ready")),
  );
  void run();
  expect(await states()).toEqual({ server: "Running", orders: "Running", api: "Waiting" });
  gates.ready!();
  expect(await states()).toMatchObject({ api: "Waiting" });
  gates.health!();
  expect(await states()).toMatchObject({ api: "Running" });
});

test("a resource that the apphost drives waits, releases its waiters, and keeps the app open until it ends", async () => {
  const { builder, add, run, exit, states, events, log } = scenario();
  const tunnel = hosting.waitForCompletion(hosting.addCustomResource(builder, "tunnel"), add("keys"));
  waitFor(add("api"), tunnel);
  hosting.onInitializeResource(tunnel, async ({ notifications, logger, services }) => {
    publishResourceUpdate(notifications, tunnel, "Dialling", "info");
    await hosting.waitForDependencies(notifications, tunnel);
    hosting.logWarning(logger, "slow");
    hosting.completeLogByName(hosting.getResourceLoggerService(services), "TUNNEL");
    hosting.logError(logger, "unseen");
    publishResourceUpdate(notifications, tunnel, "Running");
  });
  let hasEnded = false;
  const running = run().then(() => (hasEnded = true));
  expect(await states()).toEqual({ keys: "Running", tunnel: "Dialling", api: "Waiting" });
  expect(events).toContainEqual(expect.objectContaining({ status: expect.objectContaining({ style: "info" }) }));
  exit("keys", 0);
  expect(await states()).toMatchObject({ api: "Running" });
  exit("api", 0);
  await states();
  await states();
  expect(hasEnded).toBe(false);
  publishResourceUpdate(builder.services.notifications, tunnel, "Finished");
  await running;
  expect(log("tunnel")).toEqual(["warning: slow"]);
});

test("an apphost can wait for a state, and is told when it will never come", async () => {
  const { builder, add, run, exit, states, stop } = scenario();
  add("job");
  hosting.withExplicitStart(add("idle"));
  const service = hosting.getResourceNotificationService(builder.executionContext.serviceProvider);
  const healthy = hosting.waitForResourceHealthy(service, "JOB");
  const ended = hosting.waitForResourceStates(service, "job", ["finished", "exited"]);
  const lost = expect(hosting.waitForResourceState(service, "job", "Finished")).rejects.toThrow("exit code 2");
  const cut = expect(hosting.waitForResourceState(service, "idle")).rejects.toThrow("The app is stopping");
  expect(() => hosting.waitForResourceStates(service, "jbo", ["x"])).toThrow("there are job, idle");
  void run();
  expect(await healthy).toMatchObject({ resourceName: "job", state: "Running", healthStatus: "Healthy" });
  exit("job", 2);
  await states();
  expect(await ended).toBe("Exited");
  expect(hosting.tryGetResourceState(service, "job")).toMatchObject({ exitCode: 2 });
  stop();
  await Promise.all([lost, cut]);
});

test("a custom resource whose driver fails has failed to start, and so have its waiters", async () => {
  const { builder, add, run } = scenario();
  const tunnel = hosting.addCustomResource(builder, "tunnel");
  hosting.onInitializeResource(tunnel, () => Promise.reject(new Error("no route")));
  waitFor(add("api"), tunnel);
  await expect(run()).rejects.toThrow("'tunnel' failed to start, 'api' failed to start");
  expect(builder.live.board.get(tunnel).detail).toBe("no route");
});

test("a resource shows as starting while its handler runs, and can be stopped then", async () => {
  const { add, run, states } = scenario();
  const web = hosting.onBeforeResourceStarted(add("web"), () => new Promise(() => {}));
  void run();
  expect(await states()).toEqual({ web: "Starting" });
  await executeCommand(web, "stop");
  expect(await states()).toEqual({ web: "Finished" });
});

test("a stopped handler that never ends does not keep the rest of the app running", async () => {
  const { add, run, states, stop, log } = scenario();
  waitFor(
    hosting.onResourceStopped(add("api"), () => new Promise(() => {})),
    add("db"),
  );
  const running = run();
  await states();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  stop();
  expect(await states()).toEqual({ api: "Finished", db: "Running" });
  await vi.advanceTimersByTimeAsync(30_000);
  await running;
  expect(await states()).toEqual({ api: "Finished", db: "Finished" });
  expect(log("api")).toEqual([expect.stringContaining("has not finished")]);
});

test("a secret in a handler's error is masked when it fails the run", async () => {
  const { builder, run } = scenario();
  const key = hosting.addParameter(builder, "key", "hunter2", false, true);
  hosting.subscribeBeforeStart(builder, async () => Promise.reject(new Error(`bad ${await key.read()}`)));
  await expect(run()).rejects.toThrow("bad ***");
});

test("a subscriber that is tried twice is called once", async () => {
  const { builder, add, run, launches } = scenario();
  add("server");
  const subscriber = vi.fn<() => Promise<void>>(async () => {});
  hosting.tryAddEventingSubscriber(builder, subscriber);
  hosting.tryAddEventingSubscriber(builder, subscriber);
  void run();
  await vi.waitUntil(() => launches.length > 0);
  expect(subscriber).toHaveBeenCalledOnce();
});
