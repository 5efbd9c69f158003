// Aspire.Hosting.Seq

import type { Int } from "polyhost/ats";
import {
  defineDataService,
  expression,
  ServerResource,
  withEnvironment,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

/**
 * A Seq server, which collects logs and traces.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.SeqResource
 */
export class SeqResource extends ServerResource {
  /** `http://HOST:PORT`. @ats */
  readonly uriExpression = expression`${this.primaryEndpoint}`;
  /** The same as `uriExpression`. @ats */
  readonly connectionStringExpression = this.uriExpression;
}

const service = defineDataService(SeqResource, {
  image: "docker.io/datalust/seq:2025.2",
  endpointName: "http",
  targetPort: 80,
  dataFolder: "/data",
  environment: () => ({ ACCEPT_EULA: "Y" }),
  connectionProperties: (seq) => ({ Uri: seq.uriExpression }),
  healthCheck: () => ({ path: "/health" }),
});

/**
 * Adds a Seq server, and accepts its licence.
 * @param adminPassword The first password of the user `admin`.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addSeq(
  builder: DistributedApplicationBuilder,
  name: string,
  adminPassword: ParameterResource,
  port?: Int,
): SeqResource {
  return withEnvironment(service.add(builder, name, { port }), "SEQ_FIRSTRUN_ADMINPASSWORD", adminPassword);
}

/** @ats @atsTarget builder */
export const { withDataVolume, withDataBindMount } = service;
