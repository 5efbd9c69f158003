package sdk;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import sdk.internal.AtsSource;

/**
 * Items that are fetched as they are needed, and can be read once, by one thread at a time. Close
 * it if you stop before its end, so that the library's generator runs its {@code finally}.
 */
public final class ItemStream<T> extends AtsSource<T>
    implements Iterable<T>, java.lang.AutoCloseable {
  private ItemStream(Iterator<? extends T> items) {
    super(items);
  }

  /** Wraps items of your own, for a field or a callback's result. */
  public static <T> ItemStream<T> of(Iterable<? extends T> items) {
    return new ItemStream<>(items.iterator());
  }

  @Override
  public Iterator<T> iterator() {
    return this;
  }

  /** The remaining items. Closing the result closes this too. */
  public Stream<T> stream() {
    return StreamSupport.stream(spliterator(), false).onClose(this::close);
  }

  /** Reads all of the remaining items. */
  public List<T> toList() {
    var all = new ArrayList<T>();
    forEachRemaining(all::add);
    return all;
  }

  /** Any thread may call it, even while another waits for an item. */
  @Override
  public void close() {
    closeSource();
  }
}
