// What the tests of the Azure integrations share: the real Bicep compiler, and a stand-in for the Azure CLI.

import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import type { Publishing } from "../../hosting/publish/publishing.js";
import { folderWith, run } from "../../support/commands.js";
import type { Toolchain } from "../../support/toolchains.js";

export const BICEP: Toolchain = {
  name: "The Bicep compiler",
  probe: ["bicep", "--version"],
  howToInstall: "Put bicep on PATH, as conda-forge's package bicep does.",
};

/** The compiler checks fields only for versions that it knows, so it is given its newest for any later one. */
const KNOWN_VERSIONS: Record<string, string> = {
  "Microsoft.App": "2024-02-02-preview",
  "Microsoft.OperationalInsights": "2023-09-01",
  "Microsoft.Web": "2023-12-01",
  "Microsoft.ContainerRegistry/registries": "2023-07-01",
  "Microsoft.ContainerRegistry/registries/tasks": "2019-04-01",
  "Microsoft.ContainerService": "2024-02-01",
  "Microsoft.ManagedIdentity": "2023-01-31",
  "Microsoft.Network": "2023-11-01",
  "Microsoft.Network/networkSecurityPerimeters": "2023-08-01-preview",
  "Microsoft.Network/privateDnsZones": "2020-06-01",
  "Microsoft.Storage": "2023-01-01",
};

/** Of versions that are later than the compiler. */
const LATER_FIELDS = /property "(gatewayAPI|applicationLoadBalancer|http20ProxyFlag)"/;

/** Compiles files as one, and gives the ARM template. It fails on any error, and on a field or a type that is unknown. */
export async function compiled(files: Record<string, string>, entry = "main.bicep") {
  const withKnownVersion = (all: string, type: string) => {
    const [provider, kind] = type.split("/");
    const version = KNOWN_VERSIONS[type] ?? KNOWN_VERSIONS[`${provider}/${kind}`] ?? KNOWN_VERSIONS[provider!];
    return version ? `'${type}@${version}'` : all;
  };
  const templates = Object.entries(files).filter(([path]) => path.endsWith(".bicep"));
  const cwd = folderWith(
    Object.fromEntries(
      templates.map(([path, text]) => [path, text.replace(/'(Microsoft\.[^@']+)@[^']+'/g, withKnownVersion)]),
    ),
  );
  const { code, stdout, stderr } = await run("bicep", ["build", entry, "--stdout", "--no-restore"], { cwd });
  const problems = stderr.split("\n").filter((line) => / (Error \S+|Warning BCP\d+):/.test(line));
  expect(problems.filter((line) => !LATER_FIELDS.test(line))).toEqual([]);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The ARM template of each module of a compiled `main.bicep`, by name. */
export function modulesOf(main) {
  const deployments = main.resources.filter(({ type }) => type === "Microsoft.Resources/deployments");
  return Object.fromEntries(deployments.map(({ name, properties }) => [name, properties.template]));
}

/** Compiles main.bicep and the workloads' modules, which it does not name, in one go. Gives each module's template. */
export async function templatesOf(app: Publishing, workloads: string[]) {
  const files = (await app.publish()).files();
  const modules = workloads.map((name, index) => {
    const params = [...files[`${name}/${name}.bicep`]!.matchAll(/^param (\w+) string$/gm)].map(
      ([, one]) => `${one}: location`,
    );
    return `module extra${index} '${name}/${name}.bicep' = {\nname: '${name}'\nscope: rg\nparams: {\n${params.join("\n")}\n}\n}`;
  });
  return modulesOf(await compiled({ ...files, "main.bicep": [files["main.bicep"], ...modules].join("\n") }));
}

export const byName = (items: any[]) =>
  Object.fromEntries(items.map(({ name, ...rest }) => [name, rest.value ?? rest]));

interface AzureState {
  isSignedIn: boolean;
  groups: string[];
  /** The name of a deployment that fails. */
  failing?: string;
  /** By `<deployment>.<output>`, which is otherwise the value too. */
  outputs?: Record<string, string>;
  /** That of any cluster that has been deployed. */
  kubeconfig?: string;
}

interface Call {
  command: string;
  options: Record<string, string>;
  template?: string;
  parameters?: Record<string, unknown>;
  /** Of the kubeconfig that it wrote. */
  fileMode?: number;
}

export class StandInAzure {
  readonly #folder = folderWith({
    az: `#!/bin/sh\nexec "${process.execPath}" "${fileURLToPath(new URL("az.cjs", import.meta.url))}" "$@"`,
  });
  readonly #file = join(this.#folder, "state.json");
  /** For polyhost. It also keeps deployment state out of the home folder. */
  readonly env = { PATH: `${this.#folder}:${process.env.PATH}`, AZ_STATE: this.#file, ASPIRE_HOME: folderWith() };

  constructor(state: Partial<AzureState> = {}) {
    chmodSync(join(this.#folder, "az"), 0o755);
    writeFileSync(this.#file, JSON.stringify({ isSignedIn: true, groups: [], ...state }));
  }

  get state(): AzureState {
    return JSON.parse(readFileSync(this.#file, "utf8"));
  }

  change(changes: Partial<AzureState>): void {
    writeFileSync(this.#file, JSON.stringify({ ...this.state, ...changes }));
  }

  /** Those that succeeded. */
  get calls(): Call[] {
    const lines = existsSync(`${this.#file}.calls`) ? readFileSync(`${this.#file}.calls`, "utf8").split("\n") : [];
    return lines.filter(Boolean).map((line) => JSON.parse(line));
  }

  /** The latest of each name. */
  get deployments(): Record<string, Call> {
    return Object.fromEntries(this.calls.filter(({ template }) => template).map((call) => [call.options.name, call]));
  }
}
