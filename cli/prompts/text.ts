// How messages and results look in a terminal.

import { loadJsonc } from "../../codegen/documents.js";
import { MessageIntent, type Message } from "../../hosting/core/interactor.js";
import { CommandResultFormat } from "../../hosting/features/commands/command.js";
import { paint, type Style } from "../process/terminal.js";

const INTENTS: Partial<Record<MessageIntent, { label: string; style: Style }>> = {
  [MessageIntent.Success]: { label: "success", style: "green" },
  [MessageIntent.Warning]: { label: "warning", style: "yellow" },
  [MessageIntent.Error]: { label: "error", style: "red" },
  [MessageIntent.Information]: { label: "note", style: "blue" },
};

export function formatMessage({ title, text, isMarkdown, intent, link }: Message): string {
  const kind = intent && INTENTS[intent];
  const heading = [kind && `${paint(kind.style, kind.label)}:`, title && paint("bold", title)]
    .filter(Boolean)
    .join(" ");
  const linkLine = link && [link.text, link.url].filter(Boolean).join(": ");
  return [heading, text && isMarkdown ? formatMarkdown(text) : text, linkLine].filter(Boolean).join("\n");
}

export function formatData(value: string, format: CommandResultFormat | null | undefined): string {
  if (format === CommandResultFormat.Markdown) return formatMarkdown(value);
  if (format !== CommandResultFormat.Json) return value;
  // Only the spaces change, so no number is rounded, and what is not JSON after all is still shown.
  const jsonc = loadJsonc();
  return jsonc.applyEdits(value, jsonc.format(value, undefined, { insertSpaces: true, tabSize: 2, eol: "\n" }));
}

/** Markdown is made to be read as it is, so only the marks of headings, code, emphasis and links are replaced. */
export function formatMarkdown(markdown: string): string {
  return markdown
    .split(/^```.*(?:\r?\n|$)/m)
    .map((part, index) => (index % 2 === 1 ? paint("cyan", part) : formatProse(part)))
    .join("");
}

function formatProse(prose: string): string {
  const marks = /`([^`\n]+)`|\*\*([^*\n]+)\*\*|\[([^[\]\n]+)\]\((\S+?)\)|^#{1,6} +(.+)$/gm;
  return prose.replace(marks, (_, code?: string, strong?: string, label?: string, url?: string, heading?: string) => {
    if (code !== undefined) return paint("cyan", code);
    return url === undefined ? paint("bold", formatProse(strong ?? heading ?? "")) : `${label} (${url})`;
  });
}
