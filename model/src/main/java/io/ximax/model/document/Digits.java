package io.ximax.model.document;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Figures for a reader, with four significant digits. */
public final class Digits {
  private static final int SHOWN = 4;
  private static final int MOST = 15;

  /** A number of so many places needs no exponent. */
  private static final int PLAIN = 7;

  private Digits() {}

  public static String of(double value, RoundingMode mode) {
    return of(value, mode, SHOWN);
  }

  /** It rounds the shortest decimal of a double, so that 0.3 stays 0.3 either way. */
  private static String of(double value, RoundingMode mode, int digits) {
    return Double.isFinite(value)
        ? Numbers.format(
            BigDecimal.valueOf(value).round(new MathContext(digits, mode)).doubleValue(),
            Math.max(digits, PLAIN))
        : Numbers.format(value);
  }

  /** For what is proved up to a value. */
  public static String down(double value) {
    return of(value, RoundingMode.FLOOR);
  }

  /** For what is proved from a value on, and for a ceiling. */
  public static String up(double value) {
    return of(value, RoundingMode.CEILING);
  }

  /** For what claims nothing. */
  public static String near(double value) {
    return of(value, RoundingMode.HALF_EVEN);
  }

  /**
   * A range that is proved, rounded inwards, with more digits if it would otherwise shrink much.
   */
  public static String inside(double from, double to) {
    double size = Math.max(Math.abs(from), Math.abs(to));
    int digits =
        to > from
            ? (int) Math.min(MOST, Math.max(SHOWN, 3 + Math.log10(size / (to - from))))
            : MOST;
    return of(from, RoundingMode.CEILING, digits) + " to " + of(to, RoundingMode.FLOOR, digits);
  }
}
