// Short news of what was done. A failure stays until it is closed.

import type { JSX } from "preact";
import { IconButton } from "../parts/basics.js";
import { Store, useStore } from "../state/store.js";

const SHOWN_MILLISECONDS = 5000;

export interface Toast {
  tone: "success" | "info" | "error";
  title: string;
  text?: string;
  action?: { label: string; run(this: void): void };
  isLasting?: boolean;
}

const toasts = new Store<Toast[]>([]);

/** Gives a function that takes it down. */
export function showToast(toast: Toast): () => void {
  toasts.set([...toasts.value, toast]);
  if (!toast.isLasting && toast.tone !== "error") setTimeout(() => remove(toast), SHOWN_MILLISECONDS);
  return () => remove(toast);
}

export function toastError(error: unknown): void {
  showToast({ tone: "error", title: "That did not work", text: (error as Error).message });
}

function remove(toast: Toast): void {
  toasts.set(toasts.value.filter((one) => one !== toast));
}

export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="status">
      {useStore(toasts).map((toast) => (
        <div class="toast" key={toast}>
          <div>
            <b class={`state ${toast.tone}`}>{toast.title}</b>
            {toast.text && <p class="plain muted">{toast.text}</p>}
          </div>
          {toast.action && <button onClick={toast.action.run}>{toast.action.label}</button>}
          <IconButton icon="Dismiss" label="Close" onClick={() => remove(toast)} />
        </div>
      ))}
    </div>
  );
}
