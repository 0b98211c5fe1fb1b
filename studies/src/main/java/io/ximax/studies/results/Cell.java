package io.ximax.studies.results;

import io.ximax.model.document.Digits;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Gain;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** One value of a table. */
public sealed interface Cell {
  static Cell empty() {
    return new Text("");
  }

  /** As a reader wants it: rounded, and a dash where there is none. */
  String shown();

  /** As a file holds it: with every digit, and empty where there is none. */
  String stored();

  /** The number that it sorts by, or NaN. */
  default double number() {
    return Double.NaN;
  }

  /** A number, or an empty cell for one that is not finite. */
  static Cell of(double value) {
    return of(value, 7);
  }

  static Cell of(double value, int digits) {
    return Double.isFinite(value) ? new Real(value, digits) : empty();
  }

  static Cell of(double value, RoundingMode side) {
    return Double.isFinite(value) ? new Bound(value, side) : empty();
  }

  /** Gains by name, with every digit, as in "k = 2, d = 0.5". */
  static Cell of(Map<String, Double> values) {
    return new Text(Gain.listed(values));
  }

  static List<Cell> row(double... values) {
    return Arrays.stream(values).mapToObj(Cell::of).toList();
  }

  /** A finite number, with the significant digits that are shown. */
  record Real(double number, int digits) implements Cell {
    @Override
    public String shown() {
      return Numbers.format(number, digits);
    }

    @Override
    public String stored() {
      return Double.toString(number);
    }
  }

  /** A finite number that is shown with four digits, rounded to its safe side. */
  record Bound(double number, RoundingMode side) implements Cell {
    @Override
    public String shown() {
      return Digits.of(number, side);
    }

    @Override
    public String stored() {
      return Double.toString(number);
    }
  }

  /** A count or a seed. */
  record Whole(long value) implements Cell {
    @Override
    public String shown() {
      return stored();
    }

    @Override
    public String stored() {
      return Long.toString(value);
    }

    @Override
    public double number() {
      return (double) value;
    }
  }

  /** Yes or no. */
  record Flag(boolean value) implements Cell {
    @Override
    public String shown() {
      return value ? "yes" : "no";
    }

    @Override
    public String stored() {
      return Boolean.toString(value);
    }
  }

  /** Words, which may be the user's. */
  record Text(String stored) implements Cell {
    @Override
    public String shown() {
      return stored.isEmpty() ? "-" : stored;
    }
  }
}
