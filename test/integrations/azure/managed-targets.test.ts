// Container Apps and App Service.

import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import * as apps from "../../../integrations/azure/app-containers/index.js";
import * as service from "../../../integrations/azure/app-service/index.js";
import * as registries from "../../../integrations/azure/container-registry/index.js";
import { addAzureUserAssignedIdentity, asExisting } from "../../../integrations/azure/core/index.js";
import * as storage from "../../../integrations/azure/storage/index.js";
import { addRedis, withDataVolume } from "../../../integrations/redis/index.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { folderWith, polyhost } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";
import { appHostWith } from "../apphost.js";
import { BICEP, byName, StandInAzure, templatesOf } from "./azure.js";

const { addContainer, addParameter, withExternalHttpEndpoints, withHttpEndpoint, withReference } = hosting;

describeWith([BICEP], "as the Bicep compiler reads it", () => {
  test("Container Apps gets ingress, secrets, scale, volumes, jobs and identities", async () => {
    const app = new Publishing(
      ["--Parameters:cache-password=hunter22"],
      folderWith({ Dockerfile: "FROM scratch", "conf/a.txt": "a" }),
    );
    const { builder } = app;
    apps.addAzureContainerAppEnvironment(builder, "env");
    const api = hosting.withHttpHealthCheck(withHttpEndpoint(hosting.addDockerfile(builder, "api", ".")), "/health");
    withReference(
      withReference(api, withDataVolume(addRedis(builder, "cache"))),
      storage.addBlobs(storage.addAzureStorage(builder, "files"), "blobs"),
    );
    hosting.withEndpoint(hosting.withContainerFiles(api, "/etc/api", "conf"), 9000, 9001, "tcp");
    const web = withReference(
      withExternalHttpEndpoints(withHttpEndpoint(addContainer(builder, "web", "nginx"), undefined, 80)),
      api,
    );
    const [domain, certificate] = [addParameter(builder, "domain"), addParameter(builder, "certificate")];
    apps.publishContainerAsAzureContainerApp(web, async (_, one) => {
      apps.configureContainerAppScale(one, { minReplicas: 0, maxReplicas: 5 });
      apps.configureCustomDomain(one, domain, certificate);
    });
    apps.publishAsScheduledAzureContainerAppJob(
      addContainer(builder, "report", "report"),
      "0 1 * * *",
      async (_, job) => job.setReplicaTimeout(60),
    );
    const templates = await templatesOf(app, ["api", "cache", "web", "report", "env-volumes"]);
    const propertiesOf = (name: string) => templates[name].resources[0].properties;

    expect(JSON.stringify(app.files())).not.toContain("hunter22");
    expect(Object.keys(templates)).toEqual(
      expect.arrayContaining(["env-mi-roles-env-acr", "api-identity", "api-roles-files"]),
    );
    expect(propertiesOf("api").configuration).toMatchObject({
      ingress: {
        external: false,
        transport: "http",
        additionalPortMappings: [{ targetPort: 9001, exposedPort: 9000 }],
      },
      registries: [
        { server: "[parameters('env_acr_outputs_loginserver')]", identity: "[parameters('env_mi_outputs_id')]" },
      ],
    });
    const [container] = propertiesOf("api").template.containers;
    const variables = byName(container.env);
    expect(variables).toMatchObject({
      CACHE_HOST: "cache",
      AZURE_CLIENT_ID: "[parameters('api_identity_outputs_clientid')]",
    });
    expect(byName(propertiesOf("api").configuration.secrets)[variables.CACHE_URI.secretRef]).toBe(
      "[format('redis://:{0}@cache:6379', uriComponent(parameters('cache_password_value')))]",
    );
    expect(templates.api.parameters.cache_password_value.type).toBe("securestring");
    expect(container).toMatchObject({
      probes: [{ type: "Readiness", httpGet: { path: "/health" } }],
      volumeMounts: [{ mountPath: "/etc/api/a.txt" }],
    });

    expect(byName(propertiesOf("web").template.containers[0].env)).toMatchObject({
      API_HTTP: "[format('https://api.internal.{0}', parameters('env_environment_outputs_defaultdomain'))]",
      API_TCP: "tcp://api:9000",
    });
    expect(propertiesOf("web")).toMatchObject({
      configuration: { ingress: { external: true, customDomains: [{ name: "[parameters('domain_value')]" }] } },
      template: { scale: { minReplicas: 0, maxReplicas: 5 } },
    });
    const { volumes, scale } = propertiesOf("cache").template;
    expect(scale).toEqual({ minReplicas: 1, maxReplicas: 1 });
    expect(JSON.stringify(templates["env-volumes"].resources.at(-1).name)).toContain(volumes[0].storageName);
    expect(propertiesOf("report").configuration).toMatchObject({
      scheduleTriggerConfig: { cronExpression: "0 1 * * *" },
      replicaTimeout: 60,
    });
  });

  test("App Service gets sites that know each other's addresses, with a registry and an identity of the apphost's", async () => {
    const app = new Publishing([], folderWith({ Dockerfile: "FROM scratch" }));
    const { builder } = app;
    const environment = service.withHttpsUpgrade(service.addAzureAppServiceEnvironment(builder, "env"), false);
    registries.withAzureContainerRegistry(environment, registries.addAzureContainerRegistry(builder, "shared"));
    service.withAcrPullIdentity(
      service.withDashboard(environment, false),
      addAzureUserAssignedIdentity(builder, "puller"),
    );
    const api = withExternalHttpEndpoints(withHttpEndpoint(hosting.addDockerfile(builder, "my-api", ".")));
    service.publishAsAzureAppServiceWebsite(hosting.withArgs(api, ["--fast"]), async (_, site) =>
      service.configureWebSiteSiteConfig(site, { isAlwaysOn: true }),
    );
    withReference(addContainer(builder, "web", "nginx"), api);
    service.skipEnvironmentVariableNameChecks(withReference(addContainer(builder, "quiet", "nginx"), api));
    const templates = await templatesOf(app, ["my-api", "web"]);

    expect(Object.keys(templates)).not.toContain("env-acr");
    expect(templates["my-api"].resources).toMatchObject([
      { properties: { httpsOnly: false, siteConfig: { alwaysOn: true } } },
      {
        properties: {
          targetPort: "8000",
          startUpCommand: "--fast",
          userManagedIdentityClientId: "[parameters('puller_outputs_clientid')]",
        },
      },
    ]);
    expect(byName(templates.web.resources[0].properties.siteConfig.appSettings).MY_API_HTTP).toBe(
      "[format('http://my-api-{0}.azurewebsites.net', parameters('env_plan_outputs_websitesuffix'))]",
    );
    expect(app.warnings).toEqual([expect.stringMatching(/^web: .*services__my-api__http__0/)]);
  });
});

type Change = (container: hosting.ContainerResource) => unknown;
const { addAzureContainerAppEnvironment: containerApps } = apps;
const { addAzureAppServiceEnvironment: appService } = service;

test.each<[string, typeof containerApps | typeof appService, Change, string]>([
  [
    "a bind mount",
    containerApps,
    (one) => hosting.withBindMount(one, ".", "/src"),
    "cannot mount a path of this machine at /src",
  ],
  [
    "external TCP",
    containerApps,
    (one) => hosting.withEndpoint(one, 1, 2, "tcp", "db", undefined, undefined, true),
    "'db' cannot be external",
  ],
  ["a private site", appService, (one) => withHttpEndpoint(one), "would make its endpoint 'http' public"],
  ["an argument with a space", appService, (one) => hosting.withArgs(one, ["a b"]), "holds a space"],
])("%s is an error that names the resource", async (_, addEnvironment, change, message) => {
  const app = new Publishing();
  addEnvironment(app.builder, "env");
  change(addContainer(app.builder, "web", "nginx"));
  await expect(app.publish()).rejects.toThrow(new RegExp(`Cannot provision 'web': .*${message}`));
});

test("text that Container Apps may change is warned of", async () => {
  const app = new Publishing();
  containerApps(app.builder, "env");
  hosting.withEnvironment(addContainer(app.builder, "web", "nginx"), "PRICE", "$$5");
  await app.publish();
  expect(app.warnings).toEqual([expect.stringMatching(/^web: .*has \$\$ or/)]);
});

test.each(["Not Valid!", "a".repeat(25)])("an existing account cannot be named %s", async (name) => {
  const app = new Publishing();
  asExisting(storage.addAzureStorage(app.builder, "files"), name);
  await expect(app.publish()).rejects.toThrow(`'files': Azure has no such resource as '${name}'`);
});

test("deploy provisions the environment, and then each app with its outputs and secrets", async () => {
  const azure = new StandInAzure({ outputs: { "web.url": "https://web.example.test" } });
  const body = `await builder.addAzureContainerAppEnvironment("env").withDashboard({ enable: false });
    const cache = await builder.addRedis("cache").withDataVolume();
    await builder.addContainer("web", "nginx").withHttpEndpoint({ targetPort: 80 }).withExternalHttpEndpoints().withReference(cache);`;
  const cwd = appHostWith(["Azure.AppContainers", "Redis"], body);
  const { stdout, output } = await polyhost(["deploy", "--", "--Azure:Location=westus"], { cwd, env: azure.env });
  expect(stdout, output).toContain("web: https://web.example.test\n");
  const { web, cache, ...others } = azure.deployments;
  const order = Object.keys(azure.deployments);
  expect(order.indexOf("env-volumes")).toBeLessThan(order.indexOf("cache"));
  expect(others["env-environment"]!.template).not.toContain("AspireDashboard");
  expect(web!.parameters).toMatchObject({
    env_environment_outputs_id: "/subscriptions/sub-1/env-environment",
    cache_password_value: cache!.parameters!.cache_password_value,
  });
  expect(web!.parameters!.cache_password_value).toHaveLength(22);
});
