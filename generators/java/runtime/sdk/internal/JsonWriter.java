package sdk.internal;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Prints maps, lists, strings, booleans and numbers as JSON. */
final class JsonWriter {
  private final StringBuilder out = new StringBuilder(192);
  private final UnaryOperator<Object> replacer;

  private JsonWriter(UnaryOperator<Object> replacer) {
    this.replacer = replacer;
  }

  /** The replacer gives what to print for any other object. */
  static String write(Object value, UnaryOperator<Object> replacer) {
    var writer = new JsonWriter(replacer);
    writer.value(value);
    return writer.out.toString();
  }

  private void value(Object value) {
    if (value instanceof String text) {
      string(text);
    } else if (value == null || value instanceof Boolean) {
      out.append(value);
    } else if (value instanceof Number number && canPrint(number)) {
      number(number);
    } else if (value instanceof Map<?, ?> entries) {
      object(entries);
    } else if (value instanceof List<?> items) {
      array(items);
    } else {
      value(replacer.apply(value));
    }
  }

  /** JSON has no NaN, infinities or -0, and its readers would round a big integer. */
  static boolean canPrint(Number number) {
    double value = number.doubleValue();
    return Double.isFinite(value)
        && Double.compare(value, -0.0) != 0
        && !(number instanceof BigInteger);
  }

  private void number(Number number) {
    double value = number.doubleValue();
    if (value == (long) value && Math.abs(value) < 1e18) {
      out.append(number.longValue());
    } else {
      // A float keeps its short form: 0.1f is 0.1, not 0.10000000149.
      out.append(number instanceof Float ? number.toString() : Double.toString(value));
    }
  }

  private void object(Map<?, ?> entries) {
    String separator = "";
    out.append('{');
    for (Map.Entry<?, ?> entry : entries.entrySet()) {
      out.append(separator);
      string((String) entry.getKey());
      out.append(':');
      value(entry.getValue());
      separator = ",";
    }
    out.append('}');
  }

  private void array(List<?> items) {
    String separator = "";
    out.append('[');
    for (Object item : items) {
      out.append(separator);
      value(item);
      separator = ",";
    }
    out.append(']');
  }

  /** Surrogates are escaped, since UTF-8 would lose one that stands alone. */
  private void string(String text) {
    int start = 0;
    out.append('"');
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '"' || c == '\\') {
        out.append(text, start, at).append('\\');
        start = at;
      } else if (c < ' ' || Character.isSurrogate(c)) {
        out.append(text, start, at).append("\\u").append(HexFormat.of().toHexDigits(c));
        start = at + 1;
      }
    }
    out.append(start == 0 ? text : text.substring(start)).append('"');
  }
}
