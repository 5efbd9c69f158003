// Which machine the engine is on, and how `ssh` is to sign in there.

import type { ContainerEngine, DistributedApplicationBuilder } from "polyhost/hosting";

/** An engine at one of these is in a virtual machine, which forwards its ports itself. */
const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/i;

export interface Destination {
  host: string;
  /** Arguments of `ssh`. What they do not say is left to the user's own configuration. */
  options: string[];
}

interface EngineAddress {
  url: string;
  identityFile?: string;
}

/** The SSH destination of the container engine, or undefined if the engine is on this machine. */
export async function destinationOf(
  { configuration }: DistributedApplicationBuilder,
  engine: ContainerEngine,
): Promise<Destination | undefined> {
  const address = await (engine.name === "podman" ? podmanAddress(engine) : dockerAddress(engine));
  if (!address || !/^(tcp|ssh):\/\//.test(address.url)) return undefined;
  const url = new URL(address.url);
  const engineHost = url.hostname.replace(/^\[|\]$/g, "");
  const otherHost = configuration.get("RemoteContainers:SshHost");
  if (!otherHost && LOOPBACK.test(engineHost)) return undefined;

  const signIn = url.protocol === "ssh:" && !otherHost ? url : undefined;
  const user = configuration.get("RemoteContainers:SshUser") || decodeURIComponent(signIn?.username ?? "");
  const options = [
    ...(user ? ["-l", user] : []),
    ...(signIn?.port ? ["-p", signIn.port] : []),
    ...(address.identityFile ? ["-i", address.identityFile] : []),
  ];
  return { host: otherHost || engineHost, options };
}

/** Docker shows `DOCKER_HOST` as its default context. */
async function dockerAddress(engine: ContainerEngine): Promise<EngineAddress> {
  const inspect = engine.run(["context", "inspect", "--format={{.Endpoints.docker.Host}}"]);
  // A `docker` that is Podman under another name has no contexts.
  return { url: await inspect.catch(() => process.env.DOCKER_HOST ?? "") };
}

async function podmanAddress(engine: ContainerEngine): Promise<EngineAddress | undefined> {
  const { CONTAINER_HOST: url, CONTAINER_SSHKEY: identityFile, CONTAINER_CONNECTION: chosen } = process.env;
  if (url && !chosen) return { url, identityFile };
  const listed = await engine.run(["system", "connection", "list", "--format=json"]);
  const connections = JSON.parse(listed || "[]") as {
    Name: string;
    URI: string;
    Identity?: string;
    Default: boolean;
  }[];
  const connection = connections.find(({ Name, Default }) => (chosen ? Name === chosen : Default));
  if (!connection) return undefined;
  // On Linux, the default connection is used only if Podman has been told to be remote.
  const isUsed = Boolean(chosen) || (await engine.run(["info", "--format={{.Host.ServiceIsRemote}}"])) === "true";
  return isUsed ? { url: connection.URI, identityFile: connection.Identity } : undefined;
}
