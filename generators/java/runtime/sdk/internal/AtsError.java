package sdk.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What an error holds. The runtime fills it in from the server's description. */
public abstract class AtsError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The call that failed. */
  public record Call(String code, String capability, Map<String, Object> details) {
    /** For an error that is a value, or that the program made. */
    public static final Call NONE = new Call("OPERATION_FAILED", null, null);
  }

  private String code;
  private String capability;
  private transient Map<String, Object> details;
  String name;

  /** The library's message, where that of the failed call is shown. */
  String ownMessage;

  transient Map<String, Object> values;

  /** Null unless it is an {@code AggregateError}. */
  transient List<Object> aggregated;

  protected AtsError(String message, Call call) {
    super(message);
    code = call.code;
    capability = call.capability;
    details = call.details;
  }

  protected AtsError(String message, Throwable cause) {
    super(message, cause);
    code = Call.NONE.code;
  }

  final void setCall(Call call) {
    code = call.code;
    capability = call.capability;
    details = call.details;
  }

  /** The library's class that this stands for, or null. */
  protected AtsErrorType type() {
    return null;
  }

  protected final Call call() {
    return new Call(code, capability, details);
  }

  protected final String name() {
    return name != null ? name : type() == null ? "Error" : getClass().getSimpleName();
  }

  protected final Map<String, Object> fields() {
    return values == null ? Map.of() : Collections.unmodifiableMap(values);
  }

  protected final List<Object> errors() {
    return aggregated == null ? List.of() : Collections.unmodifiableList(aggregated);
  }

  protected final <T> T readField(String key) {
    return AtsCodec.cast(fields().get(key));
  }

  protected final void writeField(String key, Object value) {
    if (values == null) {
      values = new LinkedHashMap<>();
    }
    values.put(key, value);
  }
}
