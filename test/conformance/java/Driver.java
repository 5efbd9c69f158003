import static awkward.Awkward.*;
import static awkward.Sentence.refExpr;
import static java.util.Arrays.asList;

import awkward.*;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

public final class Driver {
  private Driver() {}

  public static void main(String[] args) {
    handles();
    plainValues();
    dtos();
    unions();
    liveCollections();
    callbacks();
    cancellation();
    errors();
    names();
    expressions();
    connection();
  }

  private static void scenario(String name, Callable<Object> run) {
    Report.scenario(name, run);
  }

  private static CapabilityError errorOf(Runnable call) {
    try {
      call.run();
    } catch (CapabilityError error) {
      return error;
    }
    throw new IllegalStateException("The call did not fail.");
  }

  private static String codeOf(Runnable call) {
    return errorOf(call).getCode();
  }

  private static String refusalOf(Object value) {
    String message = errorOf(() -> echoAny(value)).getMessage();
    return message.contains("would round") ? "refused" : message;
  }

  private static Profile profile() {
    return new Profile()
        .setTitle("Dr")
        .setMode(Mode.FAST)
        .setAddress(new Address().setStreet("Main").setZipCode(7))
        .setTags(List.of("a"))
        .setRatings(Map.of("x", 4.5))
        .setNote(null);
  }

  @SuppressWarnings("deprecation")
  private static void handles() {
    scenario(
        "properties are read and written",
        () -> {
          Dog dog = createDog("Rex");
          return asList(dog.name(), dog.weight(), dog.setWeight(4.25).weight());
        });
    scenario(
        "a nullable property takes a value and null",
        () -> {
          Dog dog = createDog("Rex");
          return asList(dog.label(), dog.setLabel("good").label(), dog.setLabel(null).label());
        });
    scenario(
        "inherited and interface methods work on a subclass",
        () -> {
          Dog dog = createDog("Rex");
          return asList(dog.sound(), dog.greet(), dog.greet("Hi"));
        });
    scenario(
        "a fluent chain keeps the concrete type, across libraries",
        () -> {
          Dog dog = createDog("Rex").feed().groom("neat").feed(2);
          return asList(dog.fetch("ball"), dog.weight(), dog.summary(), dog.initial());
        });
    scenario(
        "a fluent result may be another object",
        () -> {
          Dog dog = createDog("Rex");
          return asList(dog.name(), dog.twin().name());
        });
    scenario(
        "a result declared as the base class can be used as its own class",
        () -> adopt("Ace") instanceof Dog dog ? dog.fetch("stick") : "not a dog");
    scenario(
        "a class is accepted for its interface",
        () -> introduce("Yo", List.of(createDog("Rex"), adopt("Ace"))));
    scenario(
        "an interface that no class implements has its methods",
        () -> createDog("Rex").addProbe().measure());
    scenario("a missing handle is null", () -> asList(findDog("nobody"), findDog("Rex").name()));
    scenario(
        "the same object compares equal",
        () -> {
          Dog dog = createDog("Rex");
          return asList(
              echoProfile(profile().setPet(dog)).getPet().equals(dog),
              createDog("Rex").equals(dog));
        });
    scenario(
        "a deprecated method and its older name still work",
        () -> {
          Dog dog = createDog("Rex");
          return asList(dog.noise(), dog.makeNoise());
        });
  }

  private static void plainValues() {
    scenario(
        "text arrives unchanged", () -> echoText("quote\" back\\slash \n\t\0 é 中 𝄞 $x {y} %s"));
    scenario("a megabyte of text arrives whole", () -> echoText("x".repeat(1_000_000)).length());
    scenario("whole numbers are exact up to 2^53", () -> addInts(9_007_199_254_740_990L, 1));
    scenario(
        "a number crosses exactly or is refused",
        () ->
            asList(
                ((List<?>) echoAny(List.of(1234567890123456789L))).get(0).toString(),
                refusalOf(new BigDecimal("0.99999999999999999999")),
                echoAny(List.of(Long.MIN_VALUE, new BigDecimal("0.10")))
                    .equals(List.of(-0x1p63, 0.1)),
                refExpr("{0}", 1234567890123456789L).say()));
    scenario(
        "dates and URLs are the language's own",
        () ->
            asList(
                later(Instant.ofEpochSecond(1_700_000_000), 3000).toEpochMilli(),
                resolveUrl(URI.create("https://example.test/a/b"), "c?d=1").toASCIIString()));
    scenario(
        "a duration is in milliseconds, as an argument and as a field",
        () -> describeRetry(3000, new RetryOptions().setAttempts(2).setDelay(3000)));
    scenario("null is a value where the type allows it", () -> asList(orNull(null), orNull("x")));
    scenario(
        "optional parameters take their defaults, and false and zero are values",
        () ->
            asList(
                describeOptional("h"),
                describeOptional("h", new DescribeOptionalOptions().port(0).secure(false).path("")),
                describeOptional("h", new DescribeOptionalOptions().path("/p"))));
    scenario(
        "any JSON passes as unknown",
        () ->
            echoAny(
                Map.of(
                    "a",
                    asList(1, 2.5, "x", true, null),
                    "$handle",
                    "1",
                    "nested",
                    Map.of("$error", Map.of()))));
    scenario(
        "a record's keys are data",
        () -> {
          var record = new LinkedHashMap<String, String>();
          record.put("$error", "e");
          record.put("__proto__", "p");
          record.put("constructor", "c");
          return echoRecord(record).entrySet().stream()
              .map(entry -> List.of(entry.getKey(), entry.getValue()))
              .toList();
        });
    scenario("arrays nest", () -> transpose(List.of(List.of(1L, 2L), List.of(3L, 4L))));
    scenario(
        "enums travel by name and reach the library as values",
        () ->
            asList(
                describeEnums(Mode.VERY_SLOW, Access.READ_ONLY, Only.ONLY),
                otherMode() == Mode.VERY_SLOW,
                otherMode(Mode.VERY_SLOW) == Mode.FAST));
    scenario(
        "constants need no call",
        () ->
            asList(
                ANSWER,
                Defaults.Greeting,
                Defaults.Ratio,
                Defaults.Nested.Enabled,
                Defaults.Nested.Mode == Mode.VERY_SLOW,
                Defaults.Nested.Tags,
                HOME.getStreet(),
                HOME.getZipCode()));
  }

  private static void dtos() {
    scenario(
        "a DTO comes back whole",
        () -> {
          Profile back =
              echoProfile(profile().setActive(false).setTimeout(3000).setPet(createDog("Rex")));
          return asList(
              back.getTitle(),
              back.getMode() == Mode.FAST,
              back.getAddress().getStreet(),
              back.getAddress().getZipCode(),
              back.getTags(),
              back.getRatings().get("x"),
              back.getNote(),
              back.getActive(),
              back.getTimeout(),
              back.getPet().name());
        });
    scenario("unset fields stay unset", () -> describeProfile(profile()));
    scenario(
        "a DTO holds handles and callbacks",
        () -> {
          Profile full = profile().setActive(false).setTimeout(3000).setPet(createDog("Rex"));
          full.setFormat(title -> "<" + title + ">");
          return asList(describeProfile(full), echoProfile(full).getFormat().apply("echoed"));
        });
    scenario(
        "a method of a DTO keeps its object",
        () -> {
          Ticker ticker = makeTicker();
          return asList(ticker.getTick().get(), ticker.getTick().get());
        });
    scenario(
        "a DTO may be recursive",
        () -> {
          Tree tree = doubleTree(leaf(1).setChildren(List.of(leaf(2))).setNext(leaf(3)));
          return asList(
              tree.getValue(), tree.getChildren().get(0).getValue(), tree.getNext().getValue());
        });
  }

  private static Tree leaf(long value) {
    return new Tree().setValue(value).setChildren(List.of());
  }

  private static void unions() {
    scenario(
        "each member of a union is accepted",
        () ->
            asList(
                describeThing("x"),
                describeThing(7),
                describeThing(createDog("Rex")),
                describeThing(new Address().setStreet("Main")),
                describeThing(List.of("a", "b"))));
    scenario(
        "a union's result arrives as its real member",
        () -> IntStream.range(0, 5).mapToObj(index -> describe(makeThing(index))).toList());
    scenario("text that reads like a date stays text", () -> describeTime("2024-01-01"));
    scenario(
        "the shape that fits the given fields is chosen",
        () ->
            asList(
                describeFilter(new ByColour().setColour("red")),
                describeFilter(new BySize().setSize(3))));
  }

  private static String describe(Thing thing) {
    if (thing instanceof Thing.OfString text) {
      return "string " + text.value();
    } else if (thing instanceof Thing.OfInt number) {
      return "int " + number.value();
    } else if (thing instanceof Thing.OfDog dog) {
      return "dog " + dog.value().sound();
    } else if (thing instanceof Thing.OfAddress address) {
      return "address " + address.value().getStreet();
    }
    return "array " + String.join("+", ((Thing.OfStringArray) thing).value());
  }

  private static void liveCollections() {
    scenario(
        "a live list is changed in place",
        () -> {
          Dog dog = createDog("Rex");
          LiveList<String> tricks = dog.tricks();
          tricks.add("sit");
          tricks.add("roll");
          tricks.add(0, "jump");
          tricks.set(0, "beg");
          var seen = new ArrayList<Object>(List.of(tricks.size(), tricks.get(1)));
          tricks.remove(2);
          seen.addAll(List.of(tricks.toList(), dog.summary()));
          tricks.clear();
          seen.add(tricks.size());
          return seen;
        });
    scenario(
        "a live list holds handles",
        () -> {
          LiveList<Animal> friends = createDog("Rex").friends();
          friends.add(createDog("Ace"));
          return friends.get(0).name();
        });
    scenario(
        "a live dictionary is changed in place",
        () -> {
          Dog dog = createDog("Rex");
          LiveDict<String, Long> scores = dog.scores();
          scores.put("a", 1L);
          scores.put("b", 2L);
          var seen =
              new ArrayList<Object>(
                  List.of(scores.size(), scores.get("a"), scores.containsKey("a")));
          scores.remove("a");
          seen.addAll(
              List.of(
                  scores.containsKey("a"),
                  scores.keys(),
                  scores.values(),
                  scores.toMap(),
                  dog.summary()));
          return seen;
        });
    scenario(
        "a list parameter takes a live list or a copy",
        () -> {
          LiveList<String> tricks = createDog("Rex").tricks();
          tricks.add("sit");
          return asList(joinList("-", tricks), joinList("-", new LiveList<>(List.of("a", "b"))));
        });
    scenario(
        "a write outside a list is refused",
        () -> codeOf(() -> createDog("Rex").tricks().set(5, "x")));
  }

  private static void callbacks() {
    scenario(
        "callbacks run, several at once", () -> mapAll(List.of(1L, 2L, 3L), value -> "#" + value));
    scenario(
        "a callback can make calls, to any depth",
        () ->
            asList(
                visit("Rex", (dog, index) -> dog.feed(index)),
                mapAll(
                    List.of(1L),
                    outer ->
                        outer
                            + ":"
                            + mapAll(List.of(outer), inner -> echoText("inner " + inner)).get(0))));
    scenario(
        "a callback's changes to a DTO are written back",
        () -> {
          Address edited = editAddress(address -> address.setStreet("New"));
          return asList(edited.getStreet(), edited.getZipCode());
        });
    scenario(
        "a failing callback fails the call with its message",
        () -> {
          CapabilityError error = errorOf(() -> mapAll(List.of(1L), Driver::refuse));
          return asList(error.getCode(), error.getMessage().contains("no thanks"));
        });
    scenario("a function of the library's can be called", () -> makeAdder(5).apply(7L));
  }

  private static String refuse(Long value) {
    throw new IllegalStateException("no thanks");
  }

  private static void cancellation() {
    scenario(
        "a call can be cancelled",
        () -> codeOf(() -> waitForever(CancellationToken.after(Duration.ofMillis(50)))));
    scenario(
        "a call can be cancelled before it is made",
        () -> {
          var token = new CancellationToken();
          token.cancel();
          return codeOf(() -> waitForever(token));
        });
    scenario(
        "a callback sees the library cancel it",
        () -> cancelSoon(token -> token.await(Duration.ofMinutes(1)) ? "stopped" : "timed out"));
  }

  private static void errors() {
    scenario(
        "an error has the server's code, message and capability",
        () -> {
          CapabilityError error = errorOf(() -> fail("boom"));
          return asList(
              error.getCode(), error.getMessage().contains("boom"), error.getCapability());
        });
    scenario(
        "a bad argument is INVALID_ARGUMENT, also through a chain",
        () -> asList(codeOf(() -> createDog("")), codeOf(() -> createDog("").feed().sound())));
  }

  private static void names() {
    scenario(
        "keywords work as names",
        () -> {
          Client client = createClient();
          Handle handle = createHandle();
          return asList(
              client.import_(),
              client.lambda("a", "b", "c", "d", "e"),
              client.toString_(),
              client.then("x", "y"),
              handle.id(),
              handle.close());
        });
    scenario(
        "keywords work as fields and enum members",
        () -> {
          var keywords =
              new Keywords()
                  .setSelf("s")
                  .setClass_("c")
                  .setType("t")
                  .setContentType("text/plain")
                  .setGroUdfE(3);
          Keywords back = echoKeywords(keywords, Default.X2FAST);
          return asList(
              back.getSelf(),
              back.getClass_(),
              back.getType(),
              back.getContentType(),
              back.getGroUdfE());
        });
  }

  private static void expressions() {
    scenario(
        "an expression keeps its text, braces included",
        () -> {
          Dog dog = createDog("Rex");
          return asList(
              refExpr("{\"dog\":\"{0}\"} {1} {2}", dog, 7, refExpr("(%s)", dog)).say(),
              shout(2, refExpr("hi {0}", dog)));
        });
    scenario(
        "a conditional expression picks a branch",
        () ->
            Stream.of("Rex", "Ace")
                .map(
                    match ->
                        Sentence.createConditional(
                            createDog("Rex"), match, refExpr("yes"), refExpr("no")))
                .map(Sentence::say)
                .toList());
    scenario(
        "a handle formatted as text is refused, naming the expression helper",
        () -> {
          Dog dog = createDog("Rex");
          return Stream.<Runnable>of(
                  () -> echoText(dog + "/v1"),
                  () -> echoAny(Map.of("urls", List.of(String.format("%s", dog)))),
                  () -> echoText(refExpr("hi").toString()),
                  () -> mapAll(List.of(1L), value -> "" + dog))
              .map(call -> errorOf(call).getMessage().contains("refExpr(\"{0}"))
              .toList();
        });
    scenario("a message may show a handle", () -> codeOf(() -> fail("" + createDog("Rex"))));
  }

  private static void connection() {
    scenario(
        "twenty threads share one connection",
        () -> {
          Dog dog = createDog("Rex");
          var threads = Executors.newFixedThreadPool(20);
          var results =
              IntStream.range(0, 20)
                  .mapToObj(
                      worker -> CompletableFuture.supplyAsync(() -> work(dog, worker), threads))
                  .toList();
          threads.shutdown();
          boolean isMatched = results.stream().allMatch(CompletableFuture::join);
          return asList(dog.weight(), isMatched);
        });
    scenario(
        "open calls fail when the connection goes, and so do later ones",
        () -> {
          var waiting = CompletableFuture.supplyAsync(() -> codeOf(() -> waitForever()));
          String crashed = codeOf(() -> crash());
          return asList(waiting.join(), crashed, codeOf(() -> echoText("x")));
        });
  }

  private static boolean work(Dog dog, int worker) {
    boolean isMatched = true;
    for (int step = 0; step < 50; step++) {
      dog.feed();
      isMatched &= echoText(worker + "." + step).equals(worker + "." + step);
    }
    return isMatched;
  }
}
