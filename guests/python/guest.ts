import { delimiter, join } from "node:path";
import { DEFAULT_LAYOUT, type Guest } from "../common/guest.js";
import { withDependencies } from "./dependencies.js";
import { findPython } from "./interpreter.js";

const APPHOST = `import sys

from aspire_app import create_builder

with create_builder() as builder:
    # A small web server, so that there is something to see. Put your own services in its place.
    server = """
import os
from wsgiref.simple_server import make_server

def hello(request, respond):
    respond("200 OK", [("Content-Type", "text/plain")])
    return [b"Hello"]

make_server("127.0.0.1", int(os.environ["PORT"]), hello).serve_forever()
"""
    builder.add_executable("hello", sys.executable, ".", ["-c", server]).with_http_endpoint(env="PORT")

    builder.run()
`;

const REQUIREMENTS = `# The packages that apphost.py imports, one a line. polyhost installs them into .aspire/venv.
# The SDK itself needs no installing.
`;

export const guest: Guest = {
  async prepare(appHost, tools) {
    const python = await withDependencies(appHost, tools, await findPython(appHost, tools));
    // PYTHONPATH cannot escape its separator. Python resolves a relative entry as it starts, in the apphost's folder.
    const sdk = join(appHost.directory.includes(delimiter) ? "." : appHost.directory, DEFAULT_LAYOUT.directory);
    const PYTHONPATH = [sdk, process.env.PYTHONPATH].filter(Boolean).join(delimiter);
    // Unbuffered, so that what the apphost prints shows while the app runs.
    return { command: python, args: ["-u", appHost.file], env: { PYTHONPATH } };
  },
  scaffold: () => [
    { path: "apphost.py", text: APPHOST },
    { path: "apphost_requirements.txt", text: REQUIREMENTS },
  ],
  runtimeCommands: {
    Execute: {
      Command: process.platform === "win32" ? "python" : "python3",
      Args: ["-u", "{appHostFile}", "{args}"],
      EnvironmentVariables: { PYTHONPATH: DEFAULT_LAYOUT.directory },
    },
  },
};
