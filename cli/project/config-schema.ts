// The JSON Schema of `aspire.config.json`, for editors. The build writes it to a file.

import { SUPPORTED } from "../../guests/languages.js";
import type { Json } from "../../protocol/json.js";
import { BUNDLED, HOSTING_LIBRARY } from "../libraries/bundled.js";

const SCALAR = { type: ["string", "number", "boolean", "null"] };
const IGNORED = { description: "Aspire reads this. polyhost keeps it, and does not use it." };

const profile = {
  type: "object",
  properties: {
    applicationUrl: { type: "string", description: "The dashboard's URLs, parted by semicolons." },
    environmentVariables: {
      type: "object",
      description: "Variables for the apphost. One that is already set outranks these.",
      additionalProperties: SCALAR,
    },
  },
};

const bundled = [...BUNDLED.keys()]
  .filter((name) => name !== HOSTING_LIBRARY)
  .map((name): [string, Json] => [name, { ...SCALAR, description: "Comes with polyhost. Any version will do." }]);

export const CONFIG_SCHEMA: Json = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "aspire.config.json",
  type: "object",
  // Visual Studio Code's own keywords.
  allowComments: true,
  allowTrailingCommas: true,
  properties: {
    $schema: { type: "string" },
    appHost: {
      type: "object",
      properties: {
        path: { type: "string", description: "The apphost's file, from this one's folder." },
        language: {
          type: "string",
          description: "Needed only where the file's name does not tell.",
          examples: SUPPORTED.map(({ id }) => id),
        },
      },
    },
    packages: {
      type: "object",
      description: "The libraries that the apphost can call, beside Aspire.Hosting.",
      properties: Object.fromEntries(bundled),
      additionalProperties: {
        ...SCALAR,
        description: "The path of a .ts file or a package folder. For an installed npm package, an empty string.",
      },
    },
    profiles: {
      type: "object",
      description: "Launch profiles. The one named https is used, or else the first.",
      additionalProperties: profile,
    },
    sdk: IGNORED,
    channel: IGNORED,
    features: IGNORED,
    docs: IGNORED,
  },
};
