package io.ximax.search.design.margin;

import io.ximax.model.certificate.Certificate;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Gains and G_i, with the margin that the plain analysis gives them. Immutable. */
public final class MarginDesign {
  private final MarginProblem problem;
  private final double[] gains;
  private final @Nullable Proof proof;
  private final OptionalDouble upperBound;

  MarginDesign(
      MarginProblem problem, double[] gains, @Nullable Proof proof, OptionalDouble upperBound) {
    this.problem = problem;
    this.gains = gains.clone();
    this.proof = proof;
    this.upperBound = upperBound;
  }

  /** The model's own gains, with every G_i = I. */
  static MarginDesign baseline(MarginProblem problem) {
    double[] gains = Gain.values(problem.model().gains());
    Analysis analysis = GainSpace.analysis(problem, gains);
    return new MarginDesign(
        problem,
        gains,
        analysis == null ? null : Proof.attempt(problem.criterion(), analysis::baseline),
        OptionalDouble.empty());
  }

  /** This design, or the other if that proves more. */
  MarginDesign orBetter(MarginDesign other) {
    return other.margin().value() > margin().value() ? other : this;
  }

  public Margin margin() {
    return proof == null ? Margin.NONE : proof.margin();
  }

  /** The gains by name, in the model's order. */
  public Map<String, Double> gains() {
    return Gain.named(problem.model().gains(), gains);
  }

  /** The system at these gains and the required decay rate. */
  public CoupledSystem system() {
    return problem.model().system(gains).withDecay(problem.decay());
  }

  /** The G_i and H_i in the model's own coordinates, or nothing if a subsystem is not stable. */
  public Optional<LyapunovFunctions> functions() {
    return proof == null ? Optional.empty() : Optional.of(proof.functions());
  }

  /** A margin that no G_i can exceed at these gains, where one was established. Other gains may. */
  public OptionalDouble upperBound() {
    return upperBound;
  }

  /**
   * Builds the certificate of the margin, and verifies it in exact arithmetic.
   *
   * @throws ArithmeticException if the margin is 0, or the exact check does not confirm it
   */
  public Certificate certify() {
    LyapunovFunctions functions =
        functions().orElseThrow(() -> new ArithmeticException("a margin of 0 has no certificate"));
    return Certifier.certify(problem.model(), gains, problem.criterion(), functions);
  }
}
