// Network security perimeters, which filter the public traffic of the services in them.

import { ArgumentError, UsageError } from "polyhost/ats";
import type { DistributedApplicationBuilder, ReferenceExpression, Resource } from "polyhost/hosting";
import {
  addForDeployment,
  AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type AzureValue,
  type BicepFields,
} from "../core/index.js";
import { checkedName, isSameName, networkType, tagsOf } from "./names.js";
import { isAddressPrefix } from "./security-rules.js";

/** The types that polyhost provisions and Azure lets into a perimeter. */
const MEMBER_TYPE = /^Microsoft\.(Storage\/storageAccounts|OperationalInsights\/workspaces|Insights\/components)@/;

/**
 * Which way the traffic goes.
 * @atsId Azure.Provisioning.Network.NetworkSecurityPerimeterAccessRuleDirection
 */
export type NetworkSecurityPerimeterAccessRuleDirection = "Inbound" | "Outbound";

/**
 * Whether the perimeter's rules alone decide (`Enforced`), or the resource's own still apply.
 * @atsId Azure.Provisioning.Network.NetworkSecurityPerimeterAssociationAccessMode
 */
export type NetworkSecurityPerimeterAssociationAccessMode = "Learning" | "Enforced" | "Audit";

/**
 * Traffic that may cross a perimeter: in from addresses or from subscriptions, or out to domain names.
 * @atsId Aspire.Hosting.Azure.AzureNspAccessRule
 */
export interface AzureNspAccessRule {
  name: string;
  direction: NetworkSecurityPerimeterAccessRuleDirection;
  addressPrefixes?: string[];
  addressPrefixReferences?: ReferenceExpression[];
  /** Each as in `/subscriptions/<id>`. */
  subscriptions?: string[];
  subscriptionReferences?: ReferenceExpression[];
  fullyQualifiedDomainNames?: string[];
  fullyQualifiedDomainNameReferences?: ReferenceExpression[];
}

interface Association {
  name: string;
  member: AzureProvisioningResource;
  accessMode: NetworkSecurityPerimeterAssociationAccessMode;
}

/**
 * A network security perimeter.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureNetworkSecurityPerimeterResource
 */
export class AzureNetworkSecurityPerimeterResource extends AzureProvisioningResource {
  readonly type = networkType("networkSecurityPerimeters");
  readonly rules: AzureNspAccessRule[] = [];
  readonly associations: Association[] = [];

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const declare = (symbol: string, path: string, body: BicepFields) =>
      infrastructure.resource(`${this.symbol}_${symbol}`, networkType(`networkSecurityPerimeters/${path}`), body);
    const perimeter = infrastructure.declareOwner({ maxLength: 24, invalid: /[^A-Za-z]/g, isLowerCase: true }, () => ({
      tags: tagsOf(this),
    }));
    const profile = declare("profile", "profiles", { parent: perimeter, name: "defaultProfile" });
    for (const [index, rule] of this.rules.entries()) {
      const properties = propertiesOf(infrastructure, rule);
      declare(`rule_${index}`, "profiles/accessRules", { parent: profile, name: rule.name, properties });
    }
    for (const [index, { name, member, accessMode }] of this.associations.entries()) {
      const privateLinkResource = { id: infrastructure.value(member.output("id")) };
      const properties = { accessMode, privateLinkResource, profile: { id: profile.at("id") } };
      declare(`association_${index}`, "resourceAssociations", { parent: perimeter, name, properties });
    }
    infrastructure.output("id", perimeter.at("id"));
    infrastructure.output("name", perimeter.at("name"));
  }
}

function partiesOf(rule: AzureNspAccessRule): Record<"addresses" | "subscriptions" | "domains", AzureValue[]> {
  return {
    addresses: [...(rule.addressPrefixes ?? []), ...(rule.addressPrefixReferences ?? [])],
    subscriptions: [...(rule.subscriptions ?? []), ...(rule.subscriptionReferences ?? [])],
    domains: [...(rule.fullyQualifiedDomainNames ?? []), ...(rule.fullyQualifiedDomainNameReferences ?? [])],
  };
}

function propertiesOf(infrastructure: AzureResourceInfrastructure, rule: AzureNspAccessRule): BicepFields {
  const { addresses, subscriptions, domains } = partiesOf(rule);
  const listOf = (values: AzureValue[]) =>
    values.length > 0 ? values.map((one) => infrastructure.value(one)) : undefined;
  return {
    direction: rule.direction,
    addressPrefixes: listOf(addresses),
    subscriptions: listOf(subscriptions)?.map((id) => ({ id })),
    fullyQualifiedDomainNames: listOf(domains),
  };
}

function problemOf(rule: AzureNspAccessRule): string | undefined {
  const { addresses, subscriptions, domains } = partiesOf(rule);
  const sources = addresses.length + subscriptions.length;
  if (rule.direction === "Inbound" && (sources === 0 || domains.length > 0))
    return "is inbound, so it takes addresses or subscriptions, and no domain names";
  if (rule.direction === "Outbound" && (sources > 0 || domains.length === 0))
    return "is outbound, so it takes domain names, and nothing else";
  const address = rule.addressPrefixes?.find((one) => !isAddressPrefix(one));
  if (address !== undefined) return `has the addresses '${address}'. Give a range such as 203.0.113.0/24`;
  const subscription = rule.subscriptions?.find((one) => !/^\/subscriptions\/[^/]+$/i.test(one));
  return subscription === undefined ? undefined : `has the subscription '${subscription}'. Give /subscriptions/<id>`;
}

/**
 * Adds a network security perimeter, for a deployment.
 * @ats
 */
export function addNetworkSecurityPerimeter(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureNetworkSecurityPerimeterResource {
  return addForDeployment(new AzureNetworkSecurityPerimeterResource(builder, name));
}

/**
 * Lets some traffic cross the perimeter.
 * @ats @atsTarget builder
 */
export function withAccessRule(
  resource: AzureNetworkSecurityPerimeterResource,
  rule: AzureNspAccessRule,
): AzureNetworkSecurityPerimeterResource {
  resource.builder.checkEditable();
  checkedName(resource.name, "rule", rule.name);
  const problem = resource.rules.some(({ name }) => isSameName(name, rule.name)) ? "is there already" : problemOf(rule);
  if (problem) throw new ArgumentError("rule", `The rule '${rule.name}' of '${resource.name}' ${problem}.`);
  resource.rules.push(rule);
  return resource;
}

/**
 * Puts a storage account, a Log Analytics workspace or Application Insights in the perimeter.
 * @param accessMode By default, `Enforced`.
 * @param associationName By default, `<name>-assoc`.
 * @ats
 * @atsId associateWithNetworkSecurityPerimeter
 */
export function withNetworkSecurityPerimeter<T extends Resource>(
  target: T,
  nsp: AzureNetworkSecurityPerimeterResource,
  accessMode?: NetworkSecurityPerimeterAssociationAccessMode,
  associationName?: string,
): T {
  target.builder.checkEditable();
  if (!(target instanceof AzureProvisioningResource) || !MEMBER_TYPE.test(target.type)) {
    const kinds = "a storage account, a Log Analytics workspace or Application Insights";
    throw new ArgumentError("target", `'${target.name}' cannot be in a perimeter, since it is not ${kinds}.`);
  }
  const name = checkedName(nsp.name, "associationName", associationName ?? `${target.name}-assoc`);
  const twin = nsp.associations.find((other) => isSameName(other.name, name) || other.member === target);
  if (twin) throw new UsageError(`'${nsp.name}' has '${twin.member.name}' already, as '${twin.name}'.`);
  nsp.associations.push({ name, member: target, accessMode: accessMode ?? "Enforced" });
  return target;
}
