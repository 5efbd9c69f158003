// The only service that these tests call is their own, on loopback.

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import * as hosting from "polyhost/hosting";
import { expect, onTestFinished, test } from "vitest";
import * as openai from "../../integrations/openai/index.js";
import { startRun } from "../support/apphosts.js";
import { folderWith } from "../support/commands.js";
import { appHostWith, linesOf } from "./apphost.js";
import { variablesOf } from "./inputs.js";

async function startService(): Promise<{ endpoint: string; requests: string[] }> {
  const requests: string[] = [];
  const server = createServer(({ url = "", headers }, response) => {
    requests.push(url);
    response.statusCode = headers.authorization !== "Bearer sk-right" ? 401 : url === "/v1/models/small" ? 200 : 404;
    response.end("{}");
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return { endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, requests };
}

test("a model is healthy only if the key can use it, and the service is asked once", async () => {
  const { endpoint, requests } = await startService();
  const body = `const ai = await builder.addOpenAI("ai").withEndpoint("${endpoint}");
    const chat = await ai.addModel("chat", "small").withModelHealthCheck();
    await ai.addModel("typo", "smal").withModelHealthCheck();
    const unchecked = await ai.addModel("unchecked", "large");
    const key = await builder.addParameter("key", { value: "sk-wrong", secret: true });
    await builder.addOpenAI("other").withEndpoint("${endpoint}/").withApiKey(key).addModel("refused", "small").withModelHealthCheck();
    await node("client", "console.log(process.env.ConnectionStrings__chat); setInterval(() => {}, 1000)").withReference(chat).waitFor(chat).waitFor(unchecked);`;
  const run = startRun({ cwd: appHostWith(["OpenAI"], body), env: { OPENAI_API_KEY: "sk-right" } });
  await run.waitFor(/typo +\* .*127\.0\.0\.1:\d+ has no model 'smal'/);
  await run.waitFor(/refused +\* .*does not accept the API key/);
  await run.waitFor(/^client +\|/m);
  expect(linesOf(run.output, "client")).toEqual([`Endpoint=${endpoint};Key=***;Model=small`]);
  expect(requests.toSorted()).toEqual(["/v1/models/smal", "/v1/models/small", "/v1/models/small"]);
});

test("the key is the account's own setting, or else OPENAI_API_KEY, and has to be secret", async () => {
  const builder = hosting.createBuilder({ args: [], projectDirectory: folderWith() });
  const account = openai.addOpenAI(builder, "ai");
  const client = hosting.addContainer(builder, "client", "client");
  hosting.withReference(client, openai.addModel(account, "chat", "a;b"));
  builder.configuration.set("OPENAI_API_KEY", "general");
  expect(await variablesOf(client, "CHAT_KEY")).toEqual({ "": "general" });
  builder.configuration.set("Parameters:ai-openai-apikey", "own");
  expect(await variablesOf(client)).toEqual({
    ConnectionStrings__chat: 'Endpoint=https://api.openai.com/v1;Key=own;Model="a;b"',
    CHAT_ENDPOINT: "https://api.openai.com/v1",
    CHAT_URI: "https://api.openai.com/v1",
    CHAT_KEY: "own",
    CHAT_MODELNAME: "a;b",
  });
  expect(() => openai.withApiKey(account, hosting.addParameter(builder, "plain"))).toThrow(
    "'plain' would show in logs",
  );
  expect(() => openai.withEndpoint(account, "localhost:11434")).toThrow("starts with http://");
});
