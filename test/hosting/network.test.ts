import { createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { expect, test } from "vitest";
import { ProtocolType } from "../../hosting/core/endpoint.js";
import { awaitWait } from "../../hosting/features/lifecycle/waits.js";
import {
  getEndpoint,
  waitFor,
  withEndpoint,
  withHttpEndpoint,
  withHttpHealthCheck,
  type ExecutableResource,
} from "../../hosting/index.js";
import { checkFree, Ports } from "../../hosting/run/network/ports.js";
import { listenOnLoopback } from "../../platform/loopback.js";
import { TestApp } from "./app.js";

const hasIpv6 = Object.values(networkInterfaces()).some((addresses) =>
  addresses?.some(({ address }) => address === "::1"),
);

function addServer(app: TestApp, host: string, handler = "response.end('hi')", delay = 0) {
  const code = `setTimeout(() => http.createServer((request, response) => { ${handler} }).listen(process.env.PORT, "${host}"), ${delay})`;
  return withHttpEndpoint(app.node("web", code), undefined, undefined, undefined, "PORT");
}

test.for(["127.0.0.1", "::1"])("a service that listens on %s alone is probed and proxied", async (host, { skip }) => {
  skip(host === "::1" && !hasIpv6, "this machine has no IPv6 loopback");
  const app = new TestApp();
  const web = withHttpHealthCheck(addServer(app, host));
  void app.run();
  await app.until(() => app.statuses("web").at(-1)?.health === "Healthy");
  expect(await (await fetch(`http://127.0.0.1:${getEndpoint(web, "http").port}`)).text()).toBe("hi");
});

test("a second loopback address that the machine lacks is passed over", async () => {
  // Binding an address that no interface has fails as ::1 does where IPv6 is off. Nothing is sent to it.
  const servers = await listenOnLoopback(0, createServer, ["127.0.0.1", "::2"]);
  expect(servers.map((server) => server.close().listening)).toEqual([false]);
});

test("a client that comes before the service is listening is held, not refused", async () => {
  const app = new TestApp();
  addServer(app, "127.0.0.1", undefined, 500);
  void app.run();
  await app.until(() => app.urls().length > 0);
  expect(await (await fetch(app.urls()[0]!)).text()).toBe("hi");
});

/** A healthy service that stops listening after a request for `/crash`, while its process stays, as under a watcher. */
async function crashedServer(app: TestApp, comeBack = ""): Promise<{ web: ExecutableResource; url: string }> {
  const code = `setInterval(() => {}, 1000);
    const listen = () => server.listen(process.env.PORT, "127.0.0.1");
    const server = http.createServer((request, response) => {
      if (request.url === "/crash") { server.close(); ${comeBack} }
      response.setHeader("connection", "close").end("hi");
    });
    listen();`;
  const web = withHttpHealthCheck(withHttpEndpoint(app.node("web", code), undefined, undefined, undefined, "PORT"));
  void app.run();
  await app.until(() => app.statuses("web").at(-1)?.health === "Healthy");
  const url = app.urls()[0]!;
  await (await fetch(`${url}/crash`)).text();
  return { web, url };
}

test("a service that has gone down is found unhealthy by its first client, who is soon let go", async () => {
  const app = new TestApp();
  const { url } = await crashedServer(app);
  // Both the hold for a service that is starting and the next regular check would take 30 s.
  await expect(fetch(url, { signal: AbortSignal.timeout(20_000) })).rejects.toThrow("fetch failed");
  expect(app.statuses("web").at(-1)).toMatchObject({ state: "Running", health: "Unhealthy" });
});

test("a client is held while a watcher restarts the service", async () => {
  const { url } = await crashedServer(new TestApp(), "setTimeout(listen, 300);");
  expect(await (await fetch(url)).text()).toBe("hi");
});

test("a wait does not go by a check that passed before the service went down", async () => {
  const app = new TestApp();
  const { web } = await crashedServer(app);
  const giveUp = new AbortController();
  const wait = awaitWait({ until: "healthy", dependency: web, behavior: undefined }, giveUp.signal);
  const unhealthy = app.until(() => app.statuses("web").at(-1)?.health === "Unhealthy").then(() => "unhealthy");
  expect(await Promise.race([wait, unhealthy])).toBe("unhealthy");
  giveUp.abort();
});

test("a waiter starts only once the health check gets the expected status", async () => {
  const app = new TestApp();
  const handler =
    "globalThis.n = (globalThis.n ?? 0) + 1; response.writeHead(request.url == '/up?x=1' && n > 3 ? 204 : 200).end(String(n))";
  const web = withHttpHealthCheck(addServer(app, "127.0.0.1", handler), "/up?x=1", 204);
  waitFor(app.node("next", ""), web);
  void app.run();
  await app.until(() => app.statuses("next").some(({ state }) => state === "Running"));
  expect(await (await fetch(app.urls()[0]!)).text()).toBe("5");
});

test("two apps with fifty ports each get no port twice, and none that is ephemeral", async () => {
  const apps = [new Ports(new Set()), new Ports(new Set())];
  const ports = await Promise.all(apps.flatMap((app) => Array.from({ length: 50 }, () => app.allot(ProtocolType.Tcp))));
  expect(new Set(ports).size).toBe(100);
  expect(Math.max(...ports)).toBeLessThan(32768);
  // The claim is what keeps another process from being given the port before ours has bound it.
  await expect(checkFree(ProtocolType.Udp, ports[0]!)).rejects.toThrow("EADDRINUSE");
  await Promise.all(apps.map((app) => app.release()));
});

test("without a proxy, the process gets the very port that clients dial", async () => {
  const app = new TestApp();
  withHttpEndpoint(app.node("web", "console.log(process.env.PORT)"), undefined, undefined, undefined, "PORT", false);
  await app.run();
  expect(app.urls()).toEqual([`http://localhost:${app.log("web")[0]}`]);
});

test.each<[string, [number, number, boolean][], string]>([
  ["the same port on both sides of a proxy", [[19001, 19001, true]], "as both port and targetPort"],
  ["two ports without a proxy", [[19001, 19002, false]], "cannot differ"],
  [
    "one port for two resources",
    [
      [19001, 19001, false],
      [19002, 19001, true],
    ],
    "Port 19001 is given to both",
  ],
])("%s fails the run before anything starts", async (_name, endpoints, message) => {
  const app = new TestApp();
  for (const [index, [port, targetPort, isProxied]] of endpoints.entries()) {
    withEndpoint(app.node(`r${index}`, ""), port, targetPort, undefined, undefined, undefined, isProxied);
  }
  await expect(app.run()).rejects.toThrow(message);
  expect(app.events).toEqual([]);
});
