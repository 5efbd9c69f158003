package sdk.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import sdk.ItemStream;

/** The codec of streams. */
final class Streams {
  /** The server takes no more values than this in one message. */
  private static final int MOST_ITEMS = 1_000_000;

  private Streams() {}

  static AtsCodec codec(AtsCodec element, boolean isAsync) {
    return new AtsCodec(
        value -> encode((Iterable<?>) value, element, isAsync),
        wire -> {
          if (wire instanceof ReceivedHandle handle) {
            return ItemStream.of(() -> new RemoteIterator(handle.reference(), element, isAsync));
          }
          return ItemStream.of(CollectionCodecs.mapItems(wire, element::decode));
        });
  }

  private static Object encode(Iterable<?> value, AtsCodec element, boolean isAsync) {
    if (value instanceof AtsHandle handle) {
      return handle.reference;
    }
    if (value instanceof Collection) {
      return CollectionCodecs.mapItems(value, element::encode);
    }
    Iterator<?> items = innermost(value.iterator());
    if (items instanceof RemoteIterator remote && remote.canGoBack(isAsync)) {
      return remote.reference();
    }
    return isAsync ? pulled(items, element) : whole(items, element);
  }

  private static Iterator<?> innermost(Iterator<?> items) {
    return items instanceof AtsSource<?> source ? innermost(source.items) : items;
  }

  /** Library code cannot wait for the items of a synchronous stream, so all go at once. */
  private static List<Object> whole(Iterator<?> items, AtsCodec element) {
    var encoded = new ArrayList<Object>();
    while (items.hasNext()) {
      if (encoded.size() == MOST_ITEMS) {
        throw new IllegalArgumentException(
            "The library takes all of its items at once, and there are over a million.");
      }
      encoded.add(element.encode(items.next()));
    }
    return encoded;
  }

  /** Gives one item at a time, since a second may be long in coming. */
  private static Callback pulled(Iterator<?> items, AtsCodec element) {
    return new Callback(
        AtsCodec.PLAIN,
        List.of(AtsCodec.INT),
        args -> {
          var batch = new ArrayList<Object>();
          if ((Long) args[0] > 0 && items.hasNext()) {
            batch.add(element.encode(items.next()));
          } else {
            close(items);
          }
          return Map.of("items", batch, "done", batch.isEmpty());
        });
  }

  static void close(Iterator<?> items) {
    if (items instanceof AutoCloseable closeable) {
      try {
        closeable.close();
      } catch (Exception failure) {
        throw Errors.rethrow(failure);
      }
    }
  }
}
