package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A pencil in units that suit it, which change as it is followed. One thread's. */
public final class WorkingUnits {
  /** How often the units are evened out at one point. */
  private static final int ROUNDS = 3;

  private Pencil pencil;
  private final double[] units;

  private WorkingUnits(Pencil pencil) {
    this.pencil = pencil;
    units = new double[pencil.a().coefficient(0).numRows];
    Arrays.fill(units, 1);
  }

  /**
   * Balances a pencil at one ξ, or returns null if E is singular there.
   *
   * @param typical a ξ whose links count too, since at 0 nothing ties the subsystems' units
   *     together
   */
  public static @Nullable WorkingUnits at(Pencil pencil, double xi, double typical) {
    Pencil explicit = pencil.explicitAt(xi);
    if (explicit == null || !Matrices.isFinite(explicit.a().at(xi))) {
      return null;
    }
    WorkingUnits working = new WorkingUnits(explicit);
    DMatrixRMaj own = Matrices.abs(explicit.a().at(xi));
    Pencil other = typical == xi ? null : pencil.explicitAt(typical);
    DMatrixRMaj both =
        other == null ? own : Matrices.plus(own, 1, Matrices.abs(other.a().at(typical)));
    working.rescale(Balancing.scales(Matrices.isFinite(both) ? both : own));
    return working;
  }

  public Pencil pencil() {
    return pencil;
  }

  private void rescale(double[] scales) {
    pencil = pencil.rescaled(scales);
    Arrays.setAll(units, i -> units[i] * scales[i]);
  }

  /** Evens out the units at a point whose solution is given, and returns that in the new ones. */
  public DMatrixRMaj evenOut(double xi, Pencil.Point point, DMatrixRMaj w) {
    Pencil.Point present = point;
    DMatrixRMaj solution = w;
    for (int round = 0; round < ROUNDS; round++) {
      double[] scales = present.evenUnits(solution);
      Pencil.Point next = scales == null ? null : pencil.rescaled(scales).at(xi);
      if (scales == null || next == null) {
        break;
      }
      rescale(scales);
      present = next;
      solution = next.w();
    }
    return solution;
  }

  /** A Lyapunov matrix in the model's own units. Powers of two make that exact. */
  public double[][] restored(DMatrixRMaj w) {
    double[][] rows = Matrices.toRows(w);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        rows[i][j] *= units[i] * units[j];
      }
    }
    return rows;
  }

  /** The vector that gives a restored matrix the quadratic form that v gives the working one. */
  public double[] restoredDual(double[] v) {
    return IntStream.range(0, v.length).mapToDouble(i -> v[i] / units[i]).toArray();
  }
}
