package sdk.internal;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import sdk.CancellationToken;

/** One authenticated connection, with the handles, callbacks and tokens that are in use on it. */
final class Session implements Connection.Listener {
  private static final int HANDSHAKE_SECONDS = 10;

  private final AtsClient client;
  private final Launcher server;
  private final Connection connection;
  private final Leases leases;
  private final Tokens tokens;

  /** The callbacks and exceptions that the library holds. */
  private final Map<String, Object> kept = new ConcurrentHashMap<>();

  private final AtomicLong lastKept = new AtomicLong();
  private final Supplier<String> newId = () -> "c" + lastKept.incrementAndGet();

  /** The error in a result: {@code $error} on the wire. */
  record Refusal(Map<?, ?> fields, Errors.Received thrown) {}

  private Session(AtsClient client, Launcher server, Transport transport) {
    this.client = client;
    this.server = server;
    connection = new Connection(transport, this);
    leases = new Leases(client);
    tokens = new Tokens(leases, id -> connection.notify("cancelToken", List.of(id)));
  }

  static Session open(AtsClient client, List<String> libraries)
      throws IOException, InterruptedException {
    Launcher server = Launcher.findServer(libraries);
    Transport transport;
    try {
      transport = Transport.open(server.socket);
    } catch (IOException error) {
      server.stopServer();
      throw new IOException("Cannot connect to " + server.socket + ": " + error.getMessage());
    }
    var session = new Session(client, server, transport);
    session.authenticate();
    return session;
  }

  private void authenticate() throws IOException, InterruptedException {
    Thread watchdog = Threads.daemon("handshake", this::closeAfterTimeout);
    watchdog.start();
    try {
      var params = List.of(server.token, Map.of("protocol", 2, "attachments", true));
      if (!Boolean.TRUE.equals(connection.request("authenticate", params).result())) {
        throw new IOException("The server refused the token in ASPIRE_REMOTE_APPHOST_TOKEN.");
      }
    } catch (IOException | InterruptedException error) {
      connection.close("The handshake failed.");
      throw error;
    } finally {
      watchdog.interrupt();
    }
  }

  private void closeAfterTimeout() {
    try {
      Thread.sleep(HANDSHAKE_SECONDS * 1000L);
      connection.close(server.socket + " did not answer in " + HANDSHAKE_SECONDS + " seconds.");
    } catch (InterruptedException answered) {
      // The handshake has ended.
    }
  }

  Connection.Answer invoke(String capability, Map<String, Object> args)
      throws IOException, InterruptedException {
    Map<String, ?> due;
    while ((due = leases.takeDue()) != null) {
      connection.notify("release", due);
    }
    return connection.request("invokeCapability", List.of(capability, args));
  }

  /** Keeps the callbacks only of a whole message: the server could never release any others. */
  @Override
  public Frames.Frame toFrame(Map<String, ?> message) {
    var outgoing = new Outgoing(tokens, newId);
    String json = JsonWriter.write(message, outgoing::toWire);
    if (!outgoing.passed.isEmpty()) {
      kept.putAll(outgoing.passed);
      connection.listen();
    }
    return new Frames.Frame(json, outgoing.attachment);
  }

  @Override
  public Object fromWire(Object json, byte[] attachment) {
    if (json instanceof List<?> items) {
      var values = new ArrayList<Object>(items.size());
      items.forEach(item -> values.add(fromWire(item, attachment)));
      return values;
    }
    if (!(json instanceof Map<?, ?> fields)) {
      return json;
    }
    if (fields.get("$handle") instanceof String id) {
      return new ReceivedHandle(leases.receive(id), String.valueOf(fields.get("$type")));
    }
    if (fields.get("$as") instanceof String tag) {
      return new Marked(tag, markedValue(tag, fields.get("value"), attachment));
    }
    if (fields.get("$error") instanceof Map<?, ?> error) {
      Object thrown = error.get("thrown");
      return new Refusal(error, thrown == null ? null : error(thrown, attachment));
    }
    return CollectionCodecs.mapValues(
        fields.get("$data") instanceof Map<?, ?> data ? data : fields,
        value -> fromWire(value, attachment));
  }

  private Object markedValue(String tag, Object json, byte[] attachment) {
    return switch (tag) {
      case "cancellationToken" -> token(json);
      case "number" -> json instanceof String special ? Double.valueOf(special) : json;
      case "bigint" -> new BigInteger((String) json);
      case "bytes" -> bytes(json, attachment);
      case "error" -> error(json, attachment);
      default ->
          client.errorType(tag) == null ? fromWire(json, attachment) : error(json, attachment);
    };
  }

  private static byte[] bytes(Object json, byte[] attachment) {
    if (!(json instanceof List<?> part)) {
      return Base64.getDecoder().decode((String) json);
    }
    int offset = ((Number) part.get(0)).intValue();
    int length = ((Number) part.get(1)).intValue();
    boolean isWhole = length == attachment.length;
    return isWhole ? attachment : Arrays.copyOfRange(attachment, offset, offset + length);
  }

  /** The program's exception is looked up now, since the next message may release it. */
  private Errors.Received error(Object json, byte[] attachment) {
    Map<?, ?> description = (Map<?, ?>) fromWire(json, attachment);
    Object own = description.get("ref") instanceof String id ? kept.get(id) : null;
    AtsErrorType type = description.get("type") instanceof String id ? client.errorType(id) : null;
    return new Errors.Received(description, type, own instanceof Throwable it ? it : null);
  }

  private CancellationToken token(Object id) {
    connection.listen();
    return tokens.fromServer((String) id);
  }

  @Override
  public void onMessage(Object id, String method, Object params, byte[] attachment) {
    if (method.equals("invokeCallback") && params instanceof List<?> parts) {
      Callback callback = kept.get(parts.get(0)) instanceof Callback it ? it : null;
      Map<?, ?> args = (Map<?, ?>) fromWire(parts.get(1), attachment);
      Threads.WORKERS.execute(() -> answer(id, callback, args, (List<?>) parts.get(2)));
    } else if (method.equals("cancelToken") && params instanceof List<?> ids) {
      tokens.cancelled((String) ids.get(0));
    } else if (method.equals("release") && params instanceof Map<?, ?> released) {
      listOf(released.get("callbacks")).forEach(kept::remove);
      listOf(released.get("tokens")).forEach(token -> tokens.release((String) token));
    } else if (id != null) {
      Threads.WORKERS.execute(() -> refuse(id, -32601, "Unknown method '" + method + "'."));
    }
  }

  private static List<?> listOf(Object json) {
    return json instanceof List<?> items ? items : List.of();
  }

  private void answer(Object id, Callback callback, Map<?, ?> args, List<?> writeBack) {
    if (callback == null) {
      refuse(id, -32602, "The callback has been released.");
      return;
    }
    try {
      var reply = new HashMap<String, Object>(Map.of("jsonrpc", "2.0", "id", id));
      reply.put("result", callback.run(args, writeBack));
      connection.send(reply);
    } catch (Throwable failure) {
      // Errors too, such as a failed assertion: the library would otherwise wait for ever.
      String message = Failures.describe(failure);
      fail(id, Map.of("code", -32000, "message", message, "data", Errors.describeThrown(failure)));
    }
  }

  private void refuse(Object id, int code, String message) {
    fail(id, Map.of("code", code, "message", message));
  }

  private void fail(Object id, Map<String, ?> error) {
    connection.send(Map.of("jsonrpc", "2.0", "id", id, "error", error));
  }

  @Override
  public void onClosed() {
    kept.clear();
    tokens.cancelAll();
    server.stopServer();
  }
}
