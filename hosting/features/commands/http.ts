// Commands that send a request to one of the resource's endpoints.

import { httpEndpointOf, type EndpointReference } from "../../core/endpoint.js";
import { checkNotEmpty } from "../../core/names.js";
import type { ResourceWithEndpoints } from "../../core/resource.js";
import type { IconVariant } from "../display/display.js";
import type { InteractionInputCollection } from "../interaction/inputs.js";
import {
  CommandResultFormat,
  enabledWhen,
  withCommand,
  type CommandOptions,
  type ExecuteCommandContext,
  type ExecuteCommandResult,
} from "./command.js";

/**
 * Whether an HTTP command gives back the response's body, and as what.
 * @atsId Aspire.Hosting.ApplicationModel.HttpCommandResultMode
 */
export enum HttpCommandResultMode {
  None = "none",
  /** As JSON or as text, by its content type. */
  Auto = "auto",
  Json = "json",
  Text = "text",
}

/**
 * What an HTTP command sends.
 * @atsId Aspire.Hosting.ApplicationModel.HttpCommandRequestExportData
 */
export interface HttpCommandRequestExportData {
  methodName?: string;
  headers?: Record<string, string>;
  content?: string;
  /** By default, plain text. */
  contentType?: string;
}

/**
 * What the callback that prepares an HTTP command's request is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.HttpCommandPrepareRequestContext
 * @atsExpose properties
 */
export class HttpCommandPrepareRequestContext {
  /** The name of the resource that the command is run on. */
  readonly resourceName: string;
  /** The command's arguments. */
  readonly arguments: InteractionInputCollection;
  /** Fires if the command is cancelled, or the app stops. */
  readonly cancellationToken: AbortSignal;

  constructor(
    context: ExecuteCommandContext,
    /** Where the request goes. */
    readonly endpoint: EndpointReference,
  ) {
    this.resourceName = context.resourceName;
    this.arguments = context.arguments;
    this.cancellationToken = context.cancellationToken;
  }
}

/**
 * Settings of an HTTP command. Those that `commandOptions` also has outrank it.
 * @atsId Aspire.Hosting.ApplicationModel.HttpCommandExportOptions
 */
export interface HttpCommandExportOptions {
  /** By default, `<resource>-<endpoint>-http-<method>-<path>`. */
  commandName?: string;
  /** By default, the HTTPS endpoint, or else the HTTP one. */
  endpointName?: string;
  /** By default, `POST`. */
  methodName?: string;
  resultMode?: HttpCommandResultMode;
  /** Gives the headers and the body. */
  prepareRequest?: (context: HttpCommandPrepareRequestContext) => Promise<HttpCommandRequestExportData>;
  commandOptions?: CommandOptions | null;
  description?: string;
  confirmationMessage?: string;
  iconName?: string;
  iconVariant?: IconVariant | null;
  isHighlighted?: boolean;
}

/**
 * Adds a command that sends a request to the resource, and succeeds on a 2xx status. It is enabled while that runs.
 * @ats @atsTarget builder
 */
export function withHttpCommand<T extends ResourceWithEndpoints>(
  resource: T,
  path: string,
  displayName: string,
  options: HttpCommandExportOptions = {},
): T {
  checkNotEmpty("path", path);
  const {
    commandName,
    endpointName,
    methodName = "POST",
    resultMode,
    prepareRequest,
    commandOptions,
    ...shown
  } = options;
  const endpoint = httpEndpointOf(resource, endpointName);
  const name = commandName ?? `${resource.name}-${endpoint.endpointName}-http-${methodName.toLowerCase()}-${path}`;

  async function execute(context: ExecuteCommandContext): Promise<ExecuteCommandResult> {
    const prepared = await prepareRequest?.(new HttpCommandPrepareRequestContext(context, endpoint));
    const { headers, content: body, contentType } = prepared ?? {};
    const type: Record<string, string> =
      body === undefined ? {} : { "content-type": contentType ?? "text/plain; charset=utf-8" };
    const method = (prepared?.methodName ?? methodName).toUpperCase();
    const { sendRequest } = await import("../endpoints/http-client.js");
    const request = { method, path, headers: { ...type, ...headers }, body, wantsBody: isWanted(resultMode) };
    const response = await sendRequest(endpoint, endpoint.port, request, context.cancellationToken);

    const format = formatOf(resultMode, response.contentType);
    const data = format && response.body !== "" ? { value: response.body, format } : undefined;
    const success = response.status >= 200 && response.status < 300;
    return { success, data, message: success ? undefined : `${method} ${path} gave ${response.status}.` };
  }

  const updateState = enabledWhen((state) => state === "Running");
  return withCommand(resource, name, displayName, execute, { updateState, ...commandOptions, ...shown });
}

function isWanted(mode: HttpCommandResultMode | undefined): boolean {
  return mode !== undefined && mode !== HttpCommandResultMode.None;
}

function formatOf(mode: HttpCommandResultMode | undefined, contentType: string): CommandResultFormat | undefined {
  const isAuto = mode === HttpCommandResultMode.Auto;
  if (mode === HttpCommandResultMode.Json || (isAuto && /[/+]json\b/i.test(contentType)))
    return CommandResultFormat.Json;
  const isText = mode === HttpCommandResultMode.Text || (isAuto && /^text\/|[/+]xml\b/i.test(contentType));
  return isText ? CommandResultFormat.Text : undefined;
}
