package io.ximax.search.design.margin;

import io.ximax.Internal;
import io.ximax.lmi.Decomposition;
import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Claim;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Modes;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.robust.ProofJournal;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.search.design.margin.functions.Proof;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gains and G_i, with the margin that the plain analysis gives them. Immutable. */
public final class MarginDesign {
  /** What the verdict and the exact margin get even once the time has run out. */
  private static final double GRACE_SECONDS = 1;

  /** What a search adds to a design: how it split its LMIs, and its bound over all gains. */
  private record Route(Optional<Decomposition.Kind> decomposition, OptionalDouble globalBound) {
    static final Route PLAIN = new Route(Optional.empty(), OptionalDouble.empty());
  }

  private final MarginProblem problem;
  private final double[] gains;
  private final Claim claim;
  private final Supplier<Margin> margin;

  private final Route route;
  private final Supplier<Assessor> assessor;

  private MarginDesign(MarginProblem problem, double[] gains, Claim claim) {
    this(problem, gains, claim, Route.PLAIN, assessorOf(problem, gains.clone()));
  }

  private static Supplier<Assessor> assessorOf(MarginProblem problem, double[] gains) {
    return new Once<>(() -> Assessor.of(problem.model(), gains).withDecay(problem.decay()));
  }

  private MarginDesign(
      MarginProblem problem,
      double[] gains,
      Claim claim,
      Route route,
      Supplier<Assessor> assessor) {
    this.assessor = assessor;
    this.route = route;
    this.problem = problem;
    this.gains = gains.clone();
    this.claim = claim;
    margin =
        new Once<>(
            () -> claim.margin().value() == 0 ? claim.margin() : assessor.get().marginOf(claim));
  }

  static MarginDesign of(
      MarginProblem problem, double[] gains, @Nullable Proof proof, Finding<Double> upperBound) {
    return new MarginDesign(
        problem,
        gains,
        new Claim(
            problem.criterion(),
            proof == null ? null : proof.functions(),
            proof == null ? Margin.NONE : proof.margin(),
            upperBound,
            List.of()));
  }

  /** The model's own gains, with every G_i = I. */
  static MarginDesign baseline(MarginProblem problem, ProofJournal journal) {
    return plain(problem, Gain.values(problem.model().gains()), journal);
  }

  /** Any gains, with every G_i = I if the method has those. */
  static MarginDesign plain(MarginProblem problem, double[] gains, ProofJournal journal) {
    Assessor assessor = assessorOf(problem, gains.clone()).get().keeping(journal);
    return new MarginDesign(
        problem, gains, problem.method().plain(assessor), Route.PLAIN, () -> assessor);
  }

  /** This design, or the baseline if that proves more with room for a certificate's rounding. */
  MarginDesign orBetter(MarginDesign baseline) {
    LyapunovFunctions functions = baseline.claim.functions();
    if (functions == null
        || (claim.functions() != null
            && baseline.claim.margin().value() <= claim.margin().value())) {
      return this;
    }
    Proof strict =
        Proof.attempt(
            problem.criterion(), () -> functions.withAllowance(SubsystemFunction.Allowance.MARGIN));
    boolean sameQuestion =
        Arrays.equals(gains, baseline.gains)
            || !(claim.upperBound() instanceof Finding.Found<Double>);
    return strict != null && (claim.functions() == null || strict.value() > claim.margin().value())
        ? of(
            problem,
            baseline.gains,
            strict,
            sameQuestion
                ? claim.upperBound()
                : DesignNotes.noBound("a search that ends at its baseline"))
        : this;
  }

  /** This design, with something that the search has to say of it. */
  MarginDesign with(Note note) {
    return new MarginDesign(problem, gains, claimWith(List.of(note)), route, assessor);
  }

  /** This design, as found by LMIs that were split in some way, if they were. */
  MarginDesign by(Optional<Decomposition.Kind> split) {
    return split.isEmpty()
        ? this
        : new MarginDesign(problem, gains, claim, new Route(split, route.globalBound), assessor);
  }

  MarginDesign boundedBy(double bound) {
    return new MarginDesign(
        problem, gains, claim, new Route(route.decomposition, OptionalDouble.of(bound)), assessor);
  }

  /** A margin that no G_i and no gains in their box can pass, if the search was a global one. */
  public OptionalDouble globalBound() {
    return route.globalBound;
  }

  /** How the quadratic criterion's LMIs were split, if it was found by those. */
  @Internal
  public Optional<String> decomposition() {
    return route.decomposition.map(Decomposition.Kind::label);
  }

  private Claim claimWith(List<Note> notes) {
    return new Claim(
        claim.criterion(),
        claim.functions(),
        claim.margin(),
        claim.upperBound(),
        Stream.concat(claim.notes().stream(), notes.stream()).toList());
  }

  @Nullable Proof proof() {
    return claim.functions() == null ? null : new Proof(claim.functions(), claim.margin());
  }

  /** The margin of {@link #assess()}. One that reaches the nominal coupling is checked exactly. */
  public Margin margin() {
    return margin.get();
  }

  /** The margin as floating point gives it, for comparing designs at no cost. */
  @Internal
  public Margin claimedMargin() {
    return claim.margin();
  }

  /** All that may be said of the design, as a run reports it. */
  public Assessment assess() {
    return assess(false);
  }

  /** The same, with or without the raised limits on costly work. */
  public Assessment assess(boolean forced) {
    List<Note> notes =
        new ArrayList<>(Work.regardless(() -> DesignNotes.onGains(problem, gains, this::marginAt)));
    if (claim.functions() == null
        && problem.method().hasFunctions()
        && !problem.fixGains()
        && gains.length > 0) {
      notes.add(
          Note.Code.NO_FEASIBLE_DESIGN.note(
              "at the best gains that were found within the bounds, not every subsystem %s on its"
                  + " own; the other notes are about those gains",
              problem.decay() > 0 ? "decays at the required rate" : "is stable"));
    }
    Supplier<Assessment> assessment = () -> assessor.get().forced(forced).assess(claimWith(notes));
    return SizeGates.isQuick(problem.model())
        ? Work.regardless(assessment)
        : Work.allowing(GRACE_SECONDS, assessment);
  }

  /** The margin of the same G_i at other gains. */
  private double marginAt(double[] other) {
    Analysis analysis = problem.gains(1).analysis(other);
    return analysis == null ? 0 : problem.method().estimate(claim, analysis.system());
  }

  /** Whether there are eigenvalues that show the nominal system to be stable. */
  boolean isStable() {
    return decayRate() > 0;
  }

  /** That of the nominal system's slowest mode, or NaN without eigenvalues. */
  @Internal
  public double decayRate() {
    return modes().value().map(Modes::decayRate).orElse(Double.NaN);
  }

  Criterion criterion() {
    return problem.criterion();
  }

  /** The eigenvalues at these gains. */
  @Internal
  public Finding<Modes> modes() {
    return assessor.get().modes();
  }

  /** The gains by name, in the model's order. */
  public Map<String, Double> gains() {
    return Gain.named(problem.model().gains(), gains);
  }

  /** The system at these gains and the required decay rate. */
  public CoupledSystem system() {
    return problem.model().system(gains).withDecay(problem.decay());
  }

  /**
   * The G_i and H_i in the model's own coordinates. There are none if a subsystem is not stable,
   * and none under the full criterion.
   */
  public Optional<LyapunovFunctions> functions() {
    return Optional.ofNullable(claim.functions());
  }

  /** A margin that no G_i can exceed at these gains, where one was established. Other gains may. */
  public OptionalDouble upperBound() {
    return claim.upperBound().value().map(OptionalDouble::of).orElse(OptionalDouble.empty());
  }

  /**
   * Builds the certificate of the margin in format 1, and verifies it in exact arithmetic.
   *
   * @throws ArithmeticException if the margin is 0, or the exact check does not confirm it
   * @throws UnsupportedOperationException if it needs format 2, which {@link #assess()} gives
   */
  public Certificate certify() {
    LyapunovFunctions functions = claim.functions();
    if (claim.margin().value() == 0) {
      throw new ArithmeticException("a margin of 0 has no certificate");
    }
    if (functions == null) {
      throw Certifier.needsFormatTwo();
    }
    return Certifier.certify(problem.model(), gains, problem.criterion(), functions);
  }
}
