package sdk.internal;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import sdk.AnyUnion;
import sdk.LiveDict;
import sdk.LiveList;

/** A value of no declared type, which is converted by what it turns out to be. */
final class AnyCodec extends AtsCodec {
  private static final String SET = "Set<any>";
  private static final String MAP = "Map<any,any>";

  /** Loaded only by a program that has dates or URLs. */
  private static final class Formats {
    /** As the server writes them, so that an untouched date does not count as changed. */
    static final DateTimeFormatter DATE =
        new DateTimeFormatterBuilder().appendInstant(3).toFormatter();

    /** What a WHATWG URL may hold and a {@link URI} may not, after the host. */
    static final Pattern NOT_IN_URI =
        Pattern.compile("[ \"<>\\\\^`{|}\\[\\]]|%(?!\\p{XDigit}{2})|(?<=#.{0,4096})#");

    static final Pattern ORIGIN = Pattern.compile("^[^/]*//[^/?#]*|^");
  }

  AnyCodec() {
    super(null, null);
  }

  @Override
  Object encode(Object value) {
    if (value == null || value instanceof String || value instanceof Boolean) {
      return value;
    } else if (value instanceof Number number) {
      return Numbers.asUnknown(number);
    } else if (value instanceof byte[] && Library.EXPORTS_ALL) {
      return value;
    } else if (value instanceof CharSequence || value instanceof Character) {
      return value.toString();
    } else if (value instanceof Instant) {
      return new Marked("datetime", dateText(value));
    } else if (value instanceof URI) {
      return new Marked("uri", value.toString());
    } else if (value instanceof AtsEnum member) {
      return member.getValue();
    } else if (value instanceof AtsData data) {
      return data.codec.encode(data);
    } else if (value instanceof AnyUnion union) {
      return encode(union.value());
    } else if (value instanceof LiveList) {
      return liveList(this).encode(value);
    } else if (value instanceof LiveDict) {
      return liveDict(this, this).encode(value);
    } else if (value instanceof Pattern) {
      return Patterns.encode(value);
    } else if (value instanceof Throwable exception) {
      return Errors.encode(exception);
    } else if (value instanceof AtsTuple tuple) {
      return encode(tuple.toList());
    } else if (value instanceof Map<?, ?> entries) {
      return isRecord(entries)
          ? map(this).encode(value)
          : new Marked(MAP, pairs(this, this).encode(value));
    } else if (value instanceof Set && Library.EXPORTS_ALL) {
      return new Marked(SET, set(this).encode(value));
    } else if (value instanceof Collection || value.getClass().isArray()) {
      return list(this).encode(value);
    }
    return HANDLE.encode(value);
  }

  /** A tagged library is given any map as an object, with its keys as text. */
  private static boolean isRecord(Map<?, ?> entries) {
    return !Library.EXPORTS_ALL
        || entries.keySet().stream()
            .allMatch(key -> key instanceof String || key instanceof AtsEnum);
  }

  @Override
  Object decode(Object wire) {
    if (wire instanceof Marked marked) {
      return switch (marked.tag()) {
        case "datetime" -> date(marked.value());
        case "uri" -> url(marked.value());
        case "regexp" -> Patterns.decode(marked.value());
        case SET -> set(this).decode(wire);
        case MAP -> pairs(this, this).decode(wire);
        default -> decode(marked.value());
      };
    } else if (wire instanceof ReceivedHandle) {
      return HANDLE.decode(wire);
    } else if (wire instanceof Errors.Received) {
      return error().decode(wire);
    } else if (wire instanceof List) {
      return list(this).decode(wire);
    } else if (wire instanceof Map) {
      return map(this).decode(wire);
    }
    return wire;
  }

  static Object dateText(Object instant) {
    return Formats.DATE.format((Instant) instant);
  }

  static Object date(Object wire) {
    return Instant.parse((String) wire);
  }

  static Object url(Object wire) {
    String text = (String) wire;
    try {
      return URI.create(text);
    } catch (IllegalArgumentException tooLax) {
      String rest = Formats.ORIGIN.matcher(text).replaceFirst("");
      String origin = text.substring(0, text.length() - rest.length());
      return URI.create(origin + Formats.NOT_IN_URI.matcher(rest).replaceAll(AnyCodec::percent));
    }
  }

  private static String percent(MatchResult match) {
    byte[] bytes = match.group().getBytes(StandardCharsets.UTF_8);
    return HexFormat.of().withPrefix("%").withUpperCase().formatHex(bytes);
  }
}
