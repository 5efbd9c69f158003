// Slots, monitoring, subnets and naming schemes of Container Apps and App Service.

import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import * as apps from "../../../integrations/azure/app-containers/index.js";
import * as service from "../../../integrations/azure/app-service/index.js";
import * as insights from "../../../integrations/azure/application-insights/index.js";
import { asExisting } from "../../../integrations/azure/core/index.js";
import * as net from "../../../integrations/azure/network/index.js";
import { addAzureLogAnalyticsWorkspace } from "../../../integrations/azure/operational-insights/index.js";
import { addAzureStorage, addBlobContainer } from "../../../integrations/azure/storage/index.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { polyhost } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";
import { appHostWith } from "../apphost.js";
import { BICEP, byName, StandInAzure, templatesOf } from "./azure.js";

const { addContainer, withComputeEnvironment, withReference } = hosting;

function siteOf({ builder }: Publishing, name: string) {
  return hosting.withExternalHttpEndpoints(
    hosting.withHttpEndpoint(addContainer(builder, name, "nginx"), undefined, 80),
  );
}

describeWith([BICEP], "as the Bicep compiler reads it", () => {
  test("slots call each other's slots, and both targets get their subnets and monitoring", async () => {
    const app = new Publishing();
    const { builder } = app;
    const network = net.addAzureVirtualNetwork(builder, "net");
    const plan = service.withDeploymentSlot(service.addAzureAppServiceEnvironment(builder, "env"), "next");
    net.withDelegatedSubnet(
      service.withAzureApplicationInsights(plan, "westus2"),
      net.addSubnet(network, "sites", "10.0.1.0/24"),
    );
    const web = withComputeEnvironment(
      withReference(siteOf(app, "web"), withComputeEnvironment(siteOf(app, "api"), plan)),
      plan,
    );
    service.publishAsAzureAppServiceWebsite(web, undefined, async (_, slot) =>
      service.configureWebSiteSlotSiteConfig(slot, { isAlwaysOn: false }),
    );

    const logs = asExisting(addAzureLogAnalyticsWorkspace(builder, "logs"), "central", "ops");
    const jobs = apps.withAzureLogAnalyticsWorkspace(apps.addAzureContainerAppEnvironment(builder, "jobs"), logs);
    net.withDelegatedSubnet(apps.withAzdResourceNaming(jobs), net.addSubnet(network, "apps", "10.0.2.0/24"));
    const traces = insights.withLogAnalyticsWorkspace(insights.addAzureApplicationInsights(builder, "traces"), logs);
    const report = withComputeEnvironment(withReference(addContainer(builder, "report", "report"), traces), jobs);
    apps.publishAsAzureContainerAppJob(report, async (_, job) => void (job.bicepIdentifier = "nightly"));
    const templates = await templatesOf(app, ["web", "web-slot", "report"]);

    const [site] = templates.web.resources;
    const [slot, container, role, sticky, joined] = templates["web-slot"].resources;
    expect(byName(site.properties.siteConfig.appSettings)).toMatchObject({
      API_HTTP: "[format('https://api-{0}.azurewebsites.net', parameters('env_plan_outputs_websitesuffix'))]",
      APPLICATIONINSIGHTS_CONNECTION_STRING: "[parameters('env_ai_outputs_appinsightsconnectionstring')]",
      OTEL_COLLECTOR_URL: "[parameters('env_dashboard_outputs_url')]",
    });
    expect(byName(slot.properties.siteConfig.appSettings)).toMatchObject({
      API_HTTP: "[format('https://api-{0}-next.azurewebsites.net', parameters('env_plan_outputs_websitesuffix'))]",
      OTEL_SERVICE_NAME: "web-next",
    });
    expect([site, slot].map(({ properties }) => properties.siteConfig.alwaysOn)).toEqual([undefined, false]);
    expect(container).toMatchObject({
      type: "Microsoft.Web/sites/slots/sitecontainers",
      properties: { targetPort: "80" },
    });
    expect(role.properties.principalId).toBe("[parameters('env_contributor_mi_outputs_principalid')]");
    expect(sticky.properties.appSettingNames.toSorted()).toEqual([
      "API_HTTP",
      "OTEL_SERVICE_NAME",
      "services__api__http__0",
    ]);
    const [dashboard] = templates["env-dashboard"].resources;
    expect(dashboard.kind).toBe("app,linux,aspiredashboard");
    expect([
      ...[site, slot, dashboard].map(({ properties }) => properties.virtualNetworkSubnetId),
      joined.properties.subnetResourceId,
    ]).toEqual(Array(4).fill("[parameters('net_outputs_sites_id')]"));
    expect(templates["env-ai"].resources.map(({ location }) => location)).toEqual([
      "[parameters('location')]",
      "westus2",
    ]);

    expect(
      templates.net.resources.slice(1).map(({ properties }) => properties.delegations[0].properties.serviceName),
    ).toEqual(["Microsoft.Web/serverFarms", "Microsoft.App/environments"]);
    const { vnetConfiguration, appLogsConfiguration } = templates["jobs-environment"].resources[0].properties;
    expect(vnetConfiguration.infrastructureSubnetId).toBe("[parameters('net_outputs_apps_id')]");
    expect(appLogsConfiguration.logAnalyticsConfiguration.sharedKey).toMatch(/listKeys.*'ops'.*logs_outputs_name/);
    expect(templates.traces.resources).toMatchObject([
      { properties: { WorkspaceResourceId: "[parameters('logs_outputs_id')]" } },
    ]);
    expect(byName(templates.report.resources[0].properties.template.containers[0].env)).toEqual({
      APPLICATIONINSIGHTS_CONNECTION_STRING: "[parameters('traces_outputs_appinsightsconnectionstring')]",
    });
    expect(app.text("report/report.bicep")).toContain("resource nightly 'Microsoft.App/jobs@");
  });
});

type Scheme = typeof apps.withAzdResourceNaming;

test.each<[string, Scheme, string[]]>([
  ["Aspire's", (one) => one, ["take('productionenv2acr*', 50)", "take('productionenv*', 24)"]],
  ["the unique", apps.withUniqueResourceNaming, ["take('productionenv2-*', 60)", "take('sharesvolumesdb0-*', 63)"]],
  ["the compact", apps.withCompactResourceNaming, ["take('productiosv*', 24)", "'db-mydata'"]],
  ["azd's", apps.withAzdResourceNaming, ["'acr*'", "'mi-*'", "'law-*'", "'cae-*'", "'vol*'", "'db-mydata'"]],
])("%s naming scheme gives the names that it does in Aspire", async (_, scheme, names) => {
  const app = new Publishing();
  scheme(apps.addAzureContainerAppEnvironment(app.builder, "production-env2"));
  hosting.withVolume(addContainer(app.builder, "db", "db"), "/data", "my.data");
  const text = Object.values((await app.publish()).files())
    .join("")
    .replaceAll("${uniqueString(resourceGroup().id)}", "*");
  for (const name of names) expect(text).toContain(`  name: ${name}\n`);
});

test("two environments that would be one in Azure are an error", async () => {
  const appWith = (scheme: Scheme) => {
    const app = new Publishing();
    for (const name of ["env1", "env2"]) scheme(apps.addAzureContainerAppEnvironment(app.builder, name));
    return app.publish();
  };
  await expect(appWith((one) => one)).rejects.toThrow("'env1' and 'env2' would have the same name in Azure.");
  await expect(appWith(apps.withAzdResourceNaming)).rejects.toThrow("Call withAzdResourceNaming on only one.");
  expect((await appWith(apps.withUniqueResourceNaming)).text("env2-environment/env2-environment.bicep")).toContain(
    "take('env2-",
  );
});

test("a plan's location is also that of its dashboard, sites and slots", async () => {
  const app = new Publishing();
  const plan = service.withDeploymentSlot(service.addAzureAppServiceEnvironment(app.builder, "env"), "next");
  service.withAppServiceParameter(plan, "location", "northeurope");
  siteOf(app, "web");
  const main = (await app.publish()).text("main.bicep");
  expect([...main.matchAll(/^module (\w+) [^}]*location: 'northeurope'/gm)].map(([, name]) => name)).toEqual([
    "env_plan",
    "env_dashboard",
  ]);
  const modules = await Promise.all(
    plan
      .modulesOf(await hosting.describeEnvironment(plan))
      .flat()
      .map((one) => one.module()),
  );
  expect(modules.map((module) => module.arguments.get("location"))).toEqual(Array(2).fill({ value: ["northeurope"] }));
});

test.each([
  ["web", "Production", "'env' cannot have the slot 'Production'."],
  ["w".repeat(27), "next", "A site with a slot takes a name of up to 26 characters."],
  ["w".repeat(26), "n".repeat(19), "Its name leaves 18 characters for the slot's"],
])("the site %s cannot have the slot %s", async (name, slot, message) => {
  const app = new Publishing();
  siteOf(app, name);
  await expect(async () => {
    service.withDeploymentSlot(service.addAzureAppServiceEnvironment(app.builder, "env"), slot);
    await app.publish();
  }).rejects.toThrow(message);
});

test("with a slot, deploy creates a site that is missing, and leaves one that is there alone", async () => {
  const azure = new StandInAzure({ outputs: { "env-dashboard.url": "https://dashboard.example.test" } });
  const body = `await builder.addAzureAppServiceEnvironment("env").withDeploymentSlot(await builder.addParameter("slot"));
    for (const name of process.env.SITES!.split(",")) await builder.addContainer(name, "nginx");`;
  const cwd = appHostWith(["Azure.AppService"], body);
  const deployed = async (SITES: string) => {
    const before = azure.calls.length;
    const args = ["deploy", "--", "--Azure:Location=westus", "--Parameters:slot=next"];
    const { stdout, output } = await polyhost(args, { cwd, env: { ...azure.env, SITES } });
    expect(stdout, output).toContain("env-dashboard: https://dashboard.example.test\n");
    const names = azure.calls.slice(before).map(({ options }) => options.name ?? "");
    return names.filter((name) => /^(web|api)/.test(name));
  };
  expect(await deployed("web")).toEqual(["web", "web-slot"]);
  expect((await deployed("web,api")).toSorted()).toEqual(["api", "api-slot", "web-slot"]);
  expect(azure.deployments["api-slot"]!.parameters).toMatchObject({ slot_value: "next" });
});

test("a wait for a blob container is warned of only if the deployment does not provision it", async () => {
  const app = new Publishing();
  apps.addAzureContainerAppEnvironment(app.builder, "env");
  const images = addBlobContainer(addAzureStorage(app.builder, "own"), "images");
  const backups = addBlobContainer(hosting.excludeFromManifest(addAzureStorage(app.builder, "other")), "backups");
  hosting.waitFor(hosting.waitFor(siteOf(app, "web"), images), backups);
  const { warnings } = await app.publish();
  expect(warnings.filter((line) => line.includes("does not wait"))).toEqual([expect.stringContaining("'backups'")]);
});
