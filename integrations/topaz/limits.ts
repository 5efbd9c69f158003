// Tells an apphost, as it starts, of the limits of Topaz that it is about to meet.

import { existsSync, readFileSync } from "node:fs";
import {
  ExecutableResource,
  ProjectResource,
  referencesOf,
  subscribeBeforeStart,
  warnAbout,
  type ContainerResource,
  type Resource,
} from "polyhost/hosting";

const HOSTS_FILE = "/etc/hosts";

/** What the warnings about Topaz's limits need to know of a resource. */
export interface Emulated {
  readonly hosts: string[];
  readonly speaksAmqp: boolean;
}

export function warnOfLimits(topaz: ContainerResource): void {
  const isIn = (resource: Resource | undefined): boolean =>
    resource !== undefined && (resource === topaz || isIn(resource.parent));
  subscribeBeforeStart(topaz.builder, async () => {
    if (topaz.builder.executionContext.isPublishMode) return;
    const listed = existsSync(HOSTS_FILE) ? readFileSync(HOSTS_FILE, "utf8").split(/\s+/) : [];
    for (const consumer of topaz.builder.resources) {
      if (!(consumer instanceof ExecutableResource || consumer instanceof ProjectResource)) continue;
      const used = referencesOf(consumer).filter(isIn) as Partial<Emulated>[];
      const hosts = new Set(used.flatMap((one) => one.hosts ?? topaz.aliases.slice(0, 1)));
      const unknown = [...hosts].filter((host) => !listed.includes(host));
      if (unknown.length > 0) {
        warnAbout(
          consumer,
          `Unless this machine resolves Topaz's names, add this to its hosts file: 127.0.0.1 ${unknown.join(" ")}`,
        );
      }
      if (used.some((one) => one.speaksAmqp) && /python|uvicorn|\.venv/.test(consumer.command)) {
        warnAbout(consumer, "Python's clients for Service Bus and Event Hubs fail on Topaz's AMQP frames.");
      }
    }
  });
}
