// The page of commands, from the command line's own declarations.

import { createProgram } from "../../dist/cli/program/program.js";
import { GENERATED, paragraphs, prose, table } from "./markdown.js";

const INTRO = `\`polyhost COMMAND --help\` prints the same. Names and flags are Aspire's, where it has the command. [Codes](codes.md) lists the exit codes.

Results go to standard output, and progress to standard error. Use \`--format json\` in scripts. Colour is for terminals, and \`NO_COLOR\` turns it off. Without a terminal nothing is asked: the error names what to pass.

Every command but \`resource\` also takes \`--debug\` and \`--log-level <level>\`. [Configuration](configuration.md#log-levels) explains them.`;

export function commandsPage() {
  const commands = leavesOf(createProgram([], () => {}));
  const index = commands.map((command) => {
    const name = fullNameOf(command).replace("polyhost ", "");
    return [`[\`${name}\`](#polyhost-${name.replaceAll(" ", "-")})`, prose(command.description())];
  });
  return paragraphs("# Commands", GENERATED, INTRO, table(["Command", "Does"], index), commands.map(sectionOf));
}

function leavesOf(command) {
  const children = command.commands.filter((child) => command.createHelp().visibleCommands(command).includes(child));
  return children.length === 0 ? [command] : children.flatMap(leavesOf);
}

function fullNameOf(command) {
  return command.parent ? `${fullNameOf(command.parent)} ${command.name()}` : command.name();
}

function sectionOf(command) {
  const help = command.createHelp();
  const options = help
    .visibleOptions(command)
    .filter(({ long }) => !["--help", "--debug", "--log-level"].includes(long));
  const rows = [
    ...help.visibleArguments(command).map((one) => [`\`${one.name()}\``, prose(help.argumentDescription(one))]),
    ...options.map((option) => [`\`${option.flags}\``, prose(help.optionDescription(option))]),
  ];
  return paragraphs(
    `## ${fullNameOf(command)}`,
    `\`${help.commandUsage(command)}\``,
    prose(command.description())
      .replace(/^./, (letter) => letter.toUpperCase())
      .replace(/\.?$/, "."),
    table(["Option", "Meaning"], rows),
    `\`\`\`sh\n${examplesOf(command)}\n\`\`\``,
  );
}

function examplesOf(command) {
  let text = "";
  command.configureOutput({ writeOut: (part) => (text += part) }).outputHelp();
  return /^Example:\n((?: .*\n?)+)/m.exec(text)[1].replace(/^ +/gm, "").trim();
}
