import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { executeCommand } from "../../hosting/features/commands/execute.js";
import { generate } from "../../hosting/features/parameters/passwords.js";
import * as hosting from "../../hosting/index.js";
import { folderWith } from "../support/commands.js";
import { FUZZ } from "../support/fuzz.js";
import { TestApp } from "./app.js";
import { createBuilder } from "./host.js";
import { Person, useSettingsFiles } from "./person.js";

const builderIn = (projectDirectory: string, ...args: string[]) => createBuilder({ projectDirectory, args });
const stored = ({ builder }: TestApp) => Object.fromEntries(builder.userSecrets.load().all());

function consumerOf(app: TestApp, value: Parameters<typeof hosting.withEnvironment>[2]) {
  return hosting.withEnvironment(
    app.node("user", "console.log([...process.env.K].join('.'), process.env.K)"),
    "K",
    value,
  );
}

test("a generated value has its length and its least of each kind, and no look-alike letters", () => {
  const least = fc.nat(8);
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 40 }),
      least,
      least,
      fc.boolean(),
      (minLength, minUpper, minNumeric, special) => {
        const value = generate({ minLength, minUpper, minNumeric, special });
        expect(value).toHaveLength(Math.max(minLength, minUpper + minNumeric));
        expect(value.replace(/[^A-Z]/g, "").length).toBeGreaterThanOrEqual(minUpper);
        expect(value.replace(/\D/g, "").length).toBeGreaterThanOrEqual(minNumeric);
        expect(value).toMatch(special ? /^[a-hjkmnp-z\d\-_.{}~()*+!]+$/i : /^[a-hjkmnp-z\d]+$/i);
      },
    ),
    FUZZ,
  );
  expect(generate({})).toHaveLength(22);
});

test.each([
  [{ special: false, minSpecial: 1 }, "minSpecial must be 0 when special is false."],
  [{ lower: false, upper: false, numeric: false, special: false }, "One of lower"],
  [{ minLength: -1 }, "minLength must be from 0"],
])("%j cannot be generated", (recipe, message) => {
  expect(() => hosting.addParameterWithGeneratedValue(new TestApp().builder, "p", recipe)).toThrow(message);
});

test("a generated value is the same all through a run, and in the next only if it is kept", async () => {
  useSettingsFiles();
  const folder = folderWith();
  const run = (...args: string[]) => {
    const builder = builderIn(folder, ...args);
    const fresh = hosting.addParameterWithGeneratedValue(builder, "fresh", {});
    const kept = hosting.addParameterWithGeneratedValue(builder, "kept", {}, true, true);
    return Promise.all([fresh, fresh, kept, hosting.generatedPassword(builder, "db")].map((one) => one.read()));
  };
  const [first, simultaneous] = await Promise.all([run(), run()]);
  expect(first[0]).toBe(first[1]);
  for (const other of [simultaneous, await run(), await run("--environment=Staging")]) {
    expect(other[0]).not.toBe(first[0]);
    expect(other.slice(2)).toEqual(first.slice(2));
  }
  expect((await run("--Parameters:db_password=given"))[3]).toBe("given");
  expect(builderIn(folder).configuration.get("Parameters:db-password")).toBe(first[3]);
});

test("a password that cannot be stored is used, masked and warned about", async () => {
  useSettingsFiles({ HOME: join(folderWith({ file: "" }), "file") });
  const app = new TestApp();
  consumerOf(app, hosting.generatedPassword(app.builder, "db"));
  await app.run();
  expect(app.log("user")).toEqual([expect.stringMatching(/^\S{43} \*\*\*$/)]);
  expect(app.log("db-password")).toEqual([expect.stringMatching(/next run will have another value.*secrets\.json/)]);
});

test("missing values are asked for in one form, while their consumers wait and the others run", async () => {
  useSettingsFiles();
  const person = new Person();
  const app = new TestApp();
  const key = hosting.withDescription(
    hosting.addParameter(app.builder, "key", undefined, false, true),
    "**Ask** Ops",
    true,
  );
  const size = hosting.withCustomInput(hosting.addParameter(app.builder, "size"), {
    inputType: hosting.InputType.Choice,
    label: "Size",
    options: { s: "Small" },
  });
  hosting.addConnectionString(app.builder, "db");
  hosting.waitFor(consumerOf(app, key), size);
  app.node("other", "");
  const run = app.run();
  await app.until(() => app.statuses("other").at(-1)?.state === "Finished");
  expect(app.statuses("db")).toMatchObject([{ state: "ValueMissing", isAttended: true }]);
  expect(app.statuses("user").at(-1)!.state).toBe("Waiting");

  const { inputs } = await person.submit({ key: "opened", size: "s", db: "Host=x" });
  expect(inputs.slice(0, 2)).toMatchObject([
    { label: "key", inputType: "secret", description: "**Ask** Ops", enableDescriptionMarkdown: true },
    { label: "Size", inputType: "choice", options: [{ key: "s", value: "Small" }] },
  ]);
  await run;
  expect(app.log("user")).toEqual(["o.p.e.n.e.d ***"]);
  expect(app.statuses("db").at(-1)!.state).toBe("Running");
  expect(stored(app)).toEqual({ "Parameters:key": "opened", "Parameters:size": "s", "ConnectionStrings:db": "Host=x" });
});

test("an answer is not stored unless that is wanted, and an empty one is no value", async () => {
  useSettingsFiles();
  const person = new Person();
  const app = new TestApp();
  const consumer = consumerOf(app, hosting.addParameter(app.builder, "word"));
  hosting.withReference(consumer, hosting.addConnectionString(app.builder, "db"), undefined, true);
  const run = app.run();
  await person.submit({ word: "hi", db: "", SaveToUserSecrets: "false" });
  await run;
  expect(app.log("user")).toEqual(["h.i hi"]);
  expect(app.statuses("db").at(-1)!.detail).toContain("polyhost secret set ConnectionStrings:db");
  expect(existsSync(app.builder.userSecrets.file)).toBe(false);
});

test("a dismissed form fails the consumers, and is not shown again", async () => {
  const person = new Person();
  const app = new TestApp();
  consumerOf(app, hosting.addParameter(app.builder, "word"));
  const run = app.run();
  (await person.nextForm()).answer(false);
  await expect(run).rejects.toThrow("'user' failed to start");
  expect(person.forms).toEqual([]);
});

test("set-parameter answers an open form, and after delete-parameter the next start asks again", async () => {
  useSettingsFiles();
  const person = new Person();
  const app = new TestApp();
  const word = hosting.addParameter(app.builder, "word");
  const user = consumerOf(app, word);
  hosting.addCustomResource(app.builder, "keeps-open");
  void app.run();
  const { signal } = await person.nextForm();
  await executeCommand(word, "parameter-set", { Value: "one", SaveToUserSecrets: "true" });
  await app.until(() => app.statuses("user").at(-1)?.state === "Finished");
  expect([signal.aborted, stored(app)]).toEqual([true, { "Parameters:word": "one" }]);

  await executeCommand(word, "delete-parameter", { DeleteFromUserSecrets: "true" });
  expect([app.statuses("word").at(-1)!.state, stored(app)]).toEqual(["ValueMissing", {}]);
  expect((await executeCommand(word, "delete-parameter")).success).toBe(false);
  await executeCommand(user, "start");
  await person.submit({ word: "two" });
  await vi.waitFor(
    () => expect(app.log("user").filter((line) => !line.startsWith("The "))).toEqual(["o.n.e one", "t.w.o two"]),
    60_000,
  );
  expect(app.statuses("word").at(-1)!.state).toBe("Running");
});

test("with nobody to ask, set-parameter revives what is made of the parameter", async () => {
  const app = new TestApp();
  const url = hosting.addParameter(app.builder, "url");
  hosting.addExternalService(app.builder, "docs", url);
  hosting.addCustomResource(app.builder, "keeps-open");
  void app.run();
  await app.until(() => app.statuses("docs").at(-1)?.state === "ValueMissing");
  await executeCommand(url, "set-parameter", { Value: "http://localhost:1/" });
  await app.until(() => app.urls().length > 0);
  expect(app.urls()).toEqual(["http://localhost:1/"]);
});
