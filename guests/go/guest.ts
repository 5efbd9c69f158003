import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { GO_VERSION } from "../../generators/go/module.js";
import { UserError } from "../../protocol/errors.js";
import { DEFAULT_LAYOUT, type AppHost, type Command, type Guest, type GuestTools } from "../common/guest.js";
import { APPHOST_GO_MOD, downloadModules, prepareProject, SDK_MODULE, type Project } from "./project.js";

const APPHOST = `package main

import (
	"log"

	"${SDK_MODULE}"
)

// A small web server, so that there is something to see. Put your own services in its place.
const server = "require('http').createServer((_, response) => response.end('Hello')).listen(process.env.PORT)"

func main() {
	log.SetFlags(0)
	builder, err := aspire.CreateBuilder()
	if err != nil {
		log.Fatal(err)
	}

	builder.AddExecutable("hello", "node", ".", []string{"-e", server}).
		WithHttpEndpoint(&aspire.WithHttpEndpointOptions{Env: aspire.StringPtr("PORT")})

	// Build reports any call above that failed.
	app, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}
	if err := app.Run(); err != nil {
		log.Fatal(err)
	}
}
`;

const HOW_TO_INSTALL = "Install it from https://go.dev/doc/install.";

/** The variables that change what `go build` makes. */
const BUILD_VARIABLES = ["GOFLAGS", "GOTOOLCHAIN", "GOWORK", "GOEXPERIMENT", "GOOS", "GOARCH", "CGO_ENABLED"];

/** Prints the files of each package that can be edited: not the standard library's, nor a downloaded module's. */
const LIST_SOURCES = `{{if and .Module (or .Module.Main .Module.Replace)}}{{println .Module.GoMod}}${[
  "GoFiles",
  "CgoFiles",
  "CFiles",
  "HFiles",
  "EmbedFiles",
]
  .map((kind) => `{{range .${kind}}}{{printf "%s/%s\\n" $.Dir .}}{{end}}`)
  .join("")}{{end}}`;

export const guest: Guest = {
  prepare,
  scaffold: () => [
    { path: "apphost.go", text: APPHOST },
    { path: "go.mod", text: APPHOST_GO_MOD },
  ],
  runtimeCommands: { Execute: { Command: "go", Args: ["run", "."] } },
};

async function prepare({ directory }: AppHost, tools: GuestTools): Promise<Command> {
  const go = tools.which("go");
  if (go === undefined) {
    throw new UserError(`A Go apphost needs Go ${GO_VERSION} or later, and 'go' is not on PATH. ${HOW_TO_INSTALL}`);
  }
  const program = join(directory, ".aspire", "bin", process.platform === "win32" ? "apphost.exe" : "apphost");
  const project = prepareProject(directory, tools);
  const sources = [directory, join(directory, DEFAULT_LAYOUT.directory)].flatMap(goFilesIn);
  const salt = JSON.stringify([go, statSync(go).mtimeMs, sources, BUILD_VARIABLES.map((name) => process.env[name])]);

  await tools.whenChanged(
    "go-build",
    [...sources, ...project.inputs],
    async () => {
      await checkVersion(go, tools);
      await downloadModules(go, project, tools);
      const listed = await build(go, program, project, tools);
      return [program, ...project.lockFiles, ...listed.filter((file) => !sources.includes(file))];
    },
    salt,
  );
  return { command: program, args: [] };
}

function goFilesIn(directory: string): string[] {
  const names = existsSync(directory) ? readdirSync(directory) : [];
  return names.filter((name) => name.endsWith(".go")).map((name) => join(directory, name));
}

async function checkVersion(go: string, tools: GuestTools): Promise<void> {
  const output = await tools.run("", { command: go, args: ["version"] });
  const [, found, minor] = /\bgo(1\.(\d+)[.\d]*)/.exec(output) ?? [];
  if (Number(minor) < Number(GO_VERSION.split(".")[1])) {
    throw new UserError(`A Go apphost needs Go ${GO_VERSION} or later, and ${go} is ${found}. ${HOW_TO_INSTALL}`);
  }
}

/** Gives the source files that went into the program. */
async function build(go: string, program: string, { flags, env }: Project, tools: GuestTools): Promise<string[]> {
  const command = (verb: string, ...args: string[]) => ({
    command: go,
    args: [verb, "-buildvcs=false", ...flags, ...args, "."],
    env,
  });
  const [, listed] = await Promise.all([
    tools.run("Building the apphost", command("build", "-o", program)),
    // With -e, so that only the build reports a mistake.
    tools.run("", command("list", "-e", "-deps", "-f", LIST_SOURCES)).catch(() => ""),
  ]);
  return [...new Set(listed.split(/\r?\n/).filter((line) => existsSync(line)))].map((file) => join(file));
}
