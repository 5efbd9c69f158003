import { fileURLToPath } from "node:url";
import { ArgumentError, type Int } from "polyhost/ats";
import {
  EndpointProperty,
  ExecutableResource,
  expression,
  generatedPassword,
  getEndpoint,
  propertiesOf,
  uriEncoded,
  withArgs,
  withCommand,
  withEndpoint,
  withEnvironment,
  withHttpEndpoint,
  withProtocolHealthCheck,
  type DistributedApplicationBuilder,
  type ExecuteCommandResult,
  type ResourceWithConnectionString,
} from "polyhost/hosting";

/**
 * An SMTP server that keeps the mail it is sent, and delivers none.
 * @ats
 */
export class MailCatcherResource extends ExecutableResource implements ResourceWithConnectionString {
  readonly password = generatedPassword(this.builder, this.name);
  readonly host = getEndpoint(this, "smtp").property(EndpointProperty.Host);
  readonly port = getEndpoint(this, "smtp").property(EndpointProperty.Port);

  /**
   * `smtp://app:PASSWORD@HOST:PORT`.
   * @ats
   */
  readonly uriExpression = expression`smtp://app:${uriEncoded(this.password)}@${this.host}:${this.port}`;

  readonly term = this.uriExpression.term;
  readonly connectionProperties = propertiesOf({
    Host: this.host,
    Port: this.port,
    Username: "app",
    Password: this.password,
    Uri: this.uriExpression,
  });
}

const SERVER = fileURLToPath(new URL("server.js", import.meta.url));

/**
 * Adds a mail catcher.
 * @param port The SMTP port. By default, a free one.
 * @ats
 */
export function addMailCatcher(builder: DistributedApplicationBuilder, name: string, port?: Int): MailCatcherResource {
  const mail = builder.add(new MailCatcherResource(builder, name, process.execPath, "."));
  withArgs(mail, [SERVER]);
  withEndpoint(mail, { port, scheme: "smtp", name: "smtp", env: "SMTP_PORT" });
  withHttpEndpoint(mail, { name: "inbox", env: "HTTP_PORT" });
  withEnvironment(mail, "SMTP_PASSWORD", mail.password);
  withProtocolHealthCheck(mail, "smtp", { answer: /^220 / });
  withCommand(mail, "clear", "Delete all mail", ({ cancellationToken }) => clear(mail, cancellationToken));
  return mail;
}

/**
 * Keeps only the newest messages. By default, 1000.
 * @ats
 */
export function withMessageLimit<T extends MailCatcherResource>(mail: T, limit: Int): T {
  if (limit < 1) throw new ArgumentError("limit", "The limit must be at least 1.");
  return withEnvironment(mail, "MESSAGE_LIMIT", String(limit));
}

/** A message that was caught. */
export interface Message {
  sender: string;
  recipients: string[];
  subject: string;
  text: string;
}

/**
 * The mail caught so far, oldest first. Call this while the app runs.
 * @ats
 */
export function getMessages(mail: MailCatcherResource): Promise<Message[]> {
  return askInbox(mail, "GET");
}

async function clear(mail: MailCatcherResource, signal: AbortSignal): Promise<ExecuteCommandResult> {
  const deleted = await askInbox(mail, "DELETE", signal);
  return { success: true, message: `Messages deleted: ${deleted.length}` };
}

async function askInbox(mail: MailCatcherResource, method: string, signal?: AbortSignal): Promise<Message[]> {
  const response = await fetch(getEndpoint(mail, "inbox").url, { method, signal }).catch(() => {
    throw new Error(`'${mail.name}' is not running.`);
  });
  return (await response.json()) as Message[];
}
