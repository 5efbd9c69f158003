// References to images: `[registry/]repository[:tag][@sha256:digest]`.

import { ArgumentError } from "../../../protocol/ats.js";

export interface Image {
  registry?: string;
  repository: string;
  tag?: string;
  /** In hexadecimal. With one, the tag is not used. */
  digest?: string;
}

const RULES = {
  registry: /^([a-z\d]([a-z\d.-]*[a-z\d])?|\[[\da-f:]+\])(:\d+)?(\/[a-z\d][a-z\d._-]*)*$/i,
  repository: /^[a-z\d]+(([._]|__|-+|\/)[a-z\d]+)*$/,
  tag: /^\w[\w.-]{0,127}$/,
  digest: /^[\da-f]{64}$/,
};

const DESCRIPTIONS: Record<keyof Image, string> = {
  registry: "a registry: a host, with a port or a path if it has one",
  repository: "an image's name: lower-case letters and digits, with . _ - or / between them",
  tag: "a tag: up to 128 letters, digits, and . _ or -",
  digest: "a SHA-256 digest: 64 hexadecimal digits",
};

export function checkPart(parameter: string, part: keyof Image, text: string): string {
  if (RULES[part].test(text)) return text;
  throw new ArgumentError(parameter, `'${text}' is not ${DESCRIPTIONS[part]}.`);
}

export function parseImage(parameter: string, reference: string): Image {
  const [, name = "", tag, digest] = /^([^]*?)(?::([^/:@]*))?(?:@(?:sha256:)?([^]*))?$/.exec(reference) ?? [];
  const [first = "", ...rest] = name.split("/");
  // As the engines have it, a first part is a host only if it could not be a user's name.
  const hasRegistry = rest.length > 0 && (/[.:A-Z]/.test(first) || first === "localhost");
  const check = (part: keyof Image, text: string | undefined) =>
    text === undefined ? undefined : checkPart(parameter, part, text);
  return {
    registry: check("registry", hasRegistry ? first : undefined),
    repository: checkPart(parameter, "repository", hasRegistry ? rest.join("/") : name),
    tag: check("tag", tag),
    digest: check("digest", digest),
  };
}

export function formatImage({ registry, repository, tag = "latest", digest }: Image): string {
  const name = registry === undefined ? repository : `${registry}/${repository}`;
  return digest === undefined ? `${name}:${tag}` : `${name}@sha256:${digest}`;
}

/** Names Docker Hub where no registry is, since Podman would otherwise ask which one is meant. */
export function qualify(image: Image): Image {
  const { registry = "docker.io", repository } = image;
  const isOfficial = registry === "docker.io" && !repository.includes("/");
  return { ...image, registry, repository: isOfficial ? `library/${repository}` : repository };
}
