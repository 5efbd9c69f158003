package sdk.internal;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts regular expressions between Java's syntax and flags, and JavaScript's. */
final class Patterns {
  /** Those of the library's go back as they came, with the flags that Java lacks. */
  private static final Map<Pattern, Map<?, ?>> RECEIVED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final String LETTERS = "ims";
  private static final int[] FLAGS = {Pattern.CASE_INSENSITIVE, Pattern.MULTILINE, Pattern.DOTALL};
  private static final int ONLY_IN_JAVA =
      Pattern.COMMENTS
          | Pattern.LITERAL
          | Pattern.CANON_EQ
          | Pattern.UNIX_LINES
          | Pattern.UNICODE_CHARACTER_CLASS;

  private static final Pattern LEADING_FLAGS = Pattern.compile("^\\(\\?([ims]+)\\)");

  /** An escape, a class, a counted repeat, or a brace that is only text. */
  private static final Pattern PART =
      Pattern.compile(
          "(?s)\\\\[pPux]\\{[\\w=]+}|\\\\.|\\[(?:\\\\.|[^]\\\\])*+]|\\{\\d+,?\\d*}|\\{");

  private static final Pattern IN_CLASS = Pattern.compile("(?s)\\\\[pPux]\\{[\\w=]+}|\\\\.|\\[|&&");

  private Patterns() {}

  static Object encode(Object value) {
    Pattern pattern = (Pattern) value;
    Map<?, ?> received = RECEIVED.get(pattern);
    return new Marked("regexp", received == null ? toJavaScript(pattern) : received);
  }

  private static Map<?, ?> toJavaScript(Pattern pattern) {
    if ((pattern.flags() & ONLY_IN_JAVA) != 0) {
      throw new IllegalArgumentException("The pattern has a flag that JavaScript lacks.");
    }
    Matcher leading = LEADING_FLAGS.matcher(pattern.pattern());
    String inline = leading.find() ? leading.group(1) : "";
    String source = leading.replaceFirst("");
    var flags = new StringBuilder();
    for (int index = 0; index < FLAGS.length; index++) {
      char letter = LETTERS.charAt(index);
      if ((pattern.flags() & FLAGS[index]) != 0 || inline.indexOf(letter) >= 0) {
        flags.append(letter);
      }
    }
    return Map.of("source", source, "flags", flags + (needsUnicode(source) ? "u" : ""));
  }

  /** Also refuses what JavaScript would read as plain text. */
  private static boolean needsUnicode(String source) {
    boolean hasProperty = false;
    for (MatchResult match : IN_CLASS.matcher(source).results().toList()) {
      String part = match.group();
      if (part.matches("\\\\[AEGHNQRVXZaehz]|\\\\x\\{.*")) {
        throw new IllegalArgumentException("JavaScript's patterns have no " + part + ".");
      }
      hasProperty |= part.matches("\\\\[pP].*");
    }
    return hasProperty;
  }

  static Object decode(Object wire) {
    Map<?, ?> parts = (Map<?, ?>) wire;
    String letters = (String) parts.get("flags");
    int flags = letters.contains("i") ? Pattern.UNICODE_CASE : 0;
    for (int index = 0; index < FLAGS.length; index++) {
      flags |= letters.indexOf(LETTERS.charAt(index)) < 0 ? 0 : FLAGS[index];
    }
    Matcher source = PART.matcher((String) parts.get("source"));
    Pattern pattern =
        Pattern.compile(source.replaceAll(it -> Matcher.quoteReplacement(toJava(it))), flags);
    RECEIVED.put(pattern, parts);
    return pattern;
  }

  private static String toJava(MatchResult match) {
    String part = match.group();
    return switch (part) {
      case "[^]" -> "[\\s\\S]";
      case "[]" -> "(?!)";
      case "{" -> "\\{";
      default -> part.startsWith("[") ? classToJava(part) : escapeToJava(part);
    };
  }

  private static String classToJava(String whole) {
    Matcher inside = IN_CLASS.matcher(whole.substring(1));
    return "[" + inside.replaceAll(it -> Matcher.quoteReplacement(memberToJava(it.group())));
  }

  private static String memberToJava(String part) {
    return switch (part) {
      case "[" -> "\\[";
      case "&&" -> "\\&";
      case "\\b" -> "\\x08";
      default -> escapeToJava(part);
    };
  }

  private static String escapeToJava(String part) {
    if (part.matches("\\\\u\\{.*")) {
      return "\\x" + part.substring(2);
    }
    return part.equals("\\0") ? "\\x00" : part.equals("\\v") ? "\\x0B" : part;
  }
}
