// The chart's values, each at `<section>.<resource>.<key>` as in Aspire's charts.

import { UsageError } from "polyhost/ats";
import { ContainerImageReference, ParameterResource, type Resource } from "polyhost/hosting";
import type { Placeholder, PublishedValue } from "polyhost/hosting/publish";
import { helmKey } from "./names.js";
import { concat, operand, valueAt, type HelmExpression } from "./template.js";

type Section = "parameters" | "config" | "secrets";
type Tree = Map<string, Tree | string>;

interface Entry {
  path: [Section, resource: string, key: string];
  description: string;
  /** The text in `values.yaml`. */
  published: string;
  /** The placeholder that `deploy` resolves to fill in the value. */
  placeholder?: Placeholder;
}

export class ChartValues {
  readonly #entries = new Map<string, Entry>();

  /** A variable whose text is known. Whoever installs the chart can give it another. */
  variable(owner: Resource, name: string, text: string): HelmExpression {
    const path: Entry["path"] = ["config", helmKey(owner.name), helmKey(name)];
    return this.#add({ path, description: `Variable ${name}`, published: text });
  }

  /** @param section Where its placeholders go, unless they are secret. */
  expressionOf(owner: Resource, section: Section, value: PublishedValue): HelmExpression {
    return concat(value.map((part) => (typeof part === "string" ? part : this.#placeholder(owner, section, part))));
  }

  published(): Tree {
    return treeOf([...this.#entries.values()].map(({ path, published }) => [path, published]));
  }

  async resolved(): Promise<Tree> {
    const filled: [string[], string][] = [];
    for (const { path, placeholder } of this.#entries.values()) {
      if (placeholder) filled.push([path, await placeholder.resolve()]);
    }
    return treeOf(filled);
  }

  #placeholder(owner: Resource, section: Section, placeholder: Placeholder): HelmExpression {
    const { formOf, isSecret, description } = placeholder;
    const original = formOf && this.#placeholder(owner, section, formOf.placeholder);
    if (original && formOf?.form === "uri-encoded") return original.pipe("urlquery").pipe('replace "+" "%20"');
    const path: Entry["path"] = [isSecret ? "secrets" : section, helmKey(owner.name), keyOf(placeholder)];
    const value = this.#add({ path, description, published: publishedTextOf(placeholder), placeholder });
    return original ? value.pipe(`default ${operand(original)}`) : value;
  }

  /** Two spellings of one variable, as `a-b` and `a_b`, share an entry while they have the same text. */
  #add(entry: Entry): HelmExpression {
    const path = entry.path.join(".");
    const earlier = this.#entries.get(path) ?? entry;
    if (earlier.placeholder !== entry.placeholder || earlier.published !== entry.published) {
      throw new UsageError(
        `"${earlier.description}" and "${entry.description}" would both be the value ${path}. Rename one.`,
      );
    }
    this.#entries.set(path, earlier);
    return valueAt(entry.path);
  }
}

function keyOf({ name, source }: Placeholder): string {
  if (source instanceof ContainerImageReference) return helmKey(`${source.resource.name}_image`);
  return helmKey(source instanceof ParameterResource ? source.name : name);
}

/** Another form of a value is left empty while it is the same, so that it follows the value. */
function publishedTextOf({ isSecret, defaultValue = "", source, formOf }: Placeholder): string {
  if (source instanceof ContainerImageReference) return `${source.resource.name.toLowerCase()}:latest`;
  return isSecret || defaultValue === formOf?.placeholder.defaultValue ? "" : defaultValue;
}

function treeOf(entries: [path: string[], text: string][]): Tree {
  const root: Tree = new Map();
  for (const [path, text] of entries) {
    let tree = root;
    for (const key of path.slice(0, -1)) {
      if (!tree.has(key)) tree.set(key, new Map());
      tree = tree.get(key) as Tree;
    }
    tree.set(path.at(-1) ?? "", text);
  }
  return root;
}
