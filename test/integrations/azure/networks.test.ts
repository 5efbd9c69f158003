import { BlockList } from "node:net";
import fc from "fast-check";
import { addParameter } from "polyhost/hosting";
import { expect, test } from "vitest";
import { asExisting } from "../../../integrations/azure/core/index.js";
import * as networks from "../../../integrations/azure/network/index.js";
import { contains, overlaps, parseRange, type Range } from "../../../integrations/azure/network/networks.js";
import { Publishing } from "../../hosting/publish/publishing.js";
import { FUZZ } from "../../support/fuzz.js";

const { addAzureVirtualNetwork, addSubnet } = networks;

test("ranges overlap and contain each other as Node's own lists of addresses say", () => {
  const block = fc
    .tuple(fc.integer({ min: 0, max: 2 ** 32 - 1 }), fc.integer({ min: 0, max: 32 }))
    .map(([n, length]) => {
      const bytes = Buffer.alloc(4);
      bytes.writeUInt32BE(n - (n % 2 ** (32 - length)));
      const list = new BlockList();
      list.addSubnet(bytes.join("."), length);
      return { address: bytes.join("."), length, list, range: parseRange(`${bytes.join(".")}/${length}`) as Range };
    });
  const property = fc.property(block, block, (a, b) => {
    expect(overlaps(a.range, b.range)).toBe(a.list.check(b.address) || b.list.check(a.address));
    expect(contains(a.range, b.range)).toBe(a.list.check(b.address) && a.length <= b.length);
  });
  fc.assert(property, FUZZ);
});

test.each([
  ["10.1.1.128/25", "b", "The subnet 'b' (10.1.1.128/25) overlaps 'a' (10.1.1.0/24)."],
  ["10.2.0.0/24", "b", "The subnet 'b' (10.2.0.0/24) lies outside its network 'net' (10.1.0.0/16)."],
  ["10.1.3.0/23", "b", "The addresses of 'b': '10.1.3.0/23' does not start its range. That is 10.1.2.0/23."],
  ["10.1.2.0", "b", "The addresses of 'b': '10.1.2.0' is not a range"],
  ["10.1.2.0/30", "b", "'b' (10.1.2.0/30) is smaller than a /29"],
  ["10.1.2.0/24", "my subnet", "Azure would refuse the name 'my subnet' in 'b'."],
  ["10.1.2.0/24", "A", "'b' and 'a' would both be the subnet 'a'."],
])("the subnet %s named %s is refused at the call", (prefix, subnetName, message) => {
  const network = addAzureVirtualNetwork(new Publishing().builder, "net", "10.1.0.0/16");
  addSubnet(network, "a", "10.1.1.0/24");
  expect(() => addSubnet(network, "b", prefix, subnetName)).toThrow(message);
  expect(network.subnets).toHaveLength(1);
});

test("the default range holds at publish, for a parameter too, unless the network exists", async () => {
  const appWith = (change: (network: networks.AzureVirtualNetworkResource) => unknown) => {
    const app = new Publishing(["--Parameters:range=192.168.0.0/24"]);
    const network = addAzureVirtualNetwork(app.builder, "net");
    addSubnet(network, "a", addParameter(app.builder, "range"));
    change(network);
    return app;
  };
  await expect(appWith(() => {}).publish()).rejects.toThrow("'a' (192.168.0.0/24) lies outside its network 'net'");
  const app = await appWith((network) => asExisting(network, "corp")).publish();
  expect(app.text("net/net.bicep")).toMatch(/existing = \{\n {2}name: 'corp'[^]*addressPrefix: range_value/);
});

test("an existing resource cannot be in a group whose name Azure would refuse", () => {
  const network = addAzureVirtualNetwork(new Publishing().builder, "net");
  expect(() => asExisting(network, "corp", "our group")).toThrow("'our group' is not a resource group's name");
});
