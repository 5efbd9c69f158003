// Small parts that every view uses.

import type { ComponentChildren, JSX } from "preact";
import { colorOf } from "../state/format.js";

/** One of Fluent UI's, by name. It takes the colour of the text. */
export function Icon({ name, variant = "regular" }: { name: string; variant?: string }): JSX.Element {
  const file = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const folder = variant === "filled" ? "filled" : "regular";
  return <span class="icon" aria-hidden="true" style={{ maskImage: `url(/assets/icons/${folder}/${file}.svg)` }} />;
}

interface IconButtonProps {
  icon: string;
  variant?: string;
  label: string;
  onClick(this: void): void;
  isPressed?: boolean;
  shortcut?: string;
}

export function IconButton({ icon, variant, label, onClick, isPressed, shortcut }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="quiet"
      title={label}
      aria-label={label}
      aria-pressed={isPressed}
      aria-keyshortcuts={shortcut}
      onClick={onClick}
    >
      <Icon name={icon} variant={variant} />
    </button>
  );
}

/** An address from the app. It is a link only if it is HTTP or HTTPS: any other scheme could run something. */
export function ExternalLink({ url, children }: { url: string; children?: ComponentChildren }): JSX.Element {
  if (!/^https?:\/\//i.test(url)) return <span title={url}>{children ?? url}</span>;
  return (
    <a href={url} title={url} target="_blank" rel="noreferrer">
      {children ?? url}
    </a>
  );
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: string;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children && <p>{children}</p>}
    </div>
  );
}

export function ResourceTag({ name, children }: { name: string; children?: ComponentChildren }): JSX.Element {
  return (
    <span class="tag" style={{ "--color": colorOf(name) }}>
      {name}
      {children}
    </span>
  );
}
