package io.ximax.model.frequency;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A cell in coordinates V of its own, in which its slack is well conditioned. At the middle of the
 * band the first columns span the kernel, the next violate the mode's rows alone, and the last the
 * equations alone. One thread's.
 */
final class CellFrame {
  /** Entries are rounded this many bits below the last one of the greatest beside them. */
  private static final int GUARD_BITS = 6;

  private final int n;

  /** The columns on which the equations hold. */
  private final int free;

  private final ComplexMatrix v;
  private final ComplexMatrix ofModes;
  private final ComplexMatrix ofEquations;

  /** What the rounding of V leaves in the equations of its free columns. */
  private final ComplexMatrix leak;

  private final Signals.Rows sector;
  private final List<ComplexMatrix> modes;

  /**
   * Takes the scales of the channels, and a basis of the states in which the system is near normal.
   *
   * @throws ArithmeticException if rounding defeats it
   */
  CellFrame(
      Signals signals, Signals.Blocks blocks, Band band, double[] scales, ComplexMatrix basis) {
    n = signals.states();
    int m = signals.channels();
    free = m + n;
    ComplexMatrix rates = ComplexMatrix.zero(free + n, n);
    rates.insert(n, 0, basis);
    ComplexMatrix values = ComplexMatrix.zero(free + n, free + n);
    values.insert(2 * n, 0, ComplexMatrix.identity(m).scaled(i -> 1 / scales[i], j -> 1));
    values.insert(0, m, basis);
    values.insert(n, free, signals.equations(rates));
    ComplexMatrix raw = signals.solve(band, 0.5, blocks, values);
    ComplexMatrix stacked =
        ComplexFactors.orthonormalized(
            signals.sector(blocks, raw).scaled(scales).stacked().above(raw), 2 * m, m);
    ComplexMatrix unbalanced = stacked.rows(2 * m, stacked.rows());
    ComplexMatrix toBasis = ComplexFactors.inverse(basis);
    double seen = stacked.block(0, 2 * m, m, free).norm();
    double stirred = toBasis.times(signals.mode(band, 1, unbalanced.columns(0, m))).norm();
    double balance = seen > 0 && stirred > 0 ? Math.sqrt(stirred / seen) : 1;
    v = onGrid(unbalanced.scaled(i -> 1, j -> j < m ? 1 : balance));

    ComplexMatrix equations = signals.equations(v);
    ofModes = toBasis.times(1 / balance);
    ofEquations = ComplexFactors.inverse(equations.columns(free, free + n));
    leak = ofEquations.times(equations.columns(0, free));
    Signals.Rows own = signals.sector(blocks, v).scaled(scales);
    sector = new Signals.Rows(sealed(own.p()), sealed(own.q()));
    modes = Stream.of(0, 1).map(end -> sealed(ofModes.times(signals.mode(band, end, v)))).toList();
  }

  /** Some rows in coordinates without the leak, in which the equations are [0, I]. */
  private ComplexMatrix sealed(ComplexMatrix rows) {
    ComplexMatrix last = rows.columns(free, free + n);
    return rows.columns(0, free).plus(-1, last.times(leak)).beside(last);
  }

  /** Entries far below the others of their row would only lengthen the exact check's integers. */
  private static ComplexMatrix onGrid(ComplexMatrix matrix) {
    ComplexMatrix rounded = matrix.copy();
    for (int i = 0; i < matrix.rows(); i++) {
      double unit = Math.scalb(Math.ulp(matrix.greatestIn(i)), -GUARD_BITS);
      for (double[] row : List.of(rounded.re()[i], rounded.im()[i])) {
        Arrays.setAll(row, j -> unit > 0 ? Math.rint(row[j] / unit) * unit + 0.0 : 0);
      }
    }
    return rounded;
  }

  /** The pencil of some scalings, on the signals that satisfy the equations. */
  SlackPencil pencil(List<ComplexMatrix> scalings) {
    var rows = new Signals.Rows(sector.p().columns(0, free), sector.q().columns(0, free));
    return new SlackPencil(
        scalings.stream().map(rows::supply).toList(),
        modes.stream().map(mode -> mode.columns(0, free)).toList());
  }

  /** The V and the Y of a certificate. */
  record Slack(ComplexMatrix v, ComplexMatrix y) {}

  /**
   * Extends the slack of that pencil to the equations, which get a weight that outweighs the rest.
   *
   * @throws ArithmeticException if rounding has spoilt it
   */
  Slack complete(List<ComplexMatrix> scalings, ComplexMatrix slack) {
    ComplexMatrix forModes = slack.above(ComplexMatrix.zero(n, n));
    List<ComplexMatrix> ends =
        IntStream.range(0, 2)
            .mapToObj(
                end ->
                    sector
                        .supply(scalings.get(end))
                        .plus(1, forModes.times(modes.get(end)).plusAdjoint(1)))
            .toList();
    ComplexMatrix sum = ends.get(0).plus(1, ends.get(1));
    ComplexMatrix across = sum.block(0, free, free, free + n).times(-0.5);
    double weight = 2 * ends.stream().mapToDouble(end -> excess(end, across)).max().orElseThrow();
    ComplexMatrix forEquations = across.above(ComplexMatrix.identity(n).times(-weight / 2));
    ComplexMatrix inSealed = forModes.times(ofModes).beside(forEquations.times(ofEquations));
    ComplexMatrix last = inSealed.rows(free, free + n);
    ComplexMatrix y = inSealed.rows(0, free).plus(1, leak.adjoint().times(last)).above(last);
    double[] even =
        Balancing.powersOfTwo(
            IntStream.range(0, free + n)
                .mapToDouble(k -> 1 / Math.sqrt(k < free ? -sum.re()[k][k] / 2 : weight))
                .toArray());
    return new Slack(
        v.scaled(i -> 1, j -> even[j]), onGrid(y.scaled(i -> even[i], j -> 1).adjoint()).adjoint());
  }

  /** The size of the Schur complement that the equations' weight must outweigh at one end. */
  private double excess(ComplexMatrix end, ComplexMatrix across) {
    ComplexMatrix root = ComplexFactors.cholesky(end.block(0, free, 0, free).times(-1));
    if (root == null) {
      throw new ArithmeticException("the slack is lost in rounding");
    }
    ComplexMatrix rest =
        ComplexFactors.inverse(root)
            .adjoint()
            .times(end.block(0, free, free, free + n).plus(1, across));
    return end.block(free, free + n, free, free + n).norm() + rest.dot(rest);
  }
}
