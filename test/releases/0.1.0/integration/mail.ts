// An integration as its author wrote it for 0.1.0: positional calls, subclasses, and a publish target.

import { ArgumentError, type Int } from "polyhost/ats";
import * as hosting from "polyhost/hosting";
import type { DistributedApplicationBuilder as Builder } from "polyhost/hosting";

/** @ats */
export class MailResource extends hosting.ServerResource {
  /** @ats */
  readonly connectionStringExpression = hosting.expression`smtp://${this.host}:${this.port}`;
}

/** @ats */
export class ViewerResource extends hosting.ContainerResource {
  constructor(mail: MailResource) {
    super(mail.builder, `${mail.name}-viewer`, "acme.test/viewer:2");
  }
}

/** @ats */
export class MailboxResource extends hosting.BaseResource implements hosting.ResourceWithConnectionString {
  readonly term: hosting.Term;
  readonly connectionProperties = hosting.propertiesOf({ Mailbox: this.name });

  constructor(mail: MailResource, name: string) {
    super(mail.builder, name);
    this.term = hosting.expression`${mail}/${name}`.term;
  }
}

/** @ats */
export function addMail(builder: Builder, name: string, port?: Int): MailResource {
  const options = { image: "acme.test/mail:1", endpointName: "smtp", targetPort: 1025, port };
  const mail = builder.add(new MailResource(builder, name, options));
  hosting.withHttpEndpoint(mail, undefined, 8025);
  hosting.withEndpoint(mail, 1110, 110, "tcp", "pop", "POP_PORT");
  hosting.withHttpHealthCheck(mail, "/ready", 204, "http");
  hosting.withEnvironment(mail, "PASSWORD", hosting.generatedPassword(builder, name));
  hosting.withBindMount(mail, "rules", "/rules", true);
  return hosting.withVolume(mail, "/data", hosting.dataVolumeName(mail), false);
}

/** @ats */
export function addMailbox(mail: MailResource, name: string): MailboxResource {
  if (name === "root") throw new ArgumentError("name", "That mailbox is the server's own.");
  return mail.builder.add(new MailboxResource(mail, name));
}

/** @ats */
export async function withViewer<T extends MailResource>(
  mail: T,
  configure?: (viewer: ViewerResource) => Promise<void>,
): Promise<T> {
  const viewer = mail.builder.add(new ViewerResource(mail));
  hosting.withEnvironment(viewer, "API", hosting.getEndpoint(mail, "http"));
  hosting.waitFor(hosting.withArgs(viewer, ["--read-only"]), mail);
  await configure?.(viewer);
  return mail;
}

/** @ats */
export class ListEnvironment extends hosting.ComputeEnvironment {
  override needsRegistry = false;

  addressOf(workload: string, port: hosting.PublishedPort): hosting.Address {
    return { host: `${workload}.internal`, port: port.targetPort };
  }
}

function print(value: hosting.PublishedValue): string {
  return hosting.textOf(value) ?? (hosting.isSecretValue(value) ? "(secret)" : "(given later)");
}

function entryOf(workload: hosting.PublishedWorkload) {
  return {
    image: print(workload.image),
    args: workload.args.map(print),
    variables: Object.fromEntries([...workload.environment].map(([name, value]) => [name, print(value)])),
    ports: workload.ports.map(({ name, port, targetPort }) => `${name} ${port ?? "any"}:${targetPort}`),
    mounts: workload.mounts.map((mount) => [mount.type === "volume" && mount.name, mount.target, mount.isReadOnly]),
    probes: workload.probes.map((probe) => (probe.kind === "http" ? `${probe.path} ${probe.statusCode}` : probe.kind)),
    waits: workload.waits.map((wait) => `${wait.workload} ${wait.until}`),
  };
}

/** @ats */
export function addListEnvironment(builder: Builder, name: string): ListEnvironment {
  const environment = hosting.addForPublishing(new ListEnvironment(builder, name));
  builder.pipeline.add(`publish-${name}`, {
    async action(context) {
      const { workloads } = await hosting.describeEnvironment(environment);
      const content = await hosting.yamlText(Object.fromEntries(workloads.map((one) => [one.name, entryOf(one)])));
      hosting.publishFiles(context, hosting.outputFolderOf(context, environment), "list", [
        { path: "list.yaml", content },
      ]);
    },
    dependsOn: [hosting.WellKnownPipelineSteps.PublishPrereq],
    requiredBy: [hosting.WellKnownPipelineSteps.Publish],
  });
  builder.pipeline.add(`deploy-${name}`, {
    async action(context) {
      const state = hosting.deploymentStateOf(context);
      await state.set({ "List:Deployments": String(Number(state.get("List:Deployments") ?? 0) + 1) });
    },
    dependsOn: [hosting.WellKnownPipelineSteps.ProcessParameters],
    requiredBy: [hosting.WellKnownPipelineSteps.Deploy],
  });
  return environment;
}
