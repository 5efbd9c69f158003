import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { Sequencer } from "./test/support/sequencer.js";

export default defineConfig({
  resolve: {
    // Tests import integrations from their source, so those that build on others have to get the same classes.
    alias: {
      "polyhost/azure": fileURLToPath(new URL("integrations/azure/index.ts", import.meta.url)),
      "polyhost/kubernetes": fileURLToPath(new URL("integrations/kubernetes/public.ts", import.meta.url)),
    },
  },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/scratch.ts",
    // Tests run real compilers, on machines that may be busy. These only catch a hang.
    testTimeout: 300_000,
    hookTimeout: 600_000,
    // One more than CI has cores, since many tests mostly wait for a process or a container.
    maxWorkers: 3,
    sequence: { sequencer: Sequencer },
  },
});
