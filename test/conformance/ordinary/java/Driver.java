import static java.util.Arrays.asList;
import static ordinary.Ordinary.*;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ordinary.*;
import ordinary.geometry.Geometry;
import ordinary.geometry.Path;
import ordinary.geometry.Point;
import ordinary.geometry.units.Units;

public final class Driver {
  private static final Item TEA = new Item().setName("tea").setPrice(2.5);

  private Driver() {}

  public static void main(String[] args) {
    classes();
    signatures();
    types();
    values();
    streams();
    errors();
    roles();
  }

  private static void scenario(String name, Callable<Object> run) {
    Report.scenario(name, run);
  }

  private static <E extends Throwable> E thrown(Class<E> type, Runnable call) {
    try {
      call.run();
    } catch (RuntimeException error) {
      return type.cast(error);
    }
    throw new IllegalStateException("The call did not fail.");
  }

  private static List<Integer> unsigned(byte... bytes) {
    return IntStream.range(0, bytes.length).mapToObj(at -> bytes[at] & 0xff).toList();
  }

  private static void classes() {
    scenario(
        "a class is constructed, with or without its optional arguments",
        () -> {
          Cart cart = new Cart("Ann");
          return asList(
              cart.owner(),
              cart.currency().getValue(),
              new Cart("Bob", CartCurrency.USD).currency().getValue());
        });
    scenario(
        "static members are called, read and written",
        () -> {
          double total = Cart.parse("Cy:a,b").total();
          Cart.setMade(10);
          new Cart("Di");
          return asList(total, Cart.limit(), Cart.made());
        });
    scenario(
        "a subclass has its own constructor, and passes for its base",
        () -> {
          GiftCart cart = new GiftCart("Ann", "Bob");
          return asList(cart.recipient(), cart.owner(), pay(cart.add(TEA)).print());
        });
    scenario(
        "a class with a private constructor comes from a static method",
        () -> asList(Square.of(3).area(), Square.of(3).describe()));
    scenario("the default export has its declared name", () -> greet("Ann"));
    scenario(
        "a DTO that extends another is accepted for it",
        () -> asList(wrap(TEA, "Bob").getTo(), labelOf(wrap(TEA, "Bob"))));
    scenario(
        "a namespace holds functions, classes, constants and namespaces",
        () -> {
          Point from = new Point().setX(0).setY(0);
          Point to = new Point().setX(3).setY(4);
          return asList(
              Geometry.distance(from, to),
              new Path(List.of(from, to)).count(),
              Units.toInches(5.08),
              Geometry.SIDES);
        });
  }

  private static void signatures() {
    scenario(
        "a rest parameter takes any number of arguments",
        () ->
            asList(
                sum(),
                sum(1, 2, 3),
                joinAll("-", "a", "b"),
                new Cart("Ann").add(TEA, TEA).total()));
    scenario(
        "each overload is called",
        () ->
            asList(
                double_("ab"),
                double_(4),
                double_(4, 3),
                new Span("2-5").end(),
                new Span(1, 9).end()));
    scenario(
        "an object with no class is a handle of its interface",
        () -> {
          Tally tally = createTally();
          return asList(tally.bump(), bumpTwice(tally), tally.count());
        });
    scenario(
        "a function is a result, with or without properties",
        () -> asList(adder(2).apply(3.0), formatter("> ").call("hi"), formatter("> ").prefix()));
  }

  private static void types() {
    scenario(
        "types written in place are DTOs and enums",
        () -> {
          MeasureResult measured =
              measure(new MeasureBox().setWidth(2).setHeight(3), MeasureUnit.CM);
          Outline grown = grow(new OutlineCircle().setKind(OutlineCircleKind.CIRCLE).setRadius(2));
          return asList(
              measured.getArea(),
              measured.getUnit(),
              grown.getValueAs(OutlineCircle.class).getRadius());
        });
    scenario(
        "a tuple crosses both ways",
        () -> {
          SwapResult swapped = swap(new SwapPair("a", 1));
          return asList(swapped.first(), swapped.second());
        });
    scenario(
        "applied types are resolved",
        () -> {
          PageOfItem page = firstPage(Cart.parse("Cy:a,b"));
          return asList(
              page.getEntries().get(0).getName(),
              page.getHasMore(),
              withDefaults(new PartialItem().setPrice(2)).getName());
        });
    scenario(
        "a type parameter, a recursive type and `object` take any data",
        () ->
            asList(
                identity("x"),
                new Box(7).content(),
                depthOf(List.of(1, List.of(2, List.of(3)))),
                keysOf(Map.of("a", 1))));
    scenario(
        "a computed constant is fetched", () -> asList(VERSION, primes(), unitSquare().side()));
  }

  private static void values() {
    BigInteger large = BigInteger.TWO.pow(64);
    scenario(
        "a bigint is exact, also as unknown",
        () ->
            Stream.of(square(large), square(BigInteger.valueOf(-3)), identity(large))
                .map(Object::toString)
                .toList());
    scenario(
        "NaN, the infinities and -0 cross",
        () ->
            asList(
                Double.isNaN(divide(0, 0)),
                divide(1, 0) == Double.POSITIVE_INFINITY,
                Double.compare(divide(0, -1), -0.0) == 0,
                divide(1, -0.0) == Double.NEGATIVE_INFINITY,
                identity(Double.NaN).equals(Double.NaN)));
    scenario(
        "bytes cross as each of their classes",
        () ->
            asList(
                unsigned(reverseBytes(new byte[] {0, 1, (byte) 255})),
                toHex(new byte[] {1, (byte) 171}),
                unsigned(firstHalf(new byte[] {1, 2, 3, 4})),
                identity(new byte[] {9}) instanceof byte[] bytes && bytes.length == 1));
    scenario(
        "megabytes arrive whole",
        () -> {
          byte[] bytes = new byte[3_000_000];
          for (int at = 0; at < bytes.length; at++) {
            bytes[at] = (byte) (at % 251);
          }
          byte[] reversed = reverseBytes(bytes);
          return asList(reversed.length, reversed[0] & 0xff, reversed[reversed.length - 1] & 0xff);
        });
    scenario(
        "sets and read-only maps are the language's own",
        () -> {
          Map<Double, String> inverted = new TreeMap<>(invert(Map.of("a", 1.0, "b", 2.0)));
          return asList(
              new TreeSet<>(common(Set.of("a", "b", "c"), Set.of("b", "c", "d"))),
              inverted.keySet().stream().map(key -> List.of(key, inverted.get(key))).toList());
        });
    scenario(
        "a regular expression keeps its flags",
        () ->
            asList(
                matches(Pattern.compile("^a+$", Pattern.CASE_INSENSITIVE), "AAA"),
                matches(Pattern.compile("^a+$"), "AAA"),
                matches(wordPattern("tea"), "TEA")));
  }

  private static void streams() {
    scenario(
        "generators are iterated",
        () ->
            asList(
                countUp(5).toList(),
                countUp(10_000).stream().mapToDouble(it -> it).sum(),
                ticks(3).toList()));
    scenario(
        "leaving an endless stream runs its finally",
        () -> {
          var first = new ArrayList<Double>();
          double during = 0;
          try (var numbers = countUp()) {
            for (double number : numbers) {
              first.add(number);
              during = openStreams();
              if (first.size() == 3) {
                break;
              }
            }
          }
          return asList(first, during, openStreams());
        });
    scenario(
        "a slow stream gives each item as it comes",
        () -> {
          String first;
          try (var slow = ticks(100_000, 20)) {
            first = slow.next();
          }
          return asList(first, openStreams());
        });
    scenario(
        "a stream that fails gives its items first",
        () -> {
          var items = new ArrayList<Double>();
          return asList(
              items, thrown(NotFound.class, () -> failAfter(3).forEach(items::add)).getKey());
        });
    scenario(
        "an iterable is an argument",
        () ->
            asList(
                totalOf(List.of(1.0, 2.0, 3.0)),
                totalOf(countUp(4)),
                concatenate(Stream.of("a", "b", "c")::iterator),
                concatenate(ticks(2))));
  }

  private static void errors() {
    scenario(
        "an error has its class and its fields",
        () -> {
          Throwable error = thrown(CapabilityError.class, () -> new Cart("Ann").find("milk"));
          CartFull full = thrown(CartFull.class, () -> new Cart("Ann").add(TEA, TEA, TEA, TEA));
          return asList(
              error instanceof NotFound,
              error instanceof ShopError,
              ((NotFound) error).getKey(),
              ((NotFound) error).getIsRetryable(),
              error.getMessage().contains("There is no milk."),
              full.getLimit());
        });
    scenario(
        "an error keeps its cause",
        () -> {
          Throwable error = thrown(CapabilityError.class, Ordinary::failWithCause);
          return asList(error instanceof ShopError, ((NotFound) error.getCause()).getKey());
        });
    scenario(
        "an AggregateError has a message and its errors",
        () -> {
          CapabilityError error = thrown(CapabilityError.class, Ordinary::failTwice);
          return asList(
              error.getMessage().contains("There is no tea."),
              error.getErrors().size(),
              ((NotFound) error.getErrors().get(0)).getKey());
        });
    scenario(
        "an error is a value",
        () -> {
          List<NotFound> problems = problemsOf(List.of("a", "b"));
          return asList(
              problems.stream().map(NotFound::getKey).toList(),
              messageOf(problems.get(0)),
              messageOf(new IllegalStateException("mine")));
        });
    scenario(
        "an exception from a callback comes back as itself",
        () -> {
          var mine = new IllegalStateException("mine");
          return mine
              == thrown(
                  Throwable.class,
                  () ->
                      attempt(
                          () -> {
                            throw mine;
                          }));
        });
  }

  private static void roles() {
    scenario(
        "objects are closed in the language's own way",
        () -> {
          Lock lock = new Lock();
          Feed feed = new Feed();
          boolean wasHeld;
          boolean wasOpen;
          try (lock;
              feed) {
            wasHeld = lock.isHeld();
            wasOpen = feed.isOpen();
          }
          return asList(wasHeld, lock.isHeld(), wasOpen, feed.isOpen());
        });
    scenario(
        "objects are printed and iterated in the language's own way",
        () -> {
          Cart cart = Cart.parse("Cy:a,b");
          var names = new ArrayList<String>();
          for (Item item : cart) {
            names.add(item.getName());
          }
          var fed = new ArrayList<String>();
          new Feed().forEach(fed::add);
          return asList("" + cart, names, fed);
        });
  }
}
