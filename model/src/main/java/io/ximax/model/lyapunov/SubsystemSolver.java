package io.ximax.model.lyapunov;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Lyapunov;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The Lyapunov equation of one subsystem, factored once. Immutable. */
public final class SubsystemSolver {
  /** P, or in discrete time (P − I)(P + I)⁻¹, which has the same Lyapunov functions. */
  private final DMatrixRMaj p;

  private final Lyapunov solver;

  /** In discrete time, the √2 (P + I)⁻¹ that carries a G over to that matrix. */
  private final @Nullable DMatrixRMaj carry;

  private SubsystemSolver(DMatrixRMaj p, @Nullable DMatrixRMaj carry) {
    this.p = p;
    this.carry = carry;
    solver = new Lyapunov(p);
  }

  /** Takes a subsystem with its decay rate in it, and returns null if it is not stable. */
  public static @Nullable SubsystemSolver of(DMatrixRMaj p, TimeBase time) {
    SubsystemSolver solver;
    if (time.isDiscrete()) {
      DMatrixRMaj identity = Matrices.identity(p.numRows);
      DMatrixRMaj inverse = Matrices.inverse(Matrices.plus(p, 1, identity));
      solver =
          inverse == null
              ? null
              : new SubsystemSolver(
                  Matrices.times(Matrices.plus(p, -1, identity), inverse),
                  Matrices.scaled(Math.sqrt(2), inverse));
    } else {
      solver = new SubsystemSolver(p, null);
    }
    return solver != null && solver.solver.schur().isStable() ? solver : null;
  }

  /**
   * The H for a G.
   *
   * @throws ArithmeticException if the equation is too ill-conditioned
   */
  public DMatrixRMaj solve(DMatrixRMaj g) {
    return solver.solve(carry == null ? g : Matrices.congruence(g, carry));
  }

  /** (V V*)⁻¹, which proves the true decay rate. A defective subsystem gets an H for half of it. */
  public DMatrixRMaj modal() {
    return modal(solver.schur());
  }

  /** The same with the modes' sizes that stored checkpoints take as their coordinates. */
  public DMatrixRMaj modalAsStored() {
    boolean same = Arrays.equals(Balancing.quickScales(p), solver.schur().scales());
    return modal(same ? solver.schur() : Schur.of(p, Balancing::quickScales));
  }

  private DMatrixRMaj modal(Schur schur) {
    DMatrixRMaj transform = schur.modalTransform();
    if (transform != null) {
      return Matrices.gram(transform);
    }
    DMatrixRMaj shifted = Matrices.plus(p, -0.5 * schur.abscissa(), Matrices.identity(p.numRows));
    return new Lyapunov(shifted).solve(identityIn(schur.scales(), -schur.abscissa()));
  }

  /** The G that is the identity in balanced units, and so does not depend on the model's. */
  public DMatrixRMaj balanced() {
    return identityIn(Balancing.exactScales(p), carry == null ? solver.schur().size() : 1);
  }

  private static DMatrixRMaj identityIn(double[] units, double factor) {
    return CommonOps_DDRM.diag(Arrays.stream(units).map(unit -> factor / (unit * unit)).toArray());
  }
}
