// All that differs between systems in finding, starting and ending programs. Only Linux is tested.

import { spawn, spawnSync } from "node:child_process";
import { accessSync, constants, readdirSync, readFileSync, statSync } from "node:fs";
import type { Socket } from "node:net";
import { delimiter, resolve } from "node:path";

export const isWindows = process.platform === "win32";

export type Variables = Readonly<Record<string, string | undefined>>;

/** The file that a command names: a path relative to `directory`, or a program on the `PATH` in `env`. */
export function findProgram(command: string, directory: string, env: Variables = process.env): string | undefined {
  const isPath = command.includes("/") || (isWindows && command.includes("\\"));
  const folders = isPath ? [""] : (env.PATH ?? env.Path ?? "").split(delimiter).filter(Boolean);
  const endings = isWindows ? [...(env.PATHEXT ?? ".EXE;.CMD;.BAT").split(";"), ""] : [""];
  return folders
    .flatMap((folder) => endings.map((ending) => resolve(directory, folder, command + ending)))
    .find(isRunnable);
}

/** What a pseudo-terminal is made with. The `script` of other systems takes other options, and input from no pipe. */
export function findTerminalTools(): { script: string; bash: string } | undefined {
  const [script, bash] = ["script", "bash"].map((command) => findProgram(command, "."));
  return process.platform === "linux" && script && bash ? { script, bash } : undefined;
}

function isRunnable(file: string): boolean {
  try {
    // Most candidates do not exist, and an exception for each costs more than the look does.
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Windows runs a `.cmd` launcher only through its shell, which has to be kept from reading the arguments. */
export function commandLine(
  program: string,
  args: readonly string[],
): { file: string; args: string[]; isVerbatim: boolean } {
  if (!isWindows || !/\.(cmd|bat)$/i.test(program)) return { file: program, args: [...args], isVerbatim: false };
  const escape = (text: string) => text.replace(/[()[\]%!^"`<>&|;, *?]/g, "^$&");
  const quote = (arg: string) => `"${arg.replace(/(\\*)"/g, '$1$1\\"').replace(/(\\+)$/, "$1$1")}"`;
  // Twice, since the launcher hands them to the shell again.
  const line = [escape(program), ...args.map((arg) => escape(escape(quote(arg))))].join(" ");
  return { file: process.env.ComSpec ?? "cmd.exe", args: ["/d", "/s", "/c", `"${line}"`], isVerbatim: true };
}

/** Signals a process and all that it has started. Elsewhere than on Windows, it leads a process group. */
export function signalTree(pid: number, signal: "SIGTERM" | "SIGKILL"): void {
  try {
    if (isWindows) spawnSync("taskkill", ["/pid", String(pid), "/t", ...(signal === "SIGKILL" ? ["/f"] : [])]);
    else process.kill(-pid, signal);
  } catch {
    // The process has already exited.
  }
}

/** Asks what a process has started to end, but not the process. Says whether there was any, which only Linux tells. */
export function terminateDescendants(pid: number): boolean {
  if (process.platform !== "linux") return false;
  const members = readdirSync("/proc").filter((entry) => Number(entry) !== pid && isLiveMember(entry, pid));
  for (const member of members) {
    try {
      process.kill(Number(member), "SIGTERM");
    } catch {
      // The process has already exited.
    }
  }
  return members.length > 0;
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** What tells a process from a later one with the same id, where the system says. */
export function startTimeOf(pid: number): string | undefined {
  const fields = statusFieldsOf(pid);
  return fields[0] === "Z" ? undefined : fields[19];
}

/** Whether the process that `startTimeOf` gave `startTime` for is still running. */
export function isAlive({ pid, startTime }: { pid: number; startTime?: string }): boolean {
  return isRunning(pid) && startTimeOf(pid) === (startTime || undefined);
}

/** The fields of `/proc/<pid>/stat` from the state on; none if there is no such file. */
export function statusFieldsOf(pid: number | string): string[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    // The program's name comes first, in brackets, and may hold anything.
    return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  } catch {
    return [];
  }
}

export function isTreeAlive(pid: number): boolean {
  try {
    process.kill(isWindows ? pid : -pid, 0);
  } catch {
    return false;
  }
  // In a container there may be nobody to reap an orphan, and a zombie still counts as a member of its group.
  return process.platform !== "linux" || readdirSync("/proc").some((entry) => isLiveMember(entry, pid));
}

function isLiveMember(entry: string, group: number): boolean {
  const [state, , itsGroup] = /^\d+$/.test(entry) ? statusFieldsOf(entry) : [];
  return Number(itsGroup) === group && state !== "Z";
}

// Reads which groups to watch, and which no longer, until its input closes. That happens however we die.
const WATCHDOG = `
  while read -r group watched; do eval "watched_$group=$watched"; [ -z "$watched" ] || seen="$seen $group"; done
  groups=$(for group in $seen; do eval "echo \\\${watched_$group:+$group}"; done)
  [ -n "$groups" ] || exit 0
  for group in $groups; do kill -TERM "-$group"; done
  sleep 2
  for group in $groups; do kill -KILL "-$group"; done`;

let watchdog: Socket | undefined;

/** Has a process tree ended if this process dies, or no longer. Windows does that by itself, through a job object. */
export function guardTree(pid: number, isGuarded: boolean): void {
  if (isWindows) return;
  if (!watchdog) {
    const shell = spawn("/bin/sh", ["-c", WATCHDOG], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
      cwd: "/",
      env: { PATH: process.env.PATH },
    });
    shell.on("error", () => {}).unref();
    watchdog = (shell.stdin as Socket).on("error", () => {}).unref();
  }
  watchdog.write(isGuarded ? `${pid} 1\n` : `${pid}\n`);
}

/** For integrations: a command line that a POSIX shell reads as exactly these words. */
export function shellLine(...words: string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(" ");
}
