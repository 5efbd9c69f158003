// Starting and stopping one resource, its replicas, and restart policies.

import { expect, test, vi } from "vitest";
import { executeCommand } from "../../hosting/features/commands/execute.js";
import * as hosting from "../../hosting/index.js";
import { backOff } from "../../hosting/run/supervisor.js";
import { TestApp } from "./app.js";
import { scenario } from "./scenario.js";

const { RestartPolicy, WaitBehavior, waitFor, withReplicas, withRestartPolicy } = hosting;

test("a resource can be started, restarted and stopped, and the app stays open for that", async () => {
  const { add, run, states, launches } = scenario();
  let starts = 0;
  const web = hosting.onBeforeResourceStarted(hosting.withExplicitStart(add("web")), async () => {
    starts++;
  });
  void run();
  expect(await states()).toEqual({ web: "NotStarted" });
  expect(await executeCommand(web, "stop")).toMatchObject({
    success: false,
    message: expect.stringContaining("NotStarted"),
  });
  for (const [command, state] of [
    ["start", "Running"],
    ["resource-restart", "Running"],
    ["stop", "Finished"],
    ["START", "Running"],
  ]) {
    expect(await executeCommand(web, command!)).toMatchObject({ success: true });
    expect(await states()).toEqual({ web: state });
  }
  expect([launches.length, starts]).toEqual([3, 3]);
});

test("start releases a waiter at once, and stop cancels its wait", async () => {
  const { add, run, states, launches } = scenario();
  const never = hosting.withExplicitStart(add("never"));
  const [released, cancelled] = [waitFor(add("released"), never), waitFor(add("cancelled"), never)];
  void run();
  await states();
  await Promise.all([executeCommand(released, "start"), executeCommand(cancelled, "stop")]);
  await executeCommand(never, "start");
  expect(await states()).toEqual({ never: "Running", released: "Running", cancelled: "Finished" });
  expect(launches).toEqual(["released", "never"]);
});

test("a waiter outlasts a stop on request unless told not to, and a crash only if told to", async () => {
  const { builder, add, run, states, exit } = scenario();
  let status = hosting.HealthStatus.Degraded;
  hosting.addHealthCheck(builder, "check", async () => ({ status }));
  const db = hosting.withHealthCheck(add("db"), "check");
  waitFor(add("usual"), db);
  waitFor(add("strict"), db, WaitBehavior.StopOnResourceUnavailable);
  waitFor(add("patient"), db, WaitBehavior.WaitOnResourceUnavailable);
  void run();
  await states();
  await executeCommand(db, "restart");
  expect(await states()).toEqual({ db: "Running", usual: "Waiting", strict: "FailedToStart", patient: "Waiting" });
  exit("db", 1);
  expect(await states()).toMatchObject({ usual: "FailedToStart", patient: "Waiting" });
  status = hosting.HealthStatus.Healthy;
  await executeCommand(db, "start");
  expect(await states()).toMatchObject({ patient: "Running" });
});

test("every replica has to qualify", async () => {
  const { add, run, states, exit } = scenario();
  hosting.waitForCompletion(add("after"), withReplicas(add("job"), 2));
  void run();
  await states();
  exit("job#1", 0);
  expect(await states()).toEqual({ job: "Running", after: "Waiting" });
  exit("job#2", 0);
  expect(await states()).toEqual({ job: "Finished", after: "Running" });
});

test("each replica of a process has its own port, and the proxy passes over one that has gone", async () => {
  const app = new TestApp();
  const code = `http.createServer((q, r) => r.end(process.env.PORT, () => q.url === "/quit" && process.exit(1))).listen(process.env.PORT, "localhost")`;
  const web = withReplicas(app.node("web", code), 3);
  hosting.withHttpHealthCheck(hosting.withHttpEndpoint(web, undefined, undefined, undefined, "PORT"));
  void app.run();
  await hosting.waitForResourceHealthy(app.builder.services.notifications, "web");
  const get = async (path = "") => (await fetch(app.urls()[0] + path, { headers: { connection: "close" } })).text();
  const six = async () => new Set([await get(), await get(), await get(), await get(), await get(), await get()]);
  const all = await six();
  expect(all.size).toBe(3);
  all.delete(await get("/quit"));
  expect(await six()).toEqual(all);
});

test("a restart policy tries again up to its limit, with its waiters still waiting", async () => {
  const { add, run, states, exit, launches } = scenario();
  hosting.waitForCompletion(add("after"), withRestartPolicy(add("flaky"), RestartPolicy.OnFailure, 2, 1));
  const running = run();
  for (const count of [1, 2, 3]) {
    await vi.waitUntil(() => launches.length === count);
    expect(await states()).toEqual({ flaky: "Running", after: "Waiting" });
    exit("flaky", 7);
  }
  await expect(running).rejects.toThrow("'flaky' ended with exit code 7");
});

test("a stop is not undone by a policy, even during its delay", async () => {
  const { add, run, states, exit, launches } = scenario();
  const [first, second] = ["first", "second"].map((name) =>
    withRestartPolicy(add(name), RestartPolicy.Always, undefined, 600_000),
  );
  void run();
  await states();
  exit("second", 0);
  expect(await states()).toEqual({ first: "Running", second: "Waiting" });
  await Promise.all([executeCommand(first!, "stop"), executeCommand(second!, "stop")]);
  expect(await states()).toEqual({ first: "Finished", second: "Finished" });
  expect(launches).toHaveLength(2);
});

test("the delay doubles up to its most, and starts afresh after a steady run", () => {
  const next = backOff({ policy: RestartPolicy.OnFailure, limit: Infinity, initialDelay: 100, maxDelay: 350 });
  expect([next(1, 0), next(1, 0), next(1, 0), next(1, 10_000), next(0, 0)]).toEqual([100, 200, 350, 100, undefined]);
});

test("start cuts a restart's delay short, and a handler can change the resource before each restart", async () => {
  const { add, run, states, exit, launches } = scenario();
  const web = withRestartPolicy(withReplicas(add("web"), 2), RestartPolicy.Always, undefined, 600_000);
  let turns = 0;
  hosting.onBeforeResourceStarted(web, async () => {
    for (let turn = turns++; turn > 0; turn--) await states();
    hosting.withEnvironment(web, "A", "1");
  });
  void run();
  await states();
  exit("web#1", 1);
  exit("web#2", 1);
  expect(await states()).toEqual({ web: "Waiting" });
  await executeCommand(web, "start");
  await vi.waitUntil(() => launches.length === 4);
  expect(await states()).toEqual({ web: "Running" });
  expect(() => hosting.withEnvironment(web, "B", "2")).toThrow("already started");
});

test("a stop keeps the app open although one replica had failed before it", async () => {
  const { builder, add, run, states, exit } = scenario();
  const web = withReplicas(add("web"), 2);
  void run();
  await states();
  exit("web#1", 1);
  await states();
  await executeCommand(web, "stop");
  await states();
  expect(await states()).toEqual({ web: "Finished" });
  expect(builder.live.stopping.aborted).toBe(false);
});
