import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, test, vi } from "vitest";
import * as k8s from "../../../../integrations/kubernetes/index.js";
import { addRedis } from "../../../../integrations/redis/index.js";
import { folderWith, run, writeFiles } from "../../../support/commands.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../../../support/podman.js";
import { describeWith } from "../../../support/toolchains.js";
import { ChartApp, expanded, HELM } from "./charts.js";

const { withEnvironment, withHttpEndpoint, withReference, withVolume, ProbeType } = hosting;

describeWith([HELM], "a chart's workloads", () => {
  test("a reference names the Service and its port, which leads to the port that was allotted", async () => {
    const app = new ChartApp();
    const api = withHttpEndpoint(app.container("Mail-API"), undefined, undefined, "http", "PORT");
    const web = withHttpEndpoint(app.container("web"), 80, 8000);
    withReference(withReference(app.container("client"), api), web);
    const chart = await app.render();
    expect(chart.variables("client")).toMatchObject({
      MAIL_API_HTTP: "http://mail-api-service:8001",
      WEB_HTTP: "http://web-service:80",
    });
    expect(chart.variables("Mail-API").PORT).toBe("8001");
    const { spec } = chart.get("Service", "web-service");
    expect(spec.ports).toEqual([{ name: "http", protocol: "TCP", port: 80, targetPort: 8000 }]);
    expect(spec.selector).toEqual(chart.pod("web").metadata.labels);
    expect(chart.names("Service")).toEqual(["mail-api-service", "web-service"]);
  });

  test("a server with a connection string is a StatefulSet, and what is awaited to end is a Job", async () => {
    const app = new ChartApp();
    app.environment.defaultImagePullPolicy = "always";
    hosting.withImagePullPolicy(addRedis(app.builder, "cache"), hosting.ImagePullPolicy.Never);
    const migrate = hosting.withRestartPolicy(app.container("migrate"), hosting.RestartPolicy.OnFailure, 2);
    hosting.waitForCompletion(hosting.withReplicas(app.container("api"), 3), migrate);
    hosting.withExplicitStart(hosting.withEntrypoint(app.container("tool"), "$(run)"));
    const chart = await app.render();
    expect(chart.names("StatefulSet")).toEqual(["cache-statefulset"]);
    expect(chart.get("Job", "migrate-job-1").spec).toMatchObject({ backoffLimit: 2, completions: 1 });
    expect(["api", "tool"].map((name) => chart.get("Deployment", `${name}-deployment`).spec.replicas)).toEqual([3, 0]);
    expect(["cache", "api"].map((name) => chart.container(name).imagePullPolicy)).toEqual(["Never", "Always"]);
    expect(expanded(chart.container("tool").command[0], { run: "no" })).toBe("$(run)");
    expect(app.warnings).toEqual(["api: Kubernetes starts it without waiting for 'migrate'."]);
  });

  test("health checks become probes, on the port that the container listens on", async () => {
    const app = new ChartApp();
    addRedis(app.builder, "cache");
    const api = hosting.withHttpHealthCheck(withHttpEndpoint(app.container("api"), 80, 8080), "/health");
    hosting.withHttpHealthCheck(hosting.withHttpHealthCheck(api, "/second"), "/locked", 401);
    hosting.withHttpProbe(api, ProbeType.Liveness, "/alive", 7, 8, 9, 4, 2);
    const chart = await app.render();
    expect(chart.container("api")).toMatchObject({
      readinessProbe: { httpGet: { path: "/health", port: 8080, scheme: "HTTP" } },
      livenessProbe: {
        httpGet: { path: "/alive" },
        initialDelaySeconds: 7,
        periodSeconds: 8,
        timeoutSeconds: 9,
        failureThreshold: 4,
        successThreshold: 1,
      },
    });
    expect(chart.container("cache").readinessProbe.exec.command.join(" ")).toContain("redis-cli");
    expect(app.warnings).toEqual([
      "api: Kubernetes passes a liveness probe at its first success.",
      "api: Kubernetes takes one readiness probe, so its check of /second is left out.",
      "api: Kubernetes takes only a status from 200 to 399 for healthy, so its check of /locked is left out.",
    ]);
  });

  test.each([
    [
      "emptyDir",
      { emptyDir: {} },
      "RollingUpdate",
      [expect.stringMatching(/^api: .* \/data is an emptyDir, so its data is lost/)],
    ],
    ["pvc", { persistentVolumeClaim: { claimName: "api-my-data-pvc" } }, "Recreate", []],
    ["hostPath", { hostPath: { path: "/data", type: "DirectoryOrCreate" } }, "Recreate", []],
  ])("a named volume is stored as %s", async (type, source, strategy, warnings) => {
    const app = new ChartApp();
    app.environment.defaultStorageType = type;
    withVolume(withVolume(app.container("api"), "/data", "My_Data"), "/tmp");
    const chart = await app.render();
    expect(chart.pod("api").spec.volumes).toEqual([
      { name: "my-data", ...source },
      { name: "unnamed-1", emptyDir: {} },
    ]);
    expect(chart.names("PersistentVolumeClaim")).toEqual(type === "pvc" ? ["api-my-data-pvc"] : []);
    expect(chart.get("Deployment", "api-deployment").spec.strategy.type).toBe(strategy);
    expect(app.warnings).toEqual(warnings);
  });

  test("a persistent volume has its own settings, or else the environment's, and is mounted by name or by path", async () => {
    const app = new ChartApp();
    const parameter = (name: string, value: string) => hosting.addParameter(app.builder, name, value, true);
    const defaults = {
      defaultStorageSize: "2Gi",
      defaultStorageClassName: "slow",
      defaultStorageReadWritePolicy: "ReadWriteMany",
    };
    Object.assign(app.environment, defaults);
    const [plain, fixed, open] = ["plain", "fixed", "open"].map((name) =>
      k8s.addPersistentVolume(app.environment, name),
    );
    k8s.withVolumeAnnotation(k8s.withCapacity(k8s.withStorageClass(fixed!, "fast"), "5Gi"), "backup", "daily");
    k8s.withAccessMode(fixed!, k8s.PersistentVolumeAccessMode.ReadOnlyMany);
    k8s.withCapacityParam(k8s.withStorageClassParam(open!, parameter("class", "ssd")), parameter("size", "1Gi"));
    k8s.withVolumeAnnotationParam(open!, "backup", parameter("backup", "never"));
    const api = hosting.withBindMount(withVolume(app.container("api"), "/a", "plain"), ".", "/b");
    k8s.withKubernetesPersistentVolumeMount(k8s.withKubernetesPersistentVolume(api, plain!), fixed!, "/b/", true);
    const chart = await app.render("--set=parameters.open.size=9Gi");

    const claimOf = (name: string) => {
      const { metadata, spec } = chart.get("PersistentVolumeClaim", name);
      return [spec.storageClassName, spec.resources.requests.storage, ...spec.accessModes, metadata.annotations.backup];
    };
    expect(claimOf("plain")).toEqual(["slow", "2Gi", "ReadWriteMany", undefined]);
    expect(claimOf("fixed")).toEqual(["fast", "5Gi", "ReadOnlyMany", "daily"]);
    expect(claimOf("open")).toEqual(["ssd", "9Gi", "ReadWriteMany", "never"]);
    expect(chart.names("StatefulSet")).toEqual(["api-statefulset"]);
    expect(chart.container("api").volumeMounts).toEqual([
      { name: "plain", mountPath: "/a" },
      { name: "fixed", mountPath: "/b", readOnly: true },
    ]);
    expect(chart.pod("api").spec.volumes[1]).toEqual({ name: "fixed", persistentVolumeClaim: { claimName: "fixed" } });
    expect(app.warnings).toEqual([expect.stringMatching(/^open: Nothing mounts it/)]);
  });

  test("files keep their bytes and their modes", async () => {
    const bytes = Buffer.from([0, 255, 1]);
    const app = new ChartApp([], folderWith({ "conf/key.bin": bytes }));
    hosting.withContainerFiles(app.container("api"), "/conf", "conf", { umask: 0o077 });
    const chart = await app.render();
    const [{ subPath, mountPath }] = chart.container("api").volumeMounts;
    expect(mountPath).toBe("/conf/key.bin");
    expect(chart.get("ConfigMap", "api-files").binaryData[subPath]).toBe(bytes.toString("base64"));
    expect(chart.pod("api").spec.volumes[0].configMap.items).toEqual([{ key: subPath, path: subPath, mode: 0o600 }]);
  });

  test("a load balancer gets only external endpoints, and telemetry follows the dashboard's ports", async () => {
    const app = new ChartApp();
    await k8s.withProperties(
      app.environment,
      async (environment) => void (environment.defaultServiceType = "LoadBalancer"),
    );
    await k8s.configureDashboard(app.environment, async (dashboard) => {
      k8s.withForwardedHeaders(k8s.withOtlpServicePort(k8s.withServicePort(dashboard, 80), 4317, 4318));
    });
    app.site("web");
    hosting.withOtlpExporter(withHttpEndpoint(app.container("api"), 81));
    const chart = await app.render();
    const services = chart.names("Service").map((name) => {
      const { type, ports } = chart.get("Service", name).spec;
      return [name, type, ...ports.map(({ port }: any) => port)].join(" ");
    });
    expect(services.toSorted()).toEqual([
      "api-service ClusterIP 81",
      "env-dashboard-external LoadBalancer 80",
      "env-dashboard-service ClusterIP 80 4317 4318",
      "web-service LoadBalancer 8080",
    ]);
    expect(chart.variables("api").OTEL_EXPORTER_OTLP_ENDPOINT).toBe("http://env-dashboard-service:4317");
    expect(chart.variables("env-dashboard").ASPIRE_DASHBOARD_FORWARDEDHEADERS_ENABLED).toBe("true");
  });

  test("a node pool selects nodes, and a manifest keeps the types of its fields", async () => {
    const app = new ChartApp();
    const api = k8s.withKubernetesNodePool(app.container("api"), k8s.addNodePool(app.environment, "gpu"));
    k8s.publishAsKubernetesService(api, async (service) => {
      await service.addManifest("keda.sh/v1alpha1", "ScaledObject", `${service.name}-scaler`, async (manifest) => {
        manifest.withNamespace("scaling").withField("spec.max", 3).withField("spec.on", true);
        manifest.withField("spec.triggers[0].type", "cpu").withField("spec.triggers[0].a\\.b", "3");
      });
    });
    const chart = await app.render();
    expect(chart.pod("api").spec.nodeSelector).toEqual({ agentpool: "gpu" });
    const { metadata, spec } = chart.get("ScaledObject", "api-scaler");
    expect(metadata.namespace).toBe("scaling");
    expect(spec).toEqual({ max: 3, on: true, triggers: [{ type: "cpu", "a.b": "3" }] });
  });
});

test("an app that is run gets no resource, step or mount from its cluster", () => {
  const builder = hosting.createBuilder({ args: [], projectDirectory: folderWith() });
  const environment = k8s.addKubernetesEnvironment(builder, "env");
  k8s.addIssuer(k8s.addCertManager(environment, "certs"), "ca");
  k8s.addIngress(environment, "front");
  k8s.addGateway(environment, "edge");
  const api = k8s.withKubernetesNodePool(
    hosting.addContainer(builder, "api", "api"),
    k8s.addNodePool(environment, "gpu"),
  );
  k8s.withKubernetesPersistentVolumeMount(api, k8s.addPersistentVolume(environment, "data"), "/data");
  expect([builder.resources.map(({ name }) => name), builder.pipeline.steps.size, api.mounts]).toEqual([
    ["api"],
    0,
    [],
  ]);
});

describeWith([HELM, PODMAN], "a chart's pods", () => {
  usePodman("podman");

  test("run under podman kube play, and answer with their variables and arguments", async () => {
    const app = new ChartApp();
    const text = `{{ user }} costs $5 "or" 2000000\nmore`;
    const web = withEnvironment(
      withHttpEndpoint(app.container("web", BUSYBOX), 80, undefined, "http", "PORT"),
      "TEXT",
      text,
    );
    const script = 'printf "%s|%s" "$TEXT" "$0" > /data/index.html; exec httpd -f -h /data -p $PORT';
    hosting.withArgs(hosting.withEntrypoint(withVolume(web, "/data"), "sh"), ["-c", script, text]);
    hosting.withImagePullPolicy(web, hosting.ImagePullPolicy.Never);
    const chart = await app.render();
    writeFiles(app.folder, { "all.yaml": chart.text });

    await podman("kube", "play", join(app.folder, "all.yaml"));
    const [id] = (await podman("ps", "--quiet", "--filter=name=infra")).split("\n");
    const address = await podman("inspect", id!, "--format={{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}");
    const [{ targetPort }] = chart.get("Service", "web-service").spec.ports;
    const page = await vi.waitFor(async () => (await fetch(`http://${address}:${targetPort}/`)).text(), {
      timeout: 30_000,
    });
    await run("podman", ["pod", "rm", "--all", "--force", "--time=0"]);
    expect(page).toBe(`${text}|${text}`);
  });
});
