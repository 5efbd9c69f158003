import { addParameter, createBuilder, expression } from "polyhost/hosting";
import { expect, test } from "vitest";
import { addAzureContainerAppEnvironment } from "../../../integrations/azure/app-containers/index.js";
import { addAzureContainerRegistry } from "../../../integrations/azure/container-registry/index.js";
import { asExisting } from "../../../integrations/azure/core/index.js";
import * as net from "../../../integrations/azure/network/index.js";
import * as storage from "../../../integrations/azure/storage/index.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { folderWith } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";
import { BICEP, compiled, modulesOf } from "./azure.js";

function subnetOf(app = new Publishing()) {
  return net.addSubnet(net.addAzureVirtualNetwork(app.builder, "net"), "web", "10.0.1.0/24");
}

describeWith([BICEP], "as the Bicep compiler reads it", () => {
  test("subnets get their security groups, and those their rules in order", async () => {
    const app = new Publishing();
    const web = subnetOf(app);
    net.allowInbound(web, "443", net.AzureServiceTags.AzureLoadBalancer, undefined, "Tcp");
    net.allowOutbound(web, "80, 8000-8080", undefined, "10.1.0.0/16,fd00::/8", "Udp", 1000);
    net.denyInbound(web);
    net.denyInbound(web);
    const shared = asExisting(net.addNetworkSecurityGroup(app.builder, "shared"), "corp");
    net.withSecurityRule(shared, {
      name: "office",
      priority: 300,
      direction: "Inbound",
      access: "Allow",
      protocol: "Tcp",
      sourceAddressPrefixReference: expression`${addParameter(app.builder, "office")}/32`,
      destinationPortRange: "22",
    });
    net.denyOutbound(net.withNetworkSecurityGroup(net.addSubnet(web.network, "data", "10.0.2.0/24"), shared));
    const modules = modulesOf(await compiled((await app.publish()).files()));

    const rules = modules["web-nsg"].resources[0].properties.securityRules;
    expect(
      rules.map(({ name, properties }) => [name, properties.priority, properties.access, properties.protocol]),
    ).toEqual([
      ["allow-inbound-443-AzureLoadBalancer", 100, "Allow", "Tcp"],
      ["allow-outbound-80_8000-8080-10.1.0.0_16_fd00_8", 1000, "Allow", "Udp"],
      ["deny-inbound", 1100, "Deny", "*"],
      ["deny-inbound-2", 1200, "Deny", "*"],
    ]);
    expect(rules[0].properties).toMatchObject({
      sourceAddressPrefix: "AzureLoadBalancer",
      destinationPortRange: "443",
    });
    expect(rules[1].properties).toMatchObject({
      direction: "Outbound",
      sourceAddressPrefix: "*",
      destinationPortRanges: ["80", "8000-8080"],
      destinationAddressPrefixes: ["10.1.0.0/16", "fd00::/8"],
    });
    // The group that exists is not declared, so its other rules stay.
    expect(modules.shared.resources.map(({ properties }) => properties)).toMatchObject([
      { priority: 300, sourceAddressPrefix: "[format('{0}/32', parameters('office_value'))]" },
      { priority: 400, direction: "Outbound", access: "Deny" },
    ]);
    expect(modules.net.resources.slice(1).map(({ properties }) => properties.networkSecurityGroup.id)).toEqual([
      "[parameters('web_nsg_outputs_id')]",
      "[parameters('shared_outputs_id')]",
    ]);
  });

  test("private endpoints share their zones and close their targets, beside gateways and a perimeter", async () => {
    const app = new Publishing();
    const { builder } = app;
    const web = net.withNatGateway(subnetOf(app), net.addNatGateway(builder, "own"));
    const far = net.addSubnet(net.addAzureVirtualNetwork(builder, "other"), "far", "10.0.1.0/24");
    net.withNatGateway(
      far,
      net.withPublicIPAddress(net.addNatGateway(builder, "nat"), net.addPublicIPAddress(builder, "ip")),
    );
    const [files, open] = [storage.addAzureStorage(builder, "files"), storage.addAzureStorage(builder, "open")];
    const blobs = storage.addBlobs(files, "blobs");
    for (const subnet of [web, far]) net.addPrivateEndpoint(subnet, blobs);
    net.addPrivateEndpoint(web, storage.addDataLake(files, "lake"));
    net.addPrivateEndpoint(web, addAzureContainerRegistry(builder, "images"));
    const fence = net.addNetworkSecurityPerimeter(builder, "fence");
    const office = expression`${addParameter(builder, "office")}`;
    net.withAccessRule(fence, {
      name: "in",
      direction: "Inbound",
      addressPrefixes: ["203.0.113.0/24"],
      addressPrefixReferences: [office],
    });
    net.withAccessRule(fence, { name: "ours", direction: "Inbound", subscriptions: ["/subscriptions/1"] });
    net.withAccessRule(fence, { name: "out", direction: "Outbound", fullyQualifiedDomainNames: ["example.com"] });
    net.withNetworkSecurityPerimeter(open, fence);
    const modules = modulesOf(await compiled((await app.publish()).files()));
    const propertiesOf = (name: string) => modules[name].resources.map(({ properties }) => properties);

    expect(propertiesOf("web-lake-pe")).toMatchObject([
      {
        subnet: { id: "[parameters('net_outputs_web_id')]" },
        privateLinkServiceConnections: [
          { properties: { privateLinkServiceId: "[parameters('files_outputs_id')]", groupIds: ["dfs"] } },
        ],
      },
      {
        privateDnsZoneConfigs: [
          { properties: { privateDnsZoneId: "[parameters('privatelink_dfs_core_windows_net_outputs_id')]" } },
        ],
      },
    ]);
    expect(modules["privatelink-blob-core-windows-net"].resources).toMatchObject([
      { name: "privatelink.blob.core.windows.net", location: "global" },
      { properties: { virtualNetwork: { id: "[parameters('net_outputs_id')]" } } },
      { properties: { virtualNetwork: { id: "[parameters('other_outputs_id')]" } } },
    ]);
    expect(propertiesOf("files")).toMatchObject([
      { publicNetworkAccess: "Disabled", networkAcls: { defaultAction: "Deny" } },
    ]);
    expect(propertiesOf("open")).toMatchObject([{ networkAcls: { defaultAction: "Allow" } }]);
    expect(modules.images.resources).toMatchObject([
      { sku: { name: "Premium" }, properties: { publicNetworkAccess: "Disabled" } },
    ]);
    expect(app.warnings).toEqual([expect.stringMatching(/^images: .*only from within that network/)]);

    expect(propertiesOf("net")[1].natGateway.id).toBe("[parameters('own_outputs_id')]");
    expect(propertiesOf("own")).toMatchObject([
      { publicIPAllocationMethod: "Static" },
      { publicIpAddresses: [{ id: expect.stringContaining("own_pip-") }] },
    ]);
    expect(propertiesOf("nat")).toEqual([{ publicIpAddresses: [{ id: "[parameters('ip_outputs_id')]" }] }]);

    expect(propertiesOf("fence").slice(2)).toMatchObject([
      { direction: "Inbound", addressPrefixes: ["203.0.113.0/24", "[parameters('office_value')]"] },
      { subscriptions: [{ id: "/subscriptions/1" }] },
      { direction: "Outbound", fullyQualifiedDomainNames: ["example.com"] },
      { accessMode: "Enforced", privateLinkResource: { id: "[parameters('open_outputs_id')]" } },
    ]);
  });
});

test("while the app runs, a private endpoint leaves its target open to this machine", async () => {
  const builder = createBuilder({ args: [], projectDirectory: folderWith() });
  const files = storage.addAzureStorage(builder, "files");
  const subnet = net.addSubnet(net.addAzureVirtualNetwork(builder, "net"), "web", "10.0.1.0/24");
  net.addPrivateEndpoint(subnet, storage.addBlobs(files, "blobs"));
  expect((await files.module()).text).toContain("defaultAction: 'Allow'");
  expect(builder.resources.map(({ name }) => name)).toEqual(["files", "blobs"]);
});

type Mistake = (web: net.AzureSubnetResource) => unknown;
const enter = (subnet: net.AzureSubnetResource, name = "env") =>
  net.withDelegatedSubnet(addAzureContainerAppEnvironment(subnet.builder, name), subnet);
const fenceWith =
  (rule: Omit<net.AzureNspAccessRule, "name">): Mistake =>
  ({ builder }) =>
    net.withAccessRule(net.addNetworkSecurityPerimeter(builder, "fence"), { name: "rule", ...rule });

test.each<[string, Mistake]>([
  ["'env' cannot be in the subnet 'web': that is for A.B/c", (web) => enter(net.withServiceDelegation(web, "A.B/c"))],
  [
    "'env' is in the subnet 'web', so that cannot be for A.B/c",
    (web) => [enter(web), net.withServiceDelegation(web, "A.B/c")],
  ],
  ["'env' needs that to itself", (web) => [enter(web), enter(web, "second")]],
  ["it needs at least a /27", (web) => enter(net.addSubnet(web.network, "small", "10.0.2.0/28"))],
  [
    "it is in another already",
    (web) => net.withDelegatedSubnet(enter(web), net.addSubnet(web.network, "b", "10.0.2.0/24")),
  ],
  [
    "so it can have no private endpoint",
    (web) =>
      net
        .addPrivateEndpoint(net.withServiceDelegation(web, "A.B/c"), addAzureContainerRegistry(web.builder, "acr"))
        .module(),
  ],
  [
    "a gateway serves only one network",
    (web) => {
      const gateway = net.addNatGateway(web.builder, "nat");
      net.withNatGateway(web, gateway);
      net.withNatGateway(net.addSubnet(net.addAzureVirtualNetwork(web.builder, "b"), "far", "10.0.1.0/24"), gateway);
    },
  ],
  [
    "'ip' is an address of 'a' already",
    ({ builder }) => {
      const address = net.addPublicIPAddress(builder, "ip");
      for (const name of ["a", "b"]) net.withPublicIPAddress(net.addNatGateway(builder, name), address);
    },
  ],
  [
    "'web' cannot be in a perimeter",
    (web) => net.withNetworkSecurityPerimeter(web, net.addNetworkSecurityPerimeter(web.builder, "fence")),
  ],
  ["The rule 'rule' of 'fence' is inbound", fenceWith({ direction: "Inbound", fullyQualifiedDomainNames: ["a.b"] })],
  ["The rule 'rule' of 'fence' is outbound", fenceWith({ direction: "Outbound", addressPrefixes: ["10.0.0.0/8"] })],
  ["has the addresses 'Internet'", fenceWith({ direction: "Inbound", addressPrefixes: ["Internet"] })],
])("what Azure would refuse is an error: %s", async (message, mistake) => {
  await expect(async () => mistake(subnetOf())).rejects.toThrow(message);
});

test.each([
  [["https"], "has the ports 'https'"],
  [["90-80"], "has the ports '90-80'"],
  [["65536"], "has the ports '65536'"],
  [["80", "10.0.0.0/33"], "has the addresses '10.0.0.0/33'"],
  [["80", "*", "Sql,Storage"], "has the addresses 'Sql,Storage'"],
  [["80", "*", "*", "Tcp", 99], "has the priority 99"],
  [["80", "*", "*", "Tcp", 100], "has the same priority and direction as 'deny-inbound'"],
  [["80", "*", "*", "Tcp", 200, "Deny-Inbound"], "The rule 'Deny-Inbound' of 'web-nsg' is there already."],
  [["80", "*", "*", "Tcp", 200, "my rule"], "Azure would refuse the name 'my rule' in 'web-nsg'."],
])("the rule %j is refused at the call", (args, message) => {
  expect(() => net.allowInbound(net.denyInbound(subnetOf()), ...args)).toThrow(message);
});

test("another security group cannot take the place of a subnet's rules", () => {
  const web = net.denyInbound(subnetOf());
  const other = net.addNetworkSecurityGroup(web.builder, "other");
  expect(() => net.withNetworkSecurityGroup(web, other)).toThrow("'web' would lose the rules that it has.");
});
