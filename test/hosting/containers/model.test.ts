// What is settled about a container before any engine is asked.

import fc from "fast-check";
import { expect, test } from "vitest";
import { formatImage, parseImage, qualify } from "../../../hosting/features/containers/image.js";
import { lifetimeOf } from "../../../hosting/features/containers/lifetime.js";
import * as hosting from "../../../hosting/index.js";
import { FUZZ } from "../../support/fuzz.js";
import { ContainerApp } from "./app.js";

const DIGEST = "ab".repeat(32);

test.each([
  ["redis", "docker.io/library/redis:latest"],
  ["valkey/valkey:9.1", "docker.io/valkey/valkey:9.1"],
  ["docker.io/redis:8", "docker.io/library/redis:8"],
  ["reg.test:5000/app", "reg.test:5000/app:latest"],
  ["reg.test:5000/app:2", "reg.test:5000/app:2"],
  ["localhost/a/b", "localhost/a/b:latest"],
  ["[::1]:5000/app:2", "[::1]:5000/app:2"],
  [`redis:8@sha256:${DIGEST}`, `docker.io/library/redis@sha256:${DIGEST}`],
])("%s is pulled as %s", (reference, expected) => {
  expect(formatImage(qualify(parseImage("image", reference)))).toBe(expected);
});

test("any text is either refused or a reference that reads back the same, and is never an option", () => {
  const unit = fc.constantFrom("a", "b1", "/", ":", ".", "-", "_", "5000", "localhost", "A", " ", `@sha256:${DIGEST}`);
  const property = fc.property(fc.string({ unit, maxLength: 7 }), (text) => {
    let printed: string;
    try {
      printed = formatImage(parseImage("image", text));
    } catch (error) {
      expect((error as Error).name).toBe("ArgumentError");
      return;
    }
    expect(printed).toMatch(/^\w\S*$/);
    expect(formatImage(parseImage("image", printed))).toBe(printed);
  });
  fc.assert(property, FUZZ);
});

test("a session lifetime undoes a persistent one, also for a container that follows it", () => {
  const app = new ContainerApp();
  const box = hosting.withPersistentLifetime(app.shell("box", ""));
  const follower = hosting.withLifetimeOf(app.shell("follower", ""), box);
  expect(lifetimeOf(follower).isPersistent).toBe(true);
  hosting.withSessionLifetime(box);
  expect(lifetimeOf(follower).isPersistent).toBe(false);
});

test("the parts of an endpoint are spelled as in a manifest", () => {
  const endpoint = hosting.getEndpoint(hosting.withHttpEndpoint(new ContainerApp().shell("box", ""), 8000, 80), "http");
  const { Url, TargetPort, HostAndPort } = hosting.EndpointProperty;
  expect([Url, TargetPort, HostAndPort].map((part) => endpoint.property(part).valueExpression)).toEqual([
    "{box.bindings.http.url}",
    "{box.bindings.http.targetPort}",
    "{box.bindings.http.host}:{box.bindings.http.port}",
  ]);
});

test("each part of an image can be replaced alone", () => {
  const box = hosting.addContainer(new ContainerApp().builder, "box", { image: "a.test/one", tag: "1" });
  expect(formatImage(hosting.withImageRegistry(box, "b.test:5000/mirror").image)).toBe("b.test:5000/mirror/one:1");
  expect(formatImage(hosting.withImage(box, "two").image)).toBe("b.test:5000/mirror/two:latest");
  expect(formatImage(hosting.withImageSHA256(box, DIGEST).image)).toBe(`b.test:5000/mirror/two@sha256:${DIGEST}`);
  expect(formatImage(hosting.withImageTag(box, "3").image)).toBe("b.test:5000/mirror/two:3");
});

test("of two mounts at one path the later is kept, with a warning", () => {
  const app = new ContainerApp();
  const box = hosting.withVolume(hosting.withVolume(app.shell("box", ""), "/data", "first"), "/data/", "second");
  expect(box.mounts).toEqual([{ type: "volume", source: "second", target: "/data", isReadOnly: false }]);
  expect(app.log("box")).toEqual(["warning: /data is mounted twice. It gets second, and not first."]);
});

test.each<[string, (box: hosting.ContainerResource, app: ContainerApp) => unknown]>([
  ["has a tag or a digest already", (box) => hosting.withImage(box, "redis:7", "8")],
  ["is not an image's name", (box) => hosting.withImage(box, "--privileged")],
  ["is not an absolute path", (box) => hosting.withVolume(box, "data")],
  ["is not a valid name", (box) => hosting.withVolume(box, "/data", "/etc")],
  ["Call withDockerfile first", (box) => hosting.withBuildArg(box, "A", "1")],
  [
    "Use withBuildSecret",
    (box, { builder }) => hosting.withBuildArg(box, "A", hosting.addParameter(builder, "p", "x", false, true)),
  ],
  ["Only a container can outlive", (_, app) => hosting.withPersistentLifetime(app.node("job", ""))],
  ["from itself", (box, app) => hosting.withLifetimeOf(box, hosting.withLifetimeOf(app.shell("other", ""), box))],
  ["name of one file", (box) => hosting.createFile(new hosting.ContainerFileSystemCallbackContext(box), "../x")],
  ["several lines", () => hosting.env(new hosting.DockerfileStage([]), "A", "1\nRUN x")],
  ["one word", () => hosting.user(new hosting.DockerfileStage([]), "1\nRUN x")],
])("a call is refused with '%s'", (message, call) => {
  const app = new ContainerApp();
  expect(() => call(app.shell("box", ""), app)).toThrow(message);
});

test.each<[string, (box: hosting.ContainerResource) => unknown]>([
  ["needs a targetPort", (box) => hosting.withHttpEndpoint(box)],
  [
    "be persistent and have replicas",
    (box) => hosting.withReplicas(hosting.withLifetime(box, hosting.ContainerLifetime.Persistent), 2),
  ],
  ["a container name and replicas", (box) => hosting.withReplicas(hosting.withContainerName(box, "mine"), 2)],
])("nothing starts if a container %s", async (message, describe) => {
  const app = new ContainerApp();
  describe(app.shell("box", ""));
  await expect(app.run()).rejects.toThrow(message);
  expect(app.events).toEqual([]);
});
