package sdk.internal;

import java.util.Iterator;

/** Where a stream's items come from: the library, or the program. */
public abstract class AtsSource<T> implements Iterator<T> {
  final Iterator<? extends T> items;

  protected AtsSource(Iterator<? extends T> items) {
    this.items = items;
  }

  @Override
  public final boolean hasNext() {
    return items.hasNext();
  }

  @Override
  public final T next() {
    return items.next();
  }

  protected final void closeSource() {
    Streams.close(items);
  }
}
