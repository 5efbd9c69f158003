// Gets a container's image onto the engine, by pulling or building it.

import { existsSync } from "node:fs";
import type { Engine } from "../../../platform/container-engine/engine.js";
import { withPrivateFiles } from "../../../platform/private-files.js";
import { UsageError } from "../../../protocol/ats.js";
import { unlessAborted } from "../../core/values.js";
import type { Build } from "../../features/containers/build.js";
import { ImagePullPolicy, type ContainerResource } from "../../features/containers/container.js";
import { buildOptionsFor } from "../../features/containers/engine.js";
import { formatImage, qualify } from "../../features/containers/image.js";

export interface LocalImage {
  name: string;
  id: string;
}

export function provideImage(engine: Engine, container: ContainerResource, signal: AbortSignal): Promise<LocalImage> {
  return container.build ? build(engine, container, container.build, signal) : pull(engine, container, signal);
}

async function findImage(engine: Engine, names: string[]): Promise<LocalImage | undefined> {
  for (const name of new Set(names)) {
    const id = await engine.attempt(["image", "inspect", "--format={{.Id}}", name]);
    if (id) return { name, id };
  }
  return undefined;
}

async function requireImage(engine: Engine, name: string): Promise<LocalImage> {
  return { name, id: await engine.run(["image", "inspect", "--format={{.Id}}", name]) };
}

async function pull(engine: Engine, container: ContainerResource, signal: AbortSignal): Promise<LocalImage> {
  const { pullPolicy, builder } = container;
  const image = { ...container.image, registry: builder.containerRegistryOverride ?? container.image.registry };
  const name = formatImage(qualify(image));
  // Podman files an image that was built as `shop` under `localhost`, where only the short name finds it.
  const local = pullPolicy === ImagePullPolicy.Always ? undefined : await findImage(engine, [formatImage(image), name]);
  if (local) return local;
  if (pullPolicy === ImagePullPolicy.Never) {
    throw new UsageError(`The image ${name} is not on this machine, and its pull policy is Never.`);
  }
  builder.live.board.set(container, { state: "Starting", detail: `pulling ${name}` });
  await engine.follow(["pull", name], (lines) => builder.live.log(container, lines), signal);
  return requireImage(engine, name);
}

async function build(
  engine: Engine,
  container: ContainerResource,
  spec: Build,
  signal: AbortSignal,
): Promise<LocalImage> {
  const { context, dockerfile } = spec;
  const { live, identity } = container.builder;
  if (!existsSync(context)) throw new UsageError(`The build's context ${context} does not exist.`);
  if (typeof dockerfile === "string" && !existsSync(dockerfile))
    throw new UsageError(`There is no Dockerfile ${dockerfile}.`);
  live.board.set(container, { state: "Building" });
  const name = `localhost/${container.name.toLowerCase()}:polyhost-${identity.hash.slice(0, 8)}`;

  await withPrivateFiles(async (write) => {
    const file = typeof dockerfile === "string" ? dockerfile : write(await unlessAborted(dockerfile(signal), signal));
    const options = [
      `--tag=${name}`,
      `--file=${file}`,
      ...(await buildOptionsFor(engine, container, spec, write, signal)),
    ];
    await engine.follow(["build", ...options, context], (lines) => live.log(container, lines), signal);
  });
  return requireImage(engine, name);
}
