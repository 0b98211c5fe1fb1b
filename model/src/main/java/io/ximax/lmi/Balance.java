package io.ximax.lmi;

import io.ximax.sparse.Squares;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equation aᵀy = 0, which borders the Schur complement M.
 *
 * <p>A problem that needs it is homogeneous, so M alone may be singular along the iterate itself.
 * The diagonal entry of the objective's variable e is therefore doubled, to M + ρ e eᵀ, and the
 * border takes that off again.
 */
final class Balance {
  private final double[] a;
  private final int lifted;

  /** Takes a, and the objective's weights. */
  Balance(double[] a, double[] b) {
    this.a = a;
    lifted =
        IntStream.range(0, b.length)
            .reduce((k, l) -> Math.abs(b[l]) > Math.abs(b[k]) ? l : k)
            .orElseThrow();
  }

  /** Takes out of a residual the multiple of a that fits it best, in the units of some norms. */
  void absorb(double[] residual, double[] norms) {
    double along = 0;
    double length = 0;
    for (int k = 0; k < a.length; k++) {
      double weight = a[k] / (norms[k] * norms[k]);
      along += weight * residual[k];
      length += weight * a[k];
    }
    Squares.addMultiple(residual, -along / length, a, 0, a.length);
  }

  /** Solves M dy + λa = r with aᵀdy = 0. Null if M cannot be factored. */
  @Nullable UnaryOperator<double[]> solver(SchurComplement schur) {
    double rho = schur.doubleDiagonal(lifted);
    if (!schur.factor()) {
      return null;
    }
    double[] unit = new double[a.length];
    unit[lifted] = rho;
    double[] p = schur.solve(a);
    double[] q = schur.solve(unit);
    double ap = Squares.dot(a, p);
    double aq = Squares.dot(a, q);
    double pivot = 1 - q[lifted] + p[lifted] * aq / ap;
    return right -> {
      double[] dy = schur.solve(right);
      double along = Squares.dot(a, dy);
      double own = (dy[lifted] - p[lifted] * along / ap) / pivot;
      Squares.addMultiple(dy, own, q, 0, dy.length);
      Squares.addMultiple(dy, -(along + own * aq) / ap, p, 0, dy.length);
      return dy;
    };
  }
}
