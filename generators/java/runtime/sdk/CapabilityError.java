package sdk;

import java.util.List;
import java.util.Map;
import sdk.internal.AtsError;

/**
 * A call to the library failed. {@link #getCode} says in what way. The library's own error classes
 * extend this one.
 */
public class CapabilityError extends AtsError {
  private static final long serialVersionUID = 1L;

  public CapabilityError(
      String code, String message, String capability, Map<String, Object> details) {
    super(message, new Call(code, capability, details));
  }

  /** For an error of one of the library's classes. */
  protected CapabilityError(String message) {
    super(message, Call.NONE);
  }

  protected CapabilityError(String message, java.lang.Throwable cause) {
    super(message, cause);
  }

  /** Such as {@code INVALID_ARGUMENT}, {@code CANCELLED} or {@code CONNECTION_FAILED}. */
  public String getCode() {
    return call().code();
  }

  /** The id of the capability that was called, or null. */
  public String getCapability() {
    return call().capability();
  }

  /** What else the server said, such as which {@code parameter} was wrong. */
  public Map<String, Object> getDetails() {
    return call().details() == null ? Map.of() : call().details();
  }

  /** The error's name in the library, such as {@code TypeError}. */
  public String getName() {
    return name();
  }

  /** The error's fields, under the library's names. A cause that is no error is among them. */
  public Map<String, Object> getFields() {
    return fields();
  }

  /** The errors of an {@code AggregateError}. Any other has none. */
  public List<Object> getErrors() {
    return errors();
  }
}
