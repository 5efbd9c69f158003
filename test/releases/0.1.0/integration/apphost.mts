import { createBuilder } from "./.aspire/modules/aspire.mjs";

const builder = await createBuilder();
await builder.addListEnvironment("list");
const mail = await builder.addMail("mail", { port: 2525 });
const sales = await mail.addMailbox("sales");
await mail.withViewer({
  configure: async (viewer) => {
    await viewer.withReference(sales);
  },
});
await builder.build().run();
