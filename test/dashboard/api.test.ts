import { once } from "node:events";
import { statSync } from "node:fs";
import { request, type IncomingMessage } from "node:http";
import { dirname } from "node:path";
import { json } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import type { AnswerResult, Change, ResourceView } from "../../dashboard/api.js";
import type { InteractionInput } from "../../hosting/core/interactor.js";
import { askToChoose, canAsk, showProgress } from "../../hosting/features/interaction/prompts.js";
import * as hosting from "../../hosting/index.js";
import { chunksOf, linesOf, servedApp, STAY } from "./served.js";

const SERVE = "require('http').createServer((_, r) => r.end('hi')).listen(process.env.PORT)";

async function nextChange(changes: AsyncIterator<Change>, isWanted: (change: Change) => unknown): Promise<Change> {
  for (;;) {
    const { value, done } = await changes.next();
    if (done) throw new Error("The stream ended.");
    if (isWanted(value)) return value;
  }
}

describe("resources", () => {
  test("have their states, links, relationships and what they wait for", async () => {
    const { app, builder, client } = await servedApp();
    const web = hosting.withHttpEndpoint(app.node("web", SERVE), undefined, undefined, undefined, "PORT");
    hosting.withReplicas(hosting.withIconName(web, "Globe"), 2);
    const manual = hosting.withExplicitStart(app.node("manual", STAY));
    const region = hosting.addParameter(builder, "region", "north");
    const api = hosting.withEnvironment(hosting.withReference(app.node("api", STAY), web), "REGION", region);
    hosting.waitFor(hosting.waitFor(api, web), manual);
    void app.run();

    expect(await client.wait("web", "healthy")).toEqual({ isReached: true });
    const all = await client.resources();
    expect(all.map(({ name }) => name)).toEqual(["web#1", "web#2", "manual", "region", "api"]);
    expect(all[1]).toMatchObject({
      displayName: "web",
      resourceType: "Executable",
      state: "Running",
      healthStatus: "Healthy",
      icon: { name: "Globe", variant: "filled" },
      urls: [{ name: "http" }],
    });
    expect(await (await fetch(all[1]!.urls[0]!.url)).text()).toBe("hi");
    expect(all[0]!.environment[0]!.value).not.toBe(all[1]!.environment[0]!.value);
    expect(all[3]).toMatchObject({ resourceType: "Parameter", value: { value: "north", isSecret: false } });
    expect(all[4]).toMatchObject({ state: "Waiting", waitingFor: ["manual"] });
    expect(all[4]!.relationships.map(({ type, resourceName }) => `${type} ${resourceName}`)).toEqual([
      "Reference web",
      "Reference region",
      "WaitFor web",
      "WaitFor manual",
    ]);
    expect((await client.resources("WEB#2")).map(({ name }) => name)).toEqual(["web#2"]);
    await expect(client.resources("web#3")).rejects.toThrow("There is no resource named 'web#3' (there are web, ");
  });

  test.each(["correct horse", "q7Z"])("keep the secret %s until it is asked for, and from agents", async (secret) => {
    const { app, builder, client, as } = await servedApp();
    const key = hosting.addParameter(builder, "key", secret, false, true);
    hosting.withCustomInput(key, { inputType: hosting.InputType.Choice, allowCustomChoice: true });
    const api = hosting.withEnvironment(app.node("api", STAY), "KEY", key);
    hosting.withArgsCallback(api, async ({ args }) => args.add(key));
    void app.run();
    await client.wait("api", "up");

    expect(JSON.stringify(await client.resources())).not.toContain(secret);
    const reveal = { query: { reveal: true } };
    const { resources } = await client.call<{ resources: ResourceView[] }>(["resources", "api"], reveal);
    expect(resources[0]!.environment).toEqual([{ name: "KEY", value: secret, isSecret: true }]);
    await expect(as("agent").call(["resources", "api"], reveal)).rejects.toThrow("not for agents");
  });

  test("have a report for each health check while they run, and no secret in any of their texts", async () => {
    const { app, builder, client } = await servedApp();
    const secret = "correct horse";
    const api = hosting.withEnvironment(
      app.node("api", STAY),
      "KEY",
      hosting.addParameter(builder, "key", secret, false, true),
    );
    hosting.addHealthCheck(builder, "disk", async () => ({ status: hosting.HealthStatus.Healthy }));
    hosting.addHealthCheck(builder, secret, async () => ({
      status: hosting.HealthStatus.Degraded,
      description: secret,
    }));
    hosting.withUrl(hosting.withHealthCheck(hosting.withHealthCheck(api, "disk"), secret), "http://localhost", secret);
    hosting.withCommand(api, "show", secret, async () => ({ success: true }), {
      description: secret,
      confirmationMessage: secret,
      progress: { title: secret, message: secret },
      arguments: [{ name: "text", label: secret, placeholder: secret }],
    });
    void app.run();
    await app.until(() => app.statuses("api").some(({ health }) => health === hosting.HealthStatus.Degraded));

    const [view] = await client.resources("api");
    expect(view!.healthReports).toEqual({
      disk: { status: "Healthy" },
      "***": { status: "Degraded", description: "***" },
    });
    expect(view!.urls).toMatchObject([{ displayName: "***" }]);
    expect(JSON.stringify(view)).not.toContain(secret);
    await client.runCommand("api", "stop");
    expect((await client.resources("api"))[0]).not.toHaveProperty("healthReports");
  });

  test("are streamed: all at first, then those that change", async () => {
    const { app, client } = await servedApp();
    app.node("one", STAY);
    app.node("two", STAY);
    void app.run();
    await Promise.all([client.wait("one", "healthy"), client.wait("two", "healthy")]);
    const changes = client.changes()[Symbol.asyncIterator]();
    expect((await nextChange(changes, () => true)).resources).toHaveLength(2);

    await client.runCommand("two", "stop");
    const change = await nextChange(changes, ({ resources }) => resources[0]?.state === "Finished");
    expect(change.resources).toMatchObject([{ name: "two", stopTimestamp: expect.any(String) }]);
    expect(change.resources[0]!.commands.filter(({ isEnabled }) => isEnabled)).toMatchObject([{ name: "start" }]);
    await client.stop();
    await nextChange(changes, ({ app: { status } }) => status === "stopping");
  });
});

describe("a wait", () => {
  test("fails at once when something further down has, while the waiters themselves go on waiting", async () => {
    const { app, client } = await servedApp();
    const db = app.node(
      "db",
      `require("fs").existsSync("ok") ? ${STAY} : (require("fs").writeFileSync("ok", ""), process.exit(3))`,
    );
    hosting.withHealthCheck(db, "second-try");
    hosting.addHealthCheck(app.builder, "second-try", async () => ({
      status: app.statuses("db").some(({ exitCode }) => exitCode)
        ? hosting.HealthStatus.Healthy
        : hosting.HealthStatus.Unhealthy,
    }));
    hosting.waitFor(app.node("web", STAY), hosting.waitFor(app.node("api", STAY), db));
    void app.run();

    expect(await client.wait("web", "up")).toEqual({
      isReached: false,
      reason: "'web' waits for 'api', which waits for 'db', which ended with exit code 3.",
      culprit: "db",
    });
    expect(await client.wait("db", "down")).toEqual({ isReached: true });
    await client.runCommand("db", "start");
    expect(await client.wait("web", "healthy")).toEqual({ isReached: true });
  });

  test("finds an attended app still there when all has ended, and its resources can be started again", async () => {
    const { app, client } = await servedApp();
    app.node("job", "console.log('done')");
    void app.run();
    await app.until(() => app.log("polyhost").join().includes("Nothing is left running"));
    expect(await client.runCommand("job", "start")).toMatchObject({ success: true });
    await app.until(() => app.log("job").filter((line) => line === "done").length === 2);
  });
});

describe("commands", () => {
  test("are offered to, and run for, their own audience only", async () => {
    const { app, client, as } = await servedApp();
    const api = app.node("api", STAY);
    const { UI, Api, None } = hosting.ResourceCommandVisibility;
    for (const visibility of [UI, Api, None]) {
      hosting.withCommand(api, visibility, visibility, async () => ({ success: true }), { visibility });
    }
    void app.run();
    const added = ([view]: ResourceView[]) => view!.commands.slice(3).map(({ name }) => name);
    expect(added(await client.resources())).toEqual(["api"]);
    expect(added(await as("person").resources())).toEqual(["ui"]);
    expect(await as("person").runCommand("api", "ui")).toMatchObject({ success: true });
    await expect(client.runCommand("api", "ui")).rejects.toThrow(
      "no command named 'ui' (it has start, stop, restart, api)",
    );
    await expect(as("person").runCommand("api", "none")).rejects.toThrow("no command named");
  });

  test("mask what they give back, and are cancelled when the client hangs up", async () => {
    const { app, client } = await servedApp();
    const api = app.node("api", STAY);
    const inputs: InteractionInput[] = [{ name: "pin", inputType: hosting.InputType.SecretText, required: true }];
    const echo = async (context: hosting.ExecuteCommandContext) => ({
      success: true,
      data: { value: `got ${context.arguments.value("pin")}` },
    });
    hosting.withCommand(api, "a/b c", "Echo", echo, { arguments: inputs });
    const hangUp = new AbortController();
    hosting.withCommand(api, "hang", "Hang", () => new Promise(() => hangUp.abort()));
    void app.run();

    expect((await client.runCommand("api", "a/b c", { pin: "sesame" })).data?.value).toBe("got ***");
    expect(await client.runCommand("api", "a/b c")).toMatchObject({
      success: false,
      message: expect.stringContaining("required"),
    });
    await expect(client.runCommand("api", "hang", {}, hangUp.signal)).rejects.toThrow("aborted");
    await app.until(() => app.log("api").includes("The command 'hang' was cancelled."));
  });
});

describe("logs", () => {
  test("can be cut to their end, searched and followed, and tell standard error", async () => {
    const { app, builder, client } = await servedApp();
    const api = app.node("api", "console.log('one\\nTwo\\nthree'); setTimeout(() => console.error('oops'), 50)");
    hosting.withHidden(app.node("quiet", "console.log('psst')"));
    void app.run();
    await Promise.all([client.wait("api", "down"), client.wait("quiet", "down")]);

    expect(await linesOf(client, { resource: "api", tail: 2 })).toEqual(["three", "oops"]);
    expect(await linesOf(client, { resource: "api", search: "tW" })).toEqual(["Two"]);
    expect((await chunksOf(client, { resource: "api" })).at(-1)).toMatchObject({ isError: true, lines: ["oops"] });
    expect(await linesOf(client, {})).not.toContain("psst");
    expect(await linesOf(client, { includeHidden: true })).toContain("psst");

    const followed = client.logs({ resource: "api", follow: true, tail: 1 })[Symbol.asyncIterator]();
    await followed.next();
    builder.live.log(api, ["later"]);
    expect((await followed.next()).value).toMatchObject({ resource: "api", lines: ["later"] });
    await followed.return?.();
  });

  test("hide a secret that became known after it was logged, from a search too", async () => {
    const { app, builder, client } = await servedApp();
    app.node("api", "console.log('the key is sesame')");
    void app.run();
    await client.wait("api", "down");
    builder.live.secrets.add("sesame");
    expect(await linesOf(client, { resource: "api" })).toEqual(["the key is ***"]);
    expect(await linesOf(client, { search: "sesa" })).toEqual([]);
  });

  test("drop the oldest lines of a flood, say how many, and spare other resources'", async () => {
    const { app, builder, client } = await servedApp();
    const [quiet, loud] = [app.node("quiet", STAY), app.node("loud", STAY)];
    void app.run();
    await client.wait("loud", "up");
    builder.live.log(quiet, ["early"]);
    for (let batch = 0; batch < 400; batch++) builder.live.log(loud, Array(100).fill(`${batch}`.padEnd(1000)));

    const chunks = await chunksOf(client, { resource: "loud" });
    const kept = chunks.flatMap(({ lines }) => lines);
    expect(kept.length * 1000).toBeLessThan(16 * 1024 * 1024);
    expect(chunks[0]!.cut! + kept.length).toBe(40_000);
    expect(kept.at(-1)).toMatch(/^399/);
    expect(await linesOf(client, { resource: "quiet" })).toEqual(["early"]);
  });
});

describe("interactions", () => {
  test("are put to a client that attends, and checked before they count", async () => {
    const { app, builder, client } = await servedApp();
    const key = hosting.addParameter(builder, "key", undefined, false, true);
    hosting.withCustomInput(key, { maxLength: 8 });
    hosting.withEnvironment(app.node("api", `console.log(process.env.KEY.length); ${STAY}`), "KEY", key);
    expect(canAsk(builder)).toBe(false);
    const changes = client.stream<Change>(["changes"], { query: { attend: true } })[Symbol.asyncIterator]();
    await changes.next();
    void app.run();

    const [form] = (await nextChange(changes, ({ interactions }) => interactions[0])).interactions;
    expect(form).toMatchObject({ kind: "form", inputs: [{ name: "key", type: "secret" }] });
    const answer = (id: number, body: object) => client.call<AnswerResult>(["interactions", String(id)], { body });
    const refused = await answer(form!.id, { action: "accept", values: { key: "far too long" } });
    expect(refused.problems).toEqual({ key: "It may have 8 characters at most." });
    expect(JSON.stringify(refused)).not.toContain("far too long");
    expect(await answer(form!.id, { action: "accept", values: { key: "sesame" } })).toEqual({ problems: {} });
    await app.until(() => app.log("api").includes("6"));
    await expect(answer(form!.id, { action: "accept" })).rejects.toThrow("no open interaction");

    const choice = askToChoose(builder, { title: "Sure?", primary: "Yes", secondary: "No", canDismiss: false });
    const work = showProgress(builder, { title: "Busy", cancel: "Cancel" }, undefined);
    const { interactions } = await nextChange(changes, (change) => change.interactions.length === 2);
    await expect(answer(interactions[0]!.id, { action: "dismiss" })).rejects.toThrow("must be one of accept, decline.");
    for (const { id } of interactions) await answer(id, { action: "decline" });
    expect([await choice, await work]).toEqual([false, false]);

    await changes.return?.();
    await app.until(() => !canAsk(builder));
  });
});

test("the socket is the owner's alone, and a bad request gets a plain refusal", async () => {
  const { app, socket } = await servedApp();
  app.node("api", STAY);
  void app.run();
  expect([statSync(socket.path).mode & 0o777, statSync(dirname(socket.path)).mode & 0o777]).toEqual([0o600, 0o700]);

  async function send(path: string, body?: string) {
    const sent = request({ socketPath: socket.path, path, method: body ? "POST" : "GET", agent: false }).end(body);
    // The app may have answered and hung up before the last write.
    sent.on("error", () => {});
    const [response] = (await once(sent, "response")) as [IncomingMessage];
    return `${response.statusCode} ${((await json(response)) as { error: string }).error}`;
  }
  const restart = "/api/resources/api/commands/restart";
  expect(await send("/api/stop")).toBe("404 There is no route GET /api/stop.");
  expect(await send("/api/resources/%E0")).toMatch(/^400/);
  expect(await send("/api/logs?tail=-1")).toBe("400 'tail' must be a whole number.");
  expect(await send(restart, '{"sesame')).toBe("400 The request's body is not a JSON object.");
  expect(await send(restart, '{"arguments":{"n":1}}')).toMatch(/^400 'arguments' must be/);
  expect(await send(restart, " ".repeat(2 ** 20 + 1))).toMatch(/^413/);
});
