// What an AKS environment publishes, and what it refuses.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import { addAzureContainerRegistry } from "../../../integrations/azure/container-registry/index.js";
import * as azure from "../../../integrations/azure/core/index.js";
import * as aks from "../../../integrations/azure/kubernetes/index.js";
import { addAzureVirtualNetwork, addSubnet } from "../../../integrations/azure/network/index.js";
import { addAzureStorage, addBlobs } from "../../../integrations/azure/storage/index.js";
import * as k8s from "../../../integrations/kubernetes/index.js";
import { HELM, helmVariables, Rendered } from "../../hosting/publish/kubernetes/charts.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { polyhost, succeed } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { describeWith } from "../../support/toolchains.js";
import { appHostWith } from "../apphost.js";
import { BICEP, compiled } from "./azure.js";

class AksApp extends Publishing {
  readonly environment = aks.addAzureKubernetesEnvironment(this.builder, "aks");

  container(name: string) {
    return hosting.addContainer(this.builder, name, "acme.test/app");
  }

  subnet(name: string, addresses = "10.0.0.0/24") {
    return addSubnet(addAzureVirtualNetwork(this.builder, `${name}-net`), name, addresses);
  }
}

async function rendered(folder: string, ...options: string[]): Promise<Rendered> {
  const { stdout } = await succeed("helm", ["template", "test", folder, ...options], { env: helmVariables() });
  return new Rendered(stdout);
}

/** Each module's deployment, by its name. */
async function modulesOf(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".bicep"));
  const main = await compiled(
    Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")])),
  );
  return { outputs: main.outputs, modules: Object.fromEntries(main.resources.map((one: any) => [one.name, one])) };
}

const resourcesOf = (module: any) => module.properties.template.resources;

describeWith([BICEP, HELM], "as the Bicep compiler and Helm read it", () => {
  test("the manual's samples make a cluster, its roles and a chart that fit each other", async () => {
    const samples = codeBlocks("docs/deploy/aks.md", "ts").join("\n");
    const cwd = appHostWith(["Azure.Kubernetes", "Azure.Storage"], samples, { "api/Dockerfile": "FROM scratch" });
    const { code, output } = await polyhost(["publish"], { cwd });
    expect(code, output).toBe(0);
    expect(output).not.toContain("warning");
    const folder = join(cwd, "aspire-output");
    const { modules, outputs } = await modulesOf(folder);

    const [cluster, general, gpu] = resourcesOf(modules["aks-cluster"]);
    const nodes = "[parameters('net_outputs_nodes_id')]";
    expect(cluster.properties).toMatchObject({
      agentPoolProfiles: [{ name: "system", mode: "System", count: 2, minCount: 2, maxCount: 3, vnetSubnetID: nodes }],
      networkProfile: { networkPlugin: "azure", serviceCidr: "172.16.0.0/16", dnsServiceIP: "172.16.0.10" },
      oidcIssuerProfile: { enabled: true },
      securityProfile: { workloadIdentity: { enabled: true } },
      ingressProfile: { applicationLoadBalancer: { enabled: true } },
    });
    expect(general.properties).toMatchObject({ mode: "User", vmSize: "Standard_D2s_v5", vnetSubnetID: nodes });
    expect(gpu.properties).toMatchObject({
      vmSize: "Standard_NC6s_v3",
      minCount: 0,
      maxCount: 5,
      vnetSubnetID: "[parameters('net_outputs_gpu_nodes_id')]",
    });
    expect(resourcesOf(modules.net).at(-1).properties.delegations).toMatchObject([
      { properties: { serviceName: "Microsoft.ServiceNetworking/trafficControllers" } },
    ]);
    for (const [target, principal, role] of [
      ["aks-acr", "kubeletidentityobjectid", "7f951dda"],
      ["nodes", "principalid", "4d97b98b"],
      ["gpu-nodes", "principalid", "4d97b98b"],
      ["edge", "loadbalancerprincipalid", "4d97b98b"],
    ] as const) {
      expect(resourcesOf(modules[`aks-roles-${target}`])[0].properties).toMatchObject({
        principalId: `[parameters('aks_cluster_outputs_${principal}')]`,
        roleDefinitionId: expect.stringContaining(role),
      });
    }
    expect(resourcesOf(modules["api-identity-trusts-aks"])[0].properties).toEqual({
      issuer: "[parameters('aks_cluster_outputs_oidcissuerurl')]",
      subject: "system:serviceaccount:default:api-sa",
      audiences: ["api://AzureADTokenExchange"],
    });
    expect(Object.keys(outputs)).toEqual(
      expect.arrayContaining(["aks_cluster_name", "aks_acr_loginServer", "api_identity_clientId", "net_edge_Id"]),
    );

    const chart = await rendered(folder, "--namespace=shop", "--set=parameters.api.identityClientId=client-1");
    expect(chart.get("ServiceAccount", "api-sa").metadata.annotations).toEqual({
      "azure.workload.identity/client-id": "client-1",
    });
    expect(chart.pod("api")).toMatchObject({
      metadata: { labels: { "azure.workload.identity/use": "true" } },
      spec: { serviceAccountName: "api-sa", nodeSelector: { agentpool: "general" } },
    });
    expect(chart.pod("model").spec.nodeSelector).toEqual({ agentpool: "gpu" });
    expect(chart.names("ServiceAccount")).toEqual(["api-sa"]);
    expect(chart.get("Gateway", "front")).toMatchObject({
      spec: { gatewayClassName: "azure-alb-external" },
      metadata: {
        annotations: {
          "alb.networking.azure.io/alb-name": chart.names("ApplicationLoadBalancer")[0],
          "alb.networking.azure.io/alb-namespace": "shop",
        },
      },
    });
  });

  test("a registry and a shared identity can be in other groups, and the namespace a parameter", async () => {
    const app = new AksApp();
    const { builder, environment } = app;
    aks.withContainerRegistry(
      environment,
      azure.asExisting(addAzureContainerRegistry(builder, "ours"), "images", "rg-a"),
    );
    await aks.withClusterHelm(
      environment,
      async (helm) => void helm.withNamespace(hosting.addParameter(builder, "ns")),
    );
    aks.configureClusterInfrastructure(environment, async (template) => template.setField("sku.tier", "Standard"));
    const identity = azure.asExisting(azure.addAzureUserAssignedIdentity(builder, "shared"), "apps", "rg-b");
    const [one, two] = ["one", "two"].map((name) => azure.withAzureUserAssignedIdentity(app.container(name), identity));
    k8s.withKubernetesNodePool(one!, aks.addNodePool(environment, "system", "Standard_D4s_v5"));
    k8s.withKubernetesPersistentVolumeMount(two!, aks.addPersistentVolume(environment, "data"), "/data");
    const { modules } = await modulesOf((await app.publish()).output);

    expect(Object.keys(modules)).not.toContain("aks-acr");
    expect(modules["aks-roles-ours"].resourceGroup).toBe("rg-a");
    expect(modules["shared-trusts-aks"].resourceGroup).toBe("rg-b");
    expect(resourcesOf(modules["shared-trusts-aks"])).toMatchObject([
      { properties: { subject: "[format('system:serviceaccount:{0}:one-sa', parameters('ns_value'))]" } },
      { dependsOn: [expect.stringContaining("one-fedcred")] },
    ]);
    expect(resourcesOf(modules["aks-cluster"])).toMatchObject([
      { sku: { tier: "Standard" }, properties: { agentPoolProfiles: [{ vmSize: "Standard_D4s_v5" }] } },
      { name: expect.stringContaining("'workload'") },
    ]);
    const chart = await rendered(app.output);
    expect(chart.pod("one").spec.nodeSelector).toEqual({ agentpool: "system" });
    expect(chart.pod("one").spec.securityContext).toBeUndefined();
    expect(chart.pod("two").spec).toMatchObject({
      nodeSelector: { agentpool: "workload" },
      securityContext: { fsGroup: 2000 },
    });
  });
});

test("without workload identity, a workload gets no account and no roles, and is told so", async () => {
  const app = new AksApp();
  aks.withWorkloadIdentity(app.environment, false);
  hosting.withReference(app.container("api"), addBlobs(addAzureStorage(app.builder, "storage"), "blobs"));
  const paths = Object.keys((await app.publish()).files());
  expect(paths.filter((path) => /serviceaccount|api-identity|api-roles/.test(path))).toEqual([]);
  expect(app.text("aks-cluster/aks-cluster.bicep")).toMatch(/workloadIdentity: \{\s+enabled: false/);
  expect(app.warnings).toEqual([expect.stringMatching(/^api: .*gets no roles/)]);
});

test("a run has no cluster and no registry", () => {
  const builder = hosting.createBuilder({ args: [], projectDirectory: new Publishing().folder });
  aks.addNodePool(aks.addAzureKubernetesEnvironment(builder, "aks"), "gpu");
  expect(builder.resources).toEqual([]);
});

test.each<[Parameters<typeof aks.addNodePool> extends [unknown, ...infer Rest] ? Rest : never, string]>([
  [["My-pool"], "The pool 'My-pool' of 'aks' needs a name of up to 12 lower-case letters and digits"],
  [["averylongpool"], "The pool 'averylongpool' of 'aks' needs a name"],
  [["gpu", "big"], "The pool 'gpu' of 'aks' needs a size such as Standard_D2s_v5, not 'big'"],
  [["gpu", undefined, -1], "The pool 'gpu' of 'aks' cannot have -1 nodes"],
  [["gpu", undefined, 0, 0], "The pool 'gpu' of 'aks' cannot have at most 0 nodes"],
  [["gpu", undefined, 4], "The pool 'gpu' of 'aks' cannot have at least 4 nodes and at most 3"],
  [["gpu", undefined, 1, 1001], "The pool 'gpu' of 'aks' cannot have 1001 nodes"],
  [["system", undefined, 0], "The pool 'system' of 'aks' cannot have 0 nodes"],
  [["first"], "'aks' already has a pool named 'first'"],
])("the pool %j is refused at the call", (args, message) => {
  const { environment } = new AksApp();
  aks.addNodePool(environment, "first");
  expect(() => aks.addNodePool(environment, ...args)).toThrow(message);
  expect(environment.cluster.userPools.map(({ name }) => name)).toEqual(["first"]);
});

test.each<[string, (app: AksApp) => unknown, string]>([
  ["a long name", (app) => aks.addAzureKubernetesEnvironment(app.builder, "a".repeat(44)), "is too long for Azure"],
  [
    "a small subnet for a load balancer",
    (app) => aks.addLoadBalancer(app.environment, "lb", app.subnet("edge", "10.0.0.0/25")),
    "'lb' needs at least a /24, and 'edge' is 10.0.0.0/25.",
  ],
  [
    "nodes in a load balancer's subnet",
    (app) => aks.withSubnet(app.environment, aks.addLoadBalancer(app.environment, "lb", app.subnet("edge")).subnet),
    "'aks-cluster': The subnet 'edge' is for Microsoft.ServiceNetworking/trafficControllers, so it can have no nodes.",
  ],
  [
    "a subnet for only one pool",
    (app) => aks.withNodePoolSubnet(aks.addNodePool(app.environment, "gpu"), app.subnet("a")),
    "Call withSubnet on 'aks' too.",
  ],
  [
    "nodes in two networks",
    (app) =>
      aks.withNodePoolSubnet(aks.addNodePool(aks.withSubnet(app.environment, app.subnet("a")), "gpu"), app.subnet("b")),
    "'aks-cluster': Its nodes' subnets 'a' and 'b' have to be in one network.",
  ],
  [
    "an output that the cluster lacks",
    (app) => aks.getClusterOutput(app.environment, "fqdn"),
    "'aks-cluster' has no output named 'fqdn'",
  ],
])("%s is an error that names the resource", async (_, change, message) => {
  const app = new AksApp();
  const publish = async () => {
    change(app);
    await app.publish();
  };
  await expect(publish()).rejects.toThrow(message);
});
