// Topaz and miniblue, as stand-ins that take their images' names.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { beforeAll, expect, test } from "vitest";
import { addDockerComposeEnvironment } from "../../../integrations/docker/index.js";
import * as topaz from "../../../integrations/topaz/index.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { appHostFolder, startRun } from "../../support/apphosts.js";
import { polyhost, succeed, writeFiles } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../../support/podman.js";
import { makeImage } from "../../support/service-images.js";
import { describeWith } from "../../support/toolchains.js";
import { linesOf } from "../apphost.js";
import { shell } from "../services.js";

const NODE = "localhost/emulators:test";
const source = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");
const appHost = (library: string, body: string) =>
  appHostFolder(body, { "aspire.config.json": JSON.stringify({ packages: { [`Polyhost.Hosting.${library}`]: "" } }) });

const CLIENT = `const { env } = process;
  const get = async (url) => (await fetch(url)).text();
  (async () => console.log([await get(env.SECRETS_URI), await get(/BlobEndpoint=([^;]+)/.exec(env.ConnectionStrings__files)[1]),
    /AccountKey=([^;]+)/.exec(env.ConnectionStrings__files)[1].length, env.ConnectionStrings__orders].join("\\n")))();`;

describeWith([PODMAN], "emulators of Azure", () => {
  usePodman("podman");
  beforeAll(async () => {
    const entryPoint = `case "$1" in -e) ;; --log-level) set -- /topaz.cjs "$@" ;; *) set -- /miniblue.cjs ;; esac\nexec ${process.execPath} "$@"`;
    const scripts = { "topaz.cjs": source("topaz.cjs"), "miniblue.cjs": source("miniblue.cjs") };
    await makeImage({ name: NODE, paths: process.execPath, entryPoint, scripts });
    await podman("tag", NODE, "docker.io/thecloudtheory/topaz-host:latest", "docker.io/moabukar/miniblue:latest");
  });

  test("Topaz's resources are created in order, and a container resolves and trusts their names", async () => {
    const cwd = appHost(
      "Topaz",
      `const group = await builder.addTopaz("topaz").withTopazMcp({ image: "${NODE}" }).addSubscription("dev").addResourceGroup("shop");
      const [secrets, files] = [await group.addKeyVault("secrets"), await group.addStorageAccount("files")];
      const orders = await group.addServiceBus("messages").addQueue("orders");
      const clicks = await group.addEventHubs("events").addHub("clicks");
      await builder.addContainer("client", "${NODE}").withArgs(["-e", ${JSON.stringify(CLIENT)}])
        .withReference(secrets).withReference(files).withReference(orders).waitFor(secrets).waitFor(orders).waitFor(clicks);
      await builder.addExecutable("worker", "python3", ".", []).withReference(clicks).withExplicitStart();`,
    );
    const run = startRun({ cwd, env: { POLYHOST_CERTIFICATE_DIRECTORY: join(cwd, ".certificates") } });
    await run.waitFor(/^client +\* (Finished|Exited|Failed)/m);
    expect(linesOf(run.output, "client"), run.output).toEqual([
      "secrets.vault.topaz.local.dev:8898",
      "files.blob.storage.topaz.local.dev:8891",
      "16",
      expect.stringMatching(/^Endpoint=sb:\/\/messages\.servicebus\.topaz\.local\.dev:8889;.*;EntityPath=orders$/),
    ]);
    expect(linesOf(run.output, "topaz")).toEqual(
      expect.arrayContaining(["made queues/orders", "made eventhubs/clicks"]),
    );
    expect(linesOf(run.output, "worker")).toEqual([
      expect.stringContaining("127.0.0.1 events.eventhub.topaz.local.dev"),
      expect.stringContaining("Python's clients"),
    ]);

    const { command, args } = JSON.parse(readFileSync(join(cwd, ".aspire/topaz.mcp.json"), "utf8")).mcpServers.topaz;
    const check = `require("https").get("https://topaz.local.dev:8899/health", { ca: fs.readFileSync(process.env.SSL_CERT_FILE) }, (r) => (console.log(r.statusCode), r.resume()))`;
    expect((await succeed(command, [...args, "-e", check])).stdout).toBe("200\n");
  });

  test("miniblue's cluster gives its kubeconfig to a process and a container, outlasts a reload, and is cleaned up", async () => {
    const show = `grep -E 'server|key' "$KUBECONFIG"`;
    const cwd = appHost(
      "Miniblue",
      `const cluster = await builder.addMiniblue("blue").withK3s("${NODE}", { engineSocket: "aspire.config.json" }).addAksCluster("cluster");
      await ${shell("process", `${show}; stat -c '%a %n' "$KUBECONFIG"; exec sleep 600`)}.withKubeconfig(cluster);
      await builder.addContainer("container", "${BUSYBOX}").withArgs(["sh", "-c", ${JSON.stringify(show)}]).withKubeconfig(cluster);
      // More`,
    );
    const run = startRun({ cwd }, ["--watch"]);
    await run.waitFor(/^container +\* Finished/m);
    const more = `await ${shell("later", "true")}.waitFor(cluster);`;
    writeFiles(cwd, { "apphost.mts": readFileSync(join(cwd, "apphost.mts"), "utf8").replace("// More", more) });
    await run.waitFor(/^later +\* Finished/m);
    const { output } = await run.stop();

    const shown = (name: string) => linesOf(output, name).map((line) => line.trim());
    const key = "client-key-data: ***";
    expect(shown("process")).toEqual(["server: https://localhost:46443", key, expect.stringMatching(/^600 \//)]);
    expect(existsSync(shown("process")[2]!.slice(4))).toBe(false);
    expect(shown("container")).toEqual([
      "server: https://host.docker.internal:46443",
      "tls-server-name: localhost",
      key,
    ]);
    expect(shown("blue")).toEqual(["made cluster", "cleaned up"]);
  });
});

test("the manual's samples compile, and make an app", async () => {
  const samples = codeBlocks("docs/integrations/azure-emulators.md", "ts").join("");
  const packages = { "Polyhost.Hosting.Topaz": "", "Polyhost.Hosting.Miniblue": "" };
  const body = `const api = node("api", ""); ${samples}`;
  const cwd = appHostFolder(body, { "aspire.config.json": JSON.stringify({ packages }) });
  expect(await polyhost(["publish", "--list-steps"], { cwd })).toMatchObject({ code: 0 });
});

test("a name that Azure would refuse fails at the call, and a reference to Topaz cannot be published", async () => {
  const app = new Publishing();
  addDockerComposeEnvironment(app.builder, "env");
  const group = topaz.addResourceGroup(topaz.addSubscription(topaz.addTopaz(app.builder, "topaz"), "dev"), "shop");
  expect(() => topaz.addStorageAccount(group, "my-files")).toThrow(
    "Azure refuses 'my-files' as the name of a storage account",
  );
  hosting.withReference(hosting.addContainer(app.builder, "web", "nginx"), topaz.addKeyVault(group, "secrets"));
  await expect(app.publish()).rejects.toThrow("Cannot publish 'web': 'secrets' is emulated");
});
