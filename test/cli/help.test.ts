import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXIT } from "../../cli/process/exit-codes.js";
import { didYouMean } from "../../hosting/core/spelling.js";
import { appHostFolder } from "../support/apphosts.js";
import { polyhost, REPOSITORY } from "../support/commands.js";

const page = (name: string) => readFileSync(join(REPOSITORY, "docs/reference", name), "utf8");

async function helpUnder(command: string[]): Promise<[string, string][]> {
  const { stdout } = await polyhost([...command, "--help"]);
  const listed = /^Commands:\n((?: .*\n)+)/m.exec(stdout)?.[1]?.match(/(?<=^ {2})\w+/gm) ?? [];
  const below = await Promise.all(
    listed.filter((name) => name !== "help").map((name) => helpUnder([...command, name])),
  );
  return [[command.join(" "), stdout], ...below.flat()];
}

test("every command has help with an example of itself, and is in the manual", async () => {
  const helps = await helpUnder([]);
  expect(helps.map(([command]) => command)).toContain("sdk diff");
  for (const [command, help] of helps) {
    expect(help).toContain(`Example:\n  polyhost ${command}`);
    expect(page("commands.md")).toContain(`\`polyhost ${command}`);
  }
});

test("the manual has every exit code", () => {
  for (const code of Object.values(EXIT)) expect(page("codes.md")).toMatch(new RegExp(`^\\| ${code} `, "m"));
});

test.each([
  ["pubish", "Did you mean publish?"],
  ["run --wacth", "Did you mean --watch?"],
  ["add reids", "Did you mean 'Aspire.Hosting.Redis'?"],
  ["add Aspire.Hosting.Postgres", "Did you mean 'Aspire.Hosting.PostgreSQL'?"],
  ["do biuld", "Did you mean 'build'?"],
])("'%s' is offered the nearest name", async (line, suggestion) => {
  const { code, output } = await polyhost(line.split(" "), { cwd: appHostFolder("") });
  expect(output).toContain(suggestion);
  expect(code).not.toBe(0);
});

test("only a name that is near is offered, and the nearest of several", () => {
  expect(didYouMean("aip", ["web", "api"])).toBe(" Did you mean 'api'?");
  expect(didYouMean("Worker-22", ["worker-1", "worker-2"])).toBe(" Did you mean 'worker-2'?");
  expect(didYouMean("dapr", ["yarp"])).toBe("");
});
