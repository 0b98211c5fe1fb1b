package io.ximax.model.expression;

import io.ximax.model.document.Numbers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits an expression into tokens, and spells typographic signs the plain way. */
final class Lexer {
  /** The kinds of token. */
  enum Kind {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eEdD][+-]?\\d+)?");

  private final String text;
  private int position;
  private Kind kind = Kind.END;
  private String token = "";

  Lexer(String text) {
    this.text = plain(text);
    advance();
  }

  /** One spelling for primes, signs, powers, and the look-alike forms of Greek letters. */
  static String plain(String text) {
    StringBuilder plain = new StringBuilder();
    for (char c : text.replace("**", "^").toCharArray()) {
      switch (c) {
        case '′', '’', '‘', '´', 'ʹ' -> plain.append('\'');
        case '″', '”' -> plain.append("''");
        case '‴' -> plain.append("'''");
        case '×', '·', '⋅', '∗' -> plain.append('*');
        case '²' -> plain.append("^2");
        case '³' -> plain.append("^3");
        case '\u00B5' -> plain.append('μ');
        default -> plain.append(Numbers.isMinus(c) ? '-' : c);
      }
    }
    return plain.toString();
  }

  Kind kind() {
    return kind;
  }

  String token() {
    return token;
  }

  /** Moves past the current token if it is the given symbol. */
  boolean accept(String symbol) {
    boolean found = kind == Kind.SYMBOL && token.equals(symbol);
    if (found) {
      advance();
    }
    return found;
  }

  void advance() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    int start = position;
    Matcher number = NUMBER.matcher(text).region(start, text.length());
    if (start == text.length()) {
      kind = Kind.END;
    } else if (number.lookingAt()) {
      kind = Kind.NUMBER;
      position = number.end();
    } else if (Character.isLetter(text.codePointAt(start)) || text.charAt(start) == '_') {
      kind = Kind.NAME;
      skipName();
    } else {
      kind = Kind.SYMBOL;
      position = text.offsetByCodePoints(position, 1);
    }
    token = text.substring(start, position);
  }

  private void skipName() {
    while (position < text.length() && continuesName(text.codePointAt(position))) {
      position = text.offsetByCodePoints(position, 1);
    }
    while (position < text.length() && text.charAt(position) == '\'') {
      position++;
    }
  }

  private static boolean continuesName(int c) {
    return Character.isLetterOrDigit(c)
        || c == '_'
        || Derivatives.isDot(c)
        || (c >= '₀' && c <= '₉');
  }
}
