package io.ximax.model.document;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Numbers as text, read and written the same way in every locale. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[+-]?\\d{1,4})?");

  private Numbers() {}

  /** The value of a decimal number, or NaN if the text is none. {@code 1.0D+03} is one. */
  public static double parse(String text) {
    String normal = normalize(text);
    return DECIMAL.matcher(normal).matches() ? Double.parseDouble(normal) : Double.NaN;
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
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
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
