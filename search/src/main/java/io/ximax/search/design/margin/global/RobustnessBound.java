package io.ximax.search.design.margin.global;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.lyapunov.SubsystemSolver;
import io.ximax.model.system.TimeBase;
import io.ximax.search.design.margin.functions.ClassicLmi;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Bounds one subsystem's best r = λ(G) λ(H) / (2Λ(H)²) over a box of gains. Any thread may use it.
 *
 * <p>For any X ⪰ 0 of trace 1 and Z = −(P X + X Pᵀ), r is at most the greatest h (a − h b)/2 for h
 * from 0 to 1, where a and b sum the sizes of Z's positive and negative eigenvalues. That is convex
 * in Z. With X linear along each axis between the LMIs' multipliers at the corners, Z is a
 * polynomial, and its Bernstein coefficients give the bound, with an error of second order.
 */
final class RobustnessBound {
  private static final double GAP = 1e-6;

  /**
   * Each store is emptied once it has this many numbers. All that it holds can be worked out again.
   */
  private static final double MOST_STORED = 1e7;

  /**
   * Where no LMI can be solved, X belongs to a level this share of the matrix's size beyond the
   * worst mode.
   */
  private static final double SHIFT = 1e-12;

  /** The X at one corner, and about the best r there. */
  private record Corner(DMatrixRMaj x, double r) {}

  private final GainPolynomial p;
  private final int[] own;
  private final int[] degrees;
  private final List<int[]> indices;
  private final Map<List<Double>, Corner> corners = new ConcurrentHashMap<>();
  private final Map<List<Double>, double[]> bounds = new ConcurrentHashMap<>();

  /** Takes the degree of the whole model in each gain. */
  RobustnessBound(GainPolynomial p, int[] modelDegrees) {
    this.p = p;
    own = p.degrees(modelDegrees.length);
    degrees =
        IntStream.range(0, own.length).map(k -> own[k] == 0 ? 0 : modelDegrees[k] + 1).toArray();
    indices = GainBox.indices(degrees);
  }

  /**
   * The degrees of its coefficients, which are 0 in the gains that it does not have, and else one
   * above the model's.
   */
  int[] degrees() {
    return degrees;
  }

  /** The bound at each Bernstein coefficient over a box. */
  double[] over(GainBox box) {
    GainBox mine = box.along(own);
    return stored(bounds, mine.key(), 12 * own.length + indices.size(), () -> coefficients(mine));
  }

  /** About the best r at a corner of a box. */
  double at(GainBox box, int corner) {
    return corner(box.along(own).corner(corner)).r;
  }

  private static <T> T stored(
      Map<List<Double>, T> store, List<Double> key, int numbers, Supplier<T> source) {
    T value = store.get(key);
    if (value == null) {
      value = source.get();
      if ((double) store.size() * numbers > MOST_STORED) {
        store.clear();
      }
      store.put(key, value);
    }
    return value;
  }

  private double[] coefficients(GainBox box) {
    if (Instability.holdsOver(box, p, own)) {
      return new double[indices.size()];
    }
    int[] lower = Arrays.stream(degrees).map(degree -> Math.max(0, degree - 1)).toArray();
    double[] values = new double[indices.size()];
    double rounding = 2 * p.rows() * p.rounding(box);
    for (int c = 0; c < values.length; c++) {
      DMatrixRMaj half = new DMatrixRMaj(p.rows(), p.rows());
      for (int bits = 0; bits < 1 << own.length; bits++) {
        int[] index = indices.get(c).clone();
        double weight = 1;
        for (int k = 0; k < index.length; k++) {
          double share = degrees[k] == 0 ? 0 : (double) index[k] / degrees[k];
          weight *= (bits >> k & 1) == 1 ? share : 1 - share;
          index[k] -= bits >> k & 1;
        }
        if (weight > 0) {
          CommonOps_DDRM.multAdd(
              -2 * weight,
              p.sum(powers -> box.coefficient(powers, lower, index)),
              corner(box.corner(bits)).x,
              half);
        }
      }
      values[c] = bound(Matrices.eigenvalues(Matrices.symmetricPart(half)), rounding);
    }
    return values;
  }

  /** Takes the eigenvalues of Z, and what rounding may have done to their sum. */
  private static double bound(double[] eigenvalues, double rounding) {
    double a = rounding + Arrays.stream(eigenvalues).filter(value -> value > 0).sum();
    double b = Math.max(0, -Arrays.stream(eigenvalues).filter(value -> value < 0).sum() - rounding);
    return a >= 2 * b ? 0.5 * (a - b) : a * a / (8 * b);
  }

  private Corner corner(double[] point) {
    return stored(
        corners,
        Arrays.stream(point).boxed().toList(),
        6 * own.length + p.rows() * p.rows(),
        () -> solve(p.at(point)));
  }

  private static Corner solve(DMatrixRMaj p) {
    TimeBase time = new TimeBase(0, 0);
    try {
      SubsystemSolver solver = SubsystemSolver.of(p, time);
      if (solver != null) {
        DMatrixRMaj g = Matrices.identity(p.numRows);
        ClassicLmi.Best best =
            ClassicLmi.solve(p, new SubsystemFunction(p, g, solver.solve(g), time), GAP);
        // A solve that was cut short must not be stored.
        Work.check();
        DMatrixRMaj x = definite(best.multiplier());
        if (x != null) {
          return new Corner(x, best.bound());
        }
      }
    } catch (ArithmeticException illConditioned) {
      return byWorstMode(p);
    }
    return byWorstMode(p);
  }

  /**
   * Just beyond the worst mode, the solution of the Lyapunov equation is all but that mode alone.
   */
  private static Corner byWorstMode(DMatrixRMaj p) {
    DMatrixRMaj identity = Matrices.identity(p.numRows);
    Schur schur = Schur.of(p);
    DMatrixRMaj shifted = Matrices.plus(p, -schur.abscissa() - SHIFT * schur.size(), identity);
    return new Corner(
        Objects.requireNonNullElse(
            definite(Schur.of(shifted).transposed().solveLyapunov(identity)),
            Matrices.scaled(1.0 / p.numRows, identity)),
        0);
  }

  /**
   * About the same matrix, with a trace of 1, and raised on its diagonal by more than rounding can
   * have taken. Null if it is far from definite.
   */
  private static @Nullable DMatrixRMaj definite(DMatrixRMaj matrix) {
    DMatrixRMaj x = Matrices.symmetricPart(matrix);
    double raise = GainExpansion.ROUNDING * x.numRows * x.numRows;
    IntStream.range(0, x.numRows)
        .forEach(i -> x.set(i, i, x.get(i, i) * (1 + raise) + Double.MIN_NORMAL));
    if (Matrices.isZero(matrix) || Matrices.cholesky(x) == null) {
      return null;
    }
    IntStream.range(0, x.numRows).forEach(i -> x.set(i, i, x.get(i, i) * (1 + raise)));
    return Matrices.scaled(1 / CommonOps_DDRM.trace(x), x);
  }
}
