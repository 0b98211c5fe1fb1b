package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.lyapunov.SubsystemSolver;
import io.ximax.model.system.CoupledSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** A system whose subsystems are stable, factored once for any number of G_i. Immutable. */
public final class Analysis {
  private final CoupledSystem system;
  private final List<SubsystemSolver> solvers = new ArrayList<>();

  private Analysis(CoupledSystem system) {
    this.system = system;
    for (int i = 0; i < system.partition().count(); i++) {
      SubsystemSolver solver = SubsystemSolver.of(system.subsystem(i), system.time());
      if (solver == null) {
        throw new UnstableSubsystemException(system, i);
      }
      solvers.add(solver);
    }
  }

  /**
   * Prepares a system.
   *
   * @throws UnstableSubsystemException if a subsystem is not stable at the system's decay rate
   */
  public static Analysis of(CoupledSystem system) {
    return new Analysis(system);
  }

  public CoupledSystem system() {
    return system;
  }

  /** The Lyapunov functions for G_i = I. */
  public LyapunovFunctions baseline() {
    List<DMatrixRMaj> identities = new ArrayList<>();
    for (int i = 0; i < solvers.size(); i++) {
      identities.add(Matrices.identity(system.partition().size(i)));
    }
    return functions(identities).withAllowance(SubsystemFunction.Allowance.EVALUATION);
  }

  /**
   * Solves P_iᵀ H_i + H_i P_i = −G_i for each subsystem.
   *
   * @throws InputException if a G_i is not symmetric positive definite of the subsystem's size
   * @throws ArithmeticException if an equation is too ill-conditioned for its residual check
   */
  public LyapunovFunctions functions(List<DMatrixRMaj> g) {
    if (g.size() != solvers.size()) {
      throw new InputException(
          solvers.size() + " matrices G are needed, one for each subsystem, not " + g.size());
    }
    List<SubsystemFunction> functions = new ArrayList<>(g.size());
    for (int i = 0; i < g.size(); i++) {
      String name = system.partition().names().get(i);
      DMatrixRMaj own = g.get(i);
      if (own.numRows != system.partition().size(i)
          || !MatrixFeatures_DDRM.isSymmetric(own, 1e-12)
          || Matrices.cholesky(own) == null) {
        throw new InputException(
            "G of subsystem "
                + name
                + " must be symmetric positive definite, of order "
                + system.partition().size(i));
      }
      own = Matrices.symmetricPart(own);
      try {
        functions.add(
            new SubsystemFunction(
                system.subsystem(i), own, solvers.get(i).solve(own), system.time()));
      } catch (ArithmeticException e) {
        throw new ArithmeticException(
            "subsystem "
                + name
                + " is too close to instability or too badly scaled: "
                + e.getMessage());
      }
    }
    return new LyapunovFunctions(system, functions);
  }

  /** Goes from some H_i to their G_i and back, as anyone who checks a result will. */
  @Internal
  public LyapunovFunctions throughG(List<DMatrixRMaj> h) {
    return functions(
        IntStream.range(0, h.size())
            .mapToObj(i -> system.time().dissipation(system.subsystem(i), h.get(i)))
            .toList());
  }

  /** The functions that anyone gets who starts from the G_i of some. */
  @Internal
  public LyapunovFunctions reformed(LyapunovFunctions given) {
    return functions(given.g()).raised(given.exponents());
  }

  /**
   * The modal functions H_i = (V_i V_i*)⁻¹, which prove each subsystem's true decay rate. A
   * defective subsystem gets a function that proves half of it.
   */
  public LyapunovFunctions modal() {
    return LyapunovFunctions.ofH(
        system, solvers.stream().map(SubsystemSolver::modalAsStored).toList());
  }

  /** The functions for G_i = I in balanced units, which do not depend on the model's own. */
  @Internal
  public LyapunovFunctions balanced() {
    return functions(solvers.stream().map(SubsystemSolver::balanced).toList());
  }
}
