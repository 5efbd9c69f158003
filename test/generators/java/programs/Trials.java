import static lab.Lab.*;

import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import lab.*;

/** Runs the method that its first argument names. */
public final class Trials {
  private Trials() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    Trials.class.getDeclaredMethod(args[0]).invoke(null);
  }

  private static void print(Object... values) {
    System.out.println(Arrays.toString(values));
  }

  private static String failureOf(Runnable call) {
    try {
      call.run();
      return "no failure";
    } catch (CapabilityError error) {
      return error.getCode() + ": " + error.getMessage();
    }
  }

  static void connect() {
    print(failureOf(Lab::newBox));
  }

  static void arguments() {
    print(show(programArguments()));
  }

  static void views() {
    Box box = newBox();
    List<String> items = box.items().asList();
    Collections.sort(items);
    items.removeIf("b"::equals);
    Map<Long, String> sizes = box.sizes().asMap();
    sizes.putAll(Map.of(1L, "s", 2L, "m"));
    sizes.values().remove("s");
    sizes.replaceAll((size, name) -> name + size);
    print(box.contents(), items.equals(List.of("a", "c")), sizes, String.join("", box.items()));
    print(
        box.items().get(9), box.items().remove(9), box.sizes().remove(9L), box.sizes().remove(2L));
  }

  static void data() {
    Label label =
        Label.fromMap(Map.of("text", "a", "size", 3, "inner", Map.of("colour", "DarkRed")));
    print(
        label.getSize(), label.getInner().getColour(), Label.fromMap(label.toMap()).equals(label));
    print(edit(it -> it.setSize(null).setNote(null).setColour(Colour.DARK_RED)));
  }

  @SuppressWarnings("deprecation")
  static void types() {
    Crate crate = newBox();
    print(crate.read(), use(2, newBox()), sharedBox() == sharedBox(), laxUrl());
  }

  static void badValues() {
    Label loop = new Label();
    print(failureOf(() -> show(new BigDecimal("1e999"))));
    print(failureOf(() -> show(new Object())));
    print(failureOf(() -> show(loop.setInner(loop))));
    print(show(new int[] {1, 2}));
    print(show(new byte[] {3, 4}));
  }

  static void unsentCallback() {
    WeakReference<Object> captured = passUnsendable();
    System.gc();
    print(captured.get() == null);
  }

  private static WeakReference<Object> passUnsendable() {
    Object captured = new Object();
    print(failureOf(() -> weigh(() -> captured.hashCode() > 0, new Object())));
    return new WeakReference<>(captured);
  }

  static void interrupt() {
    Thread main = Thread.currentThread();
    String failure = failureOf(() -> hang(main::interrupt));
    print(failure, Thread.interrupted(), cancelled());
  }

  static void callbacks() {
    var later = new CompletableFuture<String>();
    callLater((a, b, c) -> later.complete(a + b + c));
    var arrivals = new CountDownLatch(8);
    print(later.join(), together(8, () -> meet(arrivals)));
    print(failureOf(() -> together(1, Trials::breakDown)));
  }

  private static boolean meet(CountDownLatch arrivals) {
    arrivals.countDown();
    try {
      return arrivals.await(1, TimeUnit.MINUTES);
    } catch (InterruptedException interrupted) {
      return false;
    }
  }

  private static boolean breakDown() {
    throw new AssertionError("broken");
  }

  /** Drops objects and a token, and keeps calling until the test has seen them released. */
  static void release() {
    Box kept = newBox();
    dropThings();
    while (!Files.exists(Path.of("released"))) {
      System.gc();
      kept.read();
    }
    print(kept.read(), sharedBox().read());
  }

  private static void dropThings() {
    for (int count = 0; count < 3; count++) {
      sharedBox();
    }
    for (int count = 0; count < 1000; count++) {
      newBox().read();
    }
    cancelled(new CancellationToken());
  }
}
