// The guide's data service, used from outside the repository through the command line.

import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { appHostFolder } from "../support/apphosts.js";
import { folderWith, POLYHOST, REPOSITORY, succeed } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { PODMAN, usePodman } from "../support/podman.js";
import { CONDA_SERVERS, lentPrograms, makeImage, prefixOf } from "../support/service-images.js";
import { describeWith } from "../support/toolchains.js";
import { linesOf } from "./apphost.js";
import { runUntil } from "./services.js";

const [library = "", appHost = ""] = codeBlocks("docs/extend/data-service.md", "ts");

test("once compiled, it keeps its methods, with their types and docs", async () => {
  const compilerOptions = { module: "nodenext", types: ["node"], strict: true, skipLibCheck: true, declaration: true };
  const cwd = folderWith({
    "package.json": '{ "name": "etcd", "type": "module", "ats": { "entry": "dist/etcd.js" } }',
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, outDir: "dist" } }),
    "etcd.ts": library,
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(REPOSITORY, join(cwd, "node_modules/polyhost"));
  symlinkSync(join(REPOSITORY, "node_modules/@types"), join(cwd, "node_modules/@types"));
  await succeed(process.execPath, [join(REPOSITORY, "node_modules/typescript/bin/tsc")], { cwd });

  const { stdout } = await succeed(process.execPath, [POLYHOST, "sdk", "dump", ".", "--format", "json"], { cwd });
  const { capabilities } = JSON.parse(stdout).Schemas.find(({ name }) => name === "etcd");
  expect(capabilities.filter(({ isFluent }) => isFluent)).toMatchObject([
    { id: "etcd/withDataVolume", docs: { summary: expect.stringContaining("in a volume") } },
    { id: "etcd/withDataBindMount", parameters: [{ description: expect.stringContaining("Relative to") }, {}] },
    { id: "etcd/withHostPort", parameters: [{ type: { inner: { kind: "int" } } }] },
  ]);
});

describeWith([PODMAN, CONDA_SERVERS], "etcd", () => {
  usePodman("podman");

  test("answers a client and keeps its data", async () => {
    await makeImage("etcd");
    const lend = `await store.withContainerRuntimeArgs(${lentPrograms({ "/opt/conda": prefixOf("etcd") })});`;
    const cwd = appHostFolder(`${appHost}\n${lend}`, { "etcd.ts": library });
    await succeed(process.execPath, [POLYHOST, "add", "./etcd.ts"], { cwd });
    const first = await runUntil(cwd, "writer");
    expect(linesOf(first, "writer"), first).toEqual(['"revision":"2"']);
    expect(linesOf(await runUntil(cwd, "writer"), "writer")).toEqual(['"revision":"3"']);
  });
});
