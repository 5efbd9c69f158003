// A host for tests: real files of settings in a scratch folder, and a person who answers as the test says.

import { onTestFinished, vi } from "vitest";
import { settingsFiles } from "../../cli/project/settings-files.js";
import type { Form, Interactor, Message, Progress } from "../../hosting/core/interactor.js";
import { folderWith } from "../support/commands.js";
import { useHost } from "./host.js";

/** Gives the home folder. */
export function useSettingsFiles(variables: Record<string, string> = {}): string {
  const home = folderWith();
  for (const [name, value] of Object.entries({ HOME: home, APPDATA: "", ...variables })) vi.stubEnv(name, value);
  useHost({ settingsFiles });
  onTestFinished(() => {
    vi.unstubAllEnvs();
  });
  return home;
}

interface Shown<T, Answer> {
  shown: T;
  signal: AbortSignal;
  answer(this: void, answer: Answer): void;
}

export class Person implements Interactor {
  readonly forms: Shown<Form, boolean>[] = [];
  readonly messages: Shown<Message, boolean | undefined>[] = [];
  readonly progress: Shown<Progress, void>[] = [];

  constructor() {
    useHost({ interactor: this });
  }

  isAvailable = () => true;

  showForm = (shown: Form, signal: AbortSignal) =>
    new Promise<boolean>((answer) => this.forms.push({ shown, signal, answer }));

  showMessage = (shown: Message, signal: AbortSignal) =>
    new Promise<boolean | undefined>((answer) => this.messages.push({ shown, signal, answer }));

  showProgress = (shown: Progress, answer: () => void, signal: AbortSignal) =>
    void this.progress.push({ shown, signal, answer });

  nextForm() {
    return vi.waitUntil(() => this.forms.shift(), { timeout: 60_000, interval: 5 });
  }

  async submit(values: Record<string, string>): Promise<Form> {
    const { shown, answer } = await this.nextForm();
    for (const input of shown.inputs) input.value = values[input.name] ?? input.value;
    answer((await shown.check()).size === 0);
    return shown;
  }
}
