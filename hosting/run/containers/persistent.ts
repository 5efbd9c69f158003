// Containers that outlive the app: finding the one that an earlier run left, and telling whether it will still do.

import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import type { Engine } from "../../../platform/container-engine/engine.js";
import { APP_LABEL, labelArguments, type Labels } from "../../../platform/container-engine/labels.js";
import { UsageError } from "../../../protocol/ats.js";
import { logOf } from "../../core/logger.js";
import type { ContainerResource } from "../../features/containers/container.js";
import { changesBetween, fingerprintOf } from "../launch/launcher.js";
import { STOP_GRACEFULLY } from "./instance.js";
import { copyFiles, create, definitionOf, type ContainerSpec } from "./spec.js";

const FINGERPRINT_LABEL = "dev.polyhost.fingerprint";
const MAKING_MILLISECONDS = 2000;

interface Found {
  id: string;
  labels: Labels;
  hasRun: boolean;
}

async function find(engine: Engine, name: string): Promise<Found | undefined> {
  const format = "--format={{.Id}} {{.State.Status}} {{json .Config.Labels}}";
  const found = await engine.attempt(["container", "inspect", format, name]);
  if (found === undefined) return undefined;
  const [id = "", status, ...labels] = found.split(" ");
  return {
    id,
    labels: JSON.parse(labels.join(" ")) as Labels,
    hasRun: status !== "created" && status !== "configured",
  };
}

/** Gives the id of the container: the one that is there if it is as described, or else a new one. */
export async function findOrCreate(engine: Engine, container: ContainerResource, spec: ContainerSpec): Promise<string> {
  const { identity } = container.builder;
  const name = container.containerName ?? `${container.name}-${identity.hash.slice(0, 8)}`;
  // Telemetry's settings differ in each run, and do not count.
  const fingerprint = fingerprintOf(definitionOf(spec).filter(([part]) => !part.startsWith("variable OTEL_")));

  function changesIn({ labels }: Found): string[] {
    if (labels?.[APP_LABEL] !== identity.hash || labels[FINGERPRINT_LABEL] === undefined) {
      throw new UsageError(
        `The container ${name} exists, but is not this app's persistent one. Remove it, or use another name.`,
      );
    }
    return changesBetween(new Map(new URLSearchParams(labels[FINGERPRINT_LABEL])), fingerprint);
  }

  async function reuse({ id, hasRun }: Found): Promise<string> {
    // The run that made it may have been killed before it had copied them.
    if (!hasRun) await copyFiles(engine, id, spec.files);
    return id;
  }

  const found = await find(engine, name);
  if (found) {
    const changes = changesIn(found);
    if (changes.length === 0) return reuse(found);
    logOf(container)(`The container ${name} is being made again, since this has changed: ${changes.join(", ")}.`);
    await engine.run([...STOP_GRACEFULLY, found.id]);
    await engine.run(["rm", found.id]);
  }
  const label = `--label=${FINGERPRINT_LABEL}=${new URLSearchParams([...fingerprint]).toString()}`;
  return create(engine, name, [...labelArguments(identity, true), label], spec).catch(async (error: Error) => {
    if (!/already in use/i.test(error.message)) throw error;
    // Another run of the app is making it. The name is taken a little before the container can be seen.
    const made = (await find(engine, name)) ?? (await sleep(MAKING_MILLISECONDS).then(() => find(engine, name)));
    if (!made || changesIn(made).length > 0) throw error;
    return reuse(made);
  });
}

const REAPER = `
  const [pid, program, id] = process.argv.slice(1);
  const timer = setInterval(() => {
    try {
      process.kill(Number(pid), 0);
    } catch (error) {
      if (error.code !== "ESRCH") return;
      clearInterval(timer);
      for (const verb of ${JSON.stringify([STOP_GRACEFULLY, ["rm"]])}) {
        require("node:child_process").spawnSync(program, [...verb, id]);
      }
    }
  }, 500);`;

/** Leaves a small process behind, which removes the container once the given one has ended. */
export function removeAfter(pid: number, engine: Engine, id: string): void {
  const options = { detached: true, stdio: "ignore", cwd: "/", windowsHide: true } as const;
  const reaper = spawn(process.execPath, ["-e", REAPER, String(pid), engine.program, id], options);
  reaper.on("error", () => {}).unref();
}
