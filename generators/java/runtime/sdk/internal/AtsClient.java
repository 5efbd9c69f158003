package sdk.internal;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import sdk.CapabilityError;

/** An SDK's way to its server. It connects at the first call. */
public final class AtsClient {
  /** The answers for constants that have been fetched, by capability. */
  final Map<String, Object> constants = new ConcurrentHashMap<>();

  private final List<String> libraries;
  private final BiFunction<String, AtsReference, Object> wrappers;
  private final Function<String, AtsErrorType> errorTypes;
  private volatile Session session;

  /** From a type's id, the functions make an object and find an error class, or give null. */
  public AtsClient(
      BiFunction<String, AtsReference, Object> wrappers,
      Function<String, AtsErrorType> errorTypes,
      String... libraries) {
    this.errorTypes = errorTypes;
    this.wrappers = wrappers;
    this.libraries = List.of(libraries);
  }

  public AtsCall call(String capability) {
    return new AtsCall(this, capability);
  }

  Object wrap(String typeId, AtsReference reference) {
    return wrappers.apply(typeId, reference);
  }

  AtsErrorType errorType(String typeId) {
    return errorTypes.apply(typeId);
  }

  /** Errors are made here, on the caller's thread, so that their stack traces are the caller's. */
  Object invoke(String capability, Map<String, Object> args) {
    Connection.Answer answer;
    try {
      answer = session().invoke(capability, args);
    } catch (IOException error) {
      throw new CapabilityError("CONNECTION_FAILED", error.getMessage(), capability, null);
    } catch (IllegalArgumentException error) {
      throw new CapabilityError("INVALID_ARGUMENT", error.getMessage(), capability, null);
    } catch (InterruptedException interrupted) {
      throw new CapabilityError("CANCELLED", "The thread was interrupted.", capability, null);
    }
    if (answer.error() != null) {
      throw new CapabilityError("PROTOCOL_ERROR", answer.error(), capability, null);
    }
    if (answer.result() instanceof Session.Refusal refusal) {
      throw errorOf(refusal, capability);
    }
    return answer.result();
  }

  private static RuntimeException errorOf(Session.Refusal refusal, String capability) {
    Map<?, ?> error = refusal.fields();
    Map<?, ?> given = error.get("details") instanceof Map<?, ?> it ? it : Map.of();
    Map<String, Object> details = CollectionCodecs.mapValues(given, UnaryOperator.identity());
    var call = new AtsError.Call((String) error.get("code"), capability, details);
    return Errors.ofCall(call, (String) error.get("message"), refusal.thrown());
  }

  private Session session() throws IOException, InterruptedException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedException();
    }
    if (session == null) {
      synchronized (this) {
        if (session == null) {
          session = Session.open(this, libraries);
        }
      }
    }
    return session;
  }
}
