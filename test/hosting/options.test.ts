import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addParameter, withEndpoint, withHttpEndpoint } from "../../hosting/index.js";
import * as overloaded from "../../hosting/options.js";
import { REPOSITORY } from "../support/commands.js";
import { TestApp } from "./app.js";

test("an options object does what the positional arguments do", () => {
  const app = new TestApp();
  const named = withEndpoint(app.node("named", ""), { targetPort: 25, scheme: "smtp", env: "PORT", isProxied: false });
  const positional = withEndpoint(app.node("positional", ""), undefined, 25, "smtp", undefined, "PORT", false);
  const expected = { targetPort: 25, scheme: "smtp", name: "smtp", isProxied: false };
  expect(named.endpoints).toMatchObject([expected]);
  expect(positional.endpoints).toMatchObject([expected]);
  expect(addParameter(app.builder, "key", { secret: true }).isSecret).toBe(true);
});

test("a misspelt option is refused", () => {
  expect(() => withHttpEndpoint(new TestApp().node("web", ""), { targetport: 80 } as never)).toThrow(
    "There is no option 'targetport'. The options are: port, targetPort, name, env, isProxied.",
  );
});

test.each(Object.entries(overloaded))("%s names its options as apphosts do, in their order", (name, call) => {
  const { schema } = JSON.parse(readFileSync(join(REPOSITORY, "dist/hosting/ats.schema.json"), "utf8"));
  const { parameters } = schema.capabilities.find((each) => each.kind === "function" && each.member === name);
  const optional = parameters.filter((each) => each.optional).map((each) => each.name);
  const required = parameters.filter((each) => !each.optional).map(() => undefined);
  expect(() => (call as Function)(undefined, ...required, { other: 1 })).toThrow(`are: ${optional.join(", ")}.`);
});
