// Another machine, as far as the network goes: Podman and sshd in a network namespace, which a pair of links leads to.

import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, vi } from "vitest";
import { folderWith, run, Started, succeed, writeFiles } from "../support/commands.js";
import type { Toolchain } from "../support/toolchains.js";

export const SSHD: Toolchain = {
  name: "OpenSSH's server and client, with ip,",
  probe: ["sh", "-c", "test -x /usr/sbin/sshd && ssh -V && ip -V"],
  howToInstall: "On Debian, install openssh-server and iproute2.",
};

/** From the range that is set aside for tests of networks. */
export const REMOTE = "198.18.77.2";
const LOCAL = "198.18.77.1";
const LINK = "polyhost-ssh";
export const ENGINE = `tcp://${REMOTE}:2375`;
/** The server's settings differ by port. */
export const SSH_PORTS = { usual: 22, other: 2222, noForwarding: 2223 };

/** For the tests of a `describe`, after `usePodman`. The `ssh` on PATH then has only the test's keys and settings. */
export function useRemoteEngine(): { folder: string; configure: (settings?: string) => void } {
  const folder = folderWith();
  const started: Started[] = [];
  const configure = (settings = "") =>
    writeFiles(folder, {
      ssh_config: `${settings}\nIdentityFile ${folder}/id\nIdentitiesOnly yes\nIdentityAgent none
UserKnownHostsFile ${folder}/known_hosts\nGlobalKnownHostsFile /dev/null\nHostKeyAlias engine\n`,
    });

  beforeAll(async () => {
    const keys = "for key in id host; do ssh-keygen -q -t ed25519 -N '' -f $key; done; command -v ssh";
    const ssh = (await succeed("sh", ["-ec", keys], { cwd: folder })).stdout.trim();
    writeFiles(folder, {
      known_hosts: `engine ${readFileSync(join(folder, "host.pub"), "utf8")}`,
      "bin/ssh": `#!/bin/sh\nexec ${ssh} -F ${folder}/ssh_config "$@"\n`,
      sshd_config: `${Object.values(SSH_PORTS)
        .map((port) => `Port ${port}`)
        .join("\n")}
HostKey ${folder}/host\nAuthorizedKeysFile ${folder}/id.pub\nStrictModes no\nPasswordAuthentication no\nPidFile none
SetEnv HOME=${folder} DOCKER_HOST=${ENGINE}
Match LocalPort ${SSH_PORTS.noForwarding}\nAllowTcpForwarding no\n`,
    });
    chmodSync(join(folder, "bin/ssh"), 0o755);
    configure();
    mkdirSync("/run/sshd", { recursive: true });

    const sshd = new Started("unshare", ["--net", "/usr/sbin/sshd", "-D", "-e", "-f", join(folder, "sshd_config")]);
    started.push(sshd);
    await sshd.waitFor(/listening on/);
    const inside = ["--target", String(sshd.child.pid), "--net"];
    const link = `ip link add ${LINK} type veth peer name eth0 netns ${sshd.child.pid}
      ip address add ${LOCAL}/30 dev ${LINK}; ip link set ${LINK} up
      nsenter ${inside.join(" ")} sh -ec 'ip address add ${REMOTE}/30 dev eth0; ip link set eth0 up; ip link set lo up'`;
    await succeed("sh", ["-ec", link]);
    started.push(new Started("nsenter", [...inside, "podman", "system", "service", "--time=0", ENGINE]));
    await vi.waitUntil(async () => (await run("podman", ["--url", ENGINE, "version"])).code === 0, { timeout: 60_000 });
    vi.stubEnv("PATH", `${folder}/bin:${process.env.PATH}`);
  });

  afterAll(async () => {
    for (const name of ["CONTAINER_HOST", "CONTAINER_CONNECTION"]) vi.stubEnv(name, undefined);
    await run("ip", ["link", "delete", LINK]);
    await Promise.all(started.map((program) => program.stop("SIGTERM")));
  });
  return { folder, configure };
}
