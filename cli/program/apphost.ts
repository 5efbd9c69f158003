// The commands that make, run and publish an apphost.

import { Option, type Command } from "commander";
import { LANGUAGES } from "../../protocol/schema.js";
import type { PipelineOptions } from "../commands/pipeline.js";
import type { RunOptions } from "../commands/run.js";
import type { SecretOptions } from "../commands/secret.js";
import { BUNDLED, HOSTING_LIBRARY, shortNameOf } from "../libraries/bundled.js";
import { addAppHostCommand, addCommand, format, type Done } from "./parts.js";

export function addAppHostCommands(program: Command, rest: string[], done: Done): void {
  addAppHostCommand(program, "run", "Run an apphost's app until Ctrl-C", "run -- --Parameters:greeting=Hi")
    .usage("[options] [-- apphost arguments]")
    .option("-e, --environment <name>", "which appsettings file to read (default: Development)")
    .option("--non-interactive", "ask nothing, and leave the keyboard alone")
    .option("--watch", "apply changes to the apphost as they are saved")
    .option("--isolated", "use free ports and new containers, so that it can run beside another copy")
    .option("--no-dashboard", "serve no web page, and receive no telemetry")
    .addOption(new Option("--background <file>").hideHelp())
    .addOption(new Option("--for-test").hideHelp())
    .action(async (options: RunOptions) => done(await (await import("../commands/run.js")).run(options, rest)));

  addCommand(program, "init", "Make an apphost in this folder", "init --language python")
    .requiredOption("-l, --language <language>", LANGUAGES.join(", "))
    .action(async (options: { language: string }) => done(await (await import("../commands/init.js")).init(options)));

  addAppHostCommand(program, "add", "Declare a library, and update the apphost's SDK", "add redis", "add ./mail.ts")
    .argument("<library>", "a bundled name, a .ts file, a package folder or an installed npm package")
    .addHelpText("after", bundledList)
    .action(async (library: string, options: RunOptions) =>
      done(await (await import("../commands/add.js")).add(library, options)),
    );

  addAppHostCommand(program, "restore", "Update the apphost's SDK without running it", "restore").action(
    async (options: RunOptions) => done(await (await import("../commands/restore.js")).restore(options)),
  );
}

function bundledList(): string {
  const names = [...BUNDLED.keys()].filter((name) => name !== HOSTING_LIBRARY);
  return `\nBundled:\n${names.map((name) => `  ${shortNameOf(name).padEnd(28)}${name}`).join("\n")}`;
}

export function addPipelineCommands(program: Command, rest: string[], done: Done): void {
  const run = async (step: string, options: PipelineOptions) =>
    done(await (await import("../commands/pipeline.js")).runPipeline(step, options, rest));
  const add = (usage: string, description: string, ...examples: string[]) =>
    addAppHostCommand(program, usage, description, ...examples)
      .option("-o, --output-path <directory>", "where to write (default: aspire-output beside the apphost)")
      .option("-e, --environment <name>", "which settings and deployment (default: Production)")
      .option("--list-steps", "list the steps in place of running them")
      .addOption(format())
      .option("--non-interactive", "ask nothing");
  const clearCache = new Option("--clear-cache", "neither use nor save the values that deployments remember");
  const yes = new Option("-y, --yes", "destroy without asking");

  add("publish", "Write the files that describe the app to its environments", "publish -o deploy")
    .addOption(new Option("--publisher <name>", "write Aspire's manifest instead").choices(["default", "manifest"]))
    .action((options: PipelineOptions) => run("publish", options));
  add("deploy", "Build the app's images, push them, and deploy it", "deploy -e Staging -- --Parameters:region=eu")
    .addOption(clearCache)
    .action((options: PipelineOptions) => run("deploy", options));
  add("destroy", "Remove what was deployed. Volumes stay, but in Azure the data goes too", "destroy -e Staging --yes")
    .addOption(yes)
    .action((options: PipelineOptions) => run("destroy", options));
  add("do", "Run one step of the pipeline, and those that it depends on", "do build", "do --list-steps")
    .argument("[step]", "the step's name", "diagnostics")
    .addOption(clearCache)
    .addOption(yes)
    .action(run);
}

export function addSecretCommands(program: Command): void {
  const example = "secret set Parameters:api-key";
  const secret = addCommand(program, "secret", "Keep an apphost's settings outside its repository", example);
  const load = () => import("../commands/secret.js");
  const add = (usage: string, description: string, ...examples: string[]) =>
    addAppHostCommand(secret, usage, description, ...examples.map((one) => `secret ${one}`));

  add(
    "set <key> [value]",
    "Store a secret. A value that is left out is asked for, or read from standard input",
    "set Parameters:api-key",
    "set Parameters:flags -- --verbose",
  )
    // Commander would quote a value that starts with a hyphen.
    .configureOutput({
      outputError: (text, write) =>
        write(text.replace(/unknown option[^]*/, "unknown option. Put -- before a value that starts with a hyphen.\n")),
    })
    .action(async (key: string, value: string | undefined, options: SecretOptions) =>
      (await load()).setSecret(key, value, options),
    );
  add("get <key>", "Print a secret", "get Parameters:api-key").action(async (key: string, options: SecretOptions) =>
    (await load()).getSecret(key, options),
  );
  add("list", "Print all secrets, with their values", "list --format json")
    .addOption(format())
    .action(async (options: SecretOptions) => (await load()).listSecrets(options));
  add("delete <key>", "Delete a secret", "delete Parameters:api-key").action(
    async (key: string, options: SecretOptions) => (await load()).deleteSecret(key, options),
  );
  add("path", "Print the path of the file that holds the secrets", "path").action(async (options: SecretOptions) =>
    (await load()).printSecretsPath(options),
  );
}
