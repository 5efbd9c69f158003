import { existsSync } from "node:fs";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import * as k8s from "../../../../integrations/kubernetes/index.js";
import { folderWith, writeFiles } from "../../../support/commands.js";
import { Publishing } from "../publishing.js";
import { ChartApp } from "./charts.js";

const { withEnvironment, withHttpEndpoint, withVolume } = hosting;

const manifestOf = (app: ChartApp, configure: (manifest: k8s.KubernetesManifestResource) => unknown) =>
  k8s.publishAsKubernetesService(app.container("api"), async (service) => {
    configure(await service.addManifest("v1", "Service", "web-service"));
  });

test.each<[string, (app: ChartApp) => unknown]>([
  [
    '\'api\': "Variable a-b" and "Variable a_b" would both be the value config.api.a_b',
    (app) => withEnvironment(withEnvironment(app.container("api"), "a-b", "1"), "a_b", "2"),
  ],
  ["'api': The variable 'a b' may have only", (app) => withEnvironment(app.container("api"), "a b", "1")],
  [
    "'api': Its volumes 'a.b' and 'a_b' would both be 'a-b'",
    (app) => withVolume(withVolume(app.container("api"), "/a", "a.b"), "/b", "a_b"),
  ],
  ["'api': The Service 'web-service' is already one of 'web'", (app) => [app.site("web"), manifestOf(app, () => {})]],
  ["Cannot set 'spec.a.b'", (app) => manifestOf(app, (one) => one.withField("spec.a", 1).withField("spec.a.b", 1))],
  ["Cannot set 'spec.a[1]': set [0] first", (app) => manifestOf(app, (one) => one.withField("spec.a[1]", 1))],
  ["'spec..a' is not a path", (app) => manifestOf(app, (one) => one.withField("spec..a", 1))],
  ["'metadata.name' is set by addManifest", (app) => manifestOf(app, (one) => one.withField("metadata.name", "a"))],
  [
    "'api': Its endpoints 'a' and 'b' would both have the port 80/tcp",
    (app) => withHttpEndpoint(withHttpEndpoint(app.container("api"), 80, 1, "a"), 80, 2, "b"),
  ],
  [
    "'api': It has no volume named 'data'",
    (app) => k8s.withKubernetesPersistentVolume(app.container("api"), k8s.addPersistentVolume(app.environment, "data")),
  ],
  [
    "The defaultStorageType of 'env' is 'disk'. Use emptyDir, pvc, hostPath.",
    (app) => [withVolume(app.container("api"), "/a", "data"), (app.environment.defaultStorageType = "disk")],
  ],
  [
    "'front': The endpoint 'http' of 'api' is not external",
    (app) =>
      k8s.withDefaultBackend(
        k8s.addIngress(app.environment, "front"),
        hosting.getEndpoint(withHttpEndpoint(app.container("api")), "http"),
      ),
  ],
  [
    "'edge': It has no class",
    (app) => k8s.withGatewayPathRoute(k8s.addGateway(app.environment, "edge"), "/", app.site("web")),
  ],
  ["'ca': It has no server", (app) => k8s.addIssuer(k8s.addCertManager(app.environment, "certs"), "ca")],
  [
    "'host' is secret",
    (app) => k8s.withIngressHostnameParam(k8s.addIngress(app.environment, "front"), app.secret("host")),
  ],
  ["'My Shop' is not a namespace", (app) => app.environment.helm.withNamespace("My Shop")],
  [
    "The parameter 'v' is 'new', which is not a version",
    (app) => app.environment.helm.withChartVersion(hosting.addParameter(app.builder, "v", "new")),
  ],
  [
    "'--post-renderer=x' is not a chart's",
    (app) => k8s.addHelmChart(app.environment, "chart", "--post-renderer=x", "1.0.0"),
  ],
  [
    "'a=b,c' is not the key of a value",
    (app) => k8s.withHelmValue(k8s.addHelmChart(app.environment, "chart", "./chart", "1.0.0"), "a=b,c", "1"),
  ],
  [
    "'api': Its files have 1048577 bytes",
    (app) => {
      writeFiles(app.folder, { "conf/big": Buffer.alloc(1024 * 1024 + 1) });
      hosting.withContainerFiles(app.container("api"), "/conf", "conf");
    },
  ],
])("nothing is published when %s", async (message, describe) => {
  const app = new ChartApp();
  const publish = async () => {
    describe(app);
    await app.publish();
  };
  await expect(publish()).rejects.toThrow(message);
  expect(existsSync(app.output)).toBe(false);
});

test("what Kubernetes would do otherwise than run does is said under the resource's name", async () => {
  const app = new ChartApp([], folderWith({ "conf/a": "a" }));
  app.environment.defaultStorageType = "pvc";
  const api = hosting.withBindMount(withVolume(app.container("api"), "/data", "shared"), "conf", "/conf");
  hosting.withReplicas(hosting.withContainerNetworkAlias(api, "backend"), 2);
  hosting.withContainerFiles(hosting.withRestartPolicy(api, hosting.RestartPolicy.Never), "/etc", "conf", {
    defaultOwner: 9,
  });
  hosting.waitForCompletion(api, withVolume(app.container("job"), "/data", "shared"), 3);
  k8s.addGateway(app.environment, "edge");
  k8s.withKubernetesNodePool(hosting.addParameter(app.builder, "size"), k8s.addNodePool(app.environment, "gpu"));
  k8s.publishAsKubernetesService(
    api,
    async (service) => void (await service.addManifest("v1", "Pod", "p")).withLabel("a", "b c"),
  );
  expect((await app.publish()).warnings).toEqual(
    [
      "api: Kubernetes starts it without waiting for 'job'",
      "api: Kubernetes takes the exit code 3 of 'job' for a failure",
      "api: Kubernetes restarts it whenever it ends",
      "api: In the cluster it is reached as 'api-service', and not as 'backend'",
      "api: A cluster cannot mount this machine's files, so /conf is left out",
      "api: Its volume 'shared' is not shared with 'job'",
      "api: In Kubernetes, /etc/a belongs to root",
      "api: Its replicas all mount the same volumes",
      "api: Kubernetes will refuse the label a of 'p'",
      "job: Its volume 'shared' is not shared with 'api'",
      "edge: It has no routes, so it is left out",
      "size: It has no pods in 'env'",
    ].map((start) => expect.stringContaining(start)),
  );
});

test("once the environment is renamed, its chart keeps no template of what is gone", async () => {
  const first = new ChartApp();
  first.container("old");
  expect(Object.keys((await first.publish()).files())).toContain("templates/old/deployment.yaml");
  const renamed = new Publishing([], first.folder);
  k8s.addKubernetesEnvironment(renamed.builder, "renamed");
  expect(Object.keys((await renamed.publish()).files())).not.toContain("templates/old/deployment.yaml");
});
