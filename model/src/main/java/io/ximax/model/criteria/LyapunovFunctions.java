package io.ximax.model.criteria;

import io.ximax.model.InputException;
import io.ximax.model.Internal;
import io.ximax.model.Limits;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.Pencil;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Interaction;
import io.ximax.model.system.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** One Lyapunov function x_iᵀ H_i x_i for each subsystem of a system. Immutable. */
public final class LyapunovFunctions {
  private final CoupledSystem system;
  private final List<SubsystemFunction> parts;

  LyapunovFunctions(CoupledSystem system, List<SubsystemFunction> parts) {
    this.system = system;
    this.parts = List.copyOf(parts);
  }

  /**
   * Takes the H_i as they are, and derives the G_i.
   *
   * @throws ArithmeticException if an H_i is not positive definite
   */
  @Internal
  public static LyapunovFunctions ofH(CoupledSystem system, List<DMatrixRMaj> h) {
    List<SubsystemFunction> parts = new ArrayList<>();
    for (int i = 0; i < h.size(); i++) {
      DMatrixRMaj p = system.subsystem(i);
      parts.add(
          new SubsystemFunction(
              p, system.time().dissipation(p, h.get(i)), h.get(i), system.time()));
    }
    return new LyapunovFunctions(system, parts);
  }

  public CoupledSystem system() {
    return system;
  }

  /** Copies of the G_i. */
  public List<DMatrixRMaj> g() {
    return parts.stream().map(part -> part.g().copy()).toList();
  }

  /** Copies of the H_i. */
  public List<DMatrixRMaj> h() {
    return parts.stream().map(part -> part.h().copy()).toList();
  }

  /** The four η of a subsystem: √λ(H), √Λ(H), λ(G)/(2√Λ(H)) and Λ(H)/√λ(H). */
  public double[] eta(int subsystem) {
    return parts.get(subsystem).eta();
  }

  /** The eigenvalues of a subsystem's H, in rising order. */
  @Internal
  public double[] eigenvalues(int subsystem) {
    return Matrices.eigenvalues(parts.get(subsystem).h());
  }

  @Internal
  public List<SubsystemFunction> parts() {
    return parts;
  }

  /** The functions d_i H_i. */
  @Internal
  public LyapunovFunctions weighted(double[] weights) {
    List<SubsystemFunction> scaled = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      scaled.add(parts.get(i).scaled(weights[i]));
    }
    return new LyapunovFunctions(system, scaled);
  }

  /**
   * The d_i H_i between which the links are of like size both ways, whatever the subsystems' units.
   *
   * @throws InputException if the system is too large for dense work
   */
  @Internal
  public LyapunovFunctions levelled() {
    Partition partition = system.partition();
    Coupling coupling = system.coupling();
    double xi = coupling.nominal() == 0 ? coupling.limit() : Math.abs(coupling.nominal());
    Pencil explicit = pencil(SubsystemFunction::normalized).explicitAt(xi);
    if (explicit == null) {
      return this;
    }
    DMatrixRMaj p = explicit.a().at(xi);
    int count = partition.count();
    DMatrixRMaj sizes = new DMatrixRMaj(count, count);
    Arrays.setAll(sizes.data, k -> Matrices.frobenius(partition.block(p, k / count, k % count)));
    return Matrices.isFinite(sizes)
        ? weighted(Arrays.stream(Balancing.exactScales(sizes)).map(d -> 1 / (d * d)).toArray())
        : this;
  }

  /** The same functions, with another allowance for rounding. */
  @Internal
  public LyapunovFunctions withAllowance(SubsystemFunction.Allowance allowance) {
    return new LyapunovFunctions(system, parts.stream().map(part -> part.with(allowance)).toList());
  }

  /**
   * The dense system in the coordinates in which every H_i is I, with the given form of each block.
   *
   * @throws InputException if it is too large for dense work
   */
  @Internal
  public Pencil pencil(Function<SubsystemFunction, DMatrixRMaj> block) {
    if (system.partition().stateCount() > Limits.FORCED_STATES) {
      throw new InputException(
          "the quadratic criterion is limited to " + Limits.FORCED_STATES + " states");
    }
    Interaction interaction = normalizedInteraction();
    return Pencil.of(
        system.time(),
        interaction.denseE(),
        interaction.denseA(parts.stream().map(block).toList()));
  }

  /** The interaction in the coordinates in which every H_i is I. */
  @Internal
  public Interaction normalizedInteraction() {
    return system
        .interaction()
        .transformed(
            parts.stream().map(SubsystemFunction::forward).toList(),
            parts.stream().map(SubsystemFunction::back).toList());
  }

  /** The blocks of P(0) + σI in those coordinates. */
  @Internal
  public List<DMatrixRMaj> normalizedSubsystems() {
    return parts.stream().map(SubsystemFunction::normalized).toList();
  }
}
