package sdk.internal;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import sdk.CancellationToken;

/** Gives the wire form of whatever in one message is not JSON. */
final class Outgoing {
  /** Fewer bytes than this go as base64. */
  private static final int LEAST_ATTACHED = 1024;

  /** The callbacks and exceptions in the message, by their new ids. */
  final Map<String, Object> passed = new HashMap<>();

  final List<byte[]> attachment = new ArrayList<>();
  private final Tokens tokens;
  private final Supplier<String> newId;
  private long attached;

  Outgoing(Tokens tokens, Supplier<String> newId) {
    this.tokens = tokens;
    this.newId = newId;
  }

  Object toWire(Object value) {
    if (value instanceof AtsReference reference) {
      return reference.wire;
    } else if (value instanceof Marked marked) {
      return marksItself(marked.value()) ? marked.value() : mark(marked.tag(), marked.value());
    } else if (value instanceof CancellationToken token) {
      return tokens.idOf(token);
    } else if (value instanceof byte[] bytes) {
      return mark("bytes", place(bytes));
    } else if (value instanceof BigInteger whole) {
      return mark("bigint", whole.toString());
    } else if (value instanceof Number special) {
      return mark("number", special.doubleValue() == 0 ? "-0" : special.toString());
    }
    String id = newId.get();
    passed.put(id, value instanceof Errors.Kept kept ? kept.exception() : (Callback) value);
    return id;
  }

  /** A member of a union is marked once. */
  private static boolean marksItself(Object value) {
    return value instanceof Marked
        || value instanceof byte[]
        || (value instanceof Number number && !JsonWriter.canPrint(number));
  }

  private static Object mark(String tag, Object value) {
    return Map.of("$as", tag, "value", value);
  }

  private Object place(byte[] bytes) {
    if (bytes.length < LEAST_ATTACHED) {
      return Base64.getEncoder().encodeToString(bytes);
    }
    attachment.add(bytes);
    attached += bytes.length;
    return List.of(attached - bytes.length, bytes.length);
  }
}
