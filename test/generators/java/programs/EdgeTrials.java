import static edges.Edges.*;

import edges.*;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Prints a line for each trial, after its name. */
public final class EdgeTrials {
  private EdgeTrials() {}

  public static void main(String[] args) {
    Person person = new Person().setName("Ann").setAge(7).setCity("Rome");
    Named named = person;
    print("bases", named.getName(), ageOf(person.asAged()));
    print("overloads", first(List.of("a")), list("a", "b"), list(1, 2, 3));
    print("varargs", count(List.of("a"), List.of()), kinds(), kinds("a", "b"), kinds(1));
    names();
    errors();
    patterns();
    streams();
    print("unknown", show(Set.of(1)), show(Map.of(1, 2)), show(1L << 53), show(new byte[1]));
    print("changed", changedByRoundTrip());
  }

  private static void print(String trial, Object... results) {
    System.out.println(trial + "=" + Arrays.toString(results));
  }

  private static CapabilityError errorOf(Runnable call) {
    try {
      call.run();
    } catch (CapabilityError error) {
      return error;
    }
    throw new IllegalStateException("The call did not fail.");
  }

  private static void names() {
    var seen = new ArrayList<String>();
    new Bag().forEach(seen::add);
    new Bag().forEach_(seen::add);
    var inner = new edges.internal_.Named().setAlias("x");
    int size = new edges.internal_.List(List.of(inner)).edges().size();
    print("names", Derived.makeForDerived(), seen, size, aliasOf(inner, new Named().setName("y")));
  }

  private static void errors() {
    Refused refused = (Refused) errorOf(Edges::refuse);
    String seen =
        caught(
            () -> {
              throw new Refused("No.", new IllegalStateException("why")).setCodeField(401);
            });
    print(
        "errors",
        refused.getCode(),
        refused.getCodeField(),
        refused.getFields().get("cause"),
        seen);
  }

  private static void patterns() {
    Pattern lax = pattern("[^][[]{\\0", "gy");
    print(
        "patterns",
        lax.matcher("\n[{\0").matches(),
        show(lax),
        show(Pattern.compile("(?i)\\p{L}")),
        errorOf(() -> show(Pattern.compile("a\\z"))).getCode(),
        errorOf(() -> pattern("(?<a_b>x)", "")).getCode());
  }

  private static final class Endless implements Iterator<Double>, AutoCloseable {
    volatile boolean isClosed;

    @Override
    public boolean hasNext() {
      return true;
    }

    @Override
    public Double next() {
      return 5.0;
    }

    @Override
    public void close() {
      isClosed = true;
    }
  }

  private static void streams() {
    var endless = new Endless();
    print(
        "streams",
        firstOf(() -> endless),
        endless.isClosed,
        errorOf(() -> total(Endless::new)).getCode());
  }

  /** Bytes on both sides of the size that goes in an attachment, several to a message. */
  private static long changedByRoundTrip() {
    var random = new Random(1);
    return Stream.generate(() -> survives(random)).limit(200).filter(same -> !same).count();
  }

  private static boolean survives(Random random) {
    Object[] values = {
      bytes(random),
      new BigInteger(random.nextInt(500), random).subtract(BigInteger.TEN.pow(20)),
      bytes(random),
      Set.of(random.nextGaussian(), Double.NaN, Double.NEGATIVE_INFINITY),
      -0.0,
      Map.of(random.nextGaussian(), "value")
    };
    return Arrays.deepEquals(values, ((List<?>) echo(values)).toArray());
  }

  private static byte[] bytes(Random random) {
    byte[] bytes = new byte[random.nextInt(1 << random.nextInt(20))];
    random.nextBytes(bytes);
    return bytes;
  }
}
