// Lets `go` find the SDK, whether or not the apphost has a go.mod that names it. The user's files stay as they are.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { GO_VERSION, modulePath } from "../../generators/go/module.js";
import { DEFAULT_LAYOUT, type GuestTools } from "../common/guest.js";

export const SDK_MODULE = modulePath("aspire", { aspireStyle: true });

export const APPHOST_GO_MOD = `module apphost

go ${GO_VERSION}
${sdkDirectives(`./${DEFAULT_LAYOUT.directory}`)}`;

export interface Project {
  /** The user's go.mod, if there is one. */
  goMod?: string;
  /** For `go build` and `go list`. */
  flags: string[];
  env?: Record<string, string>;
  /** The files that say how to build. */
  inputs: string[];
  /** The files that downloading modules may change. */
  lockFiles: string[];
}

function sdkDirectives(folder: string): string {
  return `\nrequire ${SDK_MODULE} v0.0.0\n\nreplace ${SDK_MODULE} => ${folder}\n`;
}

export function prepareProject(directory: string, tools: GuestTools): Project {
  const goMod = nearest("go.mod", directory);
  const ownGoMod = join(directory, "go.mod");
  const workspace = nearest("go.work", directory) ?? join(directory, "go.work");
  const inputs = [ownGoMod, goMod ?? ownGoMod, workspace];
  const lockFiles = goMod === undefined ? [] : [join(dirname(goMod), "go.sum")];
  const text = goMod === undefined ? undefined : readFileSync(goMod, "utf8");
  if (text?.includes(SDK_MODULE)) return { goMod, flags: [], inputs, lockFiles };

  // An overlay shows `go` other contents for a file, even for one that does not exist.
  const standIn = join(directory, ".aspire", "go", "go.mod.overlay");
  const overlay = join(directory, ".aspire", "go", "overlay.json");
  const sdkFolder = JSON.stringify(join(directory, DEFAULT_LAYOUT.directory));
  tools.write(standIn, text === undefined ? APPHOST_GO_MOD : withLeastVersion(text) + sdkDirectives(sdkFolder));
  tools.write(overlay, JSON.stringify({ Replace: { [goMod ?? ownGoMod]: standIn } }));
  const env = goMod === undefined ? { GOWORK: "off" } : undefined;
  // A vendor folder cannot hold the SDK, since its go.mod does not name that.
  return { goMod, flags: ["-overlay", overlay, "-mod=readonly"], env, inputs, lockFiles };
}

/** `go` refuses a module that asks for an older Go than one of its dependencies does. */
function withLeastVersion(goMod: string): string {
  const least = Number(GO_VERSION.split(".")[1]);
  return goMod.replace(/^go 1\.(\d+)\S*/m, (line, minor: string) =>
    Number(minor) < least ? `go ${GO_VERSION}` : line,
  );
}

function nearest(name: string, directory: string): string | undefined {
  const file = join(directory, name);
  if (existsSync(file)) return file;
  return dirname(directory) === directory ? undefined : nearest(name, dirname(directory));
}

/** `go build` fetches only modules whose checksums go.sum has already. Naming them here adds the others. */
export async function downloadModules(go: string, { goMod }: Project, tools: GuestTools): Promise<void> {
  if (goMod === undefined || existsSync(join(dirname(goMod), "vendor"))) return;
  await tools.whenChanged("go-modules", [goMod], async () => {
    const description = await tools.run("", { command: go, args: ["mod", "edit", "-json", goMod] });
    const { Require } = JSON.parse(description.slice(description.indexOf("{"))) as {
      Require?: { Path: string }[] | null;
    };
    const modules = (Require ?? []).map(({ Path }) => Path).filter((path) => path !== SDK_MODULE);
    if (modules.length > 0) {
      await tools.run("Downloading the apphost's modules", { command: go, args: ["mod", "download", ...modules] });
    }
    return [join(dirname(goMod), "go.sum")];
  });
}
