// What an apphost chooses for emulators and companions, whose images cannot be had in tests. Each apphost here reads
// back what its containers would be started with, and ends before anything starts.

import { expect, test } from "vitest";
import { polyhost } from "../support/commands.js";
import { appHostWith } from "./apphost.js";

const PROLOGUE = `import { createBuilder } from "./.aspire/modules/aspire.mjs";
const builder = await createBuilder();
const seen: Record<string, unknown> = {};
const portOf = (resource: any, name: string) =>
  resource.withEndpointCallback(name, async (endpoint: any) => {
    seen[\`\${await resource.getResourceName()} \${name}\`] = await endpoint.port.get();
  }, { createIfNotExists: false });
const startOf = async (resource: any) =>
  resource.createExecutionConfiguration().withArgumentsConfig().withEnvironmentVariablesConfig().build(await builder.executionContext());
`;

/** No capability reads a container's mounts, but a library can. */
const MOUNTS = `import type { ContainerResource } from "polyhost/hosting";
/** @ats */
export function listMounts(container: ContainerResource): string {
  return container.mounts.map(({ source, target }) => source + ":" + target).join();
}`;

async function seenBy(packages: string[], body: string) {
  const bundled = Object.fromEntries(packages.map((name) => [name, ""]));
  const cwd = appHostWith([], "", {
    "aspire.config.json": JSON.stringify({ packages: { ...bundled, mounts: "./mounts.ts" } }),
    "apphost.mts": `${PROLOGUE}${body}\nconsole.log("seen " + JSON.stringify(seen));`,
    "mounts.ts": MOUNTS,
  });
  const { output } = await polyhost(["run"], { cwd });
  const [, seen] = /seen (.*)/.exec(output) ?? expect.fail(output);
  return JSON.parse(seen!);
}

test("servers and their companions get the ports and the storage that are asked for", async () => {
  const seen = await seenBy(
    ["Aspire.Hosting.PostgreSQL", "Aspire.Hosting.Redis"],
    `const db = await builder.addPostgres("db").withHostPort({ port: 7001 });
    await portOf(db, "tcp");
    await db.withPgAdmin({ configureContainer: async (admin) => portOf(await admin.withHostPort({ port: 7002 }), "http") });
    await db.withPgWeb({ configureContainer: async (web) => portOf(await web.withHostPort({ port: 7003 }), "http") });
    const cache = await builder.addRedis("cache");
    await cache.withRedisCommander({ configureContainer: async (one) => portOf(await one.withHostPort({ port: 7004 }), "http") });
    await cache.withRedisInsight({ configureContainer: async (insight) => {
      await portOf(await insight.withHostPort({ port: 7005 }), "http");
      seen.volume = await insight.withDataVolume({ name: "kept" }).listMounts();
    } });`,
  );
  expect(seen).toEqual({
    "db tcp": 7001,
    "pgadmin http": 7002,
    "pgweb http": 7003,
    "rediscommander http": 7004,
    "redisinsight http": 7005,
    volume: "kept:/data",
  });
});

test("Redis Insight keeps its data in a folder beside the apphost", async () => {
  const seen = await seenBy(
    ["Aspire.Hosting.Redis"],
    `await builder.addRedis("cache").withRedisInsight({ configureContainer: async (insight) => {
      seen.folder = (await insight.withDataBindMount("insight").listMounts()).replace(await builder.appHostDirectory(), ".");
    } });`,
  );
  expect(seen).toEqual({ folder: "./insight:/data" });
});

test("Azurite listens where it is told to, and checks the API's version only if asked", async () => {
  const seen = await seenBy(
    ["Aspire.Hosting.Azure.Storage"],
    `await builder.addAzureStorage("files").runAsEmulator({ configureContainer: async (emulator) => {
      await emulator.withBlobPort(7001).withQueuePort(7002).withTablePort(7003);
      for (const name of ["blob", "queue", "table"]) await portOf(emulator, name);
      const skips = async () => (await (await startOf(emulator)).getArguments()).includes("--skipApiVersionCheck");
      seen.skipsAtFirst = await skips();
      await emulator.withApiVersionCheck();
      seen.skipsAfter = await skips();
    } });`,
  );
  expect(seen).toEqual({
    "files-emulator blob": 7001,
    "files-emulator queue": 7002,
    "files-emulator table": 7003,
    skipsAtFirst: true,
    skipsAfter: false,
  });
});

test("a client of a Topaz topic is told the topic's name", async () => {
  const { variables } = await seenBy(
    ["Polyhost.Hosting.Topaz"],
    `const bus = builder.addTopaz("topaz").addSubscription("dev").addResourceGroup("shop").addServiceBus("messages");
    const client = await builder.addExecutable("client", "node", ".", []).withReference(bus.addTopic("news"));
    seen.variables = await (await startOf(client)).getEnvironmentVariables();`,
  );
  expect(variables).toMatchObject({
    ConnectionStrings__news: expect.stringMatching(/^Endpoint=sb:\/\/messages\..*;EntityPath=news$/),
    NEWS_TOPICNAME: "news",
  });
});

test("an Azure resource is an existing one in a run only if that was said of runs", async () => {
  const seen = await seenBy(
    ["Aspire.Hosting.Azure"],
    `const add = (name: string) => builder.addBicepTemplateString(name, "");
    const all = [
      add("run-group").runAsExistingInResourceGroup("a", "rg", "sub"),
      add("run-subscription").runAsExistingInSubscription("a", "sub"),
      add("run-tenant").runAsExistingInTenant("a"),
      add("both").asExistingInResourceGroup("a", "rg", "sub"),
      add("publish-group").publishAsExistingInResourceGroup("a", "rg", "sub"),
      add("publish-subscription").publishAsExistingInSubscription("a", "sub"),
      add("publish-tenant").publishAsExistingInTenant("a"),
    ];
    for (const one of all) if (await one.isExisting()) seen[await one.getBicepIdentifier()] = true;`,
  );
  expect(Object.keys(seen)).toEqual(["run_group", "run_subscription", "run_tenant", "both"]);
});
