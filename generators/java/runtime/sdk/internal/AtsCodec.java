package sdk.internal;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import sdk.AnyUnion;

/** Converts the values of one type to and from the wire. Generated signatures supply the types. */
public class AtsCodec {
  public static final AtsCodec PLAIN = new AtsCodec(value -> value, wire -> wire);
  public static final AtsCodec INT = new AtsCodec(value -> value, AtsCodec::toLong);
  public static final AtsCodec NUMBER = new AtsCodec(Numbers::asNumber, AtsCodec::toDouble);
  public static final AtsCodec DATE = new AtsCodec(AnyCodec::dateText, AnyCodec::date);
  public static final AtsCodec URL = new AtsCodec(Object::toString, AnyCodec::url);
  public static final AtsCodec BIGINT = new AtsCodec(value -> value, AtsCodec::toBigInteger);
  public static final AtsCodec ANY = new AnyCodec();

  static final AtsCodec HANDLE = handle(Object.class, "");

  private final UnaryOperator<Object> encoder;
  private final UnaryOperator<Object> decoder;

  AtsCodec(UnaryOperator<Object> encoder, UnaryOperator<Object> decoder) {
    this.encoder = encoder;
    this.decoder = decoder;
  }

  Object encode(Object value) {
    return value == null ? null : encoder.apply(value);
  }

  /** What is not in wire form is left alone, as {@code fromMap} may be given such values. */
  Object decode(Object wire) {
    Object value = Marked.unwrap(wire);
    return isWire(value) ? decoder.apply(value) : value;
  }

  private static boolean isWire(Object value) {
    return value instanceof String
        || value instanceof Number
        || value instanceof ReceivedHandle
        || value instanceof List
        || value instanceof Map
        || value instanceof Errors.Received;
  }

  @SuppressWarnings("unchecked")
  public static <T> T cast(Object value) {
    return (T) value;
  }

  private static Object toLong(Object wire) {
    return ((Number) wire).longValue();
  }

  private static Object toDouble(Object wire) {
    return ((Number) wire).doubleValue();
  }

  private static Object toBigInteger(Object wire) {
    return wire instanceof BigInteger ? wire : BigInteger.valueOf(((Number) wire).longValue());
  }

  public static AtsCodec regexp() {
    return new AtsCodec(Patterns::encode, Patterns::decode);
  }

  /** An error of any class. */
  public static AtsCodec error() {
    return error(Throwable.class, null);
  }

  public static AtsCodec error(Class<? extends Throwable> declared, AtsErrorType type) {
    return Errors.codec(declared, type);
  }

  /** A value that travels as one member of a union, which has this mark. */
  public static AtsCodec marked(String tag, AtsCodec codec) {
    return new AtsCodec(value -> new Marked(tag, codec.encode(value)), codec::decode);
  }

  public static AtsCodec handle(Class<?> type, String id) {
    return new AtsCodec(
        value -> AtsHandle.of(value).reference, wire -> ((ReceivedHandle) wire).wrap(type, id));
  }

  public static AtsCodec enumeration(Class<? extends AtsEnum> type) {
    return new AtsCodec(
        value -> ((AtsEnum) value).getValue(), wire -> AtsEnum.find(type, (String) wire));
  }

  public static AtsCodec list(AtsCodec element) {
    return CollectionCodecs.list(element);
  }

  public static AtsCodec array(Class<?> elementType, AtsCodec element) {
    return CollectionCodecs.array(elementType, element);
  }

  public static AtsCodec map(AtsCodec value) {
    return CollectionCodecs.map(value);
  }

  public static AtsCodec set(AtsCodec element) {
    return CollectionCodecs.set(element);
  }

  /** A map whose keys need not be text. */
  public static AtsCodec pairs(AtsCodec key, AtsCodec value) {
    return CollectionCodecs.pairs(key, value);
  }

  public static AtsCodec tuple(Function<Object[], AtsTuple> create, AtsCodec... elements) {
    return CollectionCodecs.tuple(create, elements);
  }

  public static AtsCodec stream(AtsCodec element) {
    return Streams.codec(element, false);
  }

  public static AtsCodec asyncStream(AtsCodec element) {
    return Streams.codec(element, true);
  }

  public static AtsCodec liveList(AtsCodec element) {
    return CollectionCodecs.liveList(element);
  }

  public static AtsCodec liveDict(AtsCodec key, AtsCodec value) {
    return CollectionCodecs.liveDict(key, value);
  }

  /**
   * A function type. {@code call} runs one of the program's with an array of arguments, and {@code
   * adapt} gives the type to one of the library's.
   */
  public static <F> AtsCodec callback(
      AtsCodec result,
      List<AtsCodec> parameters,
      BiFunction<F, Object[], Object> call,
      Function<Function<Object[], Object>, F> adapt) {
    return Callback.codec(result, parameters, call, adapt);
  }

  /** One member of a union: its mark on the wire, and the record that holds it. */
  public record Member(String tag, AtsCodec codec, Class<?> type, UnaryOperator<Object> wrap) {}

  public static <V, U extends AnyUnion> Member member(
      String tag, AtsCodec codec, Class<U> type, Function<V, U> wrap) {
    return new Member(tag, codec, type, value -> wrap.apply(cast(value)));
  }

  public static AtsCodec union(Member... members) {
    return new UnionCodec(List.of(members));
  }
}
