// Calls that change or read a resource after it was added, and the services that an apphost's callbacks get.

import { expect, test } from "vitest";
import * as hosting from "../../hosting/index.js";
import { appHostWith } from "../integrations/apphost.js";
import { polyhost } from "../support/commands.js";
import { TestApp } from "./app.js";

const IDLE = "setInterval(() => {}, 1000)";

test("a process runs the command that it was given last", async () => {
  const app = new TestApp();
  const job = hosting.addExecutable(app.builder, "job", "no-such-program", ".", ["-p", "6 * 7"]);
  hosting.withExecutableCommand(job, process.execPath);
  void app.run();
  await expect.poll(() => app.log("job"), { timeout: 60_000 }).toEqual(["42"]);
});

test("a callback makes the HTTPS endpoint, unless it is only to change one", async () => {
  const web = hosting.addContainer(new TestApp().builder, "web", "nginx");
  await hosting.withHttpsEndpointCallback(web, async (endpoint) => void (endpoint.targetPort = 8443));
  await hosting.withHttpsEndpointCallback(web, async (endpoint) => void (endpoint.targetPort = 1), "absent", false);
  expect(hosting.getEndpoint(web, "https")).toMatchObject({ scheme: "https", targetPort: 8443 });
  expect(hosting.getEndpoint(web, "absent").exists).toBe(false);
});

test("a connection property is found in any case, and can be handed to a process", async () => {
  const app = new TestApp();
  const db = hosting.addConnectionString(app.builder, "db", hosting.expression`Host=far`);
  hosting.withConnectionProperty(db, "Region", "north");
  hosting.withEnvironment(
    app.node("job", "console.log(process.env.AT)"),
    "AT",
    hosting.getConnectionProperty(db, "REGION"),
  );
  expect(() => hosting.getConnectionProperty(db, "Zone")).toThrow("no connection property 'Zone'");
  void app.run();
  await expect.poll(() => app.log("job"), { timeout: 60_000 }).toEqual(["north"]);
});

test("a command's factory chooses the program each time", async () => {
  const app = new TestApp();
  let count = 0;
  const createSpec = async () => ({ executablePath: "sh", arguments: ["-c", `echo run ${++count}; exit ${count}`] });
  hosting.withProcessCommandFactory(app.node("web", IDLE), "count", "Count", createSpec, { successExitCodes: [1] });
  const execute = () =>
    hosting.executeCommandAsync(hosting.getResourceCommandService(app.builder.services), "web", "count");
  expect(await execute()).toMatchObject({ success: true, data: { value: "run 1" } });
  expect(await execute()).toMatchObject({ success: false, data: { value: "run 2" } });
});

test("subscribers hear once that the resources were created, unless they have unsubscribed", async () => {
  const app = new TestApp();
  const heard: string[] = [];
  app.node("web", IDLE);
  const dropped = hosting.subscribeAfterResourcesCreated(app.builder, async () => void heard.push("dropped"));
  hosting.subscribeAfterResourcesCreated(app.builder, async ({ model }) => {
    heard.push(...hosting.getResources(model).map(({ name }) => name));
  });
  hosting.getEventing(app.builder.services).unsubscribe(dropped);
  void app.run();
  await app.until(() => heard.length > 0);
  expect(heard).toEqual(["web"]);
});

test("a log that is completed takes no more lines, and others go on", async () => {
  const app = new TestApp();
  const quiet = app.node("quiet", "console.log('dropped')");
  hosting.waitForCompletion(app.node("loud", "console.log('kept')"), quiet);
  hosting.completeLog(hosting.getResourceLoggerService(app.builder.services), quiet);
  void app.run();
  await app.until(() => app.log("loud").includes("kept"));
  expect(app.log("quiet")).toEqual([]);
});

test("the environment's name is compared in any case", async () => {
  const cwd = appHostWith(
    [],
    `for (const name of ["staging", "Production"]) console.log(name, await builder.environment().isEnvironment(name));`,
  );
  const { output } = await polyhost(["publish", "--environment", "Staging"], { cwd });
  expect(output).toMatch(/staging true\n.*Production false\n/);
});
