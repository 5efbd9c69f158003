import { join } from "node:path";
import fc from "fast-check";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import * as k8s from "../../../../integrations/kubernetes/index.js";
import { addRedis } from "../../../../integrations/redis/index.js";
import { folderWith, succeed, writeFiles } from "../../../support/commands.js";
import { FUZZ } from "../../../support/fuzz.js";
import { describeWith } from "../../../support/toolchains.js";
import { awkwardText, YAML_WORDS } from "../texts.js";
import { ChartApp, expanded, HELM, valuesFile } from "./charts.js";

const { addParameter, expression, withEnvironment, withReference } = hosting;

describeWith([HELM], "a chart's values", () => {
  test("any text arrives unchanged, in a variable, an argument, a secret, a file, a label or an annotation", async () => {
    const known = ["<no value>", "{{{ fail }}}", "\\{{", "$$(KEY)$", "a\n---\nb: c", ""];
    const all = [...known, ...YAML_WORDS, ...fc.sample(awkwardText, FUZZ)];
    for (let start = 0; start < all.length; start += 250) await checkTexts(all.slice(start, start + 250));
  });

  test("a word that means something in YAML stays text as a key", async () => {
    const app = new ChartApp();
    const words = YAML_WORDS.filter((word) => !word.includes("."));
    k8s.publishAsKubernetesService(app.container("api"), async (service) => {
      const manifest = await service.addManifest("acme.test/v1", "Note", "note");
      for (const word of words) manifest.withField(`spec.${word}`, word);
    });
    expect((await app.render()).get("Note", "note").spec).toEqual(
      Object.fromEntries(words.map((word) => [word, word])),
    );
  });

  async function checkTexts(texts: string[]): Promise<void> {
    const app = new ChartApp([], folderWith(Object.fromEntries(texts.map((text, index) => [`conf/${index}`, text]))));
    const api = hosting.withContainerFiles(withEnvironment(app.container("api"), "KEY", "expanded"), "/conf", "conf");
    for (const [index, text] of texts.entries()) {
      const secret = app.secret(`s${index}`);
      withEnvironment(api, `TEXT_${index}`, text);
      withEnvironment(api, `DEFAULT_${index}`, addParameter(app.builder, `p${index}`, text, true));
      withEnvironment(api, `MIXED_${index}`, expression`${text}${secret}${text}`);
      withEnvironment(api, `URI_${index}`, new hosting.ReferenceExpression({ kind: "uriEncoded", term: secret.term }));
    }
    hosting.withArgs(api, texts);
    k8s.publishAsKubernetesService(api, async (service) => {
      const manifest = await service.addManifest("acme.test/v1", "Note", "note");
      for (const [index, text] of texts.entries()) {
        manifest.withLabel(`k${index}`, text).withAnnotation(`k${index}`, text).withField(`spec.texts[${index}]`, text);
      }
    });
    const secrets = { api: Object.fromEntries(texts.map((text, index) => [`s${index}`, text])) };
    const chart = await app.render(valuesFile(await hosting.yamlText({ secrets })));

    const variables = chart.variables("api");
    const { args, volumeMounts } = chart.container("api");
    const { metadata, spec } = chart.get("Note", "note");
    const files = chart.get("ConfigMap", "api-files").data;
    for (const [index, text] of texts.entries()) {
      const arrived = [
        variables[`TEXT_${index}`],
        variables[`DEFAULT_${index}`],
        expanded(args[index], variables),
        files[volumeMounts.find(({ mountPath }: any) => mountPath === `/conf/${index}`).subPath],
        metadata.labels[`k${index}`],
        metadata.annotations[`k${index}`],
        spec.texts[index],
        decodeURIComponent(variables[`URI_${index}`]!),
      ];
      expect(arrived).toEqual(arrived.map(() => text));
      expect(variables[`MIXED_${index}`]).toBe(text.repeat(3));
      expect(variables[`URI_${index}`]).toMatch(/^[\w.~%-]*$/);
    }
  }

  test("a secret, and all that is made of it, is only in Secrets", async () => {
    const app = new ChartApp();
    const password = app.secret("db-password", "in the apphost");
    const cache = addRedis(app.builder, "cache", undefined, password);
    const api = withReference(app.container("api"), cache);
    hosting.withArgsCallback(api, async ({ args }) => args.add(expression`--key=${password}`));
    await app.publish();
    expect(JSON.stringify(app.files())).not.toContain("in the apphost");
    expect(app.data("values.yaml").secrets).toEqual({ cache: { db_password: "" }, api: { db_password: "" } });

    const chart = await app.template("--set-literal=secrets.api.db_password=hunter $(2)");
    const variables = chart.variables("api");
    expect(variables.CACHE_URI).toBe("redis://:hunter%20%24%282%29@cache-service:6379");
    expect(expanded(chart.container("api").args[0], variables)).toBe("--key=hunter $(2)");
    expect(JSON.stringify(chart.objects.filter(({ kind }) => kind !== "Secret"))).not.toContain("hunter");
  });

  test("the file of secrets that deploy writes is not packed into the chart", async () => {
    const app = await new ChartApp().publish();
    writeFiles(app.output, { "values.env.yaml": "secrets: {}" });
    await app.helm("package", app.output, `--destination=${app.folder}`);
    const { stdout } = await succeed("tar", ["-tf", join(app.folder, "env-0.1.0.tgz")]);
    expect(stdout.match(/values.*/g)).toEqual(["values.yaml"]);
  });

  test("an escaped form follows its value, unless it is given", async () => {
    const app = new ChartApp();
    withEnvironment(app.container("api"), "DB", expression`Password=${hosting.connectionValue(app.secret("pw"))}`);
    expect((await app.render("--set=secrets.api.pw=abc")).variables("api").DB).toBe("Password=abc");
    const escaped = Object.keys(app.data("values.yaml").secrets.api).find((key) => key !== "pw");
    const chart = await app.template("--set=secrets.api.pw=a;b", `--set-literal=secrets.api.${escaped}="a;b"`);
    expect(chart.variables("api").DB).toBe('Password="a;b"');
  });

  test("a built image is a value, and any other is fixed", async () => {
    const app = new ChartApp([], folderWith({ "api/Dockerfile": "FROM scratch" }));
    hosting.addDockerfile(app.builder, "My-Api", "api");
    app.container("web", "acme.test/web:2");
    const chart = await app.render("--set=parameters.My_Api.My_Api_image=acme.test/api:7");
    expect(["My-Api", "web"].map((name) => chart.container(name).image)).toEqual([
      "acme.test/api:7",
      "acme.test/web:2",
    ]);
  });

  test("variables stay exact strings, also where a person gives a number", async () => {
    const app = new ChartApp();
    const api = withEnvironment(withEnvironment(app.container("my-api"), "LIMIT", "2000000"), "9.lives", "5432");
    withEnvironment(withEnvironment(api, "SIZE", addParameter(app.builder, "size")), "FLAG", "");
    const chart = await app.render(valuesFile("config: { my_api: { size: 30000000, FLAG: false } }"));
    expect(chart.variables("my-api")).toEqual({ LIMIT: "2000000", "9.lives": "5432", SIZE: "30000000", FLAG: "false" });
  });

  test("a pod is replaced when its variables, its secrets or the salt change, and not otherwise", async () => {
    const app = new ChartApp();
    withEnvironment(withEnvironment(app.container("api"), "KEY", app.secret("key")), "MODE", "a");
    withEnvironment(app.container("web"), "MODE", "a");
    await app.publish();
    const checksum = async (value: string) =>
      (await app.template(`--set=${value}=b`)).pod("api").metadata.annotations["checksum/config"];
    const changes = ["other", "config.web.MODE", "config.api.MODE", "secrets.api.key", "checksumSalt"];
    const [unchanged, ...sums] = await Promise.all(changes.map(checksum));
    expect(sums.map((sum) => sum === unchanged)).toEqual([true, false, false, false]);
  });
});

test("two checkouts publish the same bytes", async () => {
  const publish = async () => {
    const app = new ChartApp([], folderWith({ "api/Dockerfile": "FROM scratch", "conf/a": "a" }));
    const cache = hosting.withVolume(addRedis(app.builder, "cache"), "/data", "data");
    const api = withReference(hosting.addDockerfile(app.builder, "api", "api"), cache);
    hosting.withContainerFiles(hosting.withBindMount(api, "conf", "/mounted"), "/conf", "conf");
    return (await app.publish()).files();
  };
  const files = await publish();
  expect(files["values.yaml"]).toContain('api_image: "api:latest"');
  expect(await publish()).toEqual(files);
});

test("Chart.yaml takes the parameters that have values, and warns of the others", async () => {
  const app = new ChartApp(["--Parameters:version=2.1.0"]);
  const parameter = (name: string) => addParameter(app.builder, name);
  await k8s.withHelm(app.environment, async (helm) => {
    helm.withChartName(parameter("name")).withChartVersion(parameter("version")).withChartDescription("{{ a }}: b");
  });
  expect((await app.publish()).data("Chart.yaml")).toMatchObject({
    name: "env",
    version: "2.1.0",
    description: "{{ a }}: b",
  });
  expect(app.warnings).toEqual(["env: 'name' has no value, so the chart's name is 'env'."]);
});
