// Aspire.Hosting.Azure.Network

export * from "./delegations.js";
export * from "./nat-gateways.js";
export { addAzureVirtualNetwork, addSubnet, AzureSubnetResource, AzureVirtualNetworkResource } from "./networks.js";
export * from "./perimeters.js";
export * from "./private-endpoints.js";
export * from "./security-groups.js";
export { AzureServiceTags } from "./security-rules.js";
