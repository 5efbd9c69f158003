import fc from "fast-check";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import * as registries from "../../../integrations/azure/container-registry/index.js";
import { BicepFile } from "../../../integrations/azure/core/bicep.js";
import * as azure from "../../../integrations/azure/core/index.js";
import { declarationsIn } from "../../../integrations/azure/core/module.js";
import * as storage from "../../../integrations/azure/storage/index.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { awkwardText } from "../../hosting/publish/texts.js";
import { folderWith } from "../../support/commands.js";
import { FUZZ } from "../../support/fuzz.js";
import { describeWith } from "../../support/toolchains.js";
import { BICEP, compiled } from "./azure.js";

const { addParameter, expression } = hosting;
const { addBicepTemplateString, getOutput, withParameter } = azure;

const TEMPLATE = `
// param commented string
@secure()
@description('param inText string')
param key string
param count int = 1
param tags string[] = []
param url string
output size int = count + length(tags) + length(url) + length(key) * 0
`;

describeWith([BICEP], "as the Bicep compiler reads it", () => {
  test("main.bicep ties the modules together, with their outputs, parameters and scopes", async () => {
    const app = new Publishing(["--Parameters:key=hunter22"], folderWith({ "mine.bicep": `\ufeff${TEMPLATE}` }));
    const { builder } = app;
    const account = azure.configureInfrastructure(
      storage.addAzureStorage(builder, "my-files"),
      async (infrastructure) => {
        infrastructure.setField("sku.name", "Standard_LRS");
      },
    );
    storage.addBlobContainer(account, "images");
    storage.addDataLakeFileSystem(account, "lake");
    const queue = storage.addQueue(account, "orders");
    const shared = azure.publishAsExisting(
      storage.addAzureStorage(builder, "take"),
      addParameter(builder, "name"),
      "rg-shared",
    );
    const registry = registries.withPurgeTask(
      registries.addAzureContainerRegistry(builder, "acr"),
      "0 1 * * *",
      "app:.*",
      86_400_000,
    );
    const identity = azure.addAzureUserAssignedIdentity(builder, "id");
    storage.withStorageRoleAssignments(identity, shared, [storage.AzureStorageRole.StorageBlobDataReader]);
    registries.withContainerRegistryRoleAssignments(identity, registry, [
      registries.AzureContainerRegistryRole.AcrPush,
    ]);
    const mine = azure.addBicepTemplate(builder, "mine", "mine.bicep");
    const key = addParameter(builder, "key", undefined, false, true);
    withParameter(
      withParameter(mine, "key", expression`k=${hosting.uriEncoded(key)}`),
      "count",
      addParameter(builder, "count", "2", true),
    );
    getOutput(withParameter(withParameter(mine, "tags", ["a"]), "url", queue), "size");
    azure.asExistingInSubscription(
      addBicepTemplateString(builder, "policy", "targetScope = 'subscription'"),
      "x",
      "sub-2",
    );
    await app.publish();

    expect(JSON.stringify(app.files())).not.toContain("hunter22");
    const { parameters, resources, outputs } = await compiled(app.files());
    expect(parameters).toMatchObject({ key: { type: "securestring" }, count: { defaultValue: "2" } });
    expect(Object.keys(outputs)).toEqual(expect.arrayContaining(["my_files_queueEndpoint", "mine_size"]));
    const modules = Object.fromEntries(resources.map((one: any) => [one.name, one]));
    expect(modules["id-roles-take"].resourceGroup).toBe("rg-shared");
    expect(modules.policy.subscriptionId).toBe("sub-2");
    expect(modules.mine.dependsOn.join()).toContain("'my-files'");
    expect(modules.mine.properties.parameters).toMatchObject({
      key: { value: "[format('k={0}', uriComponent(parameters('key')))]" },
      count: { value: "[int(parameters('count'))]" },
    });
    const inAccount = modules["my-files"].properties.template.resources;
    expect(inAccount[0]).toMatchObject({
      name: "[take(format('myfiles{0}', uniqueString(resourceGroup().id)), 24)]",
      sku: { name: "Standard_LRS" },
      properties: { isHnsEnabled: true, allowSharedKeyAccess: false },
    });
    expect(inAccount.map(({ name }: any) => /'(\w+)'\)]$/.exec(name)?.[1]).slice(1)).toEqual([
      "images",
      "lake",
      "orders",
    ]);
    expect(modules.take.properties.template.resources).toEqual([]);
    expect(app.text("acr/acr.bicep")).toContain("--filter \\'app:.*\\' --ago 1440m --keep 3");
  });

  test("any text, as a value or as a key, stays that text", async () => {
    const texts = fc.sample(awkwardText, FUZZ);
    const file = new BicepFile();
    file.output("values", texts, "array");
    file.output(
      "keys",
      texts.map((text) => ({ [`k${text}`]: 1 })),
      "array",
    );
    const { outputs } = await compiled({ "main.bicep": file.text() });
    // In an ARM template, text that looks like an expression has its bracket doubled.
    expect(outputs.values.value).toEqual(texts.map((text) => (/^\[[^]*\]$/.test(text) ? `[${text}` : text)));
    expect(outputs.keys.value).toEqual(texts.map((text) => ({ [`k${text}`]: 1 })));
  });
});

test("a template's declarations are found, but not those in comments and texts", () => {
  const { parameters, outputs } = declarationsIn(TEMPLATE);
  expect(Object.fromEntries(parameters)).toEqual({
    key: { type: "string", isRequired: true, isSecure: true },
    count: { type: "int", isRequired: false, isSecure: false },
    tags: { type: "array", isRequired: false, isSecure: false },
    url: { type: "string", isRequired: true, isSecure: false },
  });
  expect([...outputs]).toEqual([["size", "int"]]);
});

test.each<[string, (builder: hosting.DistributedApplicationBuilder) => unknown, string]>([
  [
    "a parameter that is not there",
    (b) => withParameter(addBicepTemplateString(b, "t", ""), "nope", "1"),
    "Cannot provision 't': Its template has no parameter 'nope'",
  ],
  [
    "a parameter without a value",
    (b) => addBicepTemplateString(b, "t", "param x string"),
    "parameter 'x' has no value",
  ],
  [
    "an output that is not there",
    (b) => getOutput(storage.addAzureStorage(b, "s"), "blob"),
    "'s' has no output named 'blob' (it has blobEndpoint",
  ],
  [
    "a container's name",
    (b) => storage.addBlobContainer(storage.addAzureStorage(b, "s"), "My-Files"),
    "Azure refuses the name 'My-Files'",
  ],
  [
    "a scope that the template is not for",
    (b) => azure.asExistingInTenant(storage.addAzureStorage(b, "s"), "x"),
    "is for a resourceGroup, not for a tenant",
  ],
  [
    "a cycle of outputs",
    (builder) => {
      const [a, b] = ["a", "b"].map((name) =>
        addBicepTemplateString(builder, name, "param x string\noutput y string = x"),
      );
      withParameter(a!, "x", getOutput(withParameter(b!, "x", getOutput(a!, "y")), "y"));
    },
    "a -> b -> a",
  ],
])("%s is an error that names it", async (_, describe, message) => {
  const app = new Publishing();
  await expect((async () => (describe(app.builder), app.publish()))()).rejects.toThrow(message);
});

test("the manifest names each module, and refers to its outputs", async () => {
  const app = new Publishing(["--publisher=manifest"]);
  const account = await storage.runAsEmulator(storage.addAzureStorage(app.builder, "storage"));
  const images = storage.addBlobContainer(account, "images");
  withParameter(
    addBicepTemplateString(app.builder, "t", "param url string"),
    "url",
    getOutput(account, "blobEndpoint"),
  );
  hosting.withReference(hosting.addContainer(app.builder, "web", "web"), images);
  const { resources } = (await app.publish()).data("aspire-manifest.json");
  expect(resources).toMatchObject({
    storage: { type: "azure.bicep.v0", path: "storage.module.bicep" },
    images: { connectionString: "Endpoint={storage.outputs.blobEndpoint};ContainerName=images" },
    t: { params: { url: "{storage.outputs.blobEndpoint}" } },
    web: { env: { IMAGES_URI: "{storage.outputs.blobEndpoint}", IMAGES_BLOBCONTAINERNAME: "images" } },
  });
  expect(app.text("storage.module.bicep")).toContain("name: 'images'");
});
