import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { problemWith } from "../../hosting/features/interaction/inputs.js";
import * as hosting from "../../hosting/index.js";
import { folderWith } from "../support/commands.js";
import { createBuilder } from "./host.js";
import { Person } from "./person.js";

function attended() {
  const person = new Person();
  const builder = createBuilder();
  return { person, builder, service: hosting.getInteractionService(builder.services) };
}

test("with nobody to ask, a prompt fails and says what to do", async () => {
  const service = hosting.getInteractionService(createBuilder().services);
  expect(hosting.isAvailable(service)).toBe(false);
  await expect(hosting.promptConfirmation(service, "Wipe?", "")).rejects.toThrow(/'Wipe\?'.*in a terminal/);
});

test("each kind of message has its own buttons, and secrets are masked in it", async () => {
  const { person, builder, service } = attended();
  builder.live.secrets.add("hunter2");
  const results = Promise.all([
    hosting.promptConfirmation(service, "a", "hunter2", { primaryButtonText: "Wipe" }),
    hosting.promptMessageBox(service, "b", "", { showSecondaryButton: true, intent: hosting.MessageIntent.Error }),
    hosting.promptNotification(service, "c", "", { linkUrl: "http://localhost/" }),
  ]);
  expect(person.messages.map(({ shown }) => shown)).toMatchObject([
    { text: "***", primary: "Wipe", secondary: "No", canDismiss: false },
    { primary: "OK", secondary: "Cancel", intent: "error" },
    { primary: undefined, secondary: undefined, link: { url: "http://localhost/" } },
  ]);
  [true, false, undefined].forEach((choice, index) => person.messages[index]!.answer(choice));
  expect(await results).toEqual([
    { canceled: false, value: true },
    { canceled: false, value: false },
    { canceled: true, value: false },
  ]);
});

test("a prompt is withdrawn by its token, and when the app stops", async () => {
  const { person, builder, service } = attended();
  const token = new AbortController();
  const [first, second] = [token.signal, undefined].map((signal) =>
    hosting.promptMessageBox(service, "", "", {}, signal),
  );
  token.abort();
  expect(await first).toMatchObject({ canceled: true });
  expect(person.messages.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  builder.live.stop();
  expect(await second).toMatchObject({ canceled: true });
});

test("progress ends with its work, fails with it, and tells it of cancellation", async () => {
  const { person, service } = attended();
  expect(await hosting.promptProgress(service, "a", { work: async () => {} })).toEqual({
    canceled: false,
    value: true,
  });
  expect(person.progress[0]!.signal.aborted).toBe(true);
  await expect(hosting.promptProgress(service, "b", { work: () => Promise.reject(new Error("no")) })).rejects.toThrow(
    "no",
  );

  let token: AbortSignal | undefined;
  const work = (context: hosting.ProgressContext) => new Promise<void>(() => (token = context.cancellationToken));
  const result = hosting.promptProgress(service, "c", { primaryButtonText: "Stop", work });
  person.progress[2]!.answer();
  expect([await result, token?.aborted]).toEqual([{ canceled: true, value: false }, true]);
});

test("an input is loaded again when what it depends on changes, and drops a choice that has gone", async () => {
  const { person, service } = attended();
  const loads: unknown[] = [];
  const zone = hosting.createChoiceInput(service, "zone").withDynamicLoading(
    async (context) => {
      loads.push(context.inputs.value("region"));
      context.input().setChoiceOptions([{ value: `${context.inputs.value("region")}-1` }]);
    },
    { dependsOnInputs: ["Region"], alwaysLoadOnStart: true },
  );
  const region = hosting.createTextInput(service, "region").withValue("eu");
  await expect(hosting.promptInputs(service, "", "", [zone, region])).rejects.toThrow("not an input before it");
  await expect(hosting.promptInputs(service, "", "", [region, region])).rejects.toThrow("two inputs named 'region'");

  void hosting.promptInputs(service, "", "", [region, zone]);
  const { shown: form } = await person.nextForm();
  const [first, second] = form.inputs;
  expect(loads).toEqual(["eu"]);
  await form.refresh(second!);
  [first!.value, second!.value] = ["us", "eu-1"];
  await form.refresh(second!);
  expect([loads, second!.value, second!.options]).toEqual([["eu", "us"], undefined, [{ key: "us-1", value: "us-1" }]]);
});

test("chosen files are checked, and the apphost gets copies that it can release", async () => {
  const { person, service } = attended();
  const folder = folderWith({ "a.PEM": "one", "b.pem": "two", "big.pem": "large", "c.txt": "" });
  const paths = (...names: string[]) => names.map((name) => join(folder, name)).join("\n");
  const files = hosting.createFileInput(service, "f", {
    fileFilter: ".crt, .pem",
    maxFileSize: 3,
    allowMultipleFiles: true,
  });
  expect(["big.pem", "c.txt", "."].map((name) => problemWith({ ...files.input, value: paths("b.pem", name) }))).toEqual(
    [
      `${folder}/big.pem has more than 3 bytes.`,
      "The file's name must end in .crt or .pem.",
      `${folder} is not a file that can be read.`,
    ],
  );
  expect(problemWith({ ...files.input, allowMultipleFiles: false, value: paths("a.PEM", "b.pem") })).toMatch(
    /only one/,
  );

  const result = hosting.promptInput(service, "", "", files);
  await person.submit({ f: paths("a.PEM", "b.pem") });
  const copies = (await result).input!.value!.split("\n");
  expect(copies.map((copy) => readFileSync(copy, "utf8"))).toEqual(["one", "two"]);
  expect((await result).input!.files).toEqual([
    { name: "a.PEM", filePath: copies[0] },
    { name: "b.pem", filePath: copies[1] },
  ]);
  files.releaseFiles();
  expect([...copies, paths("b.pem")].map((file) => existsSync(file))).toEqual([false, false, true]);
});

test("a number input is asked for again until it is a number", async () => {
  const { person, service } = attended();
  const result = hosting.promptInput(service, "", "", hosting.createNumberInput(service, "count"));
  const { shown: form, answer } = await person.nextForm();
  form.inputs[0]!.value = "many";
  expect((await form.check()).size).toBe(1);
  form.inputs[0]!.value = "12";
  expect((await form.check()).size).toBe(0);
  answer(true);
  expect(await result).toMatchObject({ canceled: false, input: { value: "12" } });
});
