// A resource's commands and links: the likeliest as buttons, and all of them in a menu.

import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { CommandView, ResourceView } from "../../api.js";
import { beginCommand } from "../dialogs/commands.js";
import { Icon, IconButton } from "../parts/basics.js";
import { pathOf } from "../state/location.js";
import { VIEWS } from "../state/views.js";

const BUILT_IN_ICONS = new Map([
  ["start", "Play"],
  ["stop", "RecordStop"],
  ["restart", "ArrowClockwise"],
  ["rebuild", "Wrench"],
  ["set-parameter", "Edit"],
  ["delete-parameter", "Delete"],
]);
const MAX_BUTTONS = 3;

function iconOf({ icon, name }: CommandView): string {
  return icon?.name ?? BUILT_IN_ICONS.get(name) ?? "Flash";
}

export function Actions({ resource }: { resource: ResourceView }): JSX.Element {
  const [opener, setOpener] = useState<HTMLElement>();
  const isLikely = ({ name, isHighlighted }: CommandView) =>
    isHighlighted || /^(start|stop|restart|set-parameter)$/.test(name);
  const likely = resource.commands.filter((command) => command.isEnabled && isLikely(command)).slice(0, MAX_BUTTONS);
  return (
    <div class="actions">
      {likely.map((command) => (
        <IconButton
          icon={iconOf(command)}
          variant={command.icon?.variant}
          label={`${command.displayName}: ${resource.displayName}`}
          onClick={() => beginCommand(resource, command)}
        />
      ))}
      <a
        class="quiet"
        href={pathOf("consolelogs", resource.name)}
        title="Console"
        aria-label={`Console: ${resource.name}`}
      >
        <Icon name="WindowConsole" />
      </a>
      <button
        class="quiet"
        aria-label={`More: ${resource.name}`}
        aria-expanded={opener !== undefined}
        onClick={({ currentTarget }) => setOpener(currentTarget)}
      >
        <Icon name="MoreHorizontal" />
      </button>
      {opener && <Menu resource={resource} opener={opener} onClose={() => setOpener(undefined)} />}
    </div>
  );
}

function Menu({
  resource,
  opener,
  onClose,
}: {
  resource: ResourceView;
  opener: HTMLElement;
  onClose(this: void): void;
}): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const items = () => [...(ref.current?.querySelectorAll<HTMLElement>("a, button:enabled") ?? [])];
  useLayoutEffect(() => {
    if (ref.current) showBeside(ref.current, opener);
    items()[0]?.focus();
  }, [opener]);
  const move = (event: KeyboardEvent) => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    const all = items();
    all.at((all.indexOf(event.target as HTMLElement) + (event.key === "ArrowUp" ? -1 : 1)) % all.length)?.focus();
  };
  return (
    <div
      class="menu"
      popover="auto"
      ref={ref}
      onKeyDown={move}
      onClick={() => ref.current?.hidePopover()}
      onToggle={({ newState }) => newState === "closed" && onClose()}
    >
      <CommandButtons resource={resource} />
      {resource.commands.length > 0 && <hr />}
      <ViewLinks resource={resource} />
    </div>
  );
}

function showBeside(menu: HTMLElement, opener: HTMLElement): void {
  const { top, bottom, right } = opener.getBoundingClientRect();
  menu.showPopover();
  const { offsetWidth: width, offsetHeight: height } = menu;
  menu.style.left = `${Math.max(0, right - width)}px`;
  menu.style.top = `${bottom + height < innerHeight ? bottom : Math.max(0, top - height)}px`;
}

export function CommandButtons({ resource }: { resource: ResourceView }): JSX.Element[] {
  return resource.commands.map((command) => (
    <button title={command.description} disabled={!command.isEnabled} onClick={() => beginCommand(resource, command)}>
      <Icon name={iconOf(command)} variant={command.icon?.variant} />
      {command.displayName}
    </button>
  ));
}

export function ViewLinks({ resource }: { resource: ResourceView }): JSX.Element[] {
  return VIEWS.filter(({ takesResource }) => takesResource).map(({ id, title, icon }) => (
    <a href={pathOf(id, id === "consolelogs" ? resource.name : resource.displayName)}>
      <Icon name={icon} />
      {title}
    </a>
  ));
}
