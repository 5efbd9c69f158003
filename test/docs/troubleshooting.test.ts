import { expect, test } from "vitest";
import { read, sourceFiles } from "./sources.js";

// A heading that starts with code quotes a message of polyhost's. The others describe a symptom.
const messages = [...read("docs/troubleshooting.md").matchAll(/^### `([^`]+)`/gm)].map(([, message = ""]) => message);
const sources = sourceFiles().map(read);

/** Each `…` of the message has to be a slot of the template in the source. */
function templateOf(message: string): RegExp {
  const parts = message.split("…").map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(parts.join("\\$\\{.+\\}"));
}

test("the page quotes messages", () => {
  expect(messages).not.toEqual([]);
});

test.each(messages)("the source has the message: %s", (message) => {
  const template = templateOf(message);
  expect(sources.some((source) => template.test(source))).toBe(true);
});
