package io.ximax.model.structure;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.lyapunov.Pencil;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Tells whether a block diagonal W makes F = −(L W Rᵀ + R W Lᵀ) positive definite, for choosing a
 * partition. It follows the central path of: maximize t with F ⪰ tI and tr W fixed. Only the sign
 * of t matters, and nothing rests on it, so this needs none of the LMI solver's care.
 */
final class BlockLyapunov {
  /** Beyond these a partition is judged by its modal margin alone. */
  private static final int MOST_UNKNOWNS = 300;

  private static final int MOST_STATES = 60;
  private static final int MOST_STEPS = 80;

  /** How much more t weighs once a point is near the path, which a small Newton decrement shows. */
  private static final double WEIGHT_GROWTH = 8;

  private static final double CENTRED = 0.5;

  private final DMatrixRMaj left;
  private final DMatrixRMaj right;
  private final List<int[]> entries = new ArrayList<>();
  private final int n;
  private final DMatrixRMaj w;
  private double t;

  private BlockLyapunov(Links links, List<int[]> groups) {
    n = links.matrix().numRows;
    Pencil pencil =
        Pencil.of(
            links.time(),
            MatrixPolynomial.of(Matrices.identity(n)),
            MatrixPolynomial.of(links.matrix()));
    left = Matrices.scaled(1 / Matrices.frobenius(pencil.a().at(0)), pencil.a().at(0));
    right = pencil.e().at(0);
    for (int[] group : groups) {
      for (int i = 0; i < group.length; i++) {
        for (int j = 0; j <= i; j++) {
          entries.add(new int[] {group[i], group[j]});
        }
      }
    }
    w = Matrices.identity(n);
    t = Matrices.leastEigenvalue(slack(w, 0)) - 1;
  }

  /** Takes stable subsystems, whose blocks of F make their blocks of W definite too. */
  static boolean exists(Links links, List<int[]> groups) {
    return links.matrix().numRows <= MOST_STATES
        && groups.stream().mapToInt(group -> group.length * (group.length + 1) / 2).sum()
            <= MOST_UNKNOWNS
        && new BlockLyapunov(links, groups).isFeasible();
  }

  private DMatrixRMaj slack(DMatrixRMaj at, double shift) {
    return Matrices.plus(
        Matrices.scaled(
            -2, Matrices.symmetricPart(Matrices.times(left, at, Matrices.transpose(right)))),
        -shift,
        Matrices.identity(n));
  }

  private boolean isFeasible() {
    double weight = n;
    for (int step = 0; step < MOST_STEPS && t <= 0; step++) {
      double decrement = newtonStep(weight);
      // On the path, the optimum lies at most n / weight above t.
      if (Double.isNaN(decrement) || (decrement < CENTRED && t + 2 * n / weight < 0)) {
        return false;
      }
      weight *= decrement < CENTRED ? WEIGHT_GROWTH : 1;
    }
    return t > 0;
  }

  /** A damped step towards the maximum of weight · t + log det(F − tI). Returns its decrement. */
  private double newtonStep(double weight) {
    DMatrixRMaj s = Matrices.inverse(slack(w, t));
    if (s == null) {
      return Double.NaN;
    }
    DMatrixRMaj ll = Matrices.congruence(s, left);
    DMatrixRMaj rr = Matrices.congruence(s, right);
    DMatrixRMaj lr = Matrices.times(Matrices.transpose(left), s, right);
    DMatrixRMaj mixed = Matrices.times(Matrices.transpose(left), Matrices.times(s, s), right);
    int m = entries.size();
    DMatrixRMaj system = new DMatrixRMaj(m + 2, m + 2);
    DMatrixRMaj gradient = new DMatrixRMaj(m + 2, 1);
    for (int k = 0; k < m; k++) {
      int a = entries.get(k)[0];
      int b = entries.get(k)[1];
      gradient.set(k, -2 * (lr.get(a, b) + lr.get(b, a)));
      for (int l = 0; l < m; l++) {
        int c = entries.get(l)[0];
        int d = entries.get(l)[1];
        system.set(
            k,
            l,
            2
                * (term(ll, rr, lr, a, b, c, d)
                    + term(ll, rr, lr, b, a, c, d)
                    + term(ll, rr, lr, a, b, d, c)
                    + term(ll, rr, lr, b, a, d, c)));
      }
      setBoth(system, k, m, 2 * (mixed.get(a, b) + mixed.get(b, a)));
      setBoth(system, k, m + 1, a == b ? 1 : 0);
    }
    system.set(m, m, Math.pow(Matrices.frobenius(s), 2));
    gradient.set(m, weight - CommonOps_DDRM.trace(s));
    DMatrixRMaj step = gradient.createLike();
    return CommonOps_DDRM.solve(system, gradient, step)
        ? advance(step, Math.sqrt(CommonOps_DDRM.dot(step, gradient)))
        : Double.NaN;
  }

  private static double term(
      DMatrixRMaj ll, DMatrixRMaj rr, DMatrixRMaj lr, int a, int b, int c, int d) {
    return lr.get(c, b) * lr.get(a, d) + rr.get(b, d) * ll.get(c, a);
  }

  private static void setBoth(DMatrixRMaj matrix, int i, int j, double value) {
    matrix.set(i, j, value);
    matrix.set(j, i, value);
  }

  private double advance(DMatrixRMaj step, double decrement) {
    double length = 1 / (1 + decrement);
    for (int k = 0; k < entries.size(); k++) {
      w.add(entries.get(k)[0], entries.get(k)[1], length * step.get(k));
      w.add(entries.get(k)[1], entries.get(k)[0], length * step.get(k));
    }
    t += length * step.get(entries.size());
    return decrement;
  }
}
