package sdk.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.PatternSyntaxException;
import sdk.CancellationToken;
import sdk.CapabilityError;

/** One call: its arguments are added, and then it is made. */
public final class AtsCall {
  private final AtsClient client;
  private final String capability;
  private final Map<String, Object> args = new LinkedHashMap<>();
  private Object receiver;
  private CancellationToken onInterrupt;

  AtsCall(AtsClient client, String capability) {
    this.client = client;
    this.capability = capability;
  }

  public AtsCall on(String name, Object receiver) {
    this.receiver = receiver;
    return arg(name, receiver, AtsCodec.HANDLE);
  }

  public AtsCall arg(String name, Object value, AtsCodec codec) {
    try {
      args.put(name, codec.encode(value));
    } catch (IllegalArgumentException error) {
      throw invalid(name, error.getMessage());
    } catch (StackOverflowError overflow) {
      throw invalid(name, "It is nested too deeply, or holds itself.");
    }
    return this;
  }

  /** Adds an argument of an overload to the end of a rest parameter's array. */
  public AtsCall append(String name, Object value, AtsCodec codec) {
    return appendAll(name, new Object[] {value}, AtsCodec.list(codec));
  }

  public AtsCall appendAll(String name, Object values, AtsCodec codec) {
    var all =
        new ArrayList<Object>(args.get(name) instanceof List<?> earlier ? earlier : List.of());
    arg(name, values, codec);
    if (args.put(name, all) instanceof List<?> added) {
      all.addAll(added);
    }
    return this;
  }

  private CapabilityError invalid(String name, String reason) {
    String message = "Argument '" + name + "' is not valid. " + reason;
    return new CapabilityError("INVALID_ARGUMENT", message, capability, Map.of("parameter", name));
  }

  /** Adds each option that has been set as an argument. */
  public AtsCall options(AtsData options) {
    if (options != null) {
      options.values.forEach((name, value) -> arg(name, value, options.codec.codecOf(name)));
    }
    return this;
  }

  /** Unless the caller has passed this token, passes one that an interrupt cancels. */
  public AtsCall interruptible(String name) {
    if (args.get(name) == null) {
      onInterrupt = onInterrupt == null ? new CancellationToken() : onInterrupt;
      args.put(name, onInterrupt);
    }
    return this;
  }

  /** Marks the call that a program starts with. */
  public AtsCall entry() {
    Failures.reportPlainly();
    return this;
  }

  public AtsCall checkpoint() {
    Failures.checkNoneUncaught(capability);
    return this;
  }

  public void run() {
    invoke();
  }

  public <T> T get(AtsCodec codec) {
    return decode(invoke(), codec);
  }

  /** Fetches a constant at its first use. Each use gets its own copy of a list or a DTO. */
  public <T> T constant(AtsCodec codec) {
    Object wire = client.constants.get(capability);
    if (wire == null && (wire = invoke()) != null) {
      client.constants.put(capability, wire);
    }
    return decode(wire, codec);
  }

  private <T> T decode(Object wire, AtsCodec codec) {
    try {
      return AtsCodec.cast(codec.decode(wire));
    } catch (PatternSyntaxException error) {
      String message = "Java cannot read the pattern /%s/: %s.";
      message = message.formatted(error.getPattern(), error.getDescription());
      throw new CapabilityError("TYPE_MISMATCH", message, capability, null);
    }
  }

  /** The result of a constructor, for the Java object that is being made. */
  public AtsReference construct() {
    ReceivedHandle made = (ReceivedHandle) invoke();
    made.reference().constructedType = made.typeId();
    return made.reference();
  }

  /** The result of a fluent call: the receiver, or another object of its type. */
  public <T> T self() {
    if (invoke() instanceof ReceivedHandle other) {
      return AtsCodec.cast(other.wrap(receiver.getClass(), AtsHandle.of(receiver).typeId));
    }
    return AtsCodec.cast(receiver);
  }

  AtsCall on(String name, AtsReference reference) {
    args.put(name, reference);
    return this;
  }

  private Object invoke() {
    try {
      return client.invoke(capability, args);
    } catch (CapabilityError error) {
      if (onInterrupt != null && Thread.currentThread().isInterrupted()) {
        onInterrupt.cancel();
      }
      throw error;
    }
  }
}
