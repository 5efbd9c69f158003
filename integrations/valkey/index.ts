// Aspire.Hosting.Valkey

import { ArgumentError, type Duration, type Int } from "polyhost/ats";
import {
  checkEditable,
  dataVolumeName,
  expression,
  PasswordServerResource,
  uriEncoded,
  withArgsCallback,
  withBindMount,
  withCommandHealthCheck,
  withEntrypoint,
  withEnvironment,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/data";

// A shell reads the password from a variable, so that it is on no command line of the engine's.
const START = 'exec valkey-server --requirepass "$VALKEY_PASSWORD" "$@"';
const PING =
  'answer=$(REDISCLI_AUTH="$VALKEY_PASSWORD" valkey-cli ping) && [ "$answer" = PONG ] || { echo "$answer" >&2; exit 1; }';

/**
 * A Valkey server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ValkeyResource
 */
export class ValkeyResource extends PasswordServerResource {
  override readonly dataFolder = DATA;
  /** `HOST:PORT,password=PASSWORD`. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.port},password=${this.password}`;
  /** `valkey://:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = expression`valkey://:${uriEncoded(this.password)}@${this.host}:${this.port}`;
  persistence: { seconds: number; changes: number } | undefined;
}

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
  const options = { image: "docker.io/valkey/valkey:9.1", targetPort: 6379, port, password };
  const valkey = builder.add(new ValkeyResource(builder, name, options));
  withEnvironment(valkey, "VALKEY_PASSWORD", valkey.password);
  withArgsCallback(withEntrypoint(valkey, "/bin/sh"), async ({ args }) => {
    const { persistence } = valkey;
    const saving = persistence ? ["--save", `${persistence.seconds}`, `${persistence.changes}`] : [];
    for (const arg of ["-c", START, "valkey-server", ...saving]) args.add(arg);
  });
  return withCommandHealthCheck(valkey, ["/bin/sh", "-c", PING]);
}

/**
 * Has Valkey save its data every so often. It also does as it stops.
 * @param keysChangedThreshold How many keys must have changed by then.
 * @ats @atsTarget builder
 */
export function withPersistence<T extends ValkeyResource>(
  resource: T,
  interval: Duration = 60_000,
  keysChangedThreshold: Int = 1,
): T {
  checkEditable(resource);
  if (interval < 1000) throw new ArgumentError("interval", "The interval must be at least 1000 ms.");
  resource.persistence = { seconds: Math.round(interval / 1000), changes: keysChangedThreshold };
  return resource;
}

function saving<T extends ValkeyResource>(valkey: T, isReadOnly: boolean): T {
  return isReadOnly || valkey.persistence ? valkey : withPersistence(valkey);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends ValkeyResource>(resource: T, name?: string, isReadOnly = false): T {
  return saving(withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends ValkeyResource>(resource: T, source: string, isReadOnly = false): T {
  return saving(withBindMount(resource, source, DATA, isReadOnly), isReadOnly);
}
