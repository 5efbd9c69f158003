// Deploys to AKS with a stand-in for the Azure CLI, and real Podman, registry, Helm and API server.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { HELM, helmVariables } from "../../hosting/publish/kubernetes/charts.js";
import { Cluster, CONTROL_PLANE } from "../../hosting/publish/kubernetes/cluster.js";
import { folderWith, polyhost, startPolyhost, succeed } from "../../support/commands.js";
import { BUSYBOX, podman, PODMAN, startRegistry, usePodman } from "../../support/podman.js";
import { describeWith } from "../../support/toolchains.js";
import { appHostWith } from "../apphost.js";
import { StandInAzure } from "./azure.js";

const SHOP = `
await aks.withHelm({ configure: async (helm) => void (await helm.withNamespace("shop")) });
const api = await builder.addDockerfile("api", ".").withRemoteImageTag("v1").withHttpEndpoint().withExternalHttpEndpoints()
  .withReference(await builder.addAzureStorage("storage").addBlobs("blobs"));
const network = await builder.addAzureVirtualNetwork("net");
await aks.withSubnet(await network.addSubnet("nodes", "10.0.0.0/22"));
const balancer = await aks.addLoadBalancer("public", await network.addSubnet("edge", "10.0.4.0/24"));
await aks.addIngress("front").withLoadBalancer(balancer).withIngressPath("/", await api.getEndpoint("http"));`;

/** A chart with the kind of object that the load balancer's add-on brings. */
const ADD_ON = {
  "Chart.yaml": "apiVersion: v2\nname: add-on\nversion: 1.0.0",
  "crds/kind.yaml": `apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: { name: balancers.alb.networking.azure.io }
spec:
  group: alb.networking.azure.io
  scope: Namespaced
  names: { kind: ApplicationLoadBalancer, plural: balancers }
  versions:
    - name: v1
      served: true
      storage: true
      schema: { openAPIV3Schema: { type: object, x-kubernetes-preserve-unknown-fields: true } }`,
};

const WHERE = ["--", "--Azure:Location=westus", "--Azure:ResourceGroup=rg-shop"];

/** A `PATH` with no other programs, so that an `az` of the machine's own is never run. */
async function pathWithOnly(...programs: string[]): Promise<string> {
  const cwd = folderWith();
  await succeed("sh", ["-ec", 'for name; do ln -s "$(command -v "$name")" .; done', "sh", ...programs], { cwd });
  return cwd;
}

describeWith([HELM, CONTROL_PLANE, PODMAN], "deploying to AKS", () => {
  let cluster: Cluster;
  beforeAll(() => (cluster = new Cluster()).start());
  afterAll(() => cluster.stop());
  usePodman("podman");

  function appWith(body: string, state: ConstructorParameters<typeof StandInAzure>[0]) {
    const azure = new StandInAzure({ kubeconfig: readFileSync(cluster.kubeconfig, "utf8"), ...state });
    const head = 'const aks = await builder.addAzureKubernetesEnvironment("aks").withDashboard({ enabled: false });';
    const cwd = appHostWith(["Azure.Kubernetes", "Azure.Storage"], head + body, { Dockerfile: `FROM ${BUSYBOX}` });
    const helm = { ...helmVariables(), HELM_KUBECONTEXT: "another-cluster" } as Record<string, string>;
    return { azure, options: { cwd, env: { ...helm, ...azure.env, REGISTRY_AUTH_FILE: join(cwd, "auth.json") } } };
  }

  test("builds and creates nothing without az, a sign-in, or a name for the nodes' group", async () => {
    const { azure, options } = appWith('await builder.addDockerfile("api", ".");', { isSignedIn: false });
    const refusal = async (PATH = options.env.PATH) => {
      const args = ["deploy", "--", "--Azure:Location=westus", `--Azure:ResourceGroup=${"g".repeat(55)}`];
      const { code, output } = await polyhost(args, { ...options, env: { ...options.env, PATH } });
      expect(code, output).toBe(1);
      expect(output).not.toMatch(/^build-api/m);
      return output;
    };
    expect(await refusal(await pathWithOnly("node", "helm", "podman"))).toContain("'az' was not found");
    expect(await refusal()).toContain("signed in with 'az login'");
    azure.change({ isSignedIn: true });
    expect(await refusal()).toContain("Shorten the environment's name, or the setting Azure:ResourceGroup, by 3.");
    expect(azure.state.groups).toEqual([]);
  });

  test("goes on after failing halfway, waits for the add-on, fills in the outputs, and asks before it destroys", async () => {
    const registry = await startRegistry();
    const outputs = { "aks-acr.loginServer": registry };
    const { azure, options } = appWith(SHOP, { failing: "aks-cluster", outputs });
    const failed = await polyhost(["deploy", ...WHERE], options);
    expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining("(QuotaExceeded)") });

    azure.change({ failing: undefined });
    const deploying = startPolyhost(["deploy"], options);
    await deploying.waitFor(/does not have the add-on yet/);
    const install = ["install", "add-on", folderWith(ADD_ON), `--kubeconfig=${cluster.kubeconfig}`];
    await succeed("helm", install, { env: helmVariables() });
    const { code, output } = await deploying.ended;
    expect(code, output).toBe(0);
    expect(output).toMatch(/^build-api/m);

    const inShop = (api: string, path: string) => cluster.get(`${api}/namespaces/shop/${path}`);
    const [pod] = (await inShop("/api/v1", "pods")).items;
    expect(pod.spec).toMatchObject({ serviceAccountName: "api-sa", containers: [{ image: `${registry}/api:v1` }] });
    expect(await podman("pull", "--quiet", `${registry}/api:v1`)).not.toBe("");
    expect((await inShop("/api/v1", "configmaps/api-config")).data.BLOBS_URI).toBe("storage.blobEndpoint");
    expect((await inShop("/api/v1", "serviceaccounts/api-sa")).metadata.annotations).toMatchObject({
      "azure.workload.identity/client-id": "api-identity.clientId",
    });
    const balancer = await inShop("/apis/alb.networking.azure.io/v1", "balancers/alb-public");
    expect(balancer.spec.associations).toEqual(["net.edge_Id"]);
    const ingress = await inShop("/apis/networking.k8s.io/v1", "ingresses/front");
    expect(ingress.spec.ingressClassName).toBe("azure-alb-external");

    const fetched = azure.calls.find(({ command }) => command === "aks get-credentials")!;
    expect(fetched.fileMode).toBe(0o600);
    expect(() => readFileSync(fetched.options.file!)).toThrow("ENOENT");
    expect(readFileSync((options.env as Record<string, string>).KUBECONFIG!, "utf8")).toBe("");
    expect(output).not.toContain(JSON.parse(azure.state.kubeconfig!).users[0].user.token);

    const refused = await polyhost(["destroy"], options);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("Delete the resource group 'rg-shop'") });
    expect(azure.state.groups).toEqual(["rg-shop"]);
    const destroyed = await polyhost(["destroy", "--yes"], options);
    expect(destroyed.stdout, destroyed.output).toContain("in the namespace 'shop' has gone with its cluster.");
    expect(azure.state.groups).toEqual([]);
  });

  test("what failed before there was a cluster is destroyed", async () => {
    const { azure, options } = appWith("", { failing: "aks-cluster" });
    expect((await polyhost(["deploy", ...WHERE], options)).code).toBe(1);
    expect(azure.state.groups).toEqual(["rg-shop"]);
    expect((await polyhost(["destroy", "--yes"], options)).code).toBe(0);
    expect(azure.state.groups).toEqual([]);
  });

  test("in a resource group that was there before, only the release is removed", async () => {
    const { azure, options } = appWith('await builder.addContainer("web", "acme.test/web");', { groups: ["rg-shop"] });
    const deployments = () => cluster.names("/apis/apps/v1/namespaces/default/deployments");
    const deployed = await polyhost(["deploy", ...WHERE], options);
    expect(deployed.code, deployed.output).toBe(0);
    expect((await polyhost(["destroy"], options)).stderr).toContain("Remove the release 'production'");
    expect(await deployments()).toEqual(["web-deployment"]);
    expect((await polyhost(["destroy", "--yes"], options)).code).toBe(0);
    expect(await deployments()).toEqual([]);
    expect(azure.state.groups).toEqual(["rg-shop"]);
  });
});
