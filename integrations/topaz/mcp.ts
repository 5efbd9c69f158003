// Topaz's MCP server speaks over standard input, so it is an agent that starts it. This tells the agent how.

import { join } from "node:path";
import {
  developmentCertificateText,
  loggerOf,
  onResourceReady,
  replaceFile,
  withContainerName,
} from "polyhost/hosting";
import { containerEngineOf } from "polyhost/hosting/publish";
import type { TopazResource } from "./emulator.js";

const CERTIFICATE = "/topaz.pem";

/**
 * Writes `.aspire/<name>.mcp.json` once Topaz runs. With it, an agent starts Topaz's MCP server on the app's network.
 * @ats @atsTarget builder
 */
export function withTopazMcp(
  resource: TopazResource,
  image = "docker.io/thecloudtheory/topaz-mcp:latest",
): TopazResource {
  const app = resource.builder;
  if (resource.containerName === undefined)
    withContainerName(resource, `${resource.name}-${app.identity.hash.slice(0, 8)}`);
  return onResourceReady(resource, async () => {
    const folder = join(app.appHostDirectory, ".aspire");
    const [certificate, file] = [join(folder, `${resource.name}.pem`), join(folder, `${resource.name}.mcp.json`)];
    replaceFile(certificate, await developmentCertificateText(app), { mode: 0o644 });
    const trust = [`--volume=${certificate}:${CERTIFICATE}:ro`, `--env=SSL_CERT_FILE=${CERTIFICATE}`];
    const args = ["run", "--interactive", "--rm", `--network=container:${resource.containerName}`, ...trust, image];
    const command = await containerEngineOf({ model: app.services.model });
    replaceFile(file, `${JSON.stringify({ mcpServers: { [resource.name]: { command, args } } }, null, 2)}\n`);
    loggerOf(resource).write(`An agent can start its MCP server with ${file}`);
  });
}
