// Keys that work anywhere but in a field, a menu or a dialog. Each clicks or focuses what says that it has that key.

const ROW_LINKS = "[data-row-link]";

export function handleKeys(): void {
  addEventListener("keydown", (event) => {
    const target = event.target as HTMLElement;
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (document.querySelector("dialog[open], :popover-open")) return;
    if (target.matches("input, textarea, select")) return event.key === "Escape" ? target.blur() : undefined;
    if (target.matches(ROW_LINKS) && /^Arrow(Up|Down)$/.test(event.key)) return moveRow(event, target);
    const owner = document.querySelector<HTMLElement>(`[aria-keyshortcuts="${CSS.escape(event.key)}"]`);
    if (!owner) return;
    event.preventDefault();
    owner.focus();
    owner.click();
  });
}

function moveRow(event: KeyboardEvent, from: HTMLElement): void {
  const links = [...document.querySelectorAll<HTMLElement>(ROW_LINKS)];
  event.preventDefault();
  links[links.indexOf(from) + (event.key === "ArrowUp" ? -1 : 1)]?.focus();
}
