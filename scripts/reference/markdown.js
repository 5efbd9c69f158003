// What the generated pages share.

export const GENERATED = "<!-- `npm run api` writes this page from the code. -->";

export function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => (cell ?? "").replaceAll("|", "\\|")).join(" | ")} |`;
  return rows.length === 0 ? "" : [line(headings), line(headings.map(() => "---")), ...rows.map(line)].join("\n");
}

/** One line, in which `<name>` stays text. Code spans are left as they are. */
export function prose(text = "") {
  return text
    .replace(/`[^`]*`|</g, (part) => (part === "<" ? "&lt;" : part))
    .replace(/\s+/g, " ")
    .trim();
}

export function paragraphs(...texts) {
  return texts.flat(2).filter(Boolean).join("\n\n");
}
