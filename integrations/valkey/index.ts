// Aspire.Hosting.Valkey

import type { Int } from "polyhost/ats";
import {
  defineRedisLike,
  expression,
  PasswordServerResource,
  uriEncoded,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

/**
 * A Valkey server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ValkeyResource
 */
export class ValkeyResource extends PasswordServerResource {
  /** `HOST:PORT,password=PASSWORD`. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.port},password=${this.password}`;
  /** `valkey://:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = expression`valkey://:${uriEncoded(this.password)}@${this.host}:${this.port}`;
}

const service = defineRedisLike(ValkeyResource, { image: "docker.io/valkey/valkey:9.1", program: "valkey" });

/**
 * Adds a Valkey server.
 * @param port The port on this machine. By default, a free one.
 * @param password By default, one is generated and kept.
 * @ats
 */
export function addValkey(
  builder: DistributedApplicationBuilder,
  name: string,
  port?: Int,
  password?: ParameterResource,
): ValkeyResource {
  return service.add(builder, name, { port, password });
}

/** @ats @atsTarget builder */
export const { withPersistence, withDataVolume, withDataBindMount } = service;
