// Aspire.Hosting.Seq

import type { Int } from "polyhost/ats";
import {
  dataVolumeName,
  expression,
  ServerResource,
  withBindMount,
  withConnectionProperty,
  withEnvironment,
  withHttpHealthCheck,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/data";

/**
 * A Seq server, which collects logs and traces.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.SeqResource
 */
export class SeqResource extends ServerResource {
  override readonly dataFolder = DATA;
  /** `http://HOST:PORT`. @ats */
  readonly uriExpression = expression`${this.primaryEndpoint}`;
  /** The same as `uriExpression`. @ats */
  readonly connectionStringExpression = this.uriExpression;
}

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
  const options = { image: "docker.io/datalust/seq:2025.2", endpointName: "http", targetPort: 80, port };
  const seq = builder.add(new SeqResource(builder, name, options));
  withConnectionProperty(seq, "Uri", seq.uriExpression);
  withEnvironment(seq, "ACCEPT_EULA", "Y");
  withEnvironment(seq, "SEQ_FIRSTRUN_ADMINPASSWORD", adminPassword);
  return withHttpHealthCheck(seq, "/health");
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends SeqResource>(resource: T, name?: string, isReadOnly = false): T {
  return withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends SeqResource>(resource: T, source: string, isReadOnly = false): T {
  return withBindMount(resource, source, DATA, isReadOnly);
}
