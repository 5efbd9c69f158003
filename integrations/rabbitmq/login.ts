// The health check: the start of an AMQP 0-9-1 connection, up to the server's verdict on the login.

import type { Exchange, LoginServerResource } from "polyhost/hosting";

/** Puts the length before some bytes, as AMQP does for strings, tables and frames. */
function sized(bytes: string): string {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return length.toString("latin1") + bytes;
}

/** The frame of `connection.start-ok`, which carries the login. */
function startOk(user: string, password: string): string {
  // Without this capability, the server hangs up on a wrong login without saying why.
  const properties = sized(`\x0ccapabilitiesF${sized("\x1cauthentication_failure_closet\x01")}`);
  const login = sized(Buffer.from(`\0${user}\0${password}`).toString("latin1"));
  const method = `\0\x0a\0\x0b${properties}\x05PLAIN${login}\x05en_US`;
  return `\x01\0\0${sized(method)}\xce`;
}

export function logIn(server: LoginServerResource): Exchange {
  return {
    greeting: () => "AMQP\0\0\x09\x01",
    // A whole `connection.start`, which lists the server's capabilities.
    answer: /capabilities.*\xce$/s,
    next: () => ({
      greeting: async (signal) =>
        startOk(await server.userNameReference.getValueAsync(signal), await server.password.getValueAsync(signal)),
      // `connection.tune` accepts the login, and `connection.close` refuses it.
      // oxlint-disable-next-line no-control-regex -- the protocol is binary
      answer: /^.{7}\0\x0a\0\x1e/s,
      refusal: /\xce$/,
    }),
  };
}
