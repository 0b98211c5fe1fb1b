package io.ximax.model.expression;

import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Splits a matrix that is written as in MATLAB, such as {@code -[0 1; 2 k]'}, into its entries. */
public final class MatlabLiteral {
  /** An optional sign or factor, the brackets, and an optional transposition. */
  private static final Pattern WHOLE =
      Pattern.compile("(?s)\\s*+([+-]?)(?:([^\\[\\]*+]++)\\*)?\\s*+\\[(.*)]\\s*+(\\.?')?[\\s;]*+");

  private static final Pattern COMMENT = Pattern.compile("\\.\\.\\..*\\n?|[%#].*");
  private static final Pattern CHAINED_POWER =
      Pattern.compile("\\^\\s*+[+-]?(?:[\\w.]++|\\([^()]*+\\))\\s*+\\^");
  private static final String OPERATORS = "+-*/^";

  private MatlabLiteral() {}

  public static boolean isOne(String text) {
    return WHOLE.matcher(Lexer.plain(text)).matches();
  }

  /**
   * The rows, each as the expressions of its entries.
   *
   * @throws InputException if the text is no such literal, or its rows differ in length
   */
  public static List<List<String>> rows(String text, Place place, String what) {
    Matcher whole = WHOLE.matcher(Lexer.plain(text));
    String body = whole.matches() ? COMMENT.matcher(whole.group(3)).replaceAll(" ") : "[";
    if (body.contains("[") || body.contains("]")) {
      throw place.error(
          what + " must be one pair of brackets with its entries, as in [0 1; -2 -3]");
    }
    List<List<String>> rows = new ArrayList<>();
    for (String line : body.split("[;\\n]", -1)) {
      if (!line.isBlank()) {
        rows.add(
            entries(line.strip()).stream()
                .map(entry -> scaled(entry, whole, place, what))
                .toList());
        int length = rows.get(rows.size() - 1).size();
        if (length != rows.get(0).size()) {
          throw place.error(
              "%s, row %s has %s entries, but row 1 has %s"
                  .formatted(what, rows.size(), length, rows.get(0).size()));
        }
      }
    }
    if (whole.group(4) == null || rows.isEmpty()) {
      return rows;
    }
    return IntStream.range(0, rows.get(0).size())
        .mapToObj(j -> rows.stream().map(row -> row.get(j)).toList())
        .toList();
  }

  /** MATLAB takes a^b^c from the left and ximax from the right, so it is refused. */
  public static String unambiguous(String expression, Place place, String what) {
    if (CHAINED_POWER.matcher(expression).find()) {
      throw place.error(
          "%s: %s has a power of a power; add parentheses"
              .formatted(what, Names.quote(expression)));
    }
    return expression;
  }

  private static String scaled(String entry, Matcher whole, Place place, String what) {
    String factor = whole.group(2);
    if (factor != null && !factor.strip().matches("[\\w.]+|\\d[\\d.]*[eE]-\\d+|\\([^()]*\\)")) {
      throw place.error(what + ": put the factor before the brackets in parentheses");
    }
    unambiguous(entry, place, what);
    return factor == null && whole.group(1).isEmpty()
        ? entry
        : "%s%s*(%s)".formatted(whole.group(1), factor == null ? "1" : factor, entry);
  }

  private static List<String> entries(String row) {
    List<String> entries = new ArrayList<>();
    int depth = 0;
    int start = 0;
    char last = ',';
    for (int k = 0; k < row.length(); k++) {
      char c = row.charAt(k);
      if (depth == 0
          && (c == ',' || (last != ',' && OPERATORS.indexOf(last) < 0 && beginsEntry(row, k)))) {
        entries.add(row.substring(start, k).strip());
        start = c == ',' ? k + 1 : k;
      }
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      last = Character.isWhitespace(c) ? last : c;
    }
    if (start < row.length()) {
      entries.add(row.substring(start).strip());
    }
    return entries;
  }

  /** After a space, "a -b" is two entries, and "a - b" is one. */
  private static boolean beginsEntry(String row, int k) {
    char c = row.charAt(k);
    if (k == 0 || !Character.isWhitespace(row.charAt(k - 1)) || Character.isWhitespace(c)) {
      return false;
    }
    return (c == '+' || c == '-')
        ? k + 1 < row.length() && !Character.isWhitespace(row.charAt(k + 1))
        : OPERATORS.indexOf(c) < 0;
  }
}
