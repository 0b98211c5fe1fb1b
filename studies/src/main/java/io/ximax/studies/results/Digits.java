package io.ximax.studies.results;

import io.ximax.model.document.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Figures for a reader, with four significant digits. */
public final class Digits {
  private static final int SHOWN = 4;

  private Digits() {}

  /** It rounds the shortest decimal of a double, so that 0.3 stays 0.3 either way. */
  public static String of(double value, RoundingMode mode) {
    return Double.isFinite(value)
        ? Numbers.format(
            BigDecimal.valueOf(value).round(new MathContext(SHOWN, mode)).doubleValue())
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
}
