// The page in Chromium, on real apps. Any error in it, and anything that its policy blocks, fails the test.

import type { Browser, Locator } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { askToChoose, askToFillIn, showProgress } from "../../../hosting/features/interaction/prompts.js";
import * as hosting from "../../../hosting/index.js";
import { InputType, OtlpProtocol, withEnvironment } from "../../../hosting/index.js";
import { CHROMIUM, launchChromium } from "../../support/chromium.js";
import { describeWith } from "../../support/toolchains.js";
import { STAY } from "../served.js";
import { dashboardApp } from "../with-dashboard.js";

const MARKUP = '<img src=x onerror="alert(1)">';
const SECRET = "hunter2-secret";
const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: 30_000 });
const textsOf = (locator: Locator) => eventually(() => locator.allTextContents());

describeWith([CHROMIUM], "the page", () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  async function open(url: string) {
    const page = await browser.newPage({ colorScheme: "light" });
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.text().startsWith("Failed to load") || faults.push(message.text()));
    page.on("request", (sent) => sent.url().startsWith(new URL(url).origin) || faults.push(sent.url()));
    onTestFinished(async () => {
      const images = await page.locator("main img, dialog img").count();
      await page.close();
      expect([faults, images]).toEqual([[], 0]);
    });
    await page.goto(url);
    return { page, button: (name: string) => page.getByRole("button", { name, exact: true }) };
  }

  test("asks for the token, shows resources live by keyboard, and keeps secrets until asked", async () => {
    const { app, builder, server, start } = await dashboardApp();
    const db = hosting.withExplicitStart(hosting.withIconName(app.node("db", STAY), "NoSuchIcon"));
    const web = withEnvironment(
      app.node("web", STAY),
      "KEY",
      hosting.addParameter(builder, "key", SECRET, false, true),
    );
    hosting.withUrl(hosting.withUrl(web, "javascript:alert(1)", MARKUP), "http://localhost:1/docs", "Docs");
    hosting.waitFor(app.node("job", STAY), db);
    hosting.withHidden(app.node("helper", STAY));
    const { origin, searchParams } = new URL((await start()).loginUrl);

    const { page, button } = await open(`${origin}/?search=b`);
    for (const token of ["wrong", searchParams.get("t")!]) {
      await page.getByLabel("Token").fill(token);
      await page.keyboard.press("Enter");
      if (token === "wrong") await page.getByText("That is not this run's token.").waitFor();
    }
    const [names, states] = [page.locator("[data-row-link]"), page.locator("tbody .state")];
    await textsOf(names).toEqual(["db", "web", "job"]);
    expect(page.url()).toBe(`${origin}/?search=b`);
    await textsOf(states).toEqual(["Not started", "Running", "Waiting"]);
    await page.getByText("for db to be healthy").waitFor();
    await button("Start: db").click();
    await textsOf(states).toEqual(["Running", "Running", "Running"]);
    await textsOf(page.locator(".urls > *")).toEqual([MARKUP, "Docs"]);
    await textsOf(page.locator(".urls a")).toEqual(["Docs"]);

    await page.keyboard.press("/");
    await page.keyboard.press("Control+a");
    await page.keyboard.type("exec");
    await page.getByLabel("Show hidden").check();
    await textsOf(names).toEqual(["db", "web", "job", "helper"]);
    await names.first().focus();
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    const key = page.locator("dt:text-is('KEY') + dd");
    await textsOf(key).toEqual(["***"]);
    expect(await page.content()).not.toContain(SECRET);
    await button("Show secrets").click();
    await textsOf(key).toEqual([SECRET]);
    await page.keyboard.press("Escape");
    await textsOf(key).toEqual([]);

    await page.keyboard.press("g");
    await textsOf(page.locator(".edge title")).toEqual(["web → key: Reference", "job → db: WaitFor"]);
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(255, 255, 255)");
    await button("Switch between light and dark").click();
    await page.reload();
    await eventually(background).toBe("rgb(23, 26, 33)");
    await page.locator(".node").first().waitFor();
    await server.close();
    await page.getByText("The app has stopped").waitFor();
  });

  test("follows a long log, in colour and as text, and searches all of it", async () => {
    const { app, builder, start } = await dashboardApp();
    const web = app.node("web", `for (let i = 0; i < 20000; i++) console.log("line " + i); ${STAY}`);
    app.node("other", `console.log("elsewhere"); ${STAY}`);
    await start();
    const { page, button } = await open(hosting.dashboardLink(builder, "/consolelogs/resource/web")!);
    const lines = page.locator(".line .text");
    await textsOf(lines.last()).toEqual(["line 19999"]);
    expect(await lines.count()).toBeLessThan(200);

    builder.live.log(web, [`\x1b[31mred\x1b[0m ${MARKUP} javascript:x http://localhost:1/a.`]);
    await textsOf(lines.last()).toEqual([`red ${MARKUP} javascript:x http://localhost:1/a.`]);
    await textsOf(lines.locator("a")).toEqual(["http://localhost:1/a"]);
    expect(await page.getByText("red", { exact: true }).evaluate((red) => getComputedStyle(red).color)).toBe(
      "rgb(203, 44, 53)",
    );

    await page.getByRole("log").press("Home");
    await textsOf(lines.first()).toEqual(["line 0"]);
    builder.live.log(web, ["later"]);
    await page.getByText("20,002 lines").waitFor();
    await textsOf(lines.first()).toEqual(["line 0"]);
    await button("Follow").click();
    await textsOf(lines.last()).toEqual(["later"]);

    builder.live.log(web, ["wide words, ".repeat(60), "界".repeat(900), "end"]);
    await textsOf(lines.last()).toEqual(["end"]);
    const boxes = await Promise.all(
      [-3, -1].map(async (index) => (await lines.nth((await lines.count()) + index).boundingBox())!),
    );
    const { width, height } = page.viewportSize()!;
    expect(boxes.map((box) => [box.height > 20, box.x + box.width <= width, box.y + box.height <= height + 1])).toEqual(
      [
        [true, true, true],
        [false, true, true],
      ],
    );

    await page.getByRole("searchbox").fill("E 1999");
    await page.getByText("11 of 20,005 lines").waitFor();
    await textsOf(page.locator("mark").first()).toEqual(["e 1999"]);
    await page.getByRole("searchbox").fill("elsew");
    await page.getByText("No lines match").waitFor();
    await page.getByLabel("Resource").selectOption("");
    await textsOf(lines).toEqual(["elsewhere"]);
  });

  test("confirms a command, takes its inputs, shows its result and cancels it", async () => {
    const { app, start } = await dashboardApp();
    const web = app.node("web", STAY);
    const calls: string[] = [];
    const inputs = [
      { name: "who", label: "Who", required: true },
      { name: "size", label: "Size", inputType: InputType.Choice, options: [{ key: "l", value: "Large" }] },
      { name: "loud", label: "Loud", inputType: InputType.Boolean },
    ];
    hosting.withCommand(
      web,
      "greet",
      "Greet",
      async ({ arguments: given }) => {
        calls.push(inputs.map(({ name }) => given.value(name)).join());
        const value = `**Hi** ${MARKUP} [bad](javascript:alert(1)) ![pic](http://localhost:1/p.png)`;
        return {
          success: true,
          data: { value, format: hosting.CommandResultFormat.Markdown, displayImmediately: true },
        };
      },
      { confirmationMessage: `Sure? ${MARKUP}`, arguments: inputs },
    );
    hosting.withCommand(
      web,
      "slow",
      "Slow",
      async ({ cancellationToken }) => {
        calls.push("begun");
        await new Promise((resolve) => cancellationToken.addEventListener("abort", resolve));
        calls.push("cancelled");
        return { success: false, canceled: true };
      },
      { isHighlighted: true },
    );
    const { page, button } = await open((await start()).loginUrl);
    const dialog = page.getByRole("dialog");

    for (const answer of ["Cancel", "Greet"]) {
      await button("More: web").click();
      await button("Greet").click();
      await dialog.getByText(`Sure? ${MARKUP}`).waitFor();
      await button(answer).click();
    }
    await textsOf(dialog.getByRole("alert")).toEqual([expect.stringMatching(/who/i)]);
    expect(calls).toEqual([]);
    await page.getByLabel("Size").selectOption("Large");
    await page.getByLabel("Loud").check();
    await page.getByLabel("Who").fill("Ada");
    await page.keyboard.press("Enter");
    await textsOf(dialog.locator(".markdown")).toEqual([`Hi ${MARKUP} bad pic`]);
    await textsOf(dialog.locator("strong, a")).toEqual(["Hi", "pic"]);
    await button("Done").click();

    await button("Slow: web").click();
    await eventually(() => calls.at(-1)).toBe("begun");
    await button("Cancel").click();
    await eventually(() => calls).toEqual(["Ada,l,true", "begun", "cancelled"]);
  });

  test("answers the app's questions, and gives parameters their values", async () => {
    const { app, builder, monitor, start } = await dashboardApp();
    const print = (name: string) =>
      withEnvironment(
        app.node(name, `console.log(process.env.V.length); ${STAY}`),
        "V",
        hosting.addParameter(builder, `${name}-key`, undefined, false, true),
      );
    print("web");
    const { page, button } = await open((await start()).loginUrl);

    // It was missed before there was anyone to ask.
    await button("Enter web-key").click();
    await page.keyboard.type(`${SECRET}\n`);
    await textsOf(page.locator("tbody .state").last()).toEqual(["Set"]);
    await button("Start: web").click();
    await eventually(() => app.log("web").at(-1)).toBe(String(SECRET.length));

    // And now there is someone.
    await button("More: web-key").click();
    await button("Delete value").click();
    await page.getByRole("dialog").getByRole("button", { name: "Delete value" }).click();
    await button("Enter web-key").waitFor();
    await button("Restart: web").click();
    await page.getByRole("dialog", { name: "A parameter has no value" }).waitFor();
    await page.keyboard.type("again\n");
    await eventually(() => app.log("web").at(-1)).toBe("5");

    const inputs = [{ name: "count", label: "Count", inputType: InputType.Number, value: "1" }];
    const filled = askToFillIn(builder, { title: "Scale", inputs });
    await page.getByLabel("Count").fill("many");
    await page.keyboard.press("Enter");
    await page.getByRole("dialog").getByRole("alert").waitFor();
    const chosen = askToChoose(builder, { title: "Meanwhile", primary: "Yes", secondary: "No", canDismiss: false });
    await button("No").waitFor();
    for (const key of ["Escape", "Escape"]) await page.keyboard.press(key);
    await button("No").click();
    await eventually(() => page.getByRole("dialog").count()).toBe(1);
    await page.getByLabel("Count").fill("3");
    await page.keyboard.press("Enter");
    expect([await chosen, await filled, inputs[0]!.value]).toEqual([false, true, "3"]);

    const worked = showProgress(builder, { title: "Seeding", cancel: "Give up" }, undefined);
    await button("Give up").click();
    expect([await worked, monitor.interactions.open.size]).toEqual([false, 0]);
  });

  test("leads from a log record to its trace across services, and charts metrics", async () => {
    const { builder, sender, start } = await dashboardApp();
    const traceId = "a".repeat(32);
    for (const name of ["web", "api"]) {
      withEnvironment(
        withEnvironment(sender(name, OtlpProtocol.HttpJson), "NOTE", MARKUP),
        "PARENT",
        `${traceId}-${"b".repeat(16)}`,
      );
    }
    await start();
    const { page, button } = await open(hosting.dashboardLink(builder, "/structuredlogs/resource/web")!);
    await page.getByRole("cell", { name: `héllo ${MARKUP}` }).click();
    await textsOf(page.locator("dt:text-is('items') + dd")).toEqual(["3"]);
    await page.getByRole("link", { name: traceId }).click();

    await textsOf(page.locator("[data-row-link]")).toEqual(["order", "charge", "order", "charge"]);
    await textsOf(page.locator(".selected .tag, .selected a")).toEqual(["web", "order"]);
    const [order, charge] = await Promise.all(
      [0, 1].map(async (index) => (await page.locator(".bar").nth(index).boundingBox())!),
    );
    expect([charge!.width / order!.width, (charge!.x - order!.x) / order!.width]).toEqual([
      expect.closeTo(0.5, 1),
      expect.closeTo(0.25, 1),
    ]);
    await button("Collapse order").first().click();
    await textsOf(page.locator("[data-row-link]")).toEqual(["order", "order", "charge"]);
    await page.getByRole("link", { name: "Logs of this trace" }).click();
    await eventually(() => page.getByRole("cell", { name: "héllo" }).count()).toBe(2);
    await page.getByLabel("Level").selectOption("Errors");
    await page.getByText("No structured logs match").waitFor();

    await page.getByRole("link", { name: "Traces" }).click();
    await eventually(async () => (await page.locator("tbody .tag").allTextContents()).toSorted()).toEqual([
      "api 2",
      "web 2",
    ]);
    await page.keyboard.press("m");
    await page.locator("a[href='/metrics/resource/web?instrument=orders']").click();
    await page.getByRole("link", { name: "Total" }).click();
    await page.reload();
    await textsOf(page.locator(".series td")).toEqual([`note=${MARKUP}`, "7", "7", "7"]);
    expect(await page.locator(".chart path").first().getAttribute("d")).toMatch(/^M[\d.]+ [\d.]+/);
  });
});
