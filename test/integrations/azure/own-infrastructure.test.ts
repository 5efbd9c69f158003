import { addContainer, addParameter, withEnvironment, withReference } from "polyhost/hosting";
import { expect, test } from "vitest";
import { addAzureContainerAppEnvironment } from "../../../integrations/azure/app-containers/index.js";
import { addAzureApplicationInsights } from "../../../integrations/azure/application-insights/index.js";
import { addAzureContainerRegistry, withPurgeTask } from "../../../integrations/azure/container-registry/index.js";
import * as azure from "../../../integrations/azure/core/index.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { describeWith } from "../../support/toolchains.js";
import { BICEP, compiled, modulesOf } from "./azure.js";

describeWith([BICEP], "as the Bicep compiler reads it", () => {
  test("a callback writes a resource of any type, in a resource group or a subscription", async () => {
    const app = new Publishing();
    const tier = addParameter(app.builder, "tier");
    const settings = azure.addAzureInfrastructure(app.builder, "settings", async (template) => {
      template.declareResource("Microsoft.AppConfiguration/configurationStores@2023-03-01");
      template.setField("sku.name", tier);
      template.addOutput("endpoint", "properties.endpoint");
    });
    azure.addAzureInfrastructure(app.builder, "archive", async (template) => {
      template.deploymentScope = azure.DeploymentScope.Subscription;
      template.declareResource("Microsoft.Resources/resourceGroups@2023-07-01");
      template.setField("tags.settings", azure.getOutput(settings, "endpoint"));
    });
    azure.addAzureInfrastructure(app.builder, "empty", async () => {});
    const main = await compiled((await app.publish()).files());
    const modules = modulesOf(main);

    expect(modules.settings.resources).toMatchObject([{ sku: { name: "[parameters('tier_value')]" } }]);
    expect(modules.settings.outputs.endpoint.value).toMatch(/^\[string\(reference\(.*\)\.endpoint\)\]$/);
    expect(modules.archive.$schema).toContain("subscriptionDeploymentTemplate");
    expect(modules.archive.resources).toMatchObject([
      { tags: { settings: "[parameters('settings_outputs_endpoint')]" } },
    ]);
    expect(main.resources.find(({ name }) => name === "archive").dependsOn).toEqual([
      expect.stringContaining("'settings'"),
    ]);
  });
});

const TYPE = "Microsoft.KeyVault/vaults@2023-07-01";

test.each<[string, (template: azure.AzureResourceInfrastructure) => unknown]>([
  ["has no resource yet. Call declareResource first.", (template) => template.setField("sku.name", "a")],
  ["'vaults' is not a type such as", (template) => template.declareResource("vaults")],
  ["has been declared already", (template) => [template.declareResource(TYPE), template.declareResource(TYPE)]],
  [
    "cannot move to a tenant",
    (template) => [template.declareResource(TYPE), (template.deploymentScope = azure.DeploymentScope.Tenant)],
  ],
])("a callback's mistake names the resource: %s", async (message, write) => {
  const app = new Publishing();
  azure.addAzureInfrastructure(app.builder, "vault", async (template) => void write(template));
  await expect(app.publish()).rejects.toThrow(new RegExp(`Cannot provision 'vault': .*${message}`));
});

test("what is published as a connection string is a secret parameter, and has no module", async () => {
  const app = new Publishing();
  addAzureContainerAppEnvironment(app.builder, "env");
  const traces = azure.publishAsConnectionString(addAzureApplicationInsights(app.builder, "traces"));
  withReference(addContainer(app.builder, "web", "nginx"), traces);
  const files = (await app.publish()).files();
  expect(Object.keys(files)).not.toContain("traces/traces.bicep");
  expect(files["web/web.bicep"]).toMatch(
    /@secure\(\)\nparam traces_value string[^]*APPLICATIONINSIGHTS_CONNECTION_STRING'\s+secretRef/,
  );
  const template = azure.addBicepTemplateString(new Publishing().builder, "own", "");
  expect(() => azure.publishAsConnectionString(template)).toThrow("'own' has no connection string.");
});

test("an identity, as a value, is its client id", async () => {
  const app = new Publishing();
  addAzureContainerAppEnvironment(app.builder, "env");
  withEnvironment(
    addContainer(app.builder, "web", "nginx"),
    "WHO",
    azure.addAzureUserAssignedIdentity(app.builder, "me"),
  );
  expect((await app.publish()).text("web/web.bicep")).toMatch(/name: 'WHO'\s+value: me_outputs_clientid/);
});

test("a purge task's age that was meant in days is refused", () => {
  const registry = addAzureContainerRegistry(new Publishing().builder, "images");
  expect(() => withPurgeTask(registry, " 0 1 * * * ", undefined, 7)).toThrow("'ago' is in milliseconds, and 7 is less");
});
