import fc from "fast-check";
import { JSDOM } from "jsdom";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { addDatabase, addPostgres } from "../../../integrations/postgresql/index.js";
import { FUZZ } from "../../support/fuzz.js";
import { Publishing } from "./publishing.js";
import { awkwardText } from "./texts.js";

const { addContainer, generateArchitectureDiagramOnPublish, withHttpEndpoint, withReference } = hosting;

const { window } = new JSDOM();
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import("mermaid");

/** What Mermaid's own parser makes of a diagram. It keeps entities in a form of its own until it draws. */
async function parsed(text: string) {
  await mermaid.parse(text);
  const { db } = (await mermaid.mermaidAPI.getDiagramFromText(text.replace(/^---\n.*\n---\n/, ""))) as { db: any };
  const decode = (label: string) =>
    label.replaceAll("<br>", "\n").replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(Number(code)));
  const labels = new Map([...db.getVertices().values()].map(({ id, text }) => [id, decode(text)]));
  return {
    labels: [...labels.values()],
    edges: db.getEdges().map(({ start, end }: any) => [labels.get(start), labels.get(end)]),
  };
}

test("the diagram has the resources in order, and an arrow for each that one refers to", async () => {
  const app = new Publishing();
  const { builder } = app;
  generateArchitectureDiagramOnPublish(builder, {
    title: "Shop",
    direction: hosting.ArchitectureDiagramDirection.LeftToRight,
  });
  const orders = addDatabase(addPostgres(builder, "postgres"), "orders");
  const api = withReference(withHttpEndpoint(addContainer(builder, "api", "api")), orders);
  const web = hosting.withArchitectureDiagramNodeDetails(
    withReference(addContainer(builder, "web", "web"), api),
    "Front end",
  );
  hosting.waitFor(hosting.withEnvironment(web, "AGAIN", hosting.getEndpoint(api, "http")), orders);
  withReference(hosting.excludeFromArchitectureDiagram(addContainer(builder, "tool", "tool")), api);
  withReference(web, hosting.withHidden(withHttpEndpoint(addContainer(builder, "hidden", "hidden"))));
  expect((await app.publish()).text("architecture.mmd")).toBe(`---
title: Shop
---
flowchart LR
    api(api)
    orders(orders)
    postgres(postgres)
    web(Front end)

    api --> orders
    orders --> postgres
    web --> api
`);
});

test("a name that is one of Mermaid's own words stays a name", async () => {
  const app = new Publishing();
  const names =
    "call class classDef click default direction end end-user flowchart graph href linkStyle o style-x subgraph TB v x".split(
      " ",
    );
  generateArchitectureDiagramOnPublish(app.builder);
  const all = names.map((name) => hosting.addParameter(app.builder, name));
  for (const [index, resource] of all.entries()) hosting.withRelationship(resource, all.at(index - 1)!, "Uses");
  const { labels, edges } = await parsed((await app.publish()).text("architecture.mmd"));
  expect(labels).toEqual(names.toSorted());
  expect(new Map(edges)).toEqual(new Map(names.map((name, index) => [name, names.at(index - 1)])));
});

test("any label and title stay text", async () => {
  const label = awkwardText.filter((text) => text.trim() !== "");
  const property = fc.asyncProperty(label, awkwardText, async (text, title) => {
    const app = new Publishing();
    generateArchitectureDiagramOnPublish(app.builder, { title });
    hosting.withArchitectureDiagramNodeDetails(hosting.addParameter(app.builder, "one"), text);
    const diagram = (await app.publish()).text("architecture.mmd");
    expect(await parsed(diagram)).toEqual({ labels: [text.replaceAll("\r\n", "\n")], edges: [] });
    if (title) expect(parse(diagram.split("\n")[1]!)).toEqual({ title });
  });
  await fc.assert(property, FUZZ);
});
