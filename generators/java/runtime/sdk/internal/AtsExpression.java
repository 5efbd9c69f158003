package sdk.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Expressions, which are written here and worked out by the library. */
public final class AtsExpression {
  private static final Pattern NUMBERED = Pattern.compile("\\{(\\d{1,9})}");
  private static final Pattern IN_ORDER = Pattern.compile("%s");

  private AtsExpression() {}

  /** Whatever is not a slot with a value stays text. */
  public static AtsReference format(String format, Object[] values) {
    boolean isNumbered = NUMBERED.matcher(format).results().anyMatch(it -> hasValue(it, values));
    Matcher slot = (isNumbered ? NUMBERED : IN_ORDER).matcher(format);
    var parts = new ArrayList<Object>();
    int textStart = 0;
    for (int count = 0; slot.find(); count++) {
      int index = isNumbered ? Integer.parseInt(slot.group(1)) : count;
      if (index < values.length) {
        parts.add(format.substring(textStart, slot.start()));
        parts.add(part(values[index]));
        textStart = slot.end();
      }
    }
    parts.add(format.substring(textStart));
    parts.removeIf(""::equals);
    return new AtsReference(null, Map.of("$expr", Map.of("parts", parts)));
  }

  private static boolean hasValue(MatchResult slot, Object[] values) {
    return Integer.parseInt(slot.group(1)) < values.length;
  }

  public static AtsReference conditional(
      Object condition, String matchValue, Object whenTrue, Object whenFalse) {
    var fields = new LinkedHashMap<String, Object>();
    fields.put("condition", part(condition));
    fields.put("matchValue", matchValue == null ? "True" : matchValue);
    fields.put("whenTrue", part(whenTrue));
    fields.put("whenFalse", part(whenFalse));
    return new AtsReference(null, Map.of("$expr", fields));
  }

  private static Object part(Object value) {
    if (value == null) {
      throw new IllegalArgumentException("An expression cannot hold null.");
    }
    if (value instanceof Number number) {
      return Numbers.asPart(number);
    }
    return Marked.unwrap(AtsCodec.ANY.encode(value));
  }
}
