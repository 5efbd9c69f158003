// Network security groups, which filter a subnet's traffic.

import { UsageError, type Int } from "polyhost/ats";
import type { DistributedApplicationBuilder } from "polyhost/hosting";
import {
  addForDeployment,
  AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type BicepCode,
} from "../core/index.js";
import { isSameName, networkType, tagsOf } from "./names.js";
import type { AzureSubnetResource } from "./networks.js";
import {
  checkRule,
  PRIORITIES,
  rulePropertiesOf,
  type AzureSecurityRule,
  type SecurityRuleAccess,
  type SecurityRuleDirection,
  type SecurityRuleProtocol,
} from "./security-rules.js";

const RULE_TYPE = networkType("networkSecurityGroups/securityRules");
/** Between the priorities that rules get by default, so that others fit in. */
const PRIORITY_STEP = 100;

/**
 * A network security group.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureNetworkSecurityGroupResource
 */
export class AzureNetworkSecurityGroupResource extends AzureProvisioningResource {
  readonly type = networkType("networkSecurityGroups");
  readonly rules: AzureSecurityRule[] = [];

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const securityRules = this.rules.map((rule) => ({
      name: rule.name,
      properties: rulePropertiesOf(infrastructure, rule),
    }));
    // As a field, the rules change in one step, and one that the apphost no longer has is removed.
    const group = infrastructure.declareOwner({ maxLength: 80, separator: "-" }, () => ({
      properties: { securityRules },
      tags: tagsOf(this),
    }));
    let previous: BicepCode | undefined;
    for (const [index, rule] of this.existing ? securityRules.entries() : []) {
      const body = { parent: group, ...rule, dependsOn: previous && [previous] };
      previous = infrastructure.resource(`${this.symbol}_rule_${index}`, RULE_TYPE, body);
    }
    infrastructure.output("id", group.at("id"));
    infrastructure.output("name", group.at("name"));
  }
}

/**
 * Adds a network security group, for a deployment.
 * @ats
 */
export function addNetworkSecurityGroup(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureNetworkSecurityGroupResource {
  return addForDeployment(new AzureNetworkSecurityGroupResource(builder, name));
}

/**
 * Adds a rule to the group.
 * @ats @atsTarget builder
 */
export function withSecurityRule(
  resource: AzureNetworkSecurityGroupResource,
  rule: AzureSecurityRule,
): AzureNetworkSecurityGroupResource {
  resource.builder.checkEditable();
  checkRule(resource.name, resource.rules, rule);
  resource.rules.push(rule);
  return resource;
}

/**
 * Filters the subnet's traffic by the group's rules. Later calls of `allowInbound` and its like add to that group.
 * @ats @atsTarget builder
 */
export function withNetworkSecurityGroup(
  resource: AzureSubnetResource,
  nsg: AzureNetworkSecurityGroupResource,
): AzureSubnetResource {
  resource.builder.checkEditable();
  if (resource.hasOwnRules && resource.securityGroup !== nsg)
    throw new UsageError(
      `'${resource.name}' would lose the rules that it has. Call withNetworkSecurityGroup before adding any.`,
    );
  resource.securityGroup = nsg;
  return resource;
}

interface Shorthand {
  port?: string;
  from?: string;
  to?: string;
  protocol?: SecurityRuleProtocol;
  priority?: number;
  name?: string;
}

function addRule(
  subnet: AzureSubnetResource,
  access: SecurityRuleAccess,
  direction: SecurityRuleDirection,
  { port, from, to, protocol, priority, name }: Shorthand,
): AzureSubnetResource {
  const group = (subnet.securityGroup ??= addNetworkSecurityGroup(subnet.builder, `${subnet.name}-nsg`));
  const highest = Math.max(PRIORITIES.least - PRIORITY_STEP, ...group.rules.map((rule) => rule.priority));
  withSecurityRule(group, {
    name: name ?? unusedName(group, [access.toLowerCase(), direction.toLowerCase(), port, from, to]),
    priority: priority ?? highest + PRIORITY_STEP,
    direction,
    access,
    protocol: protocol ?? "Asterisk",
    sourceAddressPrefix: from,
    destinationAddressPrefix: to,
    destinationPortRange: port ?? "*",
  });
  subnet.hasOwnRules = true;
  return subnet;
}

/** As in `allow-inbound-443-Internet`, without what Azure refuses in a name. */
function unusedName({ rules }: AzureNetworkSecurityGroupResource, words: (string | undefined)[]): string {
  const whole = words.filter((word) => word !== undefined).join("-");
  const base = whole
    .replaceAll("*", "any")
    .replace(/[^\w.-]+/g, "_")
    .slice(0, 75)
    .replace(/[.-]+$/, "");
  const isTaken = (name: string) => rules.some((rule) => isSameName(rule.name, name));
  let name = base;
  for (let count = 2; isTaken(name); count++) name = `${base}-${count}`;
  return name;
}

/**
 * Lets traffic into the subnet. What is left out matches anything.
 * @param priority By default, after all the rules so far.
 * @ats @atsTarget builder
 */
export function allowInbound(
  resource: AzureSubnetResource,
  port?: string,
  from?: string,
  to?: string,
  protocol?: SecurityRuleProtocol,
  priority?: Int,
  name?: string,
): AzureSubnetResource {
  return addRule(resource, "Allow", "Inbound", { port, from, to, protocol, priority, name });
}

/**
 * Keeps traffic out of the subnet. What is left out matches anything.
 * @param priority By default, after all the rules so far.
 * @ats @atsTarget builder
 */
export function denyInbound(
  resource: AzureSubnetResource,
  port?: string,
  from?: string,
  to?: string,
  protocol?: SecurityRuleProtocol,
  priority?: Int,
  name?: string,
): AzureSubnetResource {
  return addRule(resource, "Deny", "Inbound", { port, from, to, protocol, priority, name });
}

/**
 * Lets traffic leave the subnet. What is left out matches anything.
 * @param priority By default, after all the rules so far.
 * @ats @atsTarget builder
 */
export function allowOutbound(
  resource: AzureSubnetResource,
  port?: string,
  from?: string,
  to?: string,
  protocol?: SecurityRuleProtocol,
  priority?: Int,
  name?: string,
): AzureSubnetResource {
  return addRule(resource, "Allow", "Outbound", { port, from, to, protocol, priority, name });
}

/**
 * Keeps traffic from leaving the subnet. What is left out matches anything.
 * @param priority By default, after all the rules so far.
 * @ats @atsTarget builder
 */
export function denyOutbound(
  resource: AzureSubnetResource,
  port?: string,
  from?: string,
  to?: string,
  protocol?: SecurityRuleProtocol,
  priority?: Int,
  name?: string,
): AzureSubnetResource {
  return addRule(resource, "Deny", "Outbound", { port, from, to, protocol, priority, name });
}
