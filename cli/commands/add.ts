import { relativePath } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";
import { updateSdk, whileBuilding } from "../apphost/sdk.js";
import { BUNDLED, shortNameOf } from "../libraries/bundled.js";
import { findLibrary, type NamedLibrary } from "../libraries/find.js";
import { progress } from "../process/terminal.js";
import type { Config } from "../project/config.js";
import { editConfig, type Setting } from "../project/config-edit.js";
import { declaredLibrary, findProject, type Project } from "../project/project.js";

/** The project is read again once it is this command's turn, since another may have added a library meanwhile. */
export function add(specifier: string, { apphost }: { apphost?: string }): Promise<number> {
  return whileBuilding(findProject(apphost).appHost.directory, () => addTo(findProject(apphost), specifier));
}

/** The configuration changes only once the SDK has been made with the library, so a faulty one is never declared. */
async function addTo(project: Project, specifier: string): Promise<number> {
  const { appHost, config } = project;
  const root = config?.root ?? appHost.directory;
  const { name, source } = resolveLibrary(specifier, [process.cwd(), root]);
  const path = relativePath(root, source.path);
  const [key, value] = name === undefined ? [source.name, path.startsWith("../") ? path : `./${path}`] : [name, ""];
  if (config) refuseNameClash(config, key, source.path, appHost.directory);

  const others = [...(config?.packages ?? [])].filter(([declared]) => declared.toLowerCase() !== key.toLowerCase());
  const packages = new Map([...others, [key, value]]);
  const edited = { file: specifier, root, ...config, packages };
  await updateSdk({ ...project, config: edited }, await project.language.guest());

  const settings: Setting[] = config ? [] : [[["appHost", "path"], relativePath(root, appHost.file)]];
  const file = editConfig(root, [...settings, [["packages", key], value]]);
  progress(`Added ${key} to ${relativePath(process.cwd(), file)}.`);
  return 0;
}

/** A short name comes last, so that a package which polyhost bundles later never hides one of the user's. */
function resolveLibrary(specifier: string, bases: string[]): NamedLibrary {
  try {
    return findLibrary(specifier, bases);
  } catch (error) {
    const bundled = [...BUNDLED.keys()].find((name) => shortNameOf(name) === specifier.toLowerCase());
    if (bundled === undefined) throw error;
    return findLibrary(bundled, bases);
  }
}

/** A declaration whose library is gone, or is this one, may be written over. Any other would be lost. */
function refuseNameClash(config: Config, key: string, path: string, appHostDirectory: string): void {
  const declared = [...config.packages].find(([name]) => name.toLowerCase() === key.toLowerCase());
  if (!declared) return;
  let other: string;
  try {
    other = declaredLibrary(config, declared, appHostDirectory).source.path;
  } catch (error) {
    if (error instanceof UserError) return;
    throw error;
  }
  if (other === path) return;
  throw new UserError(
    `${config.file} already has another library named '${declared[0]}': ${other}. Remove it there, or rename one.`,
  );
}
