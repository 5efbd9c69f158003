// Runs a resource's command: asks what has to be asked first, and shows how it went.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CommandRequest, CommandResult, CommandView, ResourceView } from "../../api.js";
import { Prose } from "../parts/markdown.js";
import { apiUrl, post } from "../state/client.js";
import { Store, useStore } from "../state/store.js";
import { Dialog } from "./dialog.js";
import { Fields, type Values } from "./fields.js";
import { showToast } from "./toasts.js";

interface Run {
  title: string;
  resource: string;
  command: CommandView;
  values: Values;
  /** Why the last attempt with these values failed. */
  problem?: string;
}

type Output = NonNullable<CommandResult["data"]> & { title: string };

const asking = new Store<Run | undefined>(undefined);
const output = new Store<Output | undefined>(undefined);

export function beginCommand({ displayName: resource }: ResourceView, command: CommandView): void {
  const run = { title: `${command.displayName}: ${resource}`, resource, command, values: new Map() };
  if (command.confirmationMessage || command.inputs.length > 0) asking.set(run);
  else void execute(run);
}

async function execute(run: Run): Promise<void> {
  const { title, resource, command, values } = run;
  const cancel = new AbortController();
  const { progress } = command;
  const action = progress?.hideCancelButton ? undefined : { label: "Cancel", run: () => cancel.abort() };
  const hide = showToast({
    tone: "info",
    title: progress?.title ?? title,
    text: progress?.message ?? "Running…",
    action,
    isLasting: true,
  });
  const request: CommandRequest = { arguments: Object.fromEntries(values) };
  const result = await post<CommandResult>(
    apiUrl(["resources", resource, "commands", command.name]),
    request,
    cancel.signal,
  ).catch((error: Error): CommandResult => ({
    success: false,
    canceled: cancel.signal.aborted,
    message: error.message,
  }));
  hide();
  report(run, result);
}

function report(run: Run, { success, canceled, message, data }: CommandResult): void {
  const { title, command } = run;
  if (canceled) return void showToast({ tone: "info", title, text: "Cancelled." });
  // What was entered is offered again, to be put right.
  if (!success && !data && command.inputs.length > 0 && !asking.value)
    return asking.set({ ...run, problem: message ?? "It failed." });
  const action = data && { label: "View result", run: () => output.set({ ...data, title }) };
  showToast({
    tone: success ? "success" : "error",
    title,
    text: message ?? (success ? "Done." : "It failed."),
    action,
    isLasting: !!data,
  });
  if (data?.displayImmediately) action?.run();
}

export function CommandDialogs(): JSX.Element {
  const [run, shown] = [useStore(asking), useStore(output)];
  return (
    <>
      {run && <Question key={run} run={run} />}
      {shown && <Result {...shown} />}
    </>
  );
}

function Question({ run }: { run: Run }): JSX.Element {
  const { title, command, problem } = run;
  const [values, setValues] = useState(run.values);
  const close = () => asking.set(undefined);
  const accept = () => {
    close();
    void execute({ ...run, values });
  };
  const text = command.confirmationMessage ?? command.description;
  return (
    <Dialog
      title={title}
      primary={{ label: command.displayName, run: accept }}
      secondary={{ label: "Cancel", run: close }}
      onDismiss={close}
    >
      {text && <p class="plain">{text}</p>}
      <Fields inputs={command.inputs} values={values} onChange={setValues} />
      {problem && (
        <p class="problem plain" role="alert">
          {problem}
        </p>
      )}
    </Dialog>
  );
}

function Result({ title, value, format }: Output): JSX.Element {
  const close = () => output.set(undefined);
  const copy = { label: "Copy", run: () => void navigator.clipboard.writeText(value) };
  return (
    <Dialog title={title} primary={{ label: "Done", run: close }} secondary={copy} onDismiss={close}>
      {format === "markdown" ? (
        <Prose text={value} isMarkdown />
      ) : (
        <pre>{format === "json" ? indented(value) : value}</pre>
      )}
    </Dialog>
  );
}

/** Only if parsing changes nothing but spaces: it would round a long number. */
function indented(json: string): string {
  try {
    const text = JSON.stringify(JSON.parse(json), undefined, 2);
    return text.replace(/\s/g, "") === json.replace(/\s/g, "") ? text : json;
  } catch {
    return json;
  }
}
