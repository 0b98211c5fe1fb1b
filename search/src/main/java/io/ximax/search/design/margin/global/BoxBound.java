package io.ximax.search.design.margin.global;

import io.ximax.model.linalg.Matrices;
import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Shows that the classic test fails at some ξ for all G and all gains in a box. Any thread may use
 * it.
 *
 * <p>The test fails where the matrix ‖P_ij(ξ) − P_ij(0)‖/r_i has a Perron root of 1 or more. Each
 * norm is at least uᵀQ v, for the singular vectors at the box's centre, and each r_i at most its
 * {@link RobustnessBound}. A {@link LoopFlow} joins these into a bound that is concave in their
 * Bernstein coefficients, so one subsystem's loss may be set against another's gain.
 */
final class BoxBound {
  /** What rounding may do to the logarithm of the root, beyond what is allowed for in its parts. */
  private static final double ROUNDING = 1e-9;

  /** The logarithms stay within this size, so that they can be added. */
  static final double EXTREME = 50;

  /** Each takes a power of the error of a singular vector. */
  private static final int SQUARINGS = 8;

  private final List<RobustnessBound> subsystems;
  private final int[] degrees;
  private final List<int[]> indices;

  /** For each subsystem, the place among its own coefficients of each of the whole tensor's. */
  private final int[][] places;

  BoxBound(GainExpansion expansion, int count) {
    int[] own = expansion.degrees();
    subsystems =
        IntStream.range(0, count)
            .mapToObj(i -> new RobustnessBound(expansion.subsystem(i), own))
            .toList();
    degrees = Arrays.stream(own).map(degree -> degree == 0 ? 0 : degree + 1).toArray();
    indices = GainBox.indices(degrees);
    places =
        subsystems.stream()
            .map(RobustnessBound::degrees)
            .map(mine -> indices.stream().mapToInt(index -> place(index, mine)).toArray())
            .toArray(int[][]::new);
  }

  private static int place(int[] index, int[] degrees) {
    int place = 0;
    for (int k = index.length - 1; k >= 0; k--) {
      place = place * (degrees[k] + 1) + (degrees[k] == 0 ? 0 : index[k]);
    }
    return place;
  }

  /**
   * A lower bound over a box on the logarithm of that root, for the links at some ξ. The test fails
   * there if it is above 0.
   */
  double level(GainBox box, List<GainPolynomial> links) {
    int count = subsystems.size();
    double[][] r =
        subsystems.stream().map(subsystem -> subsystem.over(box)).toArray(double[][]::new);
    double[] most =
        Arrays.stream(r).mapToDouble(own -> Arrays.stream(own).max().orElseThrow()).toArray();
    if (Arrays.stream(most).anyMatch(value -> value <= 0)) {
      return EXTREME;
    }
    double[][] norms = links.stream().map(link -> norms(link, box)).toArray(double[][]::new);
    double[] least =
        Arrays.stream(norms).mapToDouble(own -> Arrays.stream(own).min().orElseThrow()).toArray();
    LoopFlow flow = LoopFlow.of(matrix(count, b -> least[b] / most[b / count]));
    double gain = Double.POSITIVE_INFINITY;
    for (int c = 0; c < indices.size(); c++) {
      double own = 0;
      for (int b = 0; b < norms.length; b++) {
        int i = b / count;
        double share = flow.flows()[i][b % count];
        // The tangent of −log r keeps it concave.
        own +=
            share > 0
                ? share
                    * (StrictMath.log(norms[b][c] / least[b]) + 1 - r[i][places[i][c]] / most[i])
                : 0;
      }
      gain = Math.min(gain, own);
    }
    return Math.max(-EXTREME, Math.min(EXTREME, flow.level() + gain - ROUNDING));
  }

  private static double[][] matrix(int count, IntToDoubleFunction entry) {
    double[][] matrix = new double[count][count];
    IntStream.range(0, count * count)
        .forEach(b -> matrix[b / count][b % count] = Math.max(0, entry.applyAsDouble(b)));
    return matrix;
  }

  /** About that logarithm at a corner of a box. It is below 0 where the margin passes that ξ. */
  double levelAt(GainBox box, int corner, List<GainPolynomial> links) {
    double[] r = subsystems.stream().mapToDouble(subsystem -> subsystem.at(box, corner)).toArray();
    double[] point = box.corner(corner);
    return Arrays.stream(r).anyMatch(value -> value <= 0)
        ? EXTREME
        : LoopFlow.of(
                matrix(r.length, b -> Matrices.norm(links.get(b).at(point)) / r[b / r.length]))
            .level();
  }

  /** The Bernstein coefficients of uᵀQ v, less rounding. */
  private double[] norms(GainPolynomial link, GainBox box) {
    double[] values = new double[indices.size()];
    DMatrixRMaj centre = link.at(box.centre());
    if (Matrices.isZero(centre)) {
      return values;
    }
    DMatrixRMaj v =
        topDirection(Matrices.gram(Matrices.scaled(1 / Matrices.frobenius(centre), centre)));
    DMatrixRMaj u = Matrices.times(centre, v);
    CommonOps_DDRM.scale(1 / Matrices.frobenius(u), u);
    Arrays.fill(values, -link.rounding(box));
    for (GainPolynomial.Term term : link.terms()) {
      double own = Squares.dot(u.data, Matrices.times(term.matrix(), v).data);
      Arrays.setAll(
          values, c -> values[c] + own * box.coefficient(term.powers(), degrees, indices.get(c)));
    }
    return values;
  }

  /** A unit vector near the top eigenvector of a Gram matrix. */
  private static DMatrixRMaj topDirection(DMatrixRMaj gram) {
    DMatrixRMaj power = gram;
    for (int k = 0; k < SQUARINGS; k++) {
      power = Matrices.times(power, power);
      CommonOps_DDRM.scale(1 / CommonOps_DDRM.trace(power), power);
    }
    DMatrixRMaj last = power;
    int longest =
        IntStream.range(0, gram.numRows)
            .boxed()
            .max(Comparator.comparingDouble(k -> last.get(k, k)))
            .orElseThrow();
    DMatrixRMaj v = CommonOps_DDRM.extractColumn(power, longest, null);
    return Matrices.scaled(1 / Matrices.frobenius(v), v);
  }
}
