// All that a container is made from, and making it.

import { existsSync, mkdirSync } from "node:fs";
import type { Engine } from "../../../platform/container-engine/engine.js";
import { dataLabelArgument } from "../../../platform/container-engine/exclusive-data.js";
import { IPV4 } from "../../../platform/loopback.js";
import { withPrivateFiles } from "../../../platform/private-files.js";
import { checkFitsContainer, explainRefusal } from "../../../platform/process-limits.js";
import { allocationOf, type Endpoint } from "../../core/endpoint.js";
import { logOf } from "../../core/logger.js";
import type { Resolver } from "../../core/values.js";
import type { ContainerResource } from "../../features/containers/container.js";
import type { ContainerFile } from "../../features/containers/files.js";
import type { DataMount, Mount } from "../../features/containers/mounts.js";
import { terminalOf } from "../../features/processes/terminal.js";
import { resolveInputs } from "../launch/inputs.js";
import { variableParts, type Definition } from "../launch/launcher.js";
import { exclusiveDataOf, mountsOf } from "../launch/overrides.js";
import { listenAddressOf } from "../network/network.js";
import type { AppNetwork } from "./app-network.js";
import type { LocalImage } from "./images.js";

/** Docker reads a file of variables line by line, into a buffer of 64 KiB. */
const MAX_LINE_BYTES = 60_000;

export interface ContainerSpec {
  image: LocalImage;
  /** Options of `create`, by what they are about. */
  options: Record<"network" | "ports" | "mounts" | "entry point" | "runtime arguments", string[]>;
  variables: Map<string, string>;
  args: string[];
  files: ContainerFile[];
  data: DataMount[];
}

export async function specOf(
  container: ContainerResource,
  replica: number,
  image: LocalImage,
  network: AppNetwork,
  resolver: Resolver,
): Promise<ContainerSpec> {
  const { variables, args, certificates } = await resolveInputs(container, replica, resolver);
  const files = [...certificates];
  for (const step of container.fileSteps) files.push(...(await step()));
  const { name, hostName, aliases, endpoints, entrypoint, runtimeArgs } = container;
  return {
    image,
    options: {
      network: network.joinArguments([...new Set([name.toLowerCase(), hostName, ...aliases])]),
      ports: [...new Set(endpoints.map((endpoint) => publishArgument(container, endpoint)))],
      mounts: mountsOf(container).map((mount) => mountArgument(container, mount)),
      "entry point": entrypoint === undefined ? [] : [`--entrypoint=${entrypoint}`],
      "runtime arguments": [...(terminalOf(container).isOn ? ["--tty", "--interactive"] : []), ...runtimeArgs],
    },
    variables: new Map([...variables].map(([variable, { text }]) => [variable, text])),
    args: args.map(({ text }) => text),
    files,
    data: exclusiveDataOf(container),
  };
}

export function definitionOf({ image, options, variables, args, files }: ContainerSpec): Definition {
  const contents = files.map((file) =>
    file.type === "file" ? { ...file, content: file.content.toString("base64") } : file,
  );
  return [
    ...Object.entries({ image: image.id, ...options, arguments: args, files: contents }),
    ...variableParts(variables),
  ];
}

/** Behind a proxy, the engine picks the port, so that nobody can take it first. */
function publishArgument(container: ContainerResource, endpoint: Endpoint): string {
  const allocation = allocationOf(container, endpoint);
  const address = listenAddressOf(endpoint) ?? IPV4;
  const direct = `${address.includes(":") ? `[${address}]` : address}:${allocation?.port}`;
  return `--publish=${allocation?.isProxied ? `${IPV4}:` : direct}:${allocation?.targetPort}/${endpoint.protocol}`;
}

/** The engines read this as a line of CSV. */
function mountArgument(container: ContainerResource, { type, source, target, isReadOnly }: Mount): string {
  if (type === "bind" && source !== undefined && !existsSync(source)) {
    mkdirSync(source, { recursive: true });
    logOf(container)(`${source} did not exist, so it has been made to be mounted.`);
  }
  const fields = [`type=${type}`, source && `source=${source}`, `target=${target}`, isReadOnly && "readonly"];
  const quote = (field: string) => (/[",\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field);
  return `--mount=${fields.flatMap((field) => (field ? [quote(field)] : [])).join(",")}`;
}

/** Makes the container, with its files in it, and gives its id. */
export async function create(engine: Engine, name: string, labels: string[], spec: ContainerSpec): Promise<string> {
  const { image, options, variables, args, files } = spec;
  const hasOwnStack = options["runtime arguments"].some((argument) => argument.includes("stack="));
  checkFitsContainer(args, Object.fromEntries(variables), hasOwnStack);
  // No value goes on the command line. A file cannot hold them all, and the command's own environment only takes the
  // rest, since a variable such as HOME or DOCKER_HOST would change what the command does.
  const fitsFile = ([variable, value]: [string, string]) =>
    !/[\r\n]/.test(value) && /^[^\s#]\S*$/.test(variable) && Buffer.byteLength(variable + value) < MAX_LINE_BYTES;
  const filed = [...variables].filter(fitsFile).map(([variable, value]) => `${variable}=${value}\n`);
  const env = Object.fromEntries([...variables].filter((variable) => !fitsFile(variable)));

  const id = await withPrivateFiles((write) => {
    const passed = [`--env-file=${write(filed.join(""))}`, ...Object.keys(env).map((variable) => `--env=${variable}`)];
    const all = [
      `--name=${name}`,
      "--pull=never",
      ...labels,
      dataLabelArgument(spec.data),
      ...passed,
      ...Object.values(options).flat(),
    ];
    return engine.run(["create", ...all, image.name, ...args], { env });
  }).catch((error: unknown) => {
    throw explainRefusal(error, args, env);
  });
  try {
    await copyFiles(engine, id, files);
  } catch (error) {
    await engine.attempt(["rm", "--force", "--volumes", id]);
    throw error;
  }
  return id;
}

export async function copyFiles(engine: Engine, id: string, files: ContainerFile[]): Promise<void> {
  if (files.length === 0) return;
  const { packTar } = await import("modern-tar");
  const entries = files.map((file) => {
    const body = file.type === "file" ? file.content : undefined;
    const { path, type, mode, owner: uid, group: gid } = file;
    const name = path.slice(1) + (type === "directory" ? "/" : "");
    const linkname = file.type === "symlink" ? file.target : undefined;
    return { header: { name, type, mode, uid, gid, linkname, size: body?.length ?? 0 }, body };
  });
  // Podman would otherwise give every file to the container's user.
  const keepOwners = engine.name === "podman" ? ["--archive=false"] : [];
  await engine.run(["cp", ...keepOwners, "-", `${id}:/`], { input: await packTar(entries) });
}
