// The engine publishes ports on its own namespace's loopback, so the tunnel is the only way to them.

import { beforeAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import * as hosting from "../../hosting/index.js";
import { ReloadingRuntime } from "../../hosting/run/reload/runtime.js";
import { addSshTunneling } from "../../integrations/ssh/index.js";
import { ContainerApp, IDLE } from "../hosting/containers/app.js";
import { useHost } from "../hosting/host.js";
import { folderWith, run, succeed } from "../support/commands.js";
import { DOCKER_CLIENT, podman, PODMAN, usePodman } from "../support/podman.js";
import { describeWith } from "../support/toolchains.js";
import { ENGINE, REMOTE, SSH_PORTS, SSHD, useRemoteEngine } from "./remote-engine.js";

// The test app runs on the source, and the integration would otherwise get the built copy.
vi.mock("polyhost/hosting", () => import("../../hosting/index.js"));

const WEB = `mkdir /www; echo far > /www/index.html; httpd -p 8080 -h /www; httpd -p 18093 -h /www; ${IDLE}`;

class RemoteApp extends ContainerApp {
  readonly web = hosting.withHttpEndpoint(this.shell("web", WEB), undefined, 8080);

  constructor(args: string[] = [], folder?: string) {
    super(args, folder);
    addSshTunneling(this.builder);
  }

  async get(endpoint = "http"): Promise<string> {
    const { url } = hosting.getEndpoint(this.web, endpoint);
    return (await (await fetch(url, { headers: { connection: "close" } })).text()).trim();
  }
}

async function tunnels(): Promise<number[]> {
  const { stdout } = await run("pgrep", ["--parent", String(process.pid), "--full", "polyhost-tunnel-ready"]);
  return stdout.split("\n").filter(Boolean).map(Number);
}

describeWith([PODMAN, DOCKER_CLIENT, SSHD], "SSH tunnels to a remote engine", () => {
  usePodman("podman");
  const { configure } = useRemoteEngine();

  beforeAll(() => podman("system", "connection", "add", "--default", "far", ENGINE).then(() => {}));
  beforeEach(() => {
    configure();
    vi.stubEnv("ASPIRE_CONTAINER_RUNTIME", "docker");
    vi.stubEnv("DOCKER_HOST", ENGINE);
    for (const name of ["DOCKER_CONTEXT", "CONTAINER_HOST", "CONTAINER_CONNECTION"]) vi.stubEnv(name, undefined);
  });

  test("carry a tcp:// engine's ports before waiters start, come back after a drop, and close at exit", async () => {
    const app = new RemoteApp();
    hosting.withHttpEndpoint(app.web, undefined, 18_093, "direct", undefined, false);
    const call = "fetch(process.env.WEB_DIRECT).then((r) => r.text()).then((text) => console.log(text.trim()))";
    hosting.waitFor(hosting.withReference(app.node("client", call), app.web), app.web);
    const running = app.run();
    await app.untilRunning("web");
    await app.until(() => app.last("client")?.exitCode !== undefined);
    expect([app.log("client"), await app.get()]).toEqual([["far"], "far"]);

    configure("Port 9");
    process.kill((await tunnels())[0]!, "SIGKILL");
    await app.until(() => app.last("web")?.detail?.includes("Connection refused"));
    expect(app.last("web")).toMatchObject({
      health: "Unhealthy",
      detail: expect.stringContaining(`${REMOTE} is down`),
    });
    await expect(app.get("direct")).rejects.toThrow("fetch failed");
    configure();
    await app.untilRunning("web");
    expect([await app.get(), await app.get("direct")]).toEqual(["far", "far"]);

    app.stop();
    await running;
    expect(await tunnels()).toEqual([]);
  });

  test("sign in as a context's ssh:// address says, and last through a reload", async () => {
    configure("Port 9\nUser nobody");
    vi.stubEnv("DOCKER_HOST", undefined);
    await succeed("docker", ["context", "create", "far", `--docker=host=ssh://root@${REMOTE}:${SSH_PORTS.other}`]);
    vi.stubEnv("DOCKER_CONTEXT", "far");
    const runtime = new ReloadingRuntime(() => {});
    useHost({ runtime });
    const folder = folderWith();
    const seen: number[][] = [];
    for (const app of [new RemoteApp([], folder), new RemoteApp([], folder)]) {
      void app.run();
      onTestFinished(() => runtime.end());
      await app.untilRunning("web");
      expect(await app.get()).toBe("far");
      seen.push(await tunnels());
    }
    expect(seen).toEqual([[expect.any(Number)], seen[0]]);
    await runtime.end();
    expect(await tunnels()).toEqual([]);
  });

  test.each([
    [
      "a host whose key is not known",
      "UserKnownHostsFile /dev/null\nStrictHostKeyChecking no",
      "Host key verification",
      { CONTAINER_HOST: ENGINE },
    ],
    [
      "a server that does not forward",
      `Port ${SSH_PORTS.noForwarding}`,
      "does not allow port forwarding",
      { CONTAINER_CONNECTION: "far" },
    ],
  ])("to %s fail the container, and its waiters never start", async (_, settings, reason, variables) => {
    configure(`Host alias\nHostName ${REMOTE}\n${settings}\nHost *`);
    vi.stubEnv("ASPIRE_CONTAINER_RUNTIME", "podman");
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    const app = new RemoteApp(["--RemoteContainers:SshHost=alias"]);
    hosting.waitForStart(app.node("client", ""), app.web);
    await expect(app.run()).rejects.toThrow("'web' failed to start, 'client' failed to start");
    expect(app.last("web")?.detail).toMatch(new RegExp(`^Cannot open an SSH tunnel to alias: .*${reason}`));
    expect([await app.leftOver(), await tunnels()]).toEqual([[], []]);
  });

  test("are not opened to an engine on this machine, whatever Podman's default connection", async () => {
    vi.stubEnv("ASPIRE_CONTAINER_RUNTIME", "podman");
    const app = new RemoteApp();
    void app.run();
    await app.untilRunning("web");
    expect([await app.get(), await tunnels()]).toEqual(["far", []]);
  });
});
