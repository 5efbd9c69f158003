// A kubeconfig for the cluster, which is on disk only while a program needs it. The user's own is never touched.

import { readFileSync } from "node:fs";
import { UsageError } from "polyhost/ats";
import { az, type AzureTarget } from "polyhost/azure";
import { withPrivateFiles, type PipelineStepContext } from "polyhost/hosting";
import { deploymentStateOf, runTool } from "polyhost/hosting/publish";

/** These variables would override the kubeconfig, and send Helm to another cluster. */
const OVERRIDES = /^HELM_KUBE/;

export class Credentials {
  #kubeconfig: Promise<string> | undefined;

  constructor(private readonly environmentName: string) {}

  /** Saves where the cluster is, so that `destroy` finds it without provisioning it. */
  remember(context: PipelineStepContext, { subscription, resourceGroup }: AzureTarget, name: string): Promise<void> {
    return deploymentStateOf(context).set({
      [this.#keyOf("SubscriptionId")]: subscription,
      [this.#keyOf("ResourceGroup")]: resourceGroup,
      [this.#keyOf("Name")]: name,
    });
  }

  kubeconfig(context: PipelineStepContext): Promise<string> {
    return (this.#kubeconfig ??= this.#fetch(context));
  }

  async isClusterGone(context: PipelineStepContext): Promise<boolean> {
    try {
      await this.kubeconfig(context);
      return false;
    } catch (error) {
      if (/\(Resource(Group)?NotFound\)/.test((error as Error).message)) return true;
      throw error;
    }
  }

  async runHelm(context: PipelineStepContext, args: string[], isQuiet: boolean): Promise<string[]> {
    const kubeconfig = await this.kubeconfig(context);
    const overrides = Object.keys(process.env).filter((name) => OVERRIDES.test(name));
    const env = Object.fromEntries(overrides.map((name) => [name, undefined]));
    return withPrivateFiles((write) =>
      runTool(context, "helm", [...args, `--kubeconfig=${write(kubeconfig)}`], { isQuiet, env }),
    );
  }

  async #fetch(context: PipelineStepContext): Promise<string> {
    const which = [
      `--name=${this.#remembered(context, "Name")}`,
      `--resource-group=${this.#remembered(context, "ResourceGroup")}`,
      `--subscription=${this.#remembered(context, "SubscriptionId")}`,
    ];
    // The kubeconfig goes to a file, since standard output is shown if the command fails.
    return withPrivateFiles(async (write) => {
      const file = write("");
      await az(context, ["aks", "get-credentials", ...which, `--file=${file}`]);
      return readFileSync(file, "utf8");
    });
  }

  #remembered(context: PipelineStepContext, field: string): string {
    const value = deploymentStateOf(context).get(this.#keyOf(field));
    if (value === undefined)
      throw new UsageError(`No cluster of '${this.environmentName}' has been deployed from here.`);
    return value;
  }

  #keyOf(field: string): string {
    return `Aks:${this.environmentName}:${field}`;
  }
}
