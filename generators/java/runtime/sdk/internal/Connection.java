package sdk.internal;

import java.io.IOException;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/**
 * JSON-RPC for many threads. A caller reads the socket itself unless another thread is doing so,
 * which spares one call after another a hand-over between threads.
 */
final class Connection {
  /** How long calls must have paused before the background reader takes over. */
  private static final long PAUSE_NANOSECONDS = 2_000_000;

  /** Gives messages their meaning. The reading thread calls it, so it must not block. */
  interface Listener {
    /** What to send for a message, which may hold objects that are not JSON. */
    Frames.Frame toFrame(Map<String, ?> message);

    /** Sees every result, even one that nobody waits for any more. */
    Object fromWire(Object result, byte[] attachment);

    /** The id is null for a notification. */
    void onMessage(Object id, String method, Object params, byte[] attachment);

    void onClosed();
  }

  /** Either an error's message or a result. */
  record Answer(String error, Object result) {}

  private static final class Waiter {
    final Thread thread = Thread.currentThread();
    volatile Answer answer;
    volatile boolean isFollowing;
  }

  private final Transport transport;
  private final Frames frames;
  private final Listener listener;
  private final Map<Long, Waiter> waiters = new ConcurrentHashMap<>();
  private final AtomicLong lastId = new AtomicLong();
  private final AtomicBoolean hasReader = new AtomicBoolean();
  private final AtomicBoolean isListening = new AtomicBoolean();
  private final AtomicReference<String> failure = new AtomicReference<>();
  private volatile Thread sleeper;

  Connection(Transport transport, Listener listener) {
    this.transport = transport;
    this.frames = new Frames(transport);
    this.listener = listener;
  }

  /** Waits for the answer. An interrupt ends the wait, and stays set. */
  Answer request(String method, List<?> params) throws IOException, InterruptedException {
    Long id = lastId.incrementAndGet();
    var waiter = new Waiter();
    waiters.put(id, waiter);
    try {
      send(Map.of("jsonrpc", "2.0", "id", id, "method", method, "params", params));
      return await(waiter);
    } finally {
      waiters.remove(id);
      wakeFollower();
      LockSupport.unpark(sleeper);
    }
  }

  void notify(String method, Object params) {
    send(Map.of("jsonrpc", "2.0", "method", method, "params", params));
  }

  /** A failure to write closes the connection, which is how callers learn of it. */
  void send(Map<String, ?> message) {
    Frames.Frame frame = listener.toFrame(message);
    try {
      frames.write(frame);
    } catch (IOException | IllegalStateException error) {
      lose(error);
    }
    // Until it is written, the handles in a message must not be collected and so released.
    Reference.reachabilityFence(message);
  }

  private Answer await(Waiter waiter) throws IOException, InterruptedException {
    waiter.isFollowing = true;
    while (waiter.answer == null) {
      if (failure.get() != null) {
        throw new IOException(failure.get());
      }
      if (waiter.thread.isInterrupted()) {
        listen();
        throw new InterruptedException();
      }
      if (hasReader.compareAndSet(false, true)) {
        readOne(waiter);
      } else {
        LockSupport.park(this);
      }
    }
    return waiter.answer;
  }

  /** The thread that has set {@code hasReader} calls this. */
  private void readOne(Waiter waiter) {
    try {
      // The reader before may have delivered the answer just now.
      Frames.Frame frame = waiter == null || waiter.answer == null ? frames.read() : null;
      if (frame != null) {
        dispatch(frame);
      }
    } catch (IOException | RuntimeException error) {
      lose(error);
    } finally {
      hasReader.set(false);
    }
  }

  /** A thread that stops reading has to leave the job to one that still waits. */
  private void wakeFollower() {
    if (hasReader.get() || waiters.isEmpty()) {
      return;
    }
    for (Waiter waiter : waiters.values()) {
      if (waiter.isFollowing && waiter.answer == null) {
        LockSupport.unpark(waiter.thread);
        return;
      }
    }
  }

  private void dispatch(Frames.Frame frame) {
    Map<?, ?> message = (Map<?, ?>) JsonReader.parse(frame.json());
    byte[] attachment = frame.attachment().isEmpty() ? null : frame.attachment().get(0);
    Object id = message.get("id");
    if (message.get("method") instanceof String method) {
      listener.onMessage(id, method, message.get("params"), attachment);
      return;
    }
    String error = message.get("error") instanceof Map<?, ?> it ? "" + it.get("message") : null;
    if (id == null) {
      close("The server closed the connection: " + error);
      return;
    }
    var answer = new Answer(error, listener.fromWire(message.get("result"), attachment));
    Waiter waiter = waiters.get(id);
    if (waiter != null) {
      waiter.answer = answer;
      if (waiter.thread != Thread.currentThread()) {
        LockSupport.unpark(waiter.thread);
      }
    }
  }

  /** From now on the server may speak unasked, so the socket is read between calls too. */
  void listen() {
    if (!isListening.getAndSet(true)) {
      Threads.daemon("reader", this::readBetweenCalls).start();
    }
  }

  private void readBetweenCalls() {
    while (failure.get() == null) {
      long latest = lastId.get();
      LockSupport.parkNanos(PAUSE_NANOSECONDS);
      while (lastId.get() == latest && failure.get() == null) {
        if (hasReader.compareAndSet(false, true)) {
          readOne(null);
          wakeFollower();
        } else {
          sleepWhileCallerReads();
        }
      }
    }
  }

  /** A call may last as long as the program. Its caller wakes the sleeper when it leaves. */
  private void sleepWhileCallerReads() {
    sleeper = Thread.currentThread();
    if (hasReader.get()) {
      LockSupport.park(this);
    }
    sleeper = null;
  }

  private void lose(Exception cause) {
    String reason = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    close("The connection to the server was lost. " + reason);
  }

  /** Fails all open and later calls. */
  void close(String reason) {
    if (!failure.compareAndSet(null, reason)) {
      return;
    }
    try {
      transport.close();
    } catch (IOException ignored) {
      // The first reason is the one to report.
    }
    waiters.values().forEach(waiter -> LockSupport.unpark(waiter.thread));
    listener.onClosed();
  }
}
