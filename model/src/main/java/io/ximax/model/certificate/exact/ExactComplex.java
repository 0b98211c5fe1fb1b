package io.ximax.model.certificate.exact;

import io.ximax.model.algebra.Dyadic;
import java.util.Arrays;
import java.util.function.BiFunction;

/** A dense matrix of exact complex numbers. Immutable. */
public record ExactComplex(ExactMatrix re, ExactMatrix im) {
  public static ExactComplex of(
      int rows, int columns, ExactMatrix.Source re, ExactMatrix.Source im) {
    return new ExactComplex(ExactMatrix.of(rows, columns, re), ExactMatrix.of(rows, columns, im));
  }

  public static ExactComplex real(int rows, int columns, ExactMatrix.Source entries) {
    return of(rows, columns, entries, (i, j) -> Dyadic.ZERO);
  }

  public static ExactComplex of(
      int rows, int columns, BiFunction<Integer, Integer, ExactNumber> entries) {
    ExactNumber[] all = new ExactNumber[rows * columns];
    Arrays.setAll(all, k -> entries.apply(k / columns, k % columns));
    return of(
        rows, columns, (i, j) -> all[i * columns + j].re(), (i, j) -> all[i * columns + j].im());
  }

  public ExactNumber at(int row, int column) {
    return new ExactNumber(re.get(row, column), im.get(row, column));
  }

  /** This matrix with another below it. */
  public ExactComplex above(ExactComplex lower) {
    return new ExactComplex(stacked(re, lower.re), stacked(im, lower.im));
  }

  private static ExactMatrix stacked(ExactMatrix upper, ExactMatrix lower) {
    int split = upper.order();
    return ExactMatrix.of(
        split + lower.order(),
        Math.max(upper.columns(), lower.columns()),
        (i, j) -> i < split ? upper.get(i, j) : lower.get(i - split, j));
  }

  public ExactComplex adjoint() {
    return of(re.columns(), re.order(), (i, j) -> re.get(j, i), (i, j) -> im.get(j, i).negated());
  }

  public ExactComplex times(ExactComplex other) {
    int rows = re.order();
    ExactMatrix both = realified().times(stacked(other.re, other.im));
    return of(rows, both.columns(), both::get, (i, j) -> both.get(rows + i, j));
  }

  /** M + M*. */
  public ExactComplex plusAdjoint() {
    return of(
        re.order(),
        re.order(),
        (i, j) -> re.get(i, j).plus(re.get(j, i)),
        (i, j) -> im.get(i, j).plus(im.get(j, i).negated()));
  }

  /** −(M + D) for a real diagonal D. */
  public ExactComplex negatedWith(Dyadic[] diagonal) {
    return of(
        re.order(),
        re.order(),
        (i, j) -> (i == j ? re.get(i, j).plus(diagonal[i]) : re.get(i, j)).negated(),
        (i, j) -> im.get(i, j).negated());
  }

  /** |Re| + |Im| of an entry, which bounds its magnitude. */
  public Dyadic bound(int row, int column) {
    return re.get(row, column).abs().plus(im.get(row, column).abs());
  }

  /** [Re −Im; Im Re], which multiplies alike, and is definite where this is. */
  private ExactMatrix realified() {
    int rows = re.order();
    int columns = re.columns();
    return ExactMatrix.of(
        2 * rows,
        2 * columns,
        (i, j) -> {
          Dyadic entry = ((i < rows) == (j < columns) ? re : im).get(i % rows, j % columns);
          return i < rows && j >= columns ? entry.negated() : entry;
        });
  }

  /**
   * Whether a Hermitian matrix is positive definite. Unless the test is thorough, one that is all
   * but singular counts as not definite.
   */
  public boolean isPositive(boolean thorough) {
    ExactMatrix m = realified().equilibrated();
    long[][] rows = new long[m.order()][m.order()];
    boolean fits = true;
    for (int i = 0; i < rows.length; i++) {
      for (int j = i; j < rows.length; j++) {
        rows[i][j] = IntegerCholesky.cut(m.get(i, j));
        fits &= rows[i][j] != IntegerCholesky.TOO_LARGE;
      }
    }
    return (fits && IntegerCholesky.holds(rows)) || (thorough && Definiteness.isPositive(m, true));
  }
}
