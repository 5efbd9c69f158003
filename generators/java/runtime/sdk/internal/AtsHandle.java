package sdk.internal;

/** An object that lives in the library. Two are equal if they stand for the same one. */
public class AtsHandle {
  final AtsReference reference;

  /** The id of the type that this class was generated for. */
  String typeId = "";

  protected AtsHandle(AtsReference reference) {
    this.reference = reference;
    String constructed = reference.constructedType;
    if (constructed != null) {
      typeId = constructed;
      reference.constructedType = null;
      reference.wrapper = this;
    }
  }

  /** Anyone can implement a generated interface, but only the library's own objects can be sent. */
  static AtsHandle of(Object value) {
    if (value instanceof AtsHandle handle) {
      return handle;
    }
    throw new IllegalArgumentException(
        "A " + value.getClass().getName() + " cannot be sent: the library did not make it.");
  }

  @Override
  public final boolean equals(Object other) {
    return other instanceof AtsHandle handle && handle.reference == reference;
  }

  @Override
  public final int hashCode() {
    return reference.hashCode();
  }

  /** The server refuses text that holds the last word: who formats a handle means its value. */
  @Override
  public String toString() {
    Object id = reference.wire.get("$handle");
    return "<" + (id == null ? "expression" : typeId + "#" + id) + " polyhost-java-handle>";
  }
}
