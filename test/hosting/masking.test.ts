import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Secrets } from "../../hosting/core/masking.js";
import { executeCommand } from "../../hosting/features/commands/execute.js";
import { InputType, withCommand } from "../../hosting/index.js";
import { FUZZ } from "../support/fuzz.js";
import { TestApp } from "./app.js";

function secretsOf(...values: string[]): Secrets {
  const secrets = new Secrets();
  for (const value of values) secrets.add(value);
  return secrets;
}

const hex = (code: number, digits: number) => code.toString(16).padStart(digits, "0");
const unicode = (unit: string) => `\\u${hex(unit.charCodeAt(0), 4)}`;
const bytes = (text: string) => [...Buffer.from(text)].map((byte) => `\\x${hex(byte, 2)}`).join("");

const ESCAPINGS: Record<string, (text: string) => string> = {
  json: (text) => JSON.stringify({ dsn: text }),
  "Go's JSON": (text) => JSON.stringify(text).replace(/[&<>]/g, unicode),
  "Python's JSON": (text) => JSON.stringify(text).replace(/[^ -~]/g, unicode),
  "PHP's JSON": (text) => JSON.stringify(text).replaceAll("/", "\\/"),
  "Python's bytes": (text) => `b'${text.replace(/['\\]/g, "\\$&").replace(/[^ -~]/gu, bytes)}'`,
  inspect: (text) => inspect(text, { colors: true }),
  url: (text) => `db://me:${encodeURIComponent(text)}@host`,
  form: (text) => new URLSearchParams({ dsn: text }).toString(),
  "connection string": (text) => `Host=h;Password="${text.replaceAll('"', '""')}"`,
  sql: (text) => `'${text.replaceAll("'", "''")}'`,
  shell: (text) => `'${text.replaceAll("'", "'\\''")}'`,
  html: (text) => text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("'", "&#39;"),
};

const PIECES = [...`"'\\%&<>+ /;=@é€\t`.split(""), "😀", "\\n", "%41", "&amp;", '""', "n", "u0041"];
const awkward = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(""));
// No escaping writes a Q or a Z, so one that is left is a part of the secret.
const secret = fc.tuple(awkward, awkward, awkward).map(([start, middle, end]) => `${start}QQ1${middle}ZZ${end}`);
const layers = fc.array(fc.constantFrom(...Object.keys(ESCAPINGS)), { maxLength: 4 });
const escaped = (value: string, names: string[]) => names.reduce((text, name) => ESCAPINGS[name]!(text), value);

test("a secret is masked under any four escapings, and the text around it stays", () => {
  fc.assert(
    fc.property(secret, layers, (value, names) => {
      const masked = secretsOf(value).mask(`before ${escaped(value, names)} after`);
      expect(masked).toMatch(/^before [^QZ]*\*\*\*[^QZ]* after$/);
    }),
    FUZZ,
  );
});

test("text with another value in the secret's place is left as it is", () => {
  fc.assert(
    fc.property(secret, layers, (value, names) => {
      const text = escaped(value.replace("ZZ", "ZY"), names);
      expect(secretsOf(value).mask(text)).toBe(text);
    }),
    FUZZ,
  );
});

test("exactly the secret is masked in a connection string that is logged as JSON", () => {
  const line = escaped('pa"ss&1', ["connection string", "Go's JSON"]);
  expect(secretsOf('pa"ss&1').mask(line)).toBe(String.raw`"Host=h;Password=\"***\""`);
});

test("a cut leaves nothing of an escaped secret", () => {
  const text = JSON.stringify(encodeURIComponent('QQ"é ZZ')).slice(1, -1);
  for (let kept = 1; kept <= text.length; kept++) {
    const line = `is ${text.slice(0, kept)} [9 more characters cut]`;
    expect(secretsOf('QQ"é ZZ').maskAll([line])).toEqual(["is *** [9 more characters cut]"]);
  }
});

test("secrets that overlap are both masked whole", () => {
  expect(secretsOf("abc-123", "123-xyz").mask("<abc-123-xyz>")).toBe("<***>");
});

test("the lines of a secret are masked, but not its indentation", () => {
  const secrets = secretsOf('{\n    "a": {\n      "id": "k-17"\n    },\n}');
  expect(secrets.maskAll(['"id": "k-17"', "    },"])).toEqual(["***", "    },"]);
});

test.for(["test", "5432", "postgres"])("the ordinary word %s is masked only as a credential", (word) => {
  const secrets = secretsOf(word);
  const credentials = [
    "$",
    "Host=h;Password=$;Port=1",
    "DB_PASSWORD=$",
    '{"apiKey": "$"}',
    String.raw`"{\"password\":\"$\"}"`,
    "{ token: \x1b[32m'$'\x1b[39m }",
    "redis-server --requirepass $ --save",
    "db://me:$@host/x",
    "?to=db%3A%2F%2Fme%3A$%40host",
  ];
  for (const text of credentials) expect(secrets.mask(text.replace("$", word))).toBe(text.replace("$", "***"));
  for (const text of ["running $ 3 of 4", "la$", "user=$", "$://host:$/$", "key $ing"]) {
    expect(secrets.mask(text.replaceAll("$", word))).toBe(text.replaceAll("$", word));
  }
});

test("a secret argument counts once the apphost has been given it, and not if it was refused before", async () => {
  const app = new TestApp();
  const web = app.node("web", "");
  withCommand(web, "seed", "Seed", async () => ({ success: true }), {
    arguments: [
      { name: "count", inputType: InputType.Number },
      { name: "key", inputType: InputType.SecretText },
    ],
    validateArguments: async (context) => context.addValidationError("key", `Not ${context.inputs.value("key")}.`),
  });
  await executeCommand(web, "seed", { count: "many", key: "listening" });
  expect(app.builder.live.secrets.mask("listening on 80")).toBe("listening on 80");
  expect((await executeCommand(web, "seed", { key: "hunter2" })).message).toBe("Argument 'key': Not ***.");
});
