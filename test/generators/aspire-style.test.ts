import { describe, expect, test } from "vitest";
import { planSdk } from "../../codegen/plan/plan.js";
import { findLanguage } from "../../guests/languages.js";
import { schemaOf } from "../support/scanning.js";

const schema = await schemaOf(`export interface Order { itemName: string }
  /** @ats */ export function place(order: Order, notes: string[], signal: AbortSignal): void {}`);

describe.each([
  ["go", { sharedOptions: true }, "signal *CancellationToken"],
  ["java", { plainKinds: ["int"] }, "String[] notes"],
  ["python", { keywordChaining: "lib/Resource" }, "ItemName"],
])("Aspire's style in %s", (language, olderSetting, sign) => {
  async function sdkWith(conventions: object) {
    const generator = await findLanguage(language).generator();
    const schemas = [{ ...schema, conventions: { [language]: conventions } }];
    const files = generator.render(planSdk(schemas, generator.profile, { launch: [] }).plan);
    return files.map(({ text }) => text).join("");
  }

  test("is chosen by one setting", async () => {
    expect(await sdkWith({})).not.toContain(sign);
    expect(await sdkWith({ aspireStyle: true })).toContain(sign);
  });

  test("still follows from the older setting, unless it is turned off", async () => {
    expect(await sdkWith(olderSetting)).toContain(sign);
    expect(await sdkWith({ ...olderSetting, aspireStyle: false })).not.toContain(sign);
  });
});
