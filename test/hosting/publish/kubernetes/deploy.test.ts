// Deploys and destroys with real Helm, against a real API server.

import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { appHostWith } from "../../../integrations/apphost.js";
import { folderWith, polyhost } from "../../../support/commands.js";
import { describeWith } from "../../../support/toolchains.js";
import { decoded, HELM, helmVariables } from "./charts.js";
import { Cluster, CONTROL_PLANE } from "./cluster.js";

const LONG = "Very-long".padEnd(63, "g");

const SHOP = `
await k8s.withHelm({ configure: async (helm) => void (await helm.withNamespace(await builder.addParameter("space"))) });
await k8s.defaultStorageType.set("pvc");
const cache = await builder.addRedis("cache", { password: await builder.addParameter("key", { secret: true }) }).withDataVolume();
const migrate = await builder.addContainer("${LONG}1", "acme.test/migrate").withReference(cache);
await builder.addRedis("${LONG}2", { password: await builder.addParameter("other", { value: "x", secret: true }) });
const api = await builder.addContainer("${LONG}3", "acme.test/api").withHttpEndpoint({ name: "${LONG}4" })
  .withExternalHttpEndpoints().withHttpHealthCheck({ endpointName: "${LONG}4" }).withReplicas(2).waitForCompletion(migrate)
  .withContainerFiles("/etc/extra", "extra").withNodePool(await k8s.addNodePool("fast"));
await k8s.addIngress("front").withHostname("shop.test").withTls("shop-tls").withIngressPath("/", await api.getEndpoint("${LONG}4"));`;

const EXTRA = {
  "extra/Chart.yaml": "apiVersion: v2\nname: extra\nversion: 1.0.0",
  "extra/templates/values.yaml":
    "apiVersion: v1\nkind: ConfigMap\nmetadata: { name: {{ .Release.Name }} }\ndata: { values: {{ toJson .Values | quote }} }",
};

describeWith([HELM, CONTROL_PLANE], "deploying with Helm", () => {
  let cluster: Cluster;
  beforeAll(() => (cluster = new Cluster()).start());
  afterAll(() => cluster.stop());

  function appWith(body: string) {
    const head = `const k8s = await builder.addKubernetesEnvironment("k8s");
      await k8s.kubeConfigPath.set(${JSON.stringify(cluster.kubeconfig)});`;
    const cwd = appHostWith(["Kubernetes", "Redis"], head + body, EXTRA);
    const env = { ...helmVariables(), ASPIRE_HOME: folderWith() };
    const attempt = (...args: string[]) => polyhost(args, { cwd, env });
    const succeed = async (...args: string[]) => {
      const result = await attempt(...args);
      expect(result.code, result.output).toBe(0);
      return result;
    };
    return { cwd, attempt, succeed };
  }

  test("an app is installed, upgraded and destroyed, and its claims outlive that", async () => {
    const { cwd, attempt, succeed } = appWith(SHOP);
    const [core, apps] = ["/api/v1/namespaces/shop", "/apis/apps/v1/namespaces/shop"];
    const password = async () => decoded((await cluster.get(`${core}/secrets/cache-secrets`)).data).REDIS_PASSWORD;
    const secret = `{{ p$ss }} "w" #1\\`;

    const refused = await attempt("deploy");
    expect(refused.stderr).toContain("'key' has no value");
    expect(refused.stderr).toContain("'space' has no value");

    const first = await succeed(
      "deploy",
      "-o",
      "out,put",
      "--",
      `--Parameters:key=${secret}`,
      "--Parameters:space=shop",
    );
    expect(first.stdout).toContain("Installed the release 'production' in the namespace 'shop'.");
    expect(first.output).not.toContain(secret);
    expect(await password()).toBe(secret);
    expect(statSync(join(cwd, "out,put/values.k8s.yaml")).mode & 0o777).toBe(0o600);
    // The dashboard, two servers, a job and two replicas.
    expect(await cluster.names(`${core}/pods`)).toHaveLength(6);

    await succeed("deploy", "--", "--Parameters:key=next");
    expect(await password()).toBe("next");
    expect(await cluster.names("/apis/batch/v1/namespaces/shop/jobs")).toEqual([expect.stringMatching(/-job-2$/)]);
    const servers = (await cluster.get(`${apps}/statefulsets`)).items;
    expect(servers.map(({ metadata }: any) => metadata.generation)).toEqual([2, 1]);

    expect(await attempt("destroy")).toMatchObject({ code: 1, stderr: expect.stringContaining("pass --yes") });
    await succeed("destroy", "--yes");
    for (const path of [`${apps}/deployments`, `${apps}/statefulsets`, `${core}/secrets`, `${core}/services`]) {
      expect(await cluster.names(path)).toEqual([]);
    }
    const claims = (await cluster.get(`${core}/persistentvolumeclaims`)).items;
    expect(claims.map(({ metadata }: any) => metadata.deletionTimestamp)).toEqual([undefined]);
  });

  test("other charts come first, with their values, and a deployment that fails halfway is destroyed", async () => {
    const { succeed, attempt } = appWith(String.raw`
      await k8s.withDashboard({ enabled: false });
      await k8s.addHelmChart("kept", "./extra", "1.0.0");
      await k8s.addHelmChart("extra", "./extra", "1.0.0").withHelmChartNamespace("tools").withHelmChartReleaseName("tool")
        .withHelmChartDestroy().withHelmChartForceConflicts()
        .withHelmValue("a.on", "true").withHelmValue("a.n", "2000000").withHelmValue("b\\.c[0]", '{x}, y="\\z');
      await builder.addContainer("api", "acme.test/api").publishAsKubernetesService(async (service) => {
        await (await service.addManifest("v1", "ConfigMap", "bad")).withLabel("a", "not a label");
      });`);
    const tool = "/api/v1/namespaces/tools/configmaps/tool";
    const deployments = () => cluster.names("/apis/apps/v1/namespaces/default/deployments");
    const deploy = () => attempt("deploy", "-e", "Staging");

    expect(await deploy()).toMatchObject({ code: 1, stderr: expect.stringContaining("not a label") });
    const values = { a: { on: true, n: 2000000 }, "b.c": ['{x}, y="\\z'] };
    expect(JSON.parse((await cluster.get(tool)).data.values)).toEqual(values);
    expect(await deployments()).toEqual(["api-deployment"]);

    await cluster.patch(tool, { data: { values: "{}" } });
    await succeed("do", "helm-install-extra", "-e", "Staging");
    expect(JSON.parse((await cluster.get(tool)).data.values)).toEqual(values);

    const { stdout } = await succeed("destroy", "--yes", "-e", "Staging");
    expect(stdout).toContain("Removed the release 'staging'");
    expect(await deployments()).toEqual([]);
    await expect(cluster.get(tool)).rejects.toThrow("NotFound");
    expect(await cluster.names("/api/v1/namespaces/kept/configmaps")).toContain("kept");
  });

  test("a release of another chart is neither replaced nor removed", async () => {
    const named = (chart: string) => `await k8s.withDashboard({ enabled: false })
      .withHelm({ configure: async (helm) => void (await helm.withReleaseName("shared").withChartName("${chart}")) });`;
    await appWith(named("theirs")).succeed("deploy");
    const ours = appWith(named("ours"));
    expect((await ours.attempt("deploy")).stderr).toContain(
      "'shared' in the namespace 'default' is of the chart 'theirs'",
    );
    expect((await ours.succeed("destroy", "--yes")).stdout).toBe("k8s: Nothing is deployed.\n");
  });
});

/** cert-manager's chart is on the internet, so this `helm` only says how it was called. */
async function deployWithStandIn(version: string, body: string) {
  const script = `#!/bin/sh\ncase $1 in version) echo ${version};; get) echo release: not found; exit 1;; *) echo "$@" >> calls;; esac`;
  const bin = folderWith({ helm: script });
  chmodSync(join(bin, "helm"), 0o755);
  const cwd = appHostWith(["Kubernetes"], `const k8s = await builder.addKubernetesEnvironment("k8s");${body}`, {
    calls: "",
  });
  const env = { ...helmVariables(), ASPIRE_HOME: folderWith(), PATH: `${bin}:${process.env.PATH}` };
  const { stderr } = await polyhost(["deploy"], { cwd, env });
  return { stderr, calls: readFileSync(join(cwd, "calls"), "utf8").split("\n") };
}

test("cert-manager is installed before the app, and looks for gateways only if there are any", async () => {
  const { calls } = await deployWithStandIn(
    "v4.0.0",
    'await k8s.addCertManager("certs", { chartVersion: "v1.19.0" });',
  );
  expect(calls[0]).toMatch(
    /^upgrade certs-chart oci:\S+\/cert-manager --version=v1.19.0 .*--set=crds.enabled=true .*enableGatewayAPI=false/,
  );
  expect(calls[1]).toMatch(/^upgrade production /);
});

test("an older Helm is refused before anything is installed", async () => {
  const { stderr, calls } = await deployWithStandIn("v3.19.0", "");
  expect(stderr).toContain("Helm 4 or later is needed, and 'helm version' says: v3.19.0");
  expect(calls).toEqual([""]);
});
