// A workload's variables and arguments: its ConfigMap, its Secret, and how its container gets them.

import { UsageError } from "polyhost/ats";
import { isSecretValue, textOf, type PublishedValue, type PublishedWorkload } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import { objectName } from "./names.js";
import type { HelmExpression } from "./template.js";

const KEY = /^(?!\.$|\.\.)[\w.-]{1,253}$/;

/** In a command, Kubernetes reads `$(NAME)` as a variable and `$$` as `$`. */
export function unexpanded(text: string): string {
  return text.replace(/\$(?=[$(])/g, "$$$$");
}

export interface Variables {
  args: string[];
  envFrom: object[];
  /** The templates that hold them. */
  templates: string[];
}

/** Variables go through `envFrom`, whose values Kubernetes does not expand. */
export function addVariables(chart: Chart, workload: PublishedWorkload): Variables {
  const { resource, name } = workload;
  const variables = new Map(workload.environment);
  const args = workload.args.map((value, index) => argumentOf(value, `POLYHOST_ARG_${index}`, variables));
  const plain = new Map<string, HelmExpression>();
  const secret = new Map<string, HelmExpression>();
  for (const [variable, value] of variables) {
    if (!KEY.test(variable))
      throw new UsageError(`The variable '${variable}' may have only letters, digits, _, - and dots.`);
    const text = textOf(value);
    if (text !== undefined) plain.set(variable, chart.values.variable(resource, variable, text));
    else if (!isSecretValue(value)) plain.set(variable, chart.values.expressionOf(resource, "config", value));
    else secret.set(variable, chart.values.expressionOf(resource, "config", value).pipe("b64enc"));
  }

  const result: Variables = { args, envFrom: [], templates: [] };
  const sources = [
    { file: "config", kind: "ConfigMap", reference: "configMapRef", data: plain },
    { file: "secrets", kind: "Secret", reference: "secretRef", data: secret },
  ];
  for (const { file, kind, reference, data } of sources.filter((source) => source.data.size > 0)) {
    const metadata = { name: objectName(name, `-${file}`) };
    result.templates.push(chart.add(resource, file, { apiVersion: "v1", kind, metadata, data }));
    result.envFrom.push({ [reference]: metadata });
  }
  return result;
}

/** An argument with a placeholder becomes a variable, so that a secret in it stays out of the pod's definition. */
function argumentOf(value: PublishedValue, variable: string, variables: Map<string, PublishedValue>): string {
  const text = textOf(value);
  if (text !== undefined) return unexpanded(text);
  if (variables.has(variable)) throw new UsageError(`The variable ${variable} is needed for an argument. Rename it.`);
  variables.set(variable, value);
  return `$(${variable})`;
}
