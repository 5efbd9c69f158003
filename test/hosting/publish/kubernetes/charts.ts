// Publishes charts, and reads them back through real Helm.

import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect } from "vitest";
import { parseAllDocuments } from "yaml";
import * as k8s from "../../../../integrations/kubernetes/index.js";
import { folderWith, succeed } from "../../../support/commands.js";
import type { Toolchain } from "../../../support/toolchains.js";
import { Publishing } from "../publishing.js";

export const HELM: Toolchain = {
  name: "Helm 4",
  probe: ["sh", "-c", "helm version --short | grep -q '^v4'"],
  howToInstall: "Put it on PATH, as conda-forge's package kubernetes-helm does.",
};

export const SCHEMAS: Toolchain = {
  name: "kubernetes-validate",
  probe: ["sh", "-c", "command -v kubernetes-validate"],
  howToInstall: "Install it from PyPI.",
};

/** Keeps Helm from the machine's kubeconfig, its settings and its plugins. */
export function helmVariables(): Record<string, string | undefined> {
  const folder = folderWith({ kubeconfig: "" });
  const inherited = Object.keys(process.env).filter((name) => /^(HELM|KUBERNETES)_/.test(name));
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    KUBECONFIG: join(folder, "kubeconfig"),
    // An empty kubeconfig would send Helm to localhost:8080.
    KUBERNETES_MASTER: "http://127.0.0.1:0",
    HELM_CONFIG_HOME: folder,
    HELM_CACHE_HOME: folder,
    HELM_DATA_HOME: folder,
  };
}

/** A pod's argument as the kubelet expands it, by the rules in the Kubernetes API's reference. */
export function expanded(text: string, variables: Record<string, string>): string {
  return text.replace(/\$\$|\$\(([^)]*)\)/g, (whole, name) => (whole === "$$" ? "$" : (variables[name] ?? whole)));
}

export function decoded(data: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(data).map(([key, text]) => [key, Buffer.from(text, "base64").toString()]));
}

export class Rendered {
  readonly objects: any[];

  constructor(readonly text: string) {
    this.objects = parseAllDocuments(text, { version: "1.1" }).map((document) => document.toJS());
  }

  names(kind: string): string[] {
    return this.objects.filter((one) => one.kind === kind).map(({ metadata }) => metadata.name);
  }

  get(kind: string, name: string) {
    expect(this.names(kind)).toContain(name);
    return this.objects.find((one) => one.kind === kind && one.metadata.name === name);
  }

  pod(component: string) {
    const isIt = ({ spec, metadata }: any) =>
      spec?.template && metadata.labels["app.kubernetes.io/component"] === component;
    return this.objects.find(isIt).spec.template;
  }

  container(component: string) {
    return this.pod(component).spec.containers[0];
  }

  variables(component: string): Record<string, string> {
    const sources = this.container(component).envFrom.map(({ configMapRef, secretRef }: any) =>
      configMapRef ? this.get("ConfigMap", configMapRef.name).data : decoded(this.get("Secret", secretRef.name).data),
    );
    return Object.assign({}, ...sources);
  }
}

export class ChartApp extends Publishing {
  readonly environment = k8s.withDashboard(k8s.addKubernetesEnvironment(this.builder, "env"), false);

  container(name: string, image = "acme.test/app:1") {
    return hosting.addContainer(this.builder, name, image);
  }

  /** A container with an external HTTP endpoint. */
  site(name: string, port?: number) {
    const site = hosting.withExternalHttpEndpoints(hosting.withHttpEndpoint(this.container(name), port, 8080));
    return hosting.getEndpoint(site, "http");
  }

  secret(name: string, value?: string) {
    return hosting.addParameter(this.builder, name, value, false, true);
  }

  helm(...args: string[]) {
    return succeed("helm", args, { env: helmVariables() });
  }

  /** What is already published, with further values or options. */
  async template(...options: string[]): Promise<Rendered> {
    return new Rendered((await this.helm("template", "test", this.output, ...options)).stdout);
  }

  async render(...options: string[]): Promise<Rendered> {
    return (await this.publish()).template(...options);
  }
}

export function valuesFile(yaml: string): string {
  return `--values=${join(folderWith({ "values.yaml": yaml }), "values.yaml")}`;
}
