import { print, printJson, table, type FormatOption } from "../control/print.js";
import { appsJson } from "../control/shapes.js";
import { progress } from "../process/terminal.js";

export async function ps({ format }: FormatOption): Promise<number> {
  const apps = await appsJson();
  const rows = apps.map((app) => [String(app.cliPid), app.status, app.appHostPath, app.dashboardUrl ?? ""]);
  if (format === "json") await printJson(apps);
  else if (apps.length === 0) progress("No app is running.");
  else await print(table(["PID", "STATUS", "APPHOST", "DASHBOARD"], rows));
  return 0;
}
