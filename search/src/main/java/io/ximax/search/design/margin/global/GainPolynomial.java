package io.ximax.search.design.margin.global;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A matrix that is polynomial in the free gains.
 *
 * @param terms those that are not 0
 */
record GainPolynomial(int rows, int columns, List<Term> terms) {
  /**
   * A coefficient, with the power of each gain, and a bound on the norm of what rounding has done
   * to it.
   */
  record Term(int[] powers, DMatrixRMaj matrix, double rounding) {}

  int[] degrees(int gains) {
    return IntStream.range(0, gains)
        .map(k -> terms.stream().mapToInt(term -> term.powers[k]).max().orElse(0))
        .toArray();
  }

  DMatrixRMaj sum(ToDoubleFunction<int[]> weight) {
    DMatrixRMaj sum = new DMatrixRMaj(rows, columns);
    terms.forEach(
        term -> CommonOps_DDRM.addEquals(sum, weight.applyAsDouble(term.powers), term.matrix));
    return sum;
  }

  DMatrixRMaj at(double[] point) {
    return sum(
        powers -> new GainBox(point, point).coefficient(powers, powers, new int[powers.length]));
  }

  /** A bound on what rounding does to its norm anywhere in a box. */
  double rounding(GainBox box) {
    return terms.stream().mapToDouble(term -> term.rounding * box.size(term.powers)).sum();
  }
}
