import { updateSdk, whileBuilding } from "../apphost/sdk.js";
import { progress } from "../process/terminal.js";
import { findProject, openProject } from "../project/project.js";

export async function restore({ apphost }: { apphost?: string }): Promise<number> {
  const { libraries } = await whileBuilding(openProject(apphost).appHost.directory, async () => {
    const project = findProject(apphost);
    return updateSdk(project, await project.language.guest());
  });
  progress(`The SDK covers ${libraries.map(({ schema }) => schema.name).join(", ")}.`);
  return 0;
}
