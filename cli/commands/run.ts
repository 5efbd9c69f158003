import { hostApp, type AppHostOptions } from "../apphost/launch.js";
import { openControl, type Control, type ControlOptions } from "../control/open.js";
import { PipeOutput } from "../output/pipe-output.js";
import { appReporter } from "../output/report.js";
import { paint } from "../process/terminal.js";
import { openProject } from "../project/project.js";
import type { TerminalInteractor } from "../prompts/interactor.js";
import type { EventFilter, WatchSession } from "../watch/watch.js";

export type RunOptions = AppHostOptions & ControlOptions & { watch?: boolean };

export async function run(options: RunOptions, args: string[]): Promise<number> {
  const project = openProject(options.apphost);
  // Before the apphost is built, so that a script can wait for the app, or stop it, from the first.
  const control = await openControl(project, options);
  try {
    const host = options.watch ? (await import("../watch/watch.js")).watchApp : hostApp;
    return await host(project, options, args, (terminal, shouldPrint?: EventFilter) =>
      sessionOf(control, options, terminal, shouldPrint),
    );
  } finally {
    await control.close();
  }
}

function sessionOf(
  { monitor, openDashboard }: Control,
  options: RunOptions,
  terminal: TerminalInteractor | undefined,
  shouldPrint: EventFilter = () => true,
): WatchSession {
  const pipe = PipeOutput.forStdout();
  const output = pipe ?? terminal?.screen.output ?? process.stdout;
  const report = appReporter(output);
  // Resources' logs would fill the disk. `polyhost logs` has them.
  const printsLogs = !options.background && !options.forTest;
  let printedUrl: string | undefined;
  const printLoginUrl = (url: string | undefined) => {
    if (url && url !== printedUrl) output.write(`Dashboard: ${paint("bold", url, process.stdout)}\n`);
    printedUrl = url;
  };
  return {
    host: {
      interactor: monitor.interactions.beside(terminal),
      isAttended: !printsLogs || terminal?.isAvailable(),
      isIsolated: options.isolated,
      openDashboard,
      onEvent(event, app) {
        // The login URL has the token, so it is kept out of a background app's log file.
        if (event.kind === "starting" && printsLogs) printLoginUrl(app.live.dashboard?.loginUrl);
        monitor.observe(event, app);
        if (event.kind === "starting") terminal?.offerCommands(app);
        if ((printsLogs || event.kind !== "log") && shouldPrint(event)) report(event);
      },
    },
    tell(message) {
      const lines = monitor.mask(message).split("\n");
      monitor.log("polyhost", lines);
      report({ kind: "log", resource: "polyhost", lines });
    },
    onStarted: (pid) => void (monitor.facts.appHostPid = pid),
    hasRun: () => monitor.builder !== undefined,
    close: async () => pipe?.flushed(),
  };
}
