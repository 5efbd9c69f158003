// HTTP health checks that run inside a container, with what its image has anyway. A redirect counts by its own status.

import { shellLine } from "../../../platform/shell.js";

export type HttpClient = "node" | "bun" | "python" | "busybox" | "bash";

/** A line for `sh` that succeeds if a GET of `url` gives that status. */
export function httpCheckLine(client: HttpClient, url: string, statusCode: number): string {
  const { hostname, port, pathname, search, href } = new URL(url);
  const path = pathname + search;
  const request = shellLine("printf", "GET %s HTTP/1.0\\r\\nHost: %s\\r\\n\\r\\n", path, hostname);
  const isExpected = `head -n 1 | grep -q '^HTTP/[^ ]* ${statusCode}'`;
  switch (client) {
    case "node":
    case "bun": {
      const script = `require("http").get(${JSON.stringify(href)}, (r) => process.exit(r.statusCode === ${statusCode} ? 0 : 1))`;
      // The app's options may load its instrumentation, or open a debugger's port.
      return `NODE_OPTIONS= ${shellLine(client, "-e", script)}`;
    }
    case "python": {
      const connect = `c = http.client.HTTPConnection("${hostname}", ${port || 80}); c.request("GET", ${JSON.stringify(path)})`;
      const script = `import http.client, sys; ${connect}; sys.exit(c.getresponse().status != ${statusCode})`;
      return shellLine("python", "-I", "-c", script);
    }
    case "busybox":
      return `http_proxy= ${shellLine("wget", "-qS", "-O", "/dev/null", href)} 2>&1 | sed 's/^ *//' | ${isExpected}`;
    case "bash":
      return shellLine(
        "bash",
        "-c",
        `exec 3<>/dev/tcp/${hostname}/${port || 80} && ${request} >&3 && <&3 ${isExpected}`,
      );
  }
}
