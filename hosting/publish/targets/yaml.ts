/** Characters that Go's YAML reader, which Compose and Helm use, refuses or takes for the end of a line. */
const UNSAFE = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** For integrations: data as YAML. Every string is quoted, and so stays that string in YAML 1.1 and 1.2 alike. */
export async function yamlText(data: unknown): Promise<string> {
  const { Document, isScalar, visit } = await import("yaml");
  const document = new Document(data, {
    version: "1.1",
    aliasDuplicateObjects: false,
    // With these tags, a `Map` would be printed as a list of pairs, and `<<` without quotes.
    customTags: (tags) => tags.filter((tag) => typeof tag === "string" || !/:(omap|merge)$/.test(tag.tag)),
    merge: false,
  });
  visit(document, {
    Pair(_, { key }) {
      if (isScalar(key) && !/^[A-Za-z_][\w./-]*$/.test(String(key.value))) key.type = "QUOTE_DOUBLE";
    },
  });
  const text = document.toString({
    defaultStringType: "QUOTE_DOUBLE",
    defaultKeyType: "PLAIN",
    doubleQuotedAsJSON: true,
    directives: false,
    lineWidth: 0,
  });
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
