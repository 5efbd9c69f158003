// The dashboard's port: who is let in, and how `run` opens it.

import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { connect, createServer, type AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { getDashboardUrl } from "../../cli/testing/own-app.js";
import { returnPath } from "../../dashboard/guard.js";
import { dashboardLink, DistributedApplication, withUrls } from "../../hosting/index.js";
import { appHostFolder, appHostSource, startRun } from "../support/apphosts.js";
import { folderWith, POLYHOST, writeFiles } from "../support/commands.js";
import { FUZZ } from "../support/fuzz.js";
import { STAY } from "./served.js";
import { dashboardApp, NODE_SENDER } from "./with-dashboard.js";

async function request(url: string, headers = {}) {
  const [response] = (await once(get(url, { headers, agent: false }), "response")) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function logIn(loginUrl: string) {
  const { origin } = new URL(loginUrl);
  const cookie = (await request(loginUrl)).headers["set-cookie"]![0]!.split(";")[0]!;
  return (path: string, headers = {}) => request(origin + path, { cookie, ...headers });
}

async function listening() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { server, port: (server.address() as AddressInfo).port };
}

test("nothing of the app is served without the token, or to another origin or host name", async () => {
  const { app, start } = await dashboardApp();
  app.node("web", STAY);
  const { loginUrl, otlpKey } = await start();
  const { origin, port } = new URL(loginUrl);
  for (const path of ["/", "/api/app", "/api/telemetry/logs", "/x/../api/app", "/login", `/login?t=${otlpKey}`]) {
    const { status, headers } = await request(origin + path, { cookie: `polyhost-${port}=wrong` });
    expect([status, headers["set-cookie"]], path).toEqual([401, undefined]);
  }
  expect((await request(loginUrl)).headers["set-cookie"]![0]).toMatch(/; HttpOnly; SameSite=Lax$/);
  expect((await request(loginUrl, { host: `evil.example:${port}` })).status).toBe(403);

  const ask = await logIn(loginUrl);
  const statusWith = async (headers: object, path = "/api/app") => (await ask(path, headers)).status;
  const link = { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" };
  for (const headers of [{}, { origin }, { host: "localhost:1", origin: "http://localhost:1" }])
    expect(await statusWith(headers)).toBe(200);
  for (const headers of [
    { host: "127.0.0.1.evil.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { "sec-fetch-site": "same-site" },
    link,
  ]) {
    expect(await statusWith(headers), JSON.stringify(headers)).toBe(403);
  }
  expect(await statusWith(link, "/traces")).toBe(200);
  expect(await statusWith({}, "/assets/..%2f..%2fbuild.json")).toBe(404);
  expect((await ask("/")).headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self'; /);
  // Linux answers on all of 127.0.0.0/8 for a server that listens on every address.
  await expect(once(connect(Number(port), "127.0.0.2"), "connect")).rejects.toThrow();
});

test("a login leads only to the dashboard's own pages", () => {
  const pieces = fc.constantFrom(
    "/",
    "\\",
    ".",
    "..",
    "\t",
    "\n",
    "evil.example",
    "http:",
    "javascript:",
    "@",
    "?",
    "#",
    "%2f",
    "é",
    "api",
  );
  fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      const path = returnPath(parts.join(""));
      expect(path).toMatch(/^\/[!-~]*$/);
      expect(new URL(path, "http://127.0.0.1:5/login").origin).toBe("http://127.0.0.1:5");
    }),
    { ...FUZZ, examples: [[["/.//evil.example"]]] },
  );
});

test("an integration's link logs in and leads to its page, and its token is kept from clients", async () => {
  const { app, builder, as, start } = await dashboardApp();
  expect(dashboardLink(builder)).toBeUndefined();
  withUrls(app.node("web", STAY), async ({ urls }) => urls.add(dashboardLink(builder)!));
  const forTests = getDashboardUrl(new DistributedApplication(builder));
  await start();
  expect((await request(String(await forTests))).headers).toHaveProperty("set-cookie");
  const { status, headers } = await request(dashboardLink(builder, "/consolelogs/resource/web?search=a&b")!);
  expect([status, headers.location]).toEqual([303, "/consolelogs/resource/web?search=a&b"]);
  await app.until(() => app.urls().length > 0);
  expect((await as("agent").resources())[0]!.urls[0]!.url).toMatch(/\/login\?t=\*\*\*$/);
  expect(await as("agent").info()).not.toHaveProperty("dashboardUrl");
});

const SENDER = `await builder.addExecutable("web", "node", ".", [${JSON.stringify(NODE_SENDER)}]).withOtlpExporter();`;

test("an Aspire project gets its free HTTP port and working telemetry, which outlast an edit and reach agents", async () => {
  const [free, taken] = [await listening(), await listening()];
  free.server.close();
  const profile = {
    applicationUrl: `https://localhost:1;http://localhost:${taken.port};http://shop.dev.localhost:${free.port}`,
    environmentVariables: {
      ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL: `https://localhost:${taken.port}`,
      ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL: `http://localhost:${taken.port}`,
    },
  };
  const source = (body: string) =>
    appHostSource(body).replace("createBuilder()", 'createBuilder({ dashboardApplicationName: "My shop" })');
  const cwd = folderWith({
    "apphost.mts": source(SENDER),
    "aspire.config.json": JSON.stringify({ profiles: { https: profile } }),
  });
  const env = { POLYHOST_STATE: folderWith() };
  const run = startRun({ cwd, env }, ["--watch"]);
  const [, loginUrl] = await run.waitFor(/^Dashboard: (\S+)$/m);
  expect(loginUrl).toMatch(new RegExp(`^http://127.0.0.1:${free.port}/login\\?t=[0-9a-f]{32}$`));
  await run.waitFor(/web +\* Finished/);
  writeFiles(cwd, { "apphost.mts": source(SENDER + SENDER.replace("web", "api")) });
  await run.waitFor(/api +\* Finished/);

  const ask = await logIn(loginUrl!);
  expect(JSON.parse((await ask("/api/app")).body).name).toBe("My shop");
  expect(JSON.parse((await ask("/api/telemetry/logs")).body).logs).toMatchObject([
    { resource: "api" },
    { resource: "web" },
  ]);
  expect(run.output.match(/Dashboard/g)).toHaveLength(1);

  const agent = new Client({ name: "test", version: "0" });
  await agent.connect(new StdioClientTransport({ command: process.execPath, args: [POLYHOST, "mcp"], cwd, env }));
  onTestFinished(() => agent.close());
  const call = async (name: string, args: Record<string, unknown>) =>
    JSON.parse(((await agent.callTool({ name, arguments: args })).content as { text: string }[])[0]!.text);
  const { traces } = await call("list_traces", { resourceName: "api", onlyErrors: true });
  expect(traces).toMatchObject([{ name: "order", duration: 200, time: expect.stringMatching(/^\d{4}-.*Z$/) }]);
  const { traceId } = traces[0];
  expect(await call("get_trace", { traceId })).toMatchObject({
    spans: [{ name: "order" }, { statusMessage: "declined" }],
  });
  expect(await call("list_trace_structured_logs", { traceId })).toMatchObject({ logs: [{ resource: "api" }] });
  expect(await call("list_structured_logs", { limit: 1 })).toMatchObject({ logs: { length: 1 }, hasMore: true });
  expect(await call("list_structured_logs", { severity: "error" })).toEqual({ logs: [], hasMore: false });
  expect(await call("list_traces", { resourceName: "api", search: "nowhere" })).toEqual({ traces: [], hasMore: false });
  for (const name of ["list_traces", "list_structured_logs"]) {
    expect(await agent.callTool({ name, arguments: { resourceName: "apii" } })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining("Did you mean 'api'?") }],
    });
  }
});

test.each([
  ["--no-dashboard", ["--no-dashboard"], ""],
  ["disableDashboard", [], "{ disableDashboard: true }"],
])("with %s there is none, and telemetry goes where the settings say", async (_, flags, options) => {
  const body = `await node("web", "console.log(process.env.OTEL_EXPORTER_OTLP_ENDPOINT)").withOtlpExporter();`;
  const cwd = appHostFolder("", {
    "apphost.mts": appHostSource(body).replace("createBuilder()", `createBuilder(${options})`),
  });
  const { output } = await startRun({ cwd, env: { ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL: "http://localhost:1" } }, flags)
    .ended;
  expect(output).toContain("| http://localhost:1\n");
  expect(output).not.toContain("Dashboard");
});
