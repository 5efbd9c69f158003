// Stands in for miniblue, and answers about a cluster as the real one does: each PUT makes a new k3s, with a new key.
// It says when it has made one, and when it may clean up.

const { text } = require("node:stream/consumers");

const GROUP = /^\/subscriptions\/[\w-]+\/resourcegroups\/[^/]+$/;
const CLUSTER =
  /^\/subscriptions\/[\w-]+\/resourcegroups\/[^/]+\/providers\/Microsoft\.ContainerService\/managedClusters\/([^/]+)$/;
const server = process.env.AKS_BACKEND === "k3s" ? "localhost:46443" : "miniblue-aks.invalid:443";
const keys = new Map();

function answer(method, path, body) {
  if (path === "/health") return [200, {}];
  const key = keys.get(path.replace(/\/listClusterAdminCredential$/, ""));
  if (method === "POST" && key) {
    const value = btoa(`clusters:
    - cluster:
        server: https://${server}
users:
    - user:
        client-key-data: ${key}\n`);
    return [200, { kubeconfigs: [{ name: "clusterAdmin", value }] }];
  }
  if (method === "PUT" && GROUP.test(path)) return [JSON.parse(body).location ? 201 : 400, {}];
  const [, name] = CLUSTER.exec(path) ?? [];
  if (method !== "PUT" || !name) return [404, {}];
  if (!/^[a-zA-Z0-9][-_a-zA-Z0-9]{0,62}$/.test(name)) return [400, {}];
  keys.set(path, crypto.randomUUID());
  console.log("made", name);
  return [key ? 200 : 201, {}];
}

require("node:http")
  .createServer(async (request, response) => {
    const [status, body] = answer(request.method, request.url.split("?")[0], await text(request));
    response.writeHead(status).end(JSON.stringify(body));
  })
  .listen(4566);
process.on("SIGTERM", () => setTimeout(() => (console.log("cleaned up"), process.exit(0)), 300));
