// Installs and removes releases with the user's `helm`.

import { OperationError, UsageError } from "polyhost/ats";
import { warnAbout, type PipelineStepContext } from "polyhost/hosting";
import { confirmDestruction, deploymentStateOf, runTool } from "polyhost/hosting/publish";
import type { KubernetesEnvironmentResource } from "./environment.js";

export interface Release {
  name: string;
  namespace: string;
  /** The chart's name, if it is known. A release of another chart is somebody else's. */
  chart?: string;
}

export async function checkHelm(context: PipelineStepContext): Promise<void> {
  const lines = await runTool(context, "helm", ["version", "--short"], { isQuiet: true });
  const version = lines.find((line) => /^v\d+\./.test(line));
  if (version !== undefined && Number.parseInt(version.slice(1)) >= 4) return;
  throw new OperationError(`Helm 4 or later is needed, and 'helm version' says: ${version ?? lines.join(" ")}`);
}

export function shown({ name, namespace }: Release): string {
  return `'${name}' in the namespace '${namespace}'`;
}

/** The release that the deployment state remembers under one key. */
export class TrackedRelease {
  constructor(
    private readonly context: PipelineStepContext,
    private readonly environment: KubernetesEnvironmentResource,
    private readonly stateKey: string,
  ) {}

  /** @param args The chart, and further options. */
  async install(release: Release, args: string[]): Promise<void> {
    if (release.chart !== undefined) this.#checkIsOurs(release, await this.#installedChartOf(release));
    const earlier = this.#remembered();
    if (earlier && shown(earlier) !== shown(release)) {
      warnAbout(this.environment, `The earlier release ${shown(earlier)} stays. Remove it with 'helm uninstall'.`);
    }
    // First, so that what is installed only in part can be destroyed.
    await this.#remember(release);
    const options = ["--install", "--create-namespace", "--wait", "--wait-for-jobs"];
    await this.#helm(release, ["upgrade", release.name, ...args, ...options]);
  }

  /** Uninstalls the release in the deployment state, even if the apphost has changed. Returns a summary. */
  async uninstall(): Promise<string> {
    const release = this.#remembered();
    if (!release) return "Nothing is deployed.";
    if (await this.environment.isClusterGone(this.context)) {
      await this.#remember(undefined);
      return `The release ${shown(release)} has gone with its cluster.`;
    }
    const installed = await this.#installedChartOf(release);
    if (installed === undefined) return `The cluster has no release ${shown(release)}.`;
    this.#checkIsOurs(release, installed);
    await confirmDestruction(this.context, `Remove the release ${shown(release)}?`);
    await this.#helm(release, ["uninstall", release.name, "--wait"]);
    await this.#remember(undefined);
    return `Removed the release ${shown(release)}.`;
  }

  #checkIsOurs(release: Release, installed: string | undefined): void {
    if (installed === undefined || release.chart === undefined || installed === release.chart) return;
    const remedy = "Check which cluster this is. withHelm sets the names of the chart, the release and the namespace.";
    throw new UsageError(
      `The release ${shown(release)} is of the chart '${installed}', not '${release.chart}'. ${remedy}`,
    );
  }

  async #installedChartOf(release: Release): Promise<string | undefined> {
    try {
      const lines = await this.#helm(release, ["get", "metadata", release.name, "--output=json"], true);
      return (JSON.parse(lines.find((line) => line.startsWith("{")) ?? "") as { chart: string }).chart;
    } catch (error) {
      if ((error as Error).message.includes("release: not found")) return undefined;
      throw error;
    }
  }

  #helm({ namespace }: Release, args: string[], isQuiet = false): Promise<string[]> {
    return this.environment.runHelm(this.context, [...args, `--namespace=${namespace}`], isQuiet);
  }

  #remembered(): Release | undefined {
    const field = (name: string) => deploymentStateOf(this.context).get(`${this.stateKey}:${name}`);
    const name = field("ReleaseName");
    return name === undefined ? undefined : { name, namespace: field("Namespace") ?? "default", chart: field("Chart") };
  }

  #remember(release: Release | undefined): Promise<void> {
    return deploymentStateOf(this.context).set({
      [`${this.stateKey}:ReleaseName`]: release?.name,
      [`${this.stateKey}:Namespace`]: release?.namespace,
      [`${this.stateKey}:Chart`]: release?.chart,
    });
  }
}
