import type { ComponentChildren, JSX } from "preact";
import { ExternalLink } from "../parts/basics.js";
import { pure } from "../parts/pure.js";
import { clockTime, colorOf } from "../state/format.js";
import { runsOf, type Run } from "./ansi.js";
import type { Line } from "./buffer.js";

const URLS = /(https?:\/\/[^\s"'<>`]*[^\s"'<>`.,;:!?)\]}])/;

export const LogLine = pure(({ line, search, showsName }: { line: Line; search: string; showsName: boolean }) => {
  const { resource, timestamp, isError } = line.chunk;
  return (
    <div class={`line ${isError ? "stderr" : ""} ${line.isGap ? "gap" : ""}`}>
      <time>{clockTime(timestamp)}</time>
      {showsName && <b style={{ color: colorOf(resource.replace(/#.*/, "")) }}>{resource}</b>}
      <span class="text">{runsOf(line.text).map((run) => styled(run, search))}</span>
    </div>
  );
});

function styled({ text, color, background, decorations }: Run, search: string): JSX.Element {
  const parts = text.split(URLS).map((part, index) => {
    const content = marked(part, search);
    return index % 2 === 1 ? <ExternalLink url={part}>{content}</ExternalLink> : content;
  });
  // The theme's colours are made to be read on its own background, so another one is only a tint.
  const style = { color, background: background && `color-mix(in srgb, ${background} 25%, transparent)` };
  return (
    <span class={decorations.map((name) => `ansi-${name}`).join(" ")} style={style}>
      {parts}
    </span>
  );
}

function marked(text: string, search: string): ComponentChildren {
  if (!search) return text;
  const pattern = new RegExp(`(${search.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")})`, "i");
  return text.split(pattern).map((part, index) => (index % 2 === 1 ? <mark>{part}</mark> : part));
}
