// Clears away what runs of an app left on an engine when they were killed.

import type { Engine } from "../../../platform/container-engine/engine.js";
import { APP_LABEL, DATA_LABEL, runOf, type Labels } from "../../../platform/container-engine/labels.js";
import type { AppIdentity } from "../../core/settings/identity.js";
import { discard, STOP_GRACEFULLY } from "./instance.js";

export async function sweep(engine: Engine, { hash }: AppIdentity): Promise<void> {
  const ours = ["--quiet", `--filter=label=${APP_LABEL}=${hash}`];

  async function dead(kind: string, list: string[], labelsField: string): Promise<{ id: string; labels: Labels }[]> {
    const ids = (await engine.run([kind, ...list, ...ours])).split(/\s+/).filter(Boolean);
    const inspect = async (id: string) => {
      const labels = await engine.attempt([kind, "inspect", `--format={{json ${labelsField}}}`, id]);
      return { id, labels: JSON.parse(labels ?? "null") as Labels };
    };
    return (await Promise.all(ids.map(inspect))).filter(({ labels }) => runOf(labels)?.state === "dead");
  }

  async function remove({ id, labels }: { id: string; labels: Labels }): Promise<void> {
    // A server such as Redis saves its data only as it stops. Version 0.1.0 did not say which containers have any.
    if (labels?.[DATA_LABEL] !== "") await engine.attempt([...STOP_GRACEFULLY, id]);
    await discard(engine, id);
  }

  const [containers, networks] = await Promise.all([
    dead("container", ["ls", "--all"], ".Config.Labels"),
    dead("network", ["ls"], ".Labels"),
  ]);
  // Another run may be sweeping too, so a failure to remove is ignored.
  await Promise.all(containers.map(remove));
  await Promise.all(networks.map(({ id }) => engine.attempt(["network", "rm", id])));
}
