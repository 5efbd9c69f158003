package sdk.internal;

import java.util.List;

/** A tuple of the library's. */
public interface AtsTuple {
  /** The elements, in order. */
  List<Object> toList();
}
