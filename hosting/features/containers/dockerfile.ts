// Writes a Dockerfile, instruction by instruction. No value can end its instruction and start another.

import { ArgumentError, type Int } from "../../../protocol/ats.js";

/**
 * A Dockerfile that is being written.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.Docker.DockerfileBuilder
 */
export class DockerfileBuilder {
  readonly globalLines: string[] = [];
  readonly stages: DockerfileStage[] = [];

  text(): string {
    const blocks = [this.globalLines, ...this.stages.map(({ lines }) => lines)].filter((lines) => lines.length > 0);
    return blocks.map((lines) => `${lines.join("\n")}\n`).join("\n");
  }
}

/**
 * One stage of a Dockerfile.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.Docker.DockerfileStage
 */
export class DockerfileStage {
  constructor(readonly lines: string[]) {}
}

function add<T extends DockerfileStage>(stage: T, ...words: (string | undefined)[]): T {
  stage.lines.push(words.filter((one) => one !== undefined).join(" "));
  return stage;
}

function word(parameter: string, text: string): string {
  if (/^[^\s"'\\]+$/.test(text)) return text;
  throw new ArgumentError(parameter, `${JSON.stringify(text)} must be one word, without quotes or backslashes.`);
}

function flag(name: string, value: string | undefined): string | undefined {
  return value === undefined ? undefined : `--${name}=${word(name, value)}`;
}

/** A `$` is left to the builder, so that a value can use an argument or a variable. */
function quoted(parameter: string, text: string): string {
  if (/[\r\n]/.test(text)) throw new ArgumentError(parameter, "A Dockerfile cannot hold a value of several lines.");
  return /^[\w@%+=:,./${}-]+$/.test(text) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function assignment(name: string, parameter: string, value: string | undefined): string {
  if (word("name", name).includes("=")) throw new ArgumentError("name", "A name cannot hold '='.");
  return value === undefined ? name : `${name}=${quoted(parameter, value)}`;
}

function paths(source: string, destination: string): string {
  const isPlain = [source, destination].every((path) => /^[^\s"'\\[<-][^\s"'\\]*$/.test(path));
  return isPlain ? `${source} ${destination}` : JSON.stringify([source, destination]);
}

function shellCommand(command: string): string {
  const isOneLine = !/[\r\n]|\\\s*$|<</.test(command);
  return isOneLine ? command : JSON.stringify(["/bin/sh", "-c", command]);
}

/**
 * Declares an argument before the first stage, where `from` can use it.
 * @ats
 * @atsName arg
 */
export function dockerfileBuilderArg<T extends DockerfileBuilder>(builder: T, name: string, defaultValue?: string): T {
  builder.globalLines.push(`ARG ${assignment(name, "defaultValue", defaultValue)}`);
  return builder;
}

/**
 * Starts a stage.
 * @ats
 * @atsName from
 */
export function dockerfileBuilderFrom(builder: DockerfileBuilder, image: string, stageName?: string): DockerfileStage {
  const name = stageName === undefined ? undefined : `AS ${word("stageName", stageName)}`;
  const stage = add(new DockerfileStage([]), "FROM", word("image", image), name);
  builder.stages.push(stage);
  return stage;
}

/**
 * Adds an `ARG`.
 * @ats
 * @atsName arg
 */
export function dockerfileStageArg<T extends DockerfileStage>(stage: T, name: string, defaultValue?: string): T {
  return add(stage, "ARG", assignment(name, "defaultValue", defaultValue));
}

/** Adds an `ENV`. @ats */
export function env<T extends DockerfileStage>(stage: T, name: string, value: string): T {
  return add(stage, "ENV", assignment(name, "value", value));
}

/** Adds a `WORKDIR`. @ats */
export function workDir<T extends DockerfileStage>(stage: T, path: string): T {
  return add(stage, "WORKDIR", quoted("path", path));
}

/**
 * Adds a `RUN` of a shell command, which may have several lines.
 * @ats
 * @atsName run
 */
export function dockerfileStageRun<T extends DockerfileStage>(stage: T, command: string): T {
  return runWithMounts(stage, command, []);
}

/**
 * Adds a `RUN` with mounts.
 * @param mounts Such as `type=cache,target=/root/.npm`.
 * @ats
 */
export function runWithMounts<T extends DockerfileStage>(stage: T, command: string, mounts: string[]): T {
  return add(stage, "RUN", ...mounts.map((mount) => flag("mount", mount)), shellCommand(command));
}

/**
 * Adds a `COPY` from the build's context.
 * @ats
 * @atsName copy
 */
export function dockerfileStageCopy<T extends DockerfileStage>(
  stage: T,
  source: string,
  destination: string,
  chown?: string,
): T {
  return add(stage, "COPY", flag("chown", chown), paths(source, destination));
}

/**
 * Adds a `COPY` from another stage or an image.
 * @ats
 * @atsName copyFrom
 */
export function dockerfileStageCopyFrom<T extends DockerfileStage>(
  stage: T,
  from: string,
  source: string,
  destination: string,
  chown?: string,
): T {
  return add(stage, "COPY", flag("from", from), flag("chown", chown), paths(source, destination));
}

/** Adds an `EXPOSE`. @ats */
export function expose<T extends DockerfileStage>(stage: T, port: Int): T {
  if (port < 1 || port > 65535) throw new ArgumentError("port", `${port} is not a port.`);
  return add(stage, "EXPOSE", String(port));
}

/** Adds a `USER`. @ats */
export function user<T extends DockerfileStage>(stage: T, user: string): T {
  return add(stage, "USER", word("user", user));
}

/** Adds a `CMD`, which no shell reads. @ats */
export function cmd<T extends DockerfileStage>(stage: T, command: string[]): T {
  return add(stage, "CMD", JSON.stringify(command));
}

/** Adds an `ENTRYPOINT`, which no shell reads. @ats */
export function entrypoint<T extends DockerfileStage>(stage: T, command: string[]): T {
  return add(stage, "ENTRYPOINT", JSON.stringify(command));
}

/** Adds a comment. @ats */
export function comment<T extends DockerfileStage>(stage: T, comment: string): T {
  for (const line of comment.split(/\r\n?|\n/)) add(stage, "#", line);
  return stage;
}

/** Adds an empty line. @ats */
export function emptyLine<T extends DockerfileStage>(stage: T): T {
  return add(stage);
}
