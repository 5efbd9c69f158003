// Ordering and failure, with a launcher that starts nothing.

import { expect, test } from "vitest";
import { HealthStatus, WaitBehavior, waitFor, waitForCompletion, waitForStart } from "../../hosting/index.js";
import { scenario } from "./scenario.js";

test("each kind of wait is released by its own event", async () => {
  const { add, run, exit, states, stop } = scenario();
  const db = add("db");
  let becomeHealthy = () => {};
  db.healthChecks.push({
    key: "k",
    check: () => new Promise((resolve) => (becomeHealthy = () => resolve({ status: HealthStatus.Healthy }))),
  });
  waitForStart(add("started"), db);
  waitFor(add("healthy"), db);
  waitForCompletion(add("completed"), db, 3);
  const running = run();

  expect(await states()).toEqual({ db: "Running", started: "Running", healthy: "Waiting", completed: "Waiting" });
  becomeHealthy();
  expect(await states()).toMatchObject({ healthy: "Running", completed: "Waiting" });
  exit("db", 3);
  expect(await states()).toMatchObject({ db: "Exited", completed: "Running" });
  stop();
  await running;
});

test("a failure travels down the waits, except to a waiter that was told to go on waiting", async () => {
  const { add, run, states, stop } = scenario();
  const broken = add("broken");
  waitFor(add("second"), waitFor(add("first"), broken));
  waitFor(add("patient"), broken, WaitBehavior.WaitOnResourceUnavailable);
  const running = run();
  expect(await states()).toEqual({
    broken: "FailedToStart",
    first: "FailedToStart",
    second: "FailedToStart",
    patient: "Waiting",
  });
  stop();
  await running;
});

test("the wrong exit code fails the waiter, and then the run", async () => {
  const { add, run, exit, states } = scenario();
  waitForCompletion(add("api"), add("seed"));
  const running = run();
  await states();
  exit("seed", 1);
  await expect(running).rejects.toThrow("'api' failed to start, 'seed' ended with exit code 1");
});

test("stopping a dependency does not start what was waiting for it to end", async () => {
  const { add, run, states, stop } = scenario();
  waitForCompletion(add("after"), add("job"), 143);
  const running = run();
  await states();
  stop();
  await running;
  expect(await states()).toEqual({ after: "Waiting", job: "Finished" });
});

test("a resource with a slow handler and a wait is shown as waiting, and not yet as created", async () => {
  const { builder, add, run, events, states } = scenario();
  const api = waitForCompletion(add("api"), add("installer"));
  let finishHandler = () => {};
  let isCreated = false;
  builder.eventing.subscribe("beforeStarted", api, () => new Promise((resolve) => (finishHandler = resolve)));
  builder.eventing.subscribe("afterResourcesCreated", undefined, async () => void (isCreated = true));
  void run();
  await expect.poll(states).toEqual({ api: "Waiting", installer: "Running" });
  expect(isCreated).toBe(false);
  finishHandler();
  await expect.poll(() => isCreated).toBe(true);
  const shown = events.flatMap((event) => (event.kind === "status" && event.resource === "api" ? [event.status] : []));
  expect(shown.map(({ state }) => state)).toEqual(["Waiting"]);
});
