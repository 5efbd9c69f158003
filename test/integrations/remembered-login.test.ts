// Servers that store the login of their first start with their data, and so refuse a later one.

import { expect, test } from "vitest";
import { startRun } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";
import { PODMAN, usePodman } from "../support/podman.js";
import { CONDA_SERVERS, lentPrograms, makeImage, prefixOf, SERVERS } from "../support/service-images.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith } from "./apphost.js";

describeWith([PODMAN, SERVERS, CONDA_SERVERS], "a volume that remembers another login", () => {
  usePodman("podman");

  // A login has to escape the marks in these, and MongoDB's normalizes the ligature and the soft hyphen.
  const login = { user: "me=ü,you", password: "p@ss, \uFB01\u00ADü" };
  const lendMongod = () => `.withContainerRuntimeArgs(${lentPrograms({ "/opt/conda": prefixOf("mongod") })})`;

  test.each([
    ["PostgreSQL", "postgres", "addPostgres", () => ""],
    ["MongoDB", "mongodb", "addMongoDB", lendMongod],
    ["RabbitMQ", "rabbitmq", "addRabbitMQ", () => ".withManagementPlugin()"],
  ] as const)("is named by %s, with the two ways out", async (library, image, add, more) => {
    await makeImage(image);
    const cwd = appHostWith(
      [library],
      `const login = { userName: builder.addParameter("user"), password: builder.addParameter("password", { secret: true }) };
      await builder.${add}("db", login).withDataVolume({ name: "of-${image}" })${more()};`,
    );
    const startWith = ({ user, password }: typeof login) =>
      startRun({ cwd }, ["--", `--Parameters:user=${user}`, `--Parameters:password=${password}`]);

    const first = startWith(login);
    await first.waitFor(/^db +\* Running, healthy/m, 100_000);
    await first.stop();

    for (const change of [{ password: "another-password" }, { user: "another" }]) {
      const run = startWith({ ...login, ...change });
      await run.waitFor(/It refuses the login/, 100_000);
      expect((await polyhost(["describe"], { cwd })).stdout).toMatch(
        /^db: .*the volume '(of-\w+)' remembers.*'polyhost secret set Parameters:password'.*'podman volume rm \1'/m,
      );
      expect((await run.stop()).output).not.toMatch(/^db +\* Running, healthy/m);
    }
  });
});
