package sdk.internal;

import java.util.Map;

/**
 * Stands for one object on the server, which is released once this has been collected; or for an
 * expression that was written here.
 */
public final class AtsReference {
  /** Null for an expression. */
  final AtsClient client;

  final Map<String, ?> wire;

  /** Kept so that an object which arrives again is the same Java object too. */
  volatile Object wrapper;

  /** Set between a constructor's call and the making of its Java object. */
  volatile String constructedType;

  AtsReference(AtsClient client, Map<String, ?> wire) {
    this.client = client;
    this.wire = wire;
  }
}
