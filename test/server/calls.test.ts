import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SUPPORTED } from "../../guests/languages.js";
import { folderWith, REPOSITORY, startPolyhost } from "../support/commands.js";
import { authenticated, connectTo, startServe, type Client, type Served } from "./client.js";

let server: Served;
let client: Client;

beforeAll(async () => {
  server = await startServe([join(REPOSITORY, "test/conformance/library/awkward.ts")]);
  client = await authenticated(server);
});
afterAll(() => server.process.stop());

describe("authentication", () => {
  test("only ping is answered before it", async () => {
    const { rpc, call } = await connectTo(server.socketPath);
    expect(await rpc.sendRequest("ping")).toBe("pong");
    await expect(call("awkward/echoText", { text: "x" })).rejects.toMatchObject({ code: -32000 });
    await expect(rpc.sendRequest("getCapabilities")).rejects.toMatchObject({ code: -32000 });
  });

  test.each(["wrong", ""])("the token %j gets false, and then the connection closes", async (token) => {
    const { rpc, socket } = await connectTo(server.socketPath);
    const closed = once(socket, "close");
    expect(await rpc.sendRequest("authenticate", token, null)).toBe(false);
    await closed;
  });

  test("another version of the protocol is refused, naming both", async () => {
    const { rpc } = await connectTo(server.socketPath);
    await expect(rpc.sendRequest("authenticate", server.token, { protocol: 9 })).rejects.toThrow(
      /protocol 9 and this server 2/,
    );
  });

  test("the socket and its folder are for their owner alone", () => {
    expect(statSync(server.socketPath).mode & 0o777).toBe(0o600);
    expect(statSync(dirname(server.socketPath)).mode & 0o777).toBe(0o700);
  });

  test("a socket and a token from the environment are used, not printed, and the socket goes at exit", async () => {
    const socketPath = join(folderWith(), "s.sock");
    const served = startPolyhost(["serve"], {
      env: { REMOTE_APP_HOST_SOCKET_PATH: socketPath, ASPIRE_REMOTE_APPHOST_TOKEN: "s3cret" },
    });
    await served.waitFor(/Serving Aspire\.Hosting/);
    const { call } = await authenticated({ socketPath, token: "s3cret" });
    expect(await call("Aspire.Hosting/createBuilder")).toHaveProperty("$handle");
    expect((await served.stop()).output).not.toContain("s3cret");
    expect(existsSync(socketPath)).toBe(false);
  });
});

describe("a wrong call", () => {
  const address = { street: "s" };
  const profile = { title: "t", mode: "Fast", address, tags: [], ratings: {}, note: null };

  test.each([
    ["awkward/nothing", {}, "CAPABILITY_NOT_FOUND", "Unknown capability: awkward/nothing"],
    ["awkward/echoText", {}, "INVALID_ARGUMENT", "'text' is missing"],
    ["awkward/echoText", { text: "x", txet: "y" }, "INVALID_ARGUMENT", "no parameter 'txet'"],
    ["awkward/echoText", { text: ["x"] }, "TYPE_MISMATCH", "expects a string, but got an array"],
    ["awkward/addInts", { a: 1, b: 1.5 }, "TYPE_MISMATCH", "'b' expects a whole number, but got a fraction"],
    ["awkward/later", { start: "2025-02-30", by: 1 }, "TYPE_MISMATCH", "ISO 8601"],
    ["awkward/otherMode", { mode: "f" }, "INVALID_ARGUMENT", "one of Fast, VerySlow"],
    ["awkward/echoProfile", { profile: { ...profile, tags: [1] } }, "TYPE_MISMATCH", "'profile.tags[0]'"],
    ["awkward/echoProfile", { profile: { ...profile, address: {} } }, "INVALID_ARGUMENT", "required field 'street'"],
    ["awkward/describeFilter", { filter: { color: "red" } }, "INVALID_ARGUMENT", "no field 'color'"],
    ["awkward/describeThing", { thing: true }, "TYPE_MISMATCH", "a string or a whole number or Dog"],
    ["awkward/Animal.sound", { context: { $handle: "999" } }, "HANDLE_NOT_FOUND", "999"],
  ])("%s with %j is %s", async (id, args, code, message) => {
    expect(await client.call(id, args)).toMatchObject({
      $error: { code, capability: id, message: expect.stringContaining(message) },
    });
  });

  test("with data that looks like a mark names the key that has to be escaped", async () => {
    const { $error } = await client.call("awkward/echoText", { text: { $error: 1 } });
    expect($error.message).toContain("got an object with the reserved key $error");
  });

  test("with a handle of another type never reaches the library", async () => {
    const context = await client.call("awkward/createClient");
    expect((await client.call("awkward/Animal.sound", { context })).$error).toMatchObject({
      code: "TYPE_MISMATCH",
      details: { parameter: "context", expected: "awkward/Animal", actual: "Client" },
    });
  });

  test("to an unknown method, or with bad parameters, is a JSON-RPC error", async () => {
    await expect(client.rpc.sendRequest("nothing")).rejects.toMatchObject({ code: -32601 });
    await expect(client.rpc.sendRequest("invokeCapability", 1, 2)).rejects.toMatchObject({ code: -32602 });
  });
});

test("requests are served while a callback is open, at any depth", async () => {
  const { rpc, call } = await authenticated(server);
  const descend = async (depth: number) => (await call("awkward/mapAll", { values: [depth], transform: "down" }))[0];
  rpc.onRequest("invokeCallback", async (_id: string, { p0 }: { p0: number }) =>
    p0 === 0 ? "" : `${await descend(p0 - 1)}.`,
  );
  expect(await descend(50)).toBe(".".repeat(50));
});

test("cancelToken ends the call that holds the token", async () => {
  const waiting = client.call("awkward/waitForever", { signal: "t1" });
  expect(await client.rpc.sendRequest("cancelToken", { tokenId: "t1" })).toBe(true);
  expect((await waiting).$error.code).toBe("CANCELLED");
});

describe("the methods for tools", () => {
  test("getCapabilities describes the libraries that are asked for", async () => {
    const { Capabilities } = await client.rpc.sendRequest<any>("getCapabilities", { assemblyNames: ["AWKWARD"] });
    expect(Capabilities.find((one: any) => one.CapabilityId === "awkward/Animal.feed")).toMatchObject({
      ReturnsBuilder: true,
      Parameters: [{ Name: "context" }, { Name: "amount", IsOptional: true, DefaultValue: "1" }],
      ExpandedTargetTypes: [{ TypeId: "awkward/Animal" }, { TypeId: "awkward/Dog" }],
    });
    expect(await client.rpc.sendRequest("getCapabilities", { assemblyNames: ["other"] })).toMatchObject({
      Capabilities: [],
    });
  });

  test.each(SUPPORTED)(
    "an apphost in $displayName is scaffolded, detected, described and given an SDK",
    async ({ id, displayName }) => {
      const { rpc } = client;
      const files = await rpc.sendRequest<Record<string, string>>("scaffoldAppHost", id, "/nowhere");
      const detected = await rpc.sendRequest("detectAppHostType", { directoryPath: folderWith(files) });
      expect(detected).toEqual({ IsValid: true, Language: id, AppHostFile: Object.keys(files)[0] });
      expect(await rpc.sendRequest("getRuntimeSpec", { language: id })).toMatchObject({
        Execute: { Command: expect.any(String) },
      });
      const sdk = await rpc.sendRequest<object>("generateCode", { language: displayName });
      expect(Object.values(sdk).join("")).toContain("awkward/createDog");
    },
  );

  test("an unknown language gets the known ones, and an empty folder no apphost", async () => {
    await expect(client.rpc.sendRequest("getRuntimeSpec", { language: "cobol" })).rejects.toThrow("typescript, python");
    expect(await client.rpc.sendRequest("detectAppHostType", { directoryPath: folderWith() })).toMatchObject({
      IsValid: false,
    });
  });
});
