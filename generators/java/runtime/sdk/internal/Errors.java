package sdk.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sdk.CapabilityError;

/** Converts exceptions to and from the descriptions that cross. */
final class Errors {
  private static final int MOST_CAUSES = 16;

  /**
   * A description, with its class if the SDK has that, and the program's exception if it is one.
   */
  record Received(Map<?, ?> description, AtsErrorType type, Throwable own) {}

  /** An exception that is kept for as long as the library holds its copy. */
  record Kept(Throwable exception) {}

  private Errors() {}

  static AtsCodec codec(Class<? extends Throwable> declared, AtsErrorType type) {
    return new AtsCodec(
        value -> encode((Throwable) value), wire -> decode((Received) wire, declared, type));
  }

  static Marked encode(Throwable exception) {
    AtsErrorType type = typeOf(exception);
    return new Marked(type == null ? "error" : type.id, describe(exception, 0));
  }

  /** What a callback threw. A field that cannot be sent must not hide the exception. */
  static Map<String, Object> describeThrown(Throwable exception) {
    Map<String, Object> description;
    try {
      description = describe(exception, 0);
    } catch (RuntimeException unsendable) {
      description = outline(exception);
    }
    if (!isRaisedItself(exception)) {
      description.put("message", Failures.describe(exception));
    }
    return description;
  }

  /**
   * Programs catch {@code CALLBACK_ERROR} from tagged libraries, with the exception as its cause.
   */
  private static boolean isRaisedItself(Throwable exception) {
    return Library.EXPORTS_ALL || typeOf(exception) != null;
  }

  private static AtsErrorType typeOf(Throwable exception) {
    return exception instanceof AtsError error ? error.type() : null;
  }

  private static Map<String, Object> outline(Throwable exception) {
    String name = exception.getClass().getSimpleName();
    String message = exception.getMessage();
    if (exception instanceof AtsError error) {
      name = error.name();
      message = error.ownMessage == null ? message : error.ownMessage;
    }
    var description = new LinkedHashMap<String, Object>();
    description.put("name", name);
    description.put("message", message == null ? "" : message);
    description.put("ref", new Kept(exception));
    return description;
  }

  private static Map<String, Object> describe(Throwable exception, int depth) {
    Map<String, Object> description = outline(exception);
    if (exception instanceof AtsError error) {
      describeParts(error, description);
    }
    if (exception.getCause() != null && depth < MOST_CAUSES) {
      description.put("cause", new Marked("error", describe(exception.getCause(), depth + 1)));
    }
    return description;
  }

  private static void describeParts(AtsError error, Map<String, Object> description) {
    AtsErrorType type = error.type();
    var fields = new LinkedHashMap<String, Object>();
    for (var field : error.fields().entrySet()) {
      String key = field.getKey();
      Object wire = AtsErrorType.codecOf(type, key).encode(field.getValue());
      (key.equals("cause") ? description : fields).put(key, wire);
    }
    description.put("fields", fields);
    if (type != null) {
      description.put("type", type.id);
    }
    if (error.aggregated != null) {
      description.put("errors", AtsCodec.ANY.encode(error.aggregated));
    }
  }

  static Throwable decode(Received received, Class<?> declared, AtsErrorType declaredType) {
    if (declared.isInstance(received.own)) {
      return received.own;
    }
    String message = (String) received.description.get("message");
    AtsError error = create(received.type, message);
    return fill(declared.isInstance(error) ? error : create(declaredType, message), received);
  }

  /** The exception for a failed call. {@code thrown} is null unless library code threw an error. */
  static RuntimeException ofCall(AtsError.Call call, String message, Received thrown) {
    if (thrown != null && thrown.own != null && isRaisedItself(thrown.own)) {
      throw rethrow(thrown.own);
    }
    String own = thrown == null ? "" : (String) thrown.description.get("message");
    boolean showsOwn = Library.EXPORTS_ALL && !own.isEmpty();
    AtsError error = create(thrown == null ? null : thrown.type, showsOwn ? own : message);
    error.setCall(call);
    if (thrown != null && thrown.own != null) {
      error.initCause(thrown.own);
    } else if (thrown != null) {
      fill(error, thrown).ownMessage = own;
    }
    return error;
  }

  private static AtsError create(AtsErrorType type, String message) {
    if (type != null) {
      return type.create.apply(message);
    }
    return new CapabilityError(AtsError.Call.NONE.code(), message, null, null);
  }

  private static AtsError fill(AtsError error, Received received) {
    Map<?, ?> description = received.description;
    error.name = (String) description.get("name");
    if (description.get("fields") instanceof Map<?, ?> fields) {
      for (var field : fields.entrySet()) {
        String key = (String) field.getKey();
        error.writeField(key, AtsErrorType.codecOf(error.type(), key).decode(field.getValue()));
      }
    }
    if (description.get("errors") instanceof List<?> errors) {
      error.aggregated = CollectionCodecs.mapItems(errors, AtsCodec.ANY::decode);
    }
    Object cause = AtsCodec.ANY.decode(description.get("cause"));
    if (cause instanceof Throwable exception) {
      error.initCause(exception);
    } else if (cause != null) {
      error.writeField("cause", cause);
    }
    return error;
  }

  /** Throws any exception as it is, even a checked one. */
  static <E extends Throwable> RuntimeException rethrow(Throwable exception) throws E {
    throw AtsCodec.<E>cast(exception);
  }
}
