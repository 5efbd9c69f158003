// `publish`, `deploy`, `destroy` and `do`: each runs the apphost and asks for one step of its pipeline.

import { resolve } from "node:path";
import { hostApp, type AppHostOptions } from "../apphost/launch.js";
import { PipelinePrinter } from "../output/pipeline-report.js";
import { openProject } from "../project/project.js";

export interface PipelineOptions extends AppHostOptions {
  outputPath?: string;
  publisher?: string;
  listSteps?: boolean;
  clearCache?: boolean;
  yes?: boolean;
  format: "table" | "json";
}

export async function runPipeline(step: string, options: PipelineOptions, args: string[]): Promise<number> {
  const { outputPath, publisher, environment, listSteps, clearCache, yes } = options;
  const request = {
    operation: "publish",
    step,
    publisher,
    environment,
    "output-path": outputPath && resolve(outputPath),
    "list-steps": listSteps,
    "clear-cache": clearCache,
    yes,
  };
  const commandArgs = Object.entries(request).flatMap(([name, value]) => (value ? [`--${name}=${value}`] : []));

  const project = openProject(options.apphost);
  let printer: PipelinePrinter | undefined;
  const code = await hostApp(project, { ...options, isPublishing: true }, args, (terminal) => {
    const own = (printer = new PipelinePrinter({ format: options.format, dialogs: terminal?.screen.output }));
    let hasRun = false;
    return {
      host: {
        commandArgs,
        onEvent: (event) => event.kind === "log" && own.print(event.resource, event.lines.join("\n")),
        openPipelineReporter: async () => ((hasRun = true), own.report),
      },
      hasRun: () => hasRun,
      close: async () => own.close(),
    };
  });
  // The apphost's `run` returns also when the pipeline has failed.
  return code === 0 && !printer?.hasSucceeded ? 1 : code;
}
