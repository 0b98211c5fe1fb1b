package io.ximax.model.algebra;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A sparse matrix of any shape, as a list of entries that each have a place of their own. */
public record Triplets(int height, int width, List<Entry> entries) {
  /**
   * Rows and columns count from 0.
   *
   * @param value the nearest double, which guides a search
   * @param unrounded the number itself, unless it is that double
   */
  public record Entry(int row, int column, double value, @Nullable Dyadic unrounded) {
    public Entry(int row, int column, double value) {
      this(row, column, value, null);
    }

    /**
     * Takes any number.
     *
     * @throws InputException if it is too long for a certificate
     */
    public static Entry of(int row, int column, Dyadic number) {
      Dyadic exact = number.normalized();
      if (Math.max(exact.mantissa().bitLength(), Math.abs((long) exact.exponent()))
          > Limits.COEFFICIENT_BITS) {
        throw new InputException(
            "a coefficient has more bits than the limit of " + Limits.COEFFICIENT_BITS);
      }
      double value = exact.toDouble();
      boolean fits = !Double.isFinite(value) || Dyadic.of(-value).plus(exact).signum() == 0;
      return new Entry(row, column, value, fits ? null : exact);
    }

    /** The number that a proof is about. */
    public Dyadic exact() {
      return unrounded == null ? Dyadic.of(value) : unrounded;
    }

    /** The same number at another place. */
    public Entry at(int newRow, int newColumn) {
      return new Entry(newRow, newColumn, value, unrounded);
    }
  }

  /** Adds up the entries that share a place, and sorts them by rows. Zeros keep their places. */
  public static Triplets summed(int height, int width, List<Entry> entries) {
    Map<Long, Entry> sums = new TreeMap<>();
    for (Entry entry : entries) {
      sums.merge(
          (long) entry.row * width + entry.column,
          entry,
          (x, y) -> Entry.of(x.row, x.column, x.exact().plus(y.exact())));
    }
    return new Triplets(height, width, List.copyOf(sums.values()));
  }

  public Triplets transposed() {
    return summed(width, height, entries.stream().map(e -> e.at(e.column, e.row)).toList());
  }

  /** Whether every entry is a double. */
  public boolean fitsDoubles() {
    return entries.stream().allMatch(entry -> entry.unrounded == null);
  }
}
