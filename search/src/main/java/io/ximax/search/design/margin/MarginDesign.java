package io.ximax.search.design.margin;

import io.ximax.model.Internal;
import io.ximax.model.Note;
import io.ximax.model.Once;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Claim;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Modes;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gains and G_i, with the margin that the plain analysis gives them. Immutable. */
public final class MarginDesign {
  private final MarginProblem problem;
  private final double[] gains;
  private final @Nullable Proof proof;
  private final OptionalDouble upperBound;

  private final List<Note> notes;
  private final Supplier<Margin> margin = new Once<>(() -> assessor().marginOf(claim(List.of())));

  MarginDesign(
      MarginProblem problem, double[] gains, @Nullable Proof proof, OptionalDouble upperBound) {
    this(problem, gains, proof, upperBound, List.of());
  }

  private MarginDesign(
      MarginProblem problem,
      double[] gains,
      @Nullable Proof proof,
      OptionalDouble upperBound,
      List<Note> notes) {
    this.notes = notes;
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
    return other.claimedMargin().value() > claimedMargin().value() ? other : this;
  }

  /** This design, with something that the search has to say of it. */
  MarginDesign with(Note note) {
    return new MarginDesign(
        problem, gains, proof, upperBound, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  @Nullable Proof proof() {
    return proof;
  }

  /** The margin of {@link #assess()}. One that reaches the nominal coupling is checked exactly. */
  public Margin margin() {
    return proof == null ? Margin.NONE : margin.get();
  }

  /** The margin as floating point gives it, for comparing designs at no cost. */
  @Internal
  public Margin claimedMargin() {
    return proof == null ? Margin.NONE : proof.margin();
  }

  /**
   * All that may be said of the design, as a run reports it.
   *
   * @throws ArithmeticException if the subsystems are stable, but too ill-conditioned to analyze
   */
  public Assessment assess() {
    return assess(false);
  }

  /** The same, doing or not doing the cubic work that large models skip. */
  public Assessment assess(boolean forced) {
    Assessor assessor = assessor().forced(forced);
    List<Note> all = new ArrayList<>(DesignNotes.onGains(problem, gains));
    if (proof == null) {
      DesignNotes.onInfeasible(problem, assessor).ifPresent(all::add);
    }
    all.addAll(notes);
    return assessor.assess(claim(all));
  }

  /** The eigenvalues at these gains. */
  @Internal
  public Finding<Modes> modes() {
    return assessor().modes();
  }

  private Assessor assessor() {
    return Assessor.of(problem.model(), gains).withDecay(problem.decay());
  }

  private Claim claim(List<Note> remarks) {
    return new Claim(
        problem.criterion(), functions().orElse(null), claimedMargin(), upperBound, remarks);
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
    return Certifier.certify(
        problem.model(), gains, problem.criterion(), functions, claimedMargin());
  }
}
