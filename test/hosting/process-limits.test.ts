import { expect, test } from "vitest";
import { executeCommand } from "../../hosting/features/commands/execute.js";
import { withArgs, withEnvironment, withProcessCommand, withTerminal } from "../../hosting/index.js";
import { TestApp } from "./app.js";

const MEGABYTE = "x".repeat(1_000_000);

test.runIf(process.platform === "linux")("what a process cannot be given is named, with the limit", async () => {
  const app = new TestApp();
  withEnvironment(app.node("variable", ""), "BLOB", MEGABYTE);
  withTerminal(withEnvironment(app.node("terminal", ""), "BLOB", MEGABYTE));
  withArgs(app.node("argument", ""), [MEGABYTE]);
  withArgs(app.node("nul", ""), ["a\0b"]);
  const many = app.node("many", "");
  for (let index = 0; index < 70; index++) withEnvironment(many, `PART_${index}`, "x".repeat(100_000));
  await expect(app.run()).rejects.toThrow("'variable'");

  const detailOf = (name: string) => app.statuses(name).at(-1)?.detail;
  expect(detailOf("variable")).toBe(
    "Its variable BLOB takes 1,000,006 bytes, and the system's limit for one is 131,072 (128 KiB). " +
      "Put it in a file, and pass the file's path.",
  );
  expect(detailOf("terminal")).toBe(detailOf("variable"));
  expect(detailOf("argument")).toMatch(/^Its argument 4 takes 1,000,001 bytes/);
  expect(detailOf("nul")).toBe("Its argument 4 holds a NUL character, which no process can be given.");
  expect(detailOf("many")).toMatch(/take 7,0\d\d,\d+ bytes together.*2 MiB.*The largest is variable PART_10/);
});

test.runIf(process.platform === "linux")("so is what a command's process cannot be given", async () => {
  const web = new TestApp().node("web", "");
  withProcessCommand(web, "dump", "Dump", { executablePath: "true", environmentVariables: { BLOB: MEGABYTE } });
  expect((await executeCommand(web, "dump")).message).toMatch(/^Its variable BLOB takes 1,000,006 bytes/);
});
