import {
  subscribeHttpsEndpointsUpdate,
  withEndpoint,
  withHttpsCertificateConfiguration,
  withoutHttpsCertificate,
  type ServerResource,
} from "polyhost/hosting";

const PLAIN_PORT = 6380;

/** Has Redis speak TLS if the apphost calls `withHttpsDeveloperCertificate`, and plainly on the endpoint `secondary`. */
export function offerTls(redis: ServerResource): void {
  withoutHttpsCertificate(redis);
  subscribeHttpsEndpointsUpdate(redis, async () => {
    Object.assign(redis.primaryEndpoint.endpoint, { scheme: "rediss", isTlsEnabled: true });
    withEndpoint(redis, undefined, PLAIN_PORT, "redis", "secondary");
  });
  withHttpsCertificateConfiguration(redis, async ({ arguments: args, certificatePath, keyPath }) => {
    const ports = ["--tls-port", `${redis.primaryEndpoint.targetPort}`, "--port", `${PLAIN_PORT}`];
    const files = ["--tls-cert-file", certificatePath, "--tls-key-file", keyPath];
    for (const arg of [...ports, ...files, "--tls-auth-clients", "no"]) args.add(arg);
  });
}
