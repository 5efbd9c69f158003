import { checkEditable, type ParameterResource, type Resource } from "polyhost/hosting";
import { RULES, settingOf, type Setting } from "./names.js";

/**
 * What the chart is called, and where it is installed.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.HelmChartOptions
 */
export class HelmChartOptions {
  readonly settings: Partial<Record<"namespace" | "release" | "name" | "version" | "description", Setting>> = {};

  constructor(private readonly environment: Resource) {}

  /** The namespace, which `deploy` creates if need be. By default, `default`. @ats */
  withNamespace(namespace: string | ParameterResource): this {
    this.settings.namespace = settingOf("namespace", namespace, RULES.namespace);
    return this;
  }

  /** The release's name. By default, the name given to `--environment`, as `production`. @ats */
  withReleaseName(releaseName: string | ParameterResource): this {
    this.settings.release = settingOf("releaseName", releaseName, RULES.release);
    return this;
  }

  /** The chart's name, which cannot change while it is installed. By default, the Kubernetes environment's. @ats */
  withChartName(name: string | ParameterResource): this {
    checkEditable(this.environment);
    this.settings.name = settingOf("name", name, RULES.label);
    return this;
  }

  /** The chart's version. By default, 0.1.0. @ats */
  withChartVersion(version: string | ParameterResource): this {
    checkEditable(this.environment);
    this.settings.version = settingOf("version", version, RULES.version);
    return this;
  }

  /** The chart's description. @ats */
  withChartDescription(description: string | ParameterResource): this {
    checkEditable(this.environment);
    this.settings.description = settingOf("description", description, RULES.text);
    return this;
  }
}
