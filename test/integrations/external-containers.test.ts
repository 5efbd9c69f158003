import { expect, test, vi } from "vitest";
import * as hosting from "../../hosting/index.js";
import { addExternalContainer } from "../../integrations/external-containers/index.js";
import { ContainerApp } from "../hosting/containers/app.js";
import { run } from "../support/commands.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../support/podman.js";
import { describeWith } from "../support/toolchains.js";

// The test app runs on the source, and the integration would otherwise get the built copy.
vi.mock("polyhost/hosting", () => import("../../hosting/index.js"));

test("what could be taken for an option is refused", () => {
  expect(() => addExternalContainer(new ContainerApp().builder, "db", "--latest")).toThrow("is not the name or the id");
});

describeWith([PODMAN], "an external container", () => {
  usePodman("podman");

  test("is followed from before it exists, through a restart, and is left running", async () => {
    const app = new ContainerApp();
    app.builder.live.isAttended = true;
    hosting.waitFor(app.node("client", ""), addExternalContainer(app.builder, "db", "theirs"));
    const running = app.run();
    await app.until(() => app.last("db")?.state === "FailedToStart");
    expect(app.last("db")?.detail).toBe("podman has no container 'theirs'.");

    const script = 'trap "echo bye >&2; exit 3" TERM; echo "error: hello"; sleep 600 & wait';
    await podman(
      "run",
      "-d",
      "--name=theirs",
      "--network=none",
      "--health-cmd=true",
      "--health-interval=disable",
      BUSYBOX,
      "sh",
      "-c",
      script,
    );
    await app.until(() => app.last("db")?.state === "Running" && app.log("db").length > 0);
    expect([app.last("db")?.health, app.last("client")?.state]).toEqual(["Unhealthy", "Waiting"]);
    await run("podman", ["healthcheck", "run", "theirs"]);
    await app.until(() => app.last("client")?.state === "Finished");

    await podman("stop", "theirs");
    await app.until(() => app.last("db")?.exitCode === 3);
    await podman("start", "theirs");
    await app.until(() => app.last("db")?.state === "Running" && app.log("db").length > 2);
    app.stop();
    await running;
    expect(app.log("db")).toEqual(["error: hello", "bye", "error: hello"]);
    expect(await podman("inspect", "--format={{.State.Status}}", "theirs")).toBe("running");
  });

  test("that is missing fails its waiters when nobody attends", async () => {
    const app = new ContainerApp();
    hosting.waitFor(app.node("client", ""), addExternalContainer(app.builder, "db", "absent"));
    await expect(app.run()).rejects.toThrow("'db' failed to start");
    expect(app.last("client")?.detail).toBe("It waits for 'db', which failed to start.");
  });
});
