import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { executeCommand } from "../../hosting/features/commands/execute.js";
import * as hosting from "../../hosting/index.js";
import { isAlive } from "../support/apphosts.js";
import { TestApp } from "./app.js";

const { InputType, withCommand, withHttpCommand, withProcessCommand } = hosting;

const IDLE = "setInterval(() => {}, 1000)";

test("a command gets checked arguments with their defaults, and its secrets stay out of the log", async () => {
  const app = new TestApp();
  const web = app.node("web", IDLE);
  const execute = async (context: hosting.ExecuteCommandContext) => ({
    success: true,
    message: ["COUNT", "size", "key"].map((name) => context.arguments.requiredValue(name)).join(" "),
  });
  withCommand(web, "seed", "Seed", async () => ({ success: false }));
  withCommand(web, "seed", "Seed", execute, {
    arguments: [
      { name: "count", inputType: InputType.Number, required: true },
      {
        name: "size",
        inputType: InputType.Choice,
        value: "s",
        options: ["s", "l"].map((key) => ({ key, value: key })),
      },
      { name: "key", inputType: InputType.SecretText, value: "open-sesame", disabled: true },
    ],
    async validateArguments(context) {
      if (context.inputs.value("count") === "13") context.addValidationError("count", "Not that one.");
    },
  });
  const say = async (values: Record<string, string>) => (await executeCommand(web, "seed", values)).message;
  expect(await say({ Count: "2" })).toBe("2 s ***");
  expect(await say({})).toBe("Argument 'count': A value is required.");
  expect(await say({ count: "two", size: "m" })).toBe(
    "Argument 'count': It must be a number. Argument 'size': It must be one of s, l.",
  );
  expect(await say({ count: "13" })).toBe("Argument 'count': Not that one.");
  expect(await say({ count: "1", key: "x" })).toBe("Argument 'key': It cannot be changed.");
  expect(await say({ cuont: "1" })).toBe("There is no input named 'cuont' (there are count, size, key).");
  expect(app.log("web")[0]).toBe("The command 'seed' succeeded: 2 s ***");
});

test("a throw, an unknown name, a state and a cancellation are each a result", async () => {
  const app = new TestApp();
  const web = app.node("web", IDLE);
  withCommand(web, "throw", "Throw", () => Promise.reject(new Error("It broke.")));
  withCommand(web, "hang", "Hang", () => new Promise(() => {}));
  const { Enabled, Disabled } = hosting.ResourceCommandState;
  withCommand(web, "healthy", "Healthy", async () => ({ success: true }), {
    updateState: async ({ resourceSnapshot }) => (resourceSnapshot.healthStatus === "Healthy" ? Enabled : Disabled),
  });
  const service = hosting.getResourceCommandService(app.builder.services);
  const run = (name: string, signal?: AbortSignal) => hosting.executeCommandAsync(service, "web", name, {}, signal);
  expect(await run("throw")).toMatchObject({ success: false, message: "It broke.", errorMessage: "It broke." });
  expect((await run("nope")).message).toContain("it has start, stop, restart, throw, hang, healthy");
  expect(await run("hang", AbortSignal.timeout(10))).toMatchObject({ success: false, canceled: true });
  expect((await run("healthy")).message).toBe("It is not enabled while 'web' is NotStarted.");
  void app.run();
  await app.until(() => app.statuses("web").at(-1)?.health === "Healthy");
  expect((await run("healthy")).success).toBe(true);
});

test.each(["http", "http2"])(
  "an HTTP command sends what was prepared, and gives back the answer, over %s",
  async (module) => {
    const app = new TestApp();
    const code = `require("node:${module}").createServer(async (q, r) => {
    const body = await require("node:stream/consumers").text(q);
    r.writeHead(q.url === "/bad" ? 503 : 200, { "content-type": "application/json" });
    r.end(JSON.stringify([q.method, q.url, q.headers["x-key"], q.headers["content-type"], body]));
  }).listen(process.env.PORT, "localhost")`;
    const api = hosting.withHttpEndpoint(app.node("api", code), undefined, undefined, undefined, "PORT");
    if (module === "http2") hosting.asHttp2Service(api);
    withHttpCommand(hosting.withHttpHealthCheck(api), "/bad", "Bad");
    withHttpCommand(api, "/reset?all=1", "Reset", {
      commandName: "reset",
      methodName: "put",
      resultMode: hosting.HttpCommandResultMode.Auto,
      prepareRequest: async ({ resourceName }) => ({
        headers: { "X-Key": resourceName },
        content: "é",
        contentType: "a/b",
      }),
    });
    expect((await executeCommand(api, "reset")).message).toContain("not enabled");
    void app.run();
    await hosting.waitForResourceHealthy(app.builder.services.notifications, "api");
    expect((await executeCommand(api, "reset")).data).toEqual({
      format: "json",
      value: '["PUT","/reset?all=1","api","a/b","é"]',
    });
    expect(await executeCommand(api, "api-http-http-post-/bad")).toMatchObject({
      success: false,
      message: "POST /bad gave 503.",
      data: undefined,
    });
  },
);

test("a process command has its input, folder and variables, and keeps the end of its output", async () => {
  const app = new TestApp();
  const web = app.node("web", IDLE);
  const script = 'echo cut; cat; echo " $1 $MINE ${HOME-homeless}"; pwd; exit 4';
  const spec = { executablePath: "sh", arguments: ["-c", script, "sh", "$(x)"], standardInputContent: "in" };
  const own = { environmentVariables: { MINE: "mine" }, inheritEnvironmentVariables: false };
  withProcessCommand(web, "good", "Good", { ...spec, ...own, successExitCodes: [4], maxOutputLineCount: 2 });
  withProcessCommand(web, "bad", "Bad", { createProcessSpec: async () => spec });
  withProcessCommand(web, "absent", "Absent", { executablePath: "no-such-program" });
  expect(await executeCommand(web, "good")).toMatchObject({
    success: true,
    data: { value: `[1 earlier lines cut]\nin $(x) mine homeless\n${app.folder}` },
  });
  expect(await executeCommand(web, "bad")).toMatchObject({ success: false, message: "'sh' ended with exit code 4." });
  expect((await executeCommand(web, "absent")).message).toContain("'no-such-program' was not found");
});

test("a process command ends with the app, and what it started does too unless it is to be left", async () => {
  const app = new TestApp();
  const web = app.node("web", IDLE);
  const start = (name: string, rest: string, killEntireProcessTree: boolean) => {
    const args = ["-c", `sleep 600 & echo $! > ${name}.new; mv ${name}.new ${name}; ${rest}`];
    return executeCommand(
      withProcessCommand(web, name, name, { executablePath: "sh", arguments: args, killEntireProcessTree }),
      name,
    );
  };
  const pidOf = (name: string) => Number(readFileSync(join(app.folder, name), "utf8"));
  const running = app.run();
  const [tied] = [start("tied", "wait", true), await start("left", "", false)];
  onTestFinished(() => void process.kill(pidOf("left")));
  await expect.poll(() => pidOf("tied")).toBeGreaterThan(0);
  app.stop();
  await running;
  expect([isAlive(pidOf("tied")), isAlive(pidOf("left")), (await tied).canceled]).toEqual([false, true, true]);
});
