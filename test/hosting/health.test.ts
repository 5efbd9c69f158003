import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import type { HealthTiming } from "../../hosting/core/health.js";
import * as hosting from "../../hosting/index.js";
import { monitorHealth } from "../../hosting/run/health/health-monitor.js";
import { TestApp } from "./app.js";
import { scenario } from "./scenario.js";

const { Healthy, Degraded, Unhealthy } = hosting.HealthStatus;

test("health is the worst of the checks, and says why", async () => {
  const { builder, add, run, states } = scenario();
  const web = hosting.withHealthCheck(hosting.withHealthCheck(add("web"), "fine"), "slow");
  hosting.addHealthCheck(builder, "fine", async () => ({ status: Healthy, description: "unsaid" }));
  hosting.addHealthCheck(builder, "slow", async () => ({
    status: Degraded,
    description: "Slow.",
    data: { ms: "900" },
  }));
  const misspelt = hosting.withHealthCheck(add("misspelt"), "fnie");
  void run();
  await states();
  expect(builder.live.board.get(web)).toMatchObject({ health: Degraded, detail: "Slow. ms=900" });
  expect(builder.live.board.get(misspelt).detail).toContain("no health check named 'fnie'");
});

/** The number of the result at which each verdict was reached. */
async function verdicts(results: string, timing: HealthTiming): Promise<string[]> {
  const stop = new AbortController();
  const seen: string[] = [];
  let count = 0;
  const check = async () => {
    if (count === results.length) stop.abort();
    return { status: results[count++] === "+" ? Healthy : Unhealthy };
  };
  const report = (health: string) => {
    if (!seen.at(-1)?.startsWith(health)) seen.push(`${health} at ${count}`);
  };
  monitorHealth([{ key: "k", check, timing: { period: 1, ...timing } }], 0, report, stop.signal);
  await vi.waitUntil(() => stop.signal.aborted || (timing.isOnce && seen.length > 0));
  return seen;
}

test("thresholds count results in a row", async () => {
  expect(await verdicts("+-++--+---", { successThreshold: 2, failureThreshold: 3 })).toEqual([
    "Healthy at 4",
    "Unhealthy at 10",
  ]);
  expect(await verdicts("-+--", { isOnce: true })).toEqual(["Healthy at 2"]);
});

test("a probe asks its path, and replaces an earlier one of its type", async () => {
  const app = new TestApp();
  const code = 'http.createServer((q, r) => (console.log(q.url), r.end())).listen(process.env.PORT, "localhost")';
  const web = hosting.withHttpEndpoint(app.node("web", code), undefined, undefined, undefined, "PORT");
  hosting.withHttpProbe(web, hosting.ProbeType.Readiness, "/old");
  hosting.withHttpProbe(web, hosting.ProbeType.Readiness, "/ready", 0, 1, 5, 1, 2);
  void app.run();
  await hosting.waitForResourceHealthy(app.builder.services.notifications, "web");
  await expect.poll(() => app.log("web").slice(0, 2)).toEqual(["/ready", "/ready"]);
});

test("an external service is checked where it is, and handed on under both families of names", async () => {
  const seen: string[] = [];
  const server = createServer((request, response) => {
    response.writeHead(seen.push(`${request.url} ${request.headers.authorization}`) < 3 ? 500 : 204).end();
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const url = `http://me:pw@127.0.0.1:${(server.address() as AddressInfo).port}/v1/`;

  const app = new TestApp(["--Parameters:given=https://given.test", "--Parameters:bad=nowhere"]);
  const { builder } = app;
  const fixed = hosting.withExternalServiceHttpHealthCheck(
    hosting.addExternalService(builder, "pay-api", url),
    "up",
    204,
  );
  const given = hosting.addExternalService(builder, "geo", hosting.addParameter(builder, "given"));
  hosting.addExternalService(builder, "broken", hosting.addParameter(builder, "bad"));
  const code = "console.log(Object.entries(process.env).filter(([k]) => /pay.api|geo/i.test(k)).join(' '))";
  hosting.waitFor(hosting.withReference(hosting.withReference(app.node("web", code), fixed), given), fixed);
  await expect(app.run()).rejects.toThrow("'broken' failed to start.");

  expect(seen).toEqual(Array(3).fill(`/v1/up Basic ${btoa("me:pw")}`));
  expect(app.log("web")[0]!.split(" ")).toEqual([
    `PAY_API,${url}`,
    `services__pay-api__http__0,${url}`,
    "GEO_HTTPS,https://given.test",
    "services__geo__https__0,https://given.test",
  ]);
  expect(app.urls()).toContain(url.replace("me:pw@", ""));
});

test("a required command that is missing or will not do is a warning, and the resource still starts", async () => {
  const { add, run, states, log } = scenario();
  const web = hosting.withRequiredCommand(hosting.withRequiredCommand(add("web"), "sh"), "no-such", "https://get.test");
  hosting.withRequiredCommandValidation(web, "sh", async (context) =>
    context.failure(`${context.resolvedPath} is old.`),
  );
  void run();
  expect(await states()).toEqual({ web: "Running" });
  expect(log("web")).toEqual([
    "warning: The required command 'no-such' was not found. See https://get.test",
    expect.stringMatching(/^warning: The required command 'sh' will not do: \/.*sh is old\.$/),
  ]);
});
