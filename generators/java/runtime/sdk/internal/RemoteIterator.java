package sdk.internal;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;

/** Reads a stream of the library's, in batches whose sizes the server chooses. */
final class RemoteIterator implements Iterator<Object>, AutoCloseable {
  private final AtsReference reference;
  private final AtsCodec element;
  private final boolean isAsync;
  private volatile Iterator<?> batch = Collections.emptyIterator();
  private volatile boolean isStarted;
  private volatile boolean isDone;

  RemoteIterator(AtsReference reference, AtsCodec element, boolean isAsync) {
    this.reference = reference;
    this.element = element;
    this.isAsync = isAsync;
  }

  private AtsCall call(String operation) {
    return reference.client.call("polyhost/Stream." + operation).on("stream", reference);
  }

  @Override
  public boolean hasNext() {
    while (!batch.hasNext() && !isDone) {
      isStarted = true;
      Map<?, ?> answer = call("next").get(AtsCodec.PLAIN);
      batch = ((List<?>) answer.get("items")).iterator();
      if (Boolean.TRUE.equals(answer.get("done"))) {
        isDone = true;
      }
    }
    return batch.hasNext();
  }

  @Override
  public Object next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return element.decode(batch.next());
  }

  @Override
  public void close() {
    batch = Collections.emptyIterator();
    if (!isDone) {
      isDone = true;
      call("close").run();
    }
  }

  /** Whether the library can take the stream back as it is, with no item crossing. */
  boolean canGoBack(boolean isReadAsync) {
    return !isStarted && !isDone && (isReadAsync || !isAsync);
  }

  AtsReference reference() {
    return reference;
  }
}
