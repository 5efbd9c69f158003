package sdk.internal;

import java.math.BigDecimal;
import java.math.BigInteger;

/** Keeps numbers from being rounded on their way to the library, whose numbers are doubles. */
final class Numbers {
  private static final double MAX_SAFE_INTEGER = (1L << 53) - 1;

  private Numbers() {}

  /** A value where the type is {@code number}. */
  static Object asNumber(Object value) {
    if (value instanceof Number number && !isExact(number)) {
      throw new IllegalArgumentException(
          "It holds a number that the library would round. Send that as a String.");
    }
    return value instanceof BigInteger whole ? (Object) whole.doubleValue() : value;
  }

  /**
   * A value of unknown type. An integer beyond 2^53 is a {@code bigint}, but a tagged library has
   * always been given a number for any that a double holds.
   */
  static Object asUnknown(Number number) {
    boolean isLarge = number instanceof Long whole && !isSafe(whole);
    if ((isLarge || number instanceof BigInteger) && (Library.EXPORTS_ALL || !isExact(number))) {
      return isLarge ? BigInteger.valueOf(number.longValue()) : number;
    }
    return asNumber(number);
  }

  /** In an expression, a number whose digits JavaScript would not print goes as text. */
  static Object asPart(Number number) {
    if (isFloating(number) || (isExact(number) && isSafe(number.doubleValue()))) {
      return asNumber(number);
    }
    return number instanceof BigDecimal decimal ? decimal.toPlainString() : number.toString();
  }

  private static boolean isExact(Number number) {
    double rounded = number.doubleValue();
    boolean isWhole = number instanceof Integer || number instanceof Long;
    if (isFloating(number) || (isWhole && isSafe(rounded))) {
      return true;
    }
    if (!Double.isFinite(rounded)) {
      return false;
    }
    BigDecimal written = new BigDecimal(number.toString());
    // No double is 0.1, but one stands for it, and prints so.
    return written.compareTo(new BigDecimal(rounded)) == 0
        || (written.scale() != 0 && written.compareTo(BigDecimal.valueOf(rounded)) == 0);
  }

  private static boolean isFloating(Number number) {
    return number instanceof Double || number instanceof Float;
  }

  private static boolean isSafe(double number) {
    return Math.abs(number) <= MAX_SAFE_INTEGER;
  }
}
