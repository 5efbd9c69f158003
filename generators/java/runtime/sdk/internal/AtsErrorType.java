package sdk.internal;

import java.util.function.Consumer;
import java.util.function.Function;

/** One of the library's error classes. */
public final class AtsErrorType {
  final String id;
  final Function<String, AtsError> create;
  private final AtsDataCodec fields;

  /** The function makes an error from its message. */
  public AtsErrorType(
      String id, Function<String, AtsError> create, Consumer<AtsDataCodec.Fields> declare) {
    this.id = id;
    this.create = create;
    this.fields = new AtsDataCodec(null, declare);
  }

  /** An error may have more fields than its class declares. */
  static AtsCodec codecOf(AtsErrorType type, String key) {
    return type != null && type.fields.has(key) ? type.fields.codecOf(key) : AtsCodec.ANY;
  }
}
