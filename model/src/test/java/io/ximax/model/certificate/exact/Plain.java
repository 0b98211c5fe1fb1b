package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A matrix of doubles, in which tests write the formulas that exact ones are held to. */
public record Plain(double[][] rows) {
  /** Gives an entry. */
  public interface Source {
    double at(int row, int column);
  }

  public static Plain of(int height, int width, Source source) {
    double[][] rows = new double[height][width];
    // Adding 0 takes the sign off a zero.
    IntStream.range(0, height).forEach(i -> Arrays.setAll(rows[i], j -> source.at(i, j) + 0.0));
    return new Plain(rows);
  }

  /** The value of a matrix polynomial at a point. What lies outside its pattern counts as 0. */
  public static Plain of(BlockMatrix matrix, double... point) {
    BlockLayout layout = matrix.rows();
    int[] owners = layout.owners();
    return of(
        owners.length,
        owners.length,
        (i, j) ->
            matrix.pattern().find(owners[i], owners[j]) < 0
                ? 0
                : at(
                    matrix
                        .block(owners[i], owners[j])
                        .entry(i - layout.firstState(owners[i]), j - layout.firstState(owners[j])),
                    point));
  }

  private static double at(Polynomial polynomial, double[] point) {
    double sum = 0;
    for (int term = 0; term < polynomial.size(); term++) {
      double value = polynomial.values()[term].toDouble();
      for (int variable = 0; variable < point.length; variable++) {
        value *=
            Math.pow(point[variable], Polynomial.power(polynomial.monomials()[term], variable));
      }
      sum += value;
    }
    return sum;
  }

  public int height() {
    return rows.length;
  }

  public int width() {
    return rows[0].length;
  }

  /** An entry, which is 0 outside the matrix. */
  public double get(int row, int column) {
    return row < 0 || column < 0 || row >= height() || column >= width() ? 0 : rows[row][column];
  }

  /** The smaller of the two is filled up with zeros. */
  public Plain plus(double factor, Plain other) {
    return of(
        Math.max(height(), other.height()),
        Math.max(width(), other.width()),
        (i, j) -> get(i, j) + factor * other.get(i, j));
  }

  public Plain times(double factor) {
    return of(height(), width(), (i, j) -> factor * get(i, j));
  }

  public Plain times(Plain other) {
    return of(
        height(),
        other.width(),
        (i, j) -> IntStream.range(0, width()).mapToDouble(k -> get(i, k) * other.get(k, j)).sum());
  }

  public Plain transposed() {
    return of(width(), height(), (i, j) -> get(j, i));
  }

  /** M + Mᵀ. */
  public Plain he() {
    return plus(1, transposed());
  }

  /** With zeros above it and to its left. */
  public Plain moved(int down, int right) {
    return of(height() + down, width() + right, (i, j) -> get(i - down, j - right));
  }
}
