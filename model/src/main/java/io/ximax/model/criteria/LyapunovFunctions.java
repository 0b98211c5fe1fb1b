package io.ximax.model.criteria;

import io.ximax.model.Internal;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Interaction;
import java.util.ArrayList;
import java.util.List;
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
      parts.add(new SubsystemFunction(p, Matrices.dissipation(p, h.get(i)), h.get(i)));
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
