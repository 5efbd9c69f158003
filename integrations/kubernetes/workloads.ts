// A workload as a Deployment, a StatefulSet or a Job, with all that its pods need.

import { UsageError } from "polyhost/ats";
import { hasConnectionString, ImagePullPolicy, RestartPolicy, warnAbout } from "polyhost/hosting";
import { textOf, type PublishedWorkload } from "polyhost/hosting/publish";
import { labelsOf, type Chart, type KubernetesObject } from "./chart.js";
import { choiceOf } from "./environment.js";
import { addFiles } from "./files.js";
import { objectName, serviceName } from "./names.js";
import { nodeSelectorOf } from "./node-pools.js";
import { bindingsOf } from "./persistent-volumes.js";
import { probesOf } from "./probes.js";
import { addServices, containerPortsOf } from "./services.js";
import { addStorage, type Storage } from "./storage.js";
import { concat, HelmExpression, operand, valueAt } from "./template.js";
import { addVariables, unexpanded } from "./variables.js";

/** The value that keeps a weak secret from being guessed from its pod's checksum. */
export const SALT_KEY = "checksumSalt";

const PULL_POLICIES = { always: "Always", missing: "IfNotPresent", never: "Never" };
/** A new disk is root's, so other users need a group to write to it. The number is Aspire's, to keep its disks' files. */
const VOLUME_OWNER = { fsGroup: 2000, fsGroupChangePolicy: "OnRootMismatch" };

export function addWorkload(chart: Chart, workload: PublishedWorkload): void {
  warnOfDifferences(workload);
  const storage = addStorage(chart, workload);
  const template = podOf(chart, workload, storage);
  const controller = workload.isJob ? jobOf(workload, template) : serverOf(workload, template, storage);
  chart.add(workload.resource, controller.kind.toLowerCase(), controller);
  addServices(chart, workload);
}

function podOf(chart: Chart, workload: PublishedWorkload, storage: Storage): object {
  const { resource, image, pullPolicy, entrypoint } = workload;
  const variables = addVariables(chart, workload);
  const files = addFiles(chart, workload);
  const account = chart.additions.addAccount?.(chart, resource);
  const container = {
    name: objectName(workload.name),
    image: textOf(image) ?? chart.values.expressionOf(resource, "parameters", image),
    imagePullPolicy:
      pullPolicy === ImagePullPolicy.Default
        ? choiceOf(chart.environment, "defaultImagePullPolicy", Object.values(PULL_POLICIES))
        : PULL_POLICIES[pullPolicy],
    command: entrypoint === undefined ? [] : [unexpanded(entrypoint)],
    args: variables.args,
    envFrom: variables.envFrom,
    ports: containerPortsOf(workload),
    volumeMounts: [...storage.volumeMounts, ...files.volumeMounts],
    ...probesOf(workload),
  };
  return {
    metadata: {
      labels: new Map([...labelsOf(resource), ...(account?.podLabels ?? [])]),
      annotations: checksumOf([...variables.templates, ...files.templates, ...(account ? [account.template] : [])]),
    },
    spec: {
      serviceAccountName: account?.name,
      securityContext: storage.volumes.some((volume) => volume.persistentVolumeClaim) ? VOLUME_OWNER : undefined,
      containers: [container],
      volumes: [...storage.volumes, ...files.volumes],
      nodeSelector: nodeSelectorOf(chart.environment, resource),
      restartPolicy: workload.isJob ? "Never" : undefined,
      // Otherwise Kubernetes would add variables of its own for each Service.
      enableServiceLinks: false,
    },
  };
}

/** Kubernetes replaces pods when their annotations change, but not when their ConfigMaps or Secrets do. */
function checksumOf(templates: string[]): object | undefined {
  if (templates.length === 0) return undefined;
  const rendered = templates.map(
    (path) => new HelmExpression(`include (print .Template.BasePath ${operand(`/${path}`)}) .`),
  );
  const salt = templates.some((path) => path.endsWith("/secrets.yaml")) ? [valueAt([SALT_KEY])] : [];
  return { "checksum/config": concat([...salt, ...rendered]).pipe("sha256sum") };
}

function serverOf(workload: PublishedWorkload, template: object, { volumes }: Storage): KubernetesObject {
  const { resource, name } = workload;
  const replicas = workload.startsExplicitly ? 0 : workload.replicas;
  const spec = { replicas, revisionHistoryLimit: 3, selector: { matchLabels: labelsOf(resource) } };
  const keepsData = volumes.some((volume) => !("emptyDir" in volume));
  const store = workload.mounts.find(({ type, dataStore }) => type === "volume" && dataStore)?.dataStore;
  if (keepsData && replicas > 1 && store)
    throw new UsageError(`Its replicas would share ${store}, and destroy its data.`);
  if (keepsData && replicas > 1) warnAbout(resource, "Its replicas all mount the same volumes.");
  if (hasConnectionString(resource) || bindingsOf(resource).length > 0) {
    // Its pods get a label that adds 11 characters to this name.
    const metadata = { name: objectName(name, "-statefulset", 52) };
    return {
      apiVersion: "apps/v1",
      kind: "StatefulSet",
      metadata,
      spec: { serviceName: serviceName(name), ...spec, template },
    };
  }
  // A new pod could not take over a disk that the old one still has.
  const strategy = { type: keepsData ? "Recreate" : "RollingUpdate" };
  const metadata = { name: objectName(name, "-deployment") };
  return { apiVersion: "apps/v1", kind: "Deployment", metadata, spec: { ...spec, strategy, template } };
}

/** A Job cannot be changed, so each revision of the release has a new one, and runs it again. */
function jobOf({ name, replicas, restarts }: PublishedWorkload, template: object): KubernetesObject {
  const limit = restarts?.policy === RestartPolicy.Never ? 0 : restarts?.limit;
  return {
    apiVersion: "batch/v1",
    kind: "Job",
    metadata: { name: concat([objectName(name, "-job-", 57), new HelmExpression(".Release.Revision")]) },
    spec: { completions: replicas, parallelism: replicas, backoffLimit: Number.isFinite(limit) ? limit : 6, template },
  };
}

function warnOfDifferences(workload: PublishedWorkload): void {
  const { resource, name, waits, restarts, isJob, containerName, aliases } = workload;
  const warn = (message: string) => warnAbout(resource, message);
  const list = (names: string[]) => [...new Set(names)].map((one) => `'${one}'`).join(", ");
  if (waits.length > 0) warn(`Kubernetes starts it without waiting for ${list(waits.map((wait) => wait.workload))}.`);
  for (const wait of waits) {
    if (wait.until !== "completed" || wait.exitCode === 0) continue;
    warn(`Kubernetes takes the exit code ${wait.exitCode} of '${wait.workload}' for a failure, and so does deploy.`);
  }
  const alwaysRestarts = !restarts || (restarts.policy === RestartPolicy.Always && !Number.isFinite(restarts.limit));
  if (!isJob && !alwaysRestarts) warn("Kubernetes restarts it whenever it ends, without limit.");
  if (isJob && workload.startsExplicitly) warn("Others wait for its end, so Kubernetes starts it unasked.");
  const names = [...(containerName === undefined ? [] : [containerName]), ...aliases];
  if (names.length > 0) warn(`In the cluster it is reached as '${serviceName(name)}', and not as ${list(names)}.`);
}
