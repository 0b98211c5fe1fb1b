package io.ximax.model.frequency;

import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.sparse.Squares;
import java.util.stream.IntStream;

/**
 * One constraint −He(p* X q) ⪰ tI on a scaling that is affine along a band. Each unknown enters it
 * with rank 2, so its part of the Schur complement comes from six Gram matrices.
 *
 * <p>The unknowns are the real and the imaginary part of each entry, for each end in turn, and last
 * t.
 */
final class ScalingConstraint {
  /** The row and the column of each entry of a block diagonal scaling. */
  record Pattern(int channels, int[] rows, int[] columns) {
    static Pattern of(int[] sizes) {
      IntStream.Builder rows = IntStream.builder();
      IntStream.Builder columns = IntStream.builder();
      int start = 0;
      for (int size : sizes) {
        for (int k = 0; k < size * size; k++) {
          rows.add(start + k / size);
          columns.add(start + k % size);
        }
        start += size;
      }
      return new Pattern(start, rows.build().toArray(), columns.build().toArray());
    }

    int entries() {
      return rows.length;
    }
  }

  /** The matrices q M p*, q M q* and p M p*. */
  private record Grams(ComplexMatrix qp, ComplexMatrix qq, ComplexMatrix pp) {}

  private final Pattern pattern;
  private final int firstEntry;
  private final double[] weights;
  private final ComplexMatrix p;
  private final ComplexMatrix q;
  private final ComplexMatrix pAdjoint;
  private final ComplexMatrix qAdjoint;
  private final int unknownsOfEnd;

  /**
   * Takes the rows for some consecutive blocks.
   *
   * @param firstEntry the number of their first entry among all those of an end
   * @param weights the share of each end's scaling
   */
  ScalingConstraint(
      Signals.Rows rows, Pattern pattern, int firstEntry, int entries, double[] weights) {
    this.pattern = pattern;
    this.firstEntry = firstEntry;
    this.weights = weights;
    p = rows.p();
    q = rows.q();
    pAdjoint = p.adjoint();
    qAdjoint = q.adjoint();
    unknownsOfEnd = 2 * entries;
  }

  int order() {
    return p.columns();
  }

  private int unknown(int end, int entry) {
    return end * unknownsOfEnd + 2 * (firstEntry + entry);
  }

  /** Its X. */
  ComplexMatrix scaling(double[] unknowns) {
    ComplexMatrix x = ComplexMatrix.zero(pattern.channels, pattern.channels);
    for (int end = 0; end < weights.length; end++) {
      for (int k = 0; k < pattern.entries(); k++) {
        x.re()[pattern.rows[k]][pattern.columns[k]] += weights[end] * unknowns[unknown(end, k)];
        x.im()[pattern.rows[k]][pattern.columns[k]] += weights[end] * unknowns[unknown(end, k) + 1];
      }
    }
    return x;
  }

  /** The matrix that is to be semidefinite, which is linear in the unknowns. */
  ComplexMatrix at(double[] unknowns) {
    return pAdjoint
        .times(scaling(unknowns).times(q))
        .plusAdjoint(-1)
        .shifted(-unknowns[unknowns.length - 1]);
  }

  /** Adds the gradient of its inner product with a Hermitian matrix. */
  void addGradient(ComplexMatrix dual, double[] sum) {
    ComplexMatrix left = q.times(dual);
    for (int k = 0; k < pattern.entries(); k++) {
      int a = pattern.rows[k];
      int b = pattern.columns[k];
      double re = Squares.dot(left.re()[b], p.re()[a]) + Squares.dot(left.im()[b], p.im()[a]);
      double im = Squares.dot(left.im()[b], p.re()[a]) - Squares.dot(left.re()[b], p.im()[a]);
      for (int end = 0; end < weights.length; end++) {
        sum[unknown(end, k)] -= 2 * weights[end] * re;
        sum[unknown(end, k) + 1] += 2 * weights[end] * im;
      }
    }
    sum[sum.length - 1] -= dual.trace();
  }

  private Grams grams(ComplexMatrix hermitian) {
    ComplexMatrix left = q.times(hermitian);
    return new Grams(
        left.times(pAdjoint), left.times(qAdjoint), p.times(hermitian).times(pAdjoint));
  }

  /** Adds Re tr(F_i U F_j W) for its coefficients F, at least to the upper triangle. */
  void addSchur(ComplexMatrix dual, ComplexMatrix inverse, double[][] schur) {
    Grams u = grams(dual);
    Grams w = grams(inverse);
    double[][] own = new double[2][2 * pattern.entries()];
    for (int k = 0; k < pattern.entries(); k++) {
      rowsOf(k, u, w, own);
      for (int end = 0; end < weights.length; end++) {
        for (int other = end; other < weights.length; other++) {
          double weight = weights[end] * weights[other];
          add(schur[unknown(end, k)], unknown(other, 0), weight, own[0]);
          add(schur[unknown(end, k) + 1], unknown(other, 0), weight, own[1]);
        }
      }
    }
    double[] last = new double[schur.length];
    addGradient(dual.times(inverse).plusAdjoint(-0.5), last);
    for (int i = 0; i < last.length; i++) {
      schur[i][last.length - 1] += last[i];
    }
  }

  private static void add(double[] row, int start, double weight, double[] part) {
    for (int j = 0; weight != 0 && j < part.length; j++) {
      row[start + j] += weight * part[j];
    }
  }

  /** The two rows of one entry (a, b), against each entry (c, d). */
  private void rowsOf(int entry, Grams u, Grams w, double[][] rows) {
    int a = pattern.rows[entry];
    int b = pattern.columns[entry];
    double[] alpha = new double[2];
    double[] beta = new double[2];
    for (int k = 0; k < pattern.entries(); k++) {
      int c = pattern.rows[k];
      int d = pattern.columns[k];
      both(u.qp, w.qp, u.qp, w.qp, b, c, d, a, alpha);
      both(u.qq, w.pp, u.pp, w.qq, b, d, c, a, beta);
      rows[0][2 * k] = alpha[0] + beta[0];
      rows[0][2 * k + 1] = beta[1] - alpha[1];
      rows[1][2 * k] = -alpha[1] - beta[1];
      rows[1][2 * k + 1] = beta[0] - alpha[0];
    }
  }

  /** The parts of e[i][j] f[k][l] + g[k][l] h[i][j]. */
  private static void both(
      ComplexMatrix e,
      ComplexMatrix f,
      ComplexMatrix g,
      ComplexMatrix h,
      int i,
      int j,
      int k,
      int l,
      double[] sum) {
    double eRe = e.re()[i][j];
    double eIm = e.im()[i][j];
    double fRe = f.re()[k][l];
    double fIm = f.im()[k][l];
    double gRe = g.re()[k][l];
    double gIm = g.im()[k][l];
    double hRe = h.re()[i][j];
    double hIm = h.im()[i][j];
    sum[0] = eRe * fRe - eIm * fIm + gRe * hRe - gIm * hIm;
    sum[1] = eRe * fIm + eIm * fRe + gRe * hIm + gIm * hRe;
  }
}
