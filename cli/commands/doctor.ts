import { accessSync, constants, mkdirSync } from "node:fs";
import { findEngineNamed } from "../../platform/container-engine/engine.js";
import { messageOf } from "../../protocol/errors.js";
import { applyProfile, prepareAppHost } from "../apphost/launch.js";
import { infoOf } from "../control/find.js";
import { print, printJson, type FormatOption } from "../control/print.js";
import { privateFolder, runningApps } from "../control/registry.js";
import { cacheDirectory } from "../process/installation.js";
import { paint } from "../process/terminal.js";
import { findProject, hasAppHost } from "../project/project.js";

const STYLES = { pass: "green", warning: "yellow", fail: "red" } as const;

export interface DoctorOptions extends FormatOption {
  apphost?: string;
}

interface Finding {
  status: keyof typeof STYLES;
  message: string;
  fix?: string;
}

export async function doctor({ apphost, format }: DoctorOptions): Promise<number> {
  const checks = [
    { category: "environment", name: "node", ...checkNode() },
    { category: "environment", name: "folders", ...checkFolders() },
    { category: "apphost", name: "apphost", ...(await checkAppHost(apphost)) },
    { category: "container", name: "container-runtime", ...(await checkEngine()) },
    { category: "environment", name: "running-apps", ...(await checkApps()) },
  ];
  const count = (wanted: Finding["status"]) => checks.filter(({ status }) => status === wanted).length;
  const summary = { passed: count("pass"), warnings: count("warning"), failed: count("fail") };
  if (format === "json") await printJson({ checks, summary });
  else await print(checks.map(lineOf));
  return summary.failed > 0 ? 1 : 0;
}

function lineOf({ status, message, fix }: Finding): string {
  const text = [message, fix]
    .filter(Boolean)
    .join(" ")
    .replaceAll("\n", `\n${" ".repeat(9)}`);
  return `${paint(STYLES[status], status.padEnd(7), process.stdout)}  ${text}`;
}

function checkNode(): Finding {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  const message = `Node is ${process.versions.node}.`;
  const isNewEnough = major > 20 || (major === 20 && minor >= 19);
  return isNewEnough ? { status: "pass", message } : { status: "fail", message, fix: "Install 20.19 or later." };
}

function checkFolders(): Finding {
  try {
    mkdirSync(cacheDirectory(), { recursive: true, mode: 0o700 });
    const folders = [cacheDirectory(), privateFolder("apps")];
    for (const folder of folders) accessSync(folder, constants.W_OK);
    return { status: "pass", message: `${folders.join(" and ")} can be written to.` };
  } catch (error) {
    const fix = "Set POLYHOST_CACHE and POLYHOST_STATE to folders that can be written to.";
    return { status: "warning", message: `${messageOf(error)}.`, fix };
  }
}

/** Only building it tells whether its configuration, its libraries and its language's tools will do. */
async function checkAppHost(given: string | undefined): Promise<Finding> {
  try {
    if (given === undefined && !hasAppHost()) {
      return {
        status: "warning",
        message: "There is no apphost here.",
        fix: "Pass --apphost, or run 'polyhost init'.",
      };
    }
    const project = findProject(given);
    applyProfile(project);
    await prepareAppHost(project);
    return {
      status: "pass",
      message: `The ${project.language.displayName} apphost ${project.appHost.file} is ready to run.`,
    };
  } catch (error) {
    return { status: "fail", message: messageOf(error) };
  }
}

async function checkEngine(): Promise<Finding> {
  try {
    const { program } = await findEngineNamed(process.env.ASPIRE_CONTAINER_RUNTIME, process.cwd());
    return { status: "pass", message: `The container engine ${program} answers.` };
  } catch (error) {
    return { status: "warning", message: messageOf(error), fix: "Only an app with containers needs one." };
  }
}

async function checkApps(): Promise<Finding> {
  const apps = runningApps();
  const infos = await Promise.all(apps.map(infoOf));
  const silent = apps
    .filter((_, index) => !infos[index])
    .map(({ appHostPath, pid }) => `${appHostPath} (process ${pid})`);
  if (silent.length === 0) return { status: "pass", message: `Running apps: ${apps.length}.` };
  return { status: "warning", message: `No answer from ${silent.join(", ")}.`, fix: "'polyhost stop' ends an app." };
}
