// Apphosts that were written for a release's SDK compile and work with today's.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { parse } from "yaml";
import { linesOf } from "../integrations/apphost.js";
import { startRun } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";
import { describeWith, type Toolchain } from "../support/toolchains.js";
import { RELEASES } from "./releases.js";

for (const language of ["typescript", "python", "go", "java", "rust"]) {
  const targets: Record<string, { toolchains: Toolchain[] }> = await import(`../conformance/targets/${language}.ts`);

  describeWith(targets[language]!.toolchains, `an apphost in ${language}`, () => {
    test.each(RELEASES)("written for $version runs and publishes", async (release) => {
      const cwd = join(release.copyOf("apphosts"), language);
      const env = { CARGO_TARGET_DIR: join(inject("scratch"), "cargo-releases") };

      const run = startRun({ cwd, env });
      await run.waitFor(/^report +\* (Finished|Exited|Failed)/m);
      expect(linesOf(run.output, "report")).toEqual(['["Hello","http://localhost:PORT/entries","report","added"]']);
      await run.stop();

      const published = await polyhost(["publish"], { cwd, env });
      expect(published.code, published.output).toBe(0);
      const { services } = parse(readFileSync(join(cwd, "aspire-output/docker-compose.yaml"), "utf8"));
      expect(Object.keys(services)).toEqual(["db", "web"]);
      expect(services.db.volumes).toMatchObject([{ source: "kept" }]);
      expect(services.web).toMatchObject({
        hostname: "front",
        pull_policy: "always",
        ports: ["8080:80"],
        environment: { ORDERS_HOST: "db", ORDERS_DATABASENAME: "orders" },
        depends_on: { db: { condition: "service_healthy" } },
      });
    });
  });
}
