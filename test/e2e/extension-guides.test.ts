// The guides' Azure resource and publish target, as a third party has them: beside an installed polyhost.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { BICEP, compiled, modulesOf, StandInAzure } from "../integrations/azure/azure.js";
import { appHostFolder, appHostSource } from "../support/apphosts.js";
import { folderWith, npmInstall, pack, REPOSITORY, succeed, writeFiles } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../support/podman.js";
import { describeWith } from "../support/toolchains.js";

const [POD = "", POD_APPHOST = ""] = codeBlocks("docs/extend/publish-target.md", "ts");
const [VAULT = "", VAULT_APPHOST = ""] = codeBlocks("docs/extend/azure-resource.md", "ts");

let project = "";

beforeAll(async () => {
  project = folderWith({ "package.json": '{ "type": "module" }' });
  await npmInstall(project, await pack(REPOSITORY));
});

/** Makes an app in a folder of the project. Gives a function that runs the installed command there. */
function appWith(name: string, files: Record<string, string>, env: Record<string, string> = {}) {
  const cwd = join(project, name);
  writeFiles(cwd, { "aspire.config.json": "{}", ...files });
  const options = { cwd, env: { POLYHOST_BIN: undefined, ASPIRE_HOME: folderWith(), ...env } };
  return (...args: string[]) => succeed(join(project, "node_modules/.bin/polyhost"), args, options);
}

function published(app: string): Record<string, string> {
  const folder = join(project, app, "aspire-output");
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    /\.(bicep|yaml)$/.test(path),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

test("both compile against the installed declarations", async () => {
  const compilerOptions = { target: "es2023", module: "nodenext", types: ["node"], strict: true, skipLibCheck: true };
  const cwd = join(project, "types");
  writeFiles(cwd, { "pod.ts": POD, "key-vault.ts": VAULT, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  await succeed(process.execPath, [join(REPOSITORY, "node_modules/typescript/bin/tsc"), "--noEmit"], { cwd });
});

test("a library with no polyhost of its own gets each entry, and its cluster gets a chart", async () => {
  const library = `import "polyhost/azure";
    import type { DistributedApplicationBuilder } from "polyhost/hosting";
    import { addForPublishing } from "polyhost/hosting/publish";
    import { addHelmSteps, HelmEnvironment } from "polyhost/kubernetes";
    /** @ats */
    export class Cluster extends HelmEnvironment {}
    /** @ats */
    export function addCluster(builder: DistributedApplicationBuilder, name: string): Cluster {
      const cluster = addForPublishing(new Cluster(builder, name));
      addHelmSteps(cluster);
      return cluster;
    }`;
  const body = `await builder.addCluster("west"); await builder.addContainer("api", "example.test/api:1");`;
  const cwd = appHostFolder(body, { "cluster.ts": library });
  const polyhost = join(project, "node_modules/.bin/polyhost");
  await succeed(polyhost, ["add", "./cluster.ts"], { cwd });
  await succeed(polyhost, ["publish"], { cwd });
  expect(readFileSync(join(cwd, "aspire-output/templates/api/deployment.yaml"), "utf8")).toContain(
    "example.test/api:1",
  );
});

describeWith([BICEP], "the Key Vault", () => {
  test("compiles, and a service that refers to it is deployed with its address and a role", async () => {
    const azure = new StandInAzure({ outputs: { "vault.vaultUri": "https://vault.test/" } });
    const polyhost = appWith(
      "vault",
      { "key-vault.ts": VAULT, "apphost.mts": appHostSource(VAULT_APPHOST) },
      azure.env,
    );
    for (const line of codeBlocks("docs/extend/azure-resource.md", "sh").join("").trim().split("\n"))
      await polyhost(...line.split(" ").slice(1));

    await polyhost("publish");
    const modules = modulesOf(await compiled(published("vault")));
    expect(modules.vault.resources).toMatchObject([
      { type: "Microsoft.KeyVault/vaults", properties: { tenantId: "[tenant().tenantId]" } },
    ]);
    expect(modules["api-roles-vault"].resources[0].properties.roleDefinitionId).toContain("4633458b-17de");

    await polyhost("deploy", "--", "--Azure:Location=westeurope");
    const { api, "api-roles-vault": roles } = azure.deployments;
    expect(Object.values(roles!.parameters!)).toContain("vault.name");
    expect(api!.template).toMatch(/VAULT_URI/);
    expect(Object.values(api!.parameters!)).toContain("https://vault.test/");
  });
});

describeWith([PODMAN], "the pod", () => {
  usePodman("podman");

  test("is published without its secret, runs with it, and is destroyed", async () => {
    const body = `${POD_APPHOST}
      const shell = (name: string, line: string) =>
        builder.addContainer(name, "${BUSYBOX}").withArgs(["sh", "-c", \`trap exit TERM; \${line} & wait\`]);
      const api = await shell("api", 'echo "$KEY" > /tmp/index.html; httpd -f -h /tmp -p 8080')
        .withEnvironment("KEY", await builder.addParameter("key", { secret: true }))
        .withHttpEndpoint({ targetPort: 8080 });
      await shell("web", 'until wget -qO- "$API_HTTP"; do sleep 1; done; sleep 600')
        .withEnvironment("API_HTTP", await api.getEndpoint("http"))
        .withVolume("/data");`;
    const polyhost = appWith("pod", { "pod.ts": POD, "apphost.mts": appHostSource(body) });
    await polyhost("add", "./pod.ts");

    const { output } = await polyhost("deploy", "--", "--Parameters:key=hunter22");
    expect(output).toContain("The pod leaves out its mounts.");
    expect(output).not.toContain("hunter22");
    expect(parse(published("pod")["pod.yaml"]!).spec.containers[0].env).toEqual([{ name: "KEY", value: "<key>" }]);
    await vi.waitFor(async () => expect(await podman("logs", "shop-web")).toBe("hunter22"), { timeout: 60_000 });

    await polyhost("destroy", "--yes");
    expect(await podman("pod", "ps", "--quiet")).toBe("");
  });
});
