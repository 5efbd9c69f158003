// Stands in for Topaz. As its source has it: a sign-in comes first, a subscription is made by POST and only once, each
// resource needs its parent, and an account has keys only once it exists. Any other port says who was asked for.

const fs = require("node:fs");
const { text } = require("node:stream/consumers");

const option = (name) => process.argv[process.argv.indexOf(name) + 1];
const tls = { cert: fs.readFileSync(option("--certificate-file")), key: fs.readFileSync(option("--certificate-key")) };
const made = new Set();
const TYPES =
  /\/providers\/Microsoft\.(KeyVault\/vaults|Storage\/storageAccounts|(ServiceBus|EventHub)\/namespaces)\/[\w-]+$/;
const parentOf = (path) =>
  path.replace(TYPES.test(path) ? TYPES : /\/(resourceGroups|queues|topics|eventhubs)\/[\w-]+$/, "");

function answer({ method, url, headers }, body) {
  if (url === "/health") return [200, {}];
  if (method === "POST" && url.endsWith("/oauth2/v2.0/token")) {
    const { grant_type, username, password } = Object.fromEntries(new URLSearchParams(body));
    const isAdministrator =
      grant_type === "password" && username === "topazadmin@topaz.local.dev" && password === "admin";
    return isAdministrator ? [200, { access_token: "token" }] : [400, { error: "invalid_client" }];
  }
  if (headers.authorization !== "Bearer token") return [401, {}];
  if (method === "POST" && url.endsWith("/listKeys")) {
    return made.has(url.replace("/listKeys", ""))
      ? [200, { keys: [{ keyName: "key1", value: "c2VjcmV0LWtleQ==" }] }]
      : [404, {}];
  }
  const fields = JSON.parse(body);
  if (method === "POST" && /^\/subscriptions\/[\da-f-]{36}$/.test(url)) {
    if (made.has(url) || !fields.subscriptionId || !fields.subscriptionName) return [400, "It already exists."];
  } else if (method !== "PUT" || parentOf(url) === url || !made.has(parentOf(url))) return [404, {}];
  else if (TYPES.test(url) && !fields.location) return [400, {}];
  made.add(url);
  console.log("made", url.split("/").slice(-2).join("/"));
  return [201, {}];
}

const https = require("node:https");
https
  .createServer(tls, async (request, response) => {
    const [status, body] = answer(request, await text(request));
    response.writeHead(status).end(JSON.stringify(body));
  })
  .listen(8899);
for (const port of [8898, 8891])
  https.createServer(tls, ({ headers }, response) => response.end(headers.host)).listen(port);
process.on("SIGTERM", () => process.exit(0));
