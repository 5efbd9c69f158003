// The rules of a network security group, and what Azure would refuse in one.

import { isIP } from "node:net";
import { ArgumentError, type Int } from "polyhost/ats";
import type { ReferenceExpression } from "polyhost/hosting";
import type { AzureResourceInfrastructure, BicepFields } from "../core/index.js";
import { checkedName, isSameName } from "./names.js";

/**
 * What a rule does with the traffic that it matches.
 * @atsId Azure.Provisioning.Network.SecurityRuleAccess
 */
export type SecurityRuleAccess = "Allow" | "Deny";

/**
 * Which way the traffic goes.
 * @atsId Azure.Provisioning.Network.SecurityRuleDirection
 */
export type SecurityRuleDirection = "Inbound" | "Outbound";

/**
 * The protocol of the traffic. `Asterisk` is any.
 * @atsId Azure.Provisioning.Network.SecurityRuleProtocol
 */
export type SecurityRuleProtocol = "Tcp" | "Udp" | "Icmp" | "Esp" | "Asterisk" | "Ah";

/**
 * A rule. Ports are as in `443`, `8000-8080` or `80,443`. Addresses are a service tag, or addresses and ranges with
 * commas between them. What is left out is `*`, which is any.
 * @atsId Aspire.Hosting.Azure.AzureSecurityRule
 */
export interface AzureSecurityRule {
  name: string;
  description?: string;
  /** From 100 to 4096. Of the rules that match, that with the lowest decides. */
  priority: Int;
  direction: SecurityRuleDirection;
  access: SecurityRuleAccess;
  protocol: SecurityRuleProtocol;
  sourceAddressPrefix?: string;
  /** In place of `sourceAddressPrefix`. */
  sourceAddressPrefixReference?: ReferenceExpression;
  sourcePortRange?: string;
  destinationAddressPrefix?: string;
  /** In place of `destinationAddressPrefix`. */
  destinationAddressPrefixReference?: ReferenceExpression;
  destinationPortRange: string;
}

/**
 * Names for groups of addresses, which Azure keeps up to date. Give any other as text.
 * @ats
 */
export const AzureServiceTags = {
  AppService: "AppService",
  AzureActiveDirectory: "AzureActiveDirectory",
  AzureContainerRegistry: "AzureContainerRegistry",
  AzureCosmosDB: "AzureCosmosDB",
  AzureKeyVault: "AzureKeyVault",
  AzureLoadBalancer: "AzureLoadBalancer",
  AzureMonitor: "AzureMonitor",
  AzureTrafficManager: "AzureTrafficManager",
  EventHub: "EventHub",
  GatewayManager: "GatewayManager",
  Internet: "Internet",
  ServiceBus: "ServiceBus",
  Sql: "Sql",
  Storage: "Storage",
  VirtualNetwork: "VirtualNetwork",
} as const;

export const PRIORITIES = { least: 100, most: 4096 };
const MAX_DESCRIPTION_LENGTH = 140;

export function checkRule(group: string, others: readonly AzureSecurityRule[], rule: AzureSecurityRule): void {
  checkedName(group, "name", rule.name);
  const problem = problemOf(rule) ?? clashOf(rule, others);
  if (problem) throw new ArgumentError("rule", `The rule '${rule.name}' of '${group}' ${problem}.`);
}

function problemOf(rule: AzureSecurityRule): string | undefined {
  const { priority, description } = rule;
  if (priority < PRIORITIES.least || priority > PRIORITIES.most)
    return `has the priority ${priority}. Give one from ${PRIORITIES.least} to ${PRIORITIES.most}`;
  if ((description?.length ?? 0) > MAX_DESCRIPTION_LENGTH)
    return `has a description of more than ${MAX_DESCRIPTION_LENGTH} characters`;
  for (const ports of [rule.sourcePortRange ?? "*", rule.destinationPortRange]) {
    if (ports !== "*" && !itemsOf(ports).every(isPortRange))
      return `has the ports '${ports}'. Give them as in 443, 8000-8080, 80,443 or *`;
  }
  for (const addresses of [rule.sourceAddressPrefix ?? "*", rule.destinationAddressPrefix ?? "*"]) {
    if (!/^(\*|[A-Za-z][\w.]*)$/.test(addresses) && !itemsOf(addresses).every(isAddressPrefix))
      return `has the addresses '${addresses}'. Give one service tag, ranges such as 10.0.0.0/24, or *`;
  }
  return undefined;
}

function clashOf(rule: AzureSecurityRule, others: readonly AzureSecurityRule[]): string | undefined {
  if (others.some(({ name }) => isSameName(name, rule.name))) return "is there already";
  const rival = others.find(({ priority, direction }) => priority === rule.priority && direction === rule.direction);
  return rival && `has the same priority and direction as '${rival.name}'`;
}

function itemsOf(list: string): string[] {
  return list.split(",").map((item) => item.trim());
}

function isPortRange(text: string): boolean {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  return Number(first) <= Number(last) && Number(last) <= 65_535;
}

/** An address, or a range of them, of either version. */
export function isAddressPrefix(text: string): boolean {
  const [, address = "", length = "0"] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const version = isIP(address);
  return version !== 0 && Number(length) <= (version === 4 ? 32 : 128);
}

export function rulePropertiesOf(infrastructure: AzureResourceInfrastructure, rule: AzureSecurityRule): BicepFields {
  const addresses = (
    field: string,
    text: string | undefined,
    reference: ReferenceExpression | undefined,
  ): BicepFields =>
    reference ? { [field]: infrastructure.value(reference) } : oneOrMany(field, `${field}es`, text ?? "*");
  return {
    description: rule.description,
    priority: rule.priority,
    direction: rule.direction,
    access: rule.access,
    protocol: rule.protocol === "Asterisk" ? "*" : rule.protocol,
    ...addresses("sourceAddressPrefix", rule.sourceAddressPrefix, rule.sourceAddressPrefixReference),
    ...oneOrMany("sourcePortRange", "sourcePortRanges", rule.sourcePortRange ?? "*"),
    ...addresses("destinationAddressPrefix", rule.destinationAddressPrefix, rule.destinationAddressPrefixReference),
    ...oneOrMany("destinationPortRange", "destinationPortRanges", rule.destinationPortRange),
  };
}

/** Azure takes a list only in a field of its own. */
function oneOrMany(one: string, many: string, list: string): BicepFields {
  const items = itemsOf(list);
  return items.length > 1 ? { [many]: items } : { [one]: items[0] };
}
