// Shows a client the app's open questions, and takes its answers.

import type { Buttons, Form, Heading } from "../hosting/core/interactor.js";
import { isSameName } from "../hosting/core/names.js";
import type { JsonObject } from "../protocol/json.js";
import type { Answer, AnswerResult, Interaction } from "./api.js";
import { inputView } from "./commands.js";
import { HttpError, oneOf, textsIn } from "./http.js";
import type { Pending } from "./interactions.js";
import type { AppMonitor } from "./monitor.js";

export function openInteractions(monitor: AppMonitor): Interaction[] {
  return [...monitor.interactions.open].map(([id, pending]) => viewOf(monitor, id, pending));
}

function viewOf(monitor: AppMonitor, id: number, pending: Pending): Interaction {
  const common = ({ title, text, isMarkdown = false, primary, secondary, canDismiss = true }: Heading & Buttons) => {
    return { id, kind: pending.kind, title, text, isMarkdown, primary, secondary, canDismiss, inputs: [] };
  };
  switch (pending.kind) {
    case "message":
      return { ...common(pending.message), intent: pending.message.intent, link: pending.message.link };
    case "form":
      return { ...common(pending.form), inputs: pending.form.inputs.map((input) => inputView(input, monitor.mask)) };
    case "progress":
      return { ...common(pending.progress), secondary: pending.progress.cancel, canDismiss: false };
  }
}

export async function answer(monitor: AppMonitor, id: number, body: JsonObject): Promise<AnswerResult> {
  const pending = monitor.interactions.open.get(id);
  if (!pending) throw new HttpError(404, `There is no open interaction ${id}. It may have been answered elsewhere.`);
  const action = oneOf("action", body.action, actionsOf(viewOf(monitor, id, pending)));
  if (pending.kind === "progress") pending.cancel();
  else if (pending.kind === "message") pending.settle(action === "dismiss" ? undefined : action === "accept");
  else if (action === "decline" || action === "dismiss") pending.settle(false);
  else {
    await fillIn(pending.form, textsIn(body, "values"));
    const problems = action === "accept" ? [...(await pending.form.check())] : [];
    if (action === "update" || problems.length > 0) {
      monitor.notify({ kind: "app" });
      const byName = Object.fromEntries(problems.map(([input, problem]) => [input.name, problem]));
      return { interaction: viewOf(monitor, id, pending), problems: byName };
    }
    pending.settle(true);
  }
  monitor.interactions.remove(id);
  return { problems: {} };
}

function actionsOf({ kind, secondary, canDismiss }: Interaction): Answer["action"][] {
  const isPossible = {
    accept: kind !== "progress",
    decline: secondary !== undefined,
    dismiss: canDismiss,
    update: kind === "form",
  };
  return (["accept", "decline", "dismiss", "update"] as const).filter((action) => isPossible[action]);
}

/** In order, since an input's choices may depend on the values before it. */
async function fillIn(form: Form, values: Record<string, string>): Promise<void> {
  const given = Object.entries(values);
  const unknown = given.find(([name]) => !form.inputs.some((input) => isSameName(input.name, name)));
  if (unknown) throw new HttpError(400, `There is no input named '${unknown[0]}'.`);
  for (const input of form.inputs) {
    await form.refresh(input);
    const value = given.find(([name]) => isSameName(input.name, name))?.[1];
    if (value !== undefined && !input.disabled) input.value = value;
  }
}
