// What a host offers so that an app can put questions to a person. The terminal is one such; a web page could be another.

import type { Int } from "../../protocol/ats.js";

/**
 * What kind of news a message is.
 * @atsId Aspire.Hosting.MessageIntent
 */
export enum MessageIntent {
  None = "none",
  Success = "success",
  Warning = "warning",
  Error = "error",
  Information = "information",
  Confirmation = "confirmation",
}

export interface Heading {
  title: string;
  text?: string;
  isMarkdown?: boolean;
}

export interface Buttons {
  /** The labels of the buttons that accept and decline. A button without one is not shown. */
  primary?: string;
  secondary?: string;
  /** Whether it may be closed without either. By default it may. */
  canDismiss?: boolean;
}

export interface Message extends Heading, Buttons {
  intent?: MessageIntent;
  link?: { text?: string; url: string };
}

/** The interactor sets the values of the inputs, and has them checked, until there is nothing wrong with them. */
export interface Form extends Heading, Buttons {
  inputs: readonly InteractionInput[];
  /** Brings an input's choices and default up to date with the values before it. Call it before showing the input. */
  refresh(input: InteractionInput): Promise<void>;
  check(): Promise<Map<InteractionInput, string>>;
}

export interface Progress extends Heading {
  /** The label of the button that cancels the work, if it may be cancelled. */
  cancel?: string;
}

/** Each method takes down what it shows when its signal fires. */
export interface Interactor {
  /** Whether anyone could answer now. */
  isAvailable(): boolean;
  /** Gives true for the primary button, false for the secondary, and nothing if the message was dismissed. */
  showMessage(message: Message, signal: AbortSignal): Promise<boolean | undefined>;
  /** Says whether the form was submitted. */
  showForm(form: Form, signal: AbortSignal): Promise<boolean>;
  showProgress(progress: Progress, onCancel: () => void, signal: AbortSignal): void;
}

/**
 * The kind of value that an input takes.
 * @atsId Aspire.Hosting.InputType
 */
export enum InputType {
  Text = "text",
  SecretText = "secret",
  Choice = "choice",
  Boolean = "boolean",
  Number = "number",
  File = "file",
}

/** One of an input's choices. */
export interface InteractionInputOption {
  /** What the input's value becomes. */
  key: string;
  /** What is shown. */
  value: string;
}

/**
 * A value to fill in.
 * @atsId Aspire.Hosting.InteractionInput
 */
export interface InteractionInput {
  name: string;
  /** By default, text. */
  inputType?: InputType;
  label?: string | null;
  description?: string | null;
  enableDescriptionMarkdown?: boolean | null;
  placeholder?: string | null;
  /** The default, and afterwards the answer. For files, it has a path on each line. */
  value?: string;
  required?: boolean | null;
  /** Whether it keeps its default. */
  disabled?: boolean;
  maxLength?: Int | null;
  options?: InteractionInputOption[];
  allowCustomChoice?: boolean | null;
  allowMultipleFiles?: boolean | null;
  /** Endings of file names, such as `.pem,.crt`. */
  fileFilter?: string | null;
  /** In bytes. */
  maxFileSize?: Int | null;
  /** The files that were chosen, in a prompt's answer. */
  files?: InteractionInputFile[];
}

/** A file that was chosen. */
export interface InteractionInputFile {
  name: string;
  /** Of a private copy. */
  filePath: string;
}
