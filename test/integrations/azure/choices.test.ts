// What an apphost's smaller choices change in the files that are published for Azure.

import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { polyhost } from "../../support/commands.js";
import { appHostWith } from "../apphost.js";

/** What the command printed, and each published file by its path. */
async function published(packages: string[], body: string, sources: Record<string, string> = {}) {
  const cwd = appHostWith(packages, body, sources);
  const { code, output } = await polyhost(["publish"], { cwd });
  expect(code, output).toBe(0);
  const folder = join(cwd, "aspire-output");
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map((entry) => join(entry.parentPath, entry.name));
  const files = Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]));
  return { output, files };
}

test("an existing resource's module is deployed where the resource is, unless that was said only of runs", async () => {
  const { files } = await published(
    ["Azure"],
    `const add = (name: string, scope = "resourceGroup") => builder.addBicepTemplateString(name, \`targetScope = '\${scope}'\`);
    await add("both").asExistingInResourceGroup("a", "rg-1", "sub-1");
    await add("ingroup").publishAsExistingInResourceGroup("a", "rg-2", "sub-2");
    await add("insubscription", "subscription").publishAsExistingInSubscription("a", "sub-3");
    await add("intenant", "tenant").publishAsExistingInTenant("a");
    await add("rungroup").runAsExistingInResourceGroup("a", "rg-4", "sub-4");
    await add("runsubscription").runAsExistingInSubscription("a", "sub-5");
    await add("runtenant").runAsExistingInTenant("a");`,
  );
  const scopes = [...files["main.bicep"]!.matchAll(/^module (\w+) [^]*?scope: (.*)/gm)].map((match) => match.slice(1));
  expect(Object.fromEntries(scopes)).toEqual({
    both: "resourceGroup('sub-1', 'rg-1')",
    ingroup: "resourceGroup('sub-2', 'rg-2')",
    insubscription: "subscription('sub-3')",
    intenant: "tenant()",
    rungroup: "rg",
    runsubscription: "rg",
    runtenant: "rg",
  });
});

test("provisioning alone publishes the resource group", async () => {
  const { files } = await published(["Azure"], "await builder.addAzureProvisioning();");
  expect(files["main.bicep"]).toContain("Microsoft.Resources/resourceGroups");
});

test("processes and projects become container apps, with queues and tables, and roles unless those are cleared", async () => {
  const { files, output } = await published(
    ["Azure.AppContainers", "Azure.ContainerRegistry", "Azure.Storage"],
    `const registry = await builder.addAzureContainerRegistry("images");
    const environment = await builder.addAzureContainerAppEnvironment("env").withAzureContainerRegistry(registry);
    console.log("registry:", await environment.getAzureContainerRegistry().getResourceName());
    const queues = builder.addAzureStorage("open").addQueues("queues");
    const tables = builder.addAzureStorage("closed").clearDefaultRoleAssignments().addTables("tables");
    await builder.addExecutable("worker", "node", "Api", []).publishAsDockerFile(async () => {})
      .withReference(queues).withReference(tables)
      .publishAsAzureContainerApp(async (_, app) => { await app.configureScale({ minReplicas: 4 }); });
    await builder.addProject("api", "Api")
      .publishAsAzureContainerApp(async (_, app) => { await app.configureScale({ minReplicas: 5 }); });`,
    { "Api/Api.csproj": '<Project Sdk="Microsoft.NET.Sdk" />', "Api/Dockerfile": "FROM scratch" },
  );
  expect(output).toContain("registry: images");
  expect(files["api/api.bicep"]).toContain("minReplicas: 5");
  const worker = files["worker/worker.bicep"];
  expect(worker).toContain("minReplicas: 4");
  expect(worker).toMatch(/'ConnectionStrings__queues'\s+value: open_outputs_queueendpoint/i);
  expect(worker).toMatch(/'ConnectionStrings__tables'\s+value: closed_outputs_tableendpoint/i);
  expect(files["main.bicep"]!.match(/(?<=^module )worker_roles\w+/gm)).toEqual(["worker_roles_open"]);
});

test("a cluster has the system pool that is asked for, no dashboard, and an ingress behind its load balancer", async () => {
  const { files } = await published(
    ["Azure.Kubernetes"],
    `const aks = await builder.addAzureKubernetesEnvironment("aks").withDashboard({ enabled: false })
      .withSystemNodePool({ vmSize: "Standard_D4s_v5", minCount: 2, maxCount: 7 });
    const network = await builder.addAzureVirtualNetwork("net");
    await aks.withSubnet(network.addSubnet("nodes", "10.0.0.0/22"));
    const balancer = await aks.addLoadBalancer("front", network.addSubnet("edge", "10.0.4.0/24"));
    const web = await builder.addContainer("web", "nginx").withHttpEndpoint({ targetPort: 80 }).withExternalHttpEndpoints();
    await aks.addIngress("public").withLoadBalancer(balancer).withDefaultBackend(web.getEndpoint("http"));`,
  );
  const texts = Object.values(files);
  const pool = /agentPoolProfiles: \[([^\]]*)\]/.exec(texts.join("\n"))![1];
  for (const field of ["vmSize: 'Standard_D4s_v5'", "minCount: 2", "maxCount: 7"]) expect(pool).toContain(field);
  expect(Object.keys(files).filter((path) => path.includes("dashboard"))).toEqual([]);
  const ingress = texts.find((text) => /^kind: "?Ingress/m.test(text));
  expect(ingress).toMatch(/ingressClassName: "?azure-alb-external/);
  expect(ingress).toMatch(/alb-name"?: "?alb-front/);
});
