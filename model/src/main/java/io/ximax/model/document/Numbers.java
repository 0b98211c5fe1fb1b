package io.ximax.model.document;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Numbers as text, read and written the same way in every locale. */
public final class Numbers {

  private Numbers() {}

  /** The value of a decimal number, or NaN if the text is none. {@code 1.0D+03} is one. */
  public static double parse(String text) {
    String normal = normalize(text);
    return isDecimal(normal)
        ? NumberInput.parseDouble(normal, /* useFastParser= */ true)
        : Double.NaN;
  }

  /**
   * A sign, digits with at most one point, and an exponent of up to four. It is run on millions of
   * cells, for which a pattern is too slow.
   */
  private static boolean isDecimal(String text) {
    int start = afterSign(text, 0);
    int whole = afterDigits(text, start);
    boolean point = text.startsWith(".", whole);
    int end = point ? afterDigits(text, whole + 1) : whole;
    if (end - start == (point ? 1 : 0)) {
      return false;
    }
    int power = afterSign(text, end + 1);
    return end == text.length()
        || (text.charAt(end) == 'e'
            && power < text.length()
            && text.length() - power <= 4
            && afterDigits(text, power) == text.length());
  }

  private static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  static String normalize(String text) {
    char[] characters = text.strip().toCharArray();
    for (int i = 0; i < characters.length; i++) {
      char c = characters[i];
      if (isMinus(c)) {
        characters[i] = '-';
      } else if (c == 'E' || c == 'D' || c == 'd') {
        characters[i] = 'e';
      }
    }
    return new String(characters);
  }

  /** Whether a character is the hyphen, the minus sign, or a dash that editors put in its place. */
  public static boolean isMinus(char c) {
    return c == '-' || c == '−' || c == '–' || c == '‐' || c == '‑';
  }

  /** The shortest text that reads back to the same double. Java's own differs between versions. */
  public static String exact(double value) {
    return NumberOutput.toString(value, true);
  }

  /** Seven significant digits, with an exponent outside 0.001 to 10,000,000. */
  public static String format(double value) {
    return format(value, 7);
  }

  /** A real eigenvalue, or a complex one with its conjugate. */
  public static String pair(double real, double imaginary) {
    return format(real) + (imaginary == 0 ? "" : " +/- " + format(Math.abs(imaginary)) + "i");
  }

  public static String format(double value, int digits) {
    if (value == 0 || !Double.isFinite(value)) {
      return value == 0 ? "0" : Double.toString(value);
    }
    return written(new BigDecimal(value).round(new MathContext(digits)));
  }

  /** In the same style, with the fewest digits that read back to the same double. */
  public static String inFull(double value) {
    return value == 0 || !Double.isFinite(value)
        ? format(value)
        : written(new BigDecimal(exact(value)));
  }

  private static String written(BigDecimal number) {
    BigDecimal rounded = number.stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -3 && exponent < 7
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** The distinct ones of some eigenvalues, each given as its real and imaginary part. */
  public static String pairs(double[][] eigenvalues) {
    return Arrays.stream(eigenvalues)
        .map(parts -> pair(parts[0], parts[1]))
        .distinct()
        .collect(Collectors.joining(", "));
  }
}
