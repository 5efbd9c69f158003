// Aspire.Hosting.OpenAI

import { ArgumentError } from "polyhost/ats";
import {
  addHealthCheck,
  BaseResource,
  connectionValue,
  expression,
  ParameterResource,
  propertiesOf,
  withDescription,
  withHealthCheck,
  type DistributedApplicationBuilder,
  type ResourceWithConnectionString,
} from "polyhost/hosting";
import { askForModel, cached } from "./health.js";

/**
 * An account at OpenAI, or at a service with the same API.
 * @ats
 * @atsId Aspire.Hosting.OpenAI.OpenAIResource
 */
export class OpenAIResource extends BaseResource implements ResourceWithConnectionString {
  endpoint = "https://api.openai.com/v1";
  key = defaultKey(this.builder, this.name);

  readonly term = expression`Endpoint=${connectionValue(() => this.endpoint)};Key=${connectionValue(() => this.key)}`
    .term;
  readonly connectionProperties = propertiesOf({
    Endpoint: () => this.endpoint,
    Uri: () => this.endpoint,
    Key: () => this.key,
  });
}

/**
 * A model that an account can use.
 * @ats
 * @atsId Aspire.Hosting.OpenAI.OpenAIModelResource
 */
export class OpenAIModelResource extends BaseResource implements ResourceWithConnectionString {
  readonly term;
  readonly connectionProperties;

  constructor(
    readonly parent: OpenAIResource,
    name: string,
    readonly model: string,
  ) {
    super(parent.builder, name);
    this.term = expression`${parent};Model=${connectionValue(model)}`.term;
    this.connectionProperties = new Map([...parent.connectionProperties, ...propertiesOf({ ModelName: model })]);
  }
}

/** The default key is not added to the app, so nobody is asked for it once `withApiKey` has replaced it. */
function defaultKey(builder: DistributedApplicationBuilder, account: string): ParameterResource {
  const name = `${account}-openai-apikey`;
  const source = { key: `Parameters:${name}`, fallbackKey: "OPENAI_API_KEY", isSecret: true };
  return withDescription(new ParameterResource(builder, name, source), `The API key for '${account}'.`);
}

/**
 * Adds an account. Its key is the setting `Parameters:<name>-openai-apikey`, or else `OPENAI_API_KEY`.
 * @ats
 * @atsName python add_open_ai
 */
export function addOpenAI(builder: DistributedApplicationBuilder, name: string): OpenAIResource {
  return builder.add(new OpenAIResource(builder, name));
}

/**
 * Adds a model, for services to refer to.
 * @param model Its id, such as `gpt-4o-mini`.
 * @ats @atsTarget builder
 */
export function addModel(resource: OpenAIResource, name: string, model: string): OpenAIModelResource {
  if (model === "") throw new ArgumentError("model", "'model' may not be empty.");
  return resource.builder.add(new OpenAIModelResource(resource, name, model));
}

/**
 * Uses another service with the same API.
 * @param endpoint Its URL, mostly one that ends in `/v1`.
 * @ats @atsTarget builder
 */
export function withEndpoint(resource: OpenAIResource, endpoint: string): OpenAIResource {
  resource.builder.checkNotDescribed();
  if (!/^https?:\/\//i.test(endpoint) || !URL.canParse(endpoint)) {
    throw new ArgumentError("endpoint", "The endpoint has to be a URL that starts with http:// or https://.");
  }
  resource.endpoint = endpoint;
  return resource;
}

/**
 * Replaces the key.
 * @param apiKey A secret parameter.
 * @ats @atsTarget builder
 */
export function withApiKey(resource: OpenAIResource, apiKey: ParameterResource): OpenAIResource {
  resource.builder.checkNotDescribed();
  if (!apiKey.isSecret) {
    throw new ArgumentError("apiKey", `'${apiKey.name}' would show in logs. Add it as a secret parameter.`);
  }
  resource.key = apiKey;
  return resource;
}

/**
 * Counts the model as healthy only once the service has confirmed that the key can use it. That takes no tokens.
 * @ats @atsTarget builder
 * @atsId withHealthCheck
 */
export function withModelHealthCheck(resource: OpenAIModelResource): OpenAIModelResource {
  const { parent, model, name } = resource;
  const key = `${name}_check`;
  const check = async () =>
    askForModel(parent.endpoint, await parent.key.read(), model, resource.builder.live.stopping);
  addHealthCheck(resource.builder, key, cached(check));
  return withHealthCheck(resource, key);
}
