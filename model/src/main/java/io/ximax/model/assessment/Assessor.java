package io.ximax.model.assessment;

import io.ximax.model.Internal;
import io.ximax.model.Note;
import io.ximax.model.Once;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.ExactMargin;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.criteria.UnstableSubsystemException;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Assesses the designs of a model at fixed gains. What does not depend on the criterion, such as
 * the exact margin, is worked out once for all of them. Immutable, and safe to share.
 */
public final class Assessor {
  private final Model model;
  private final double[] gains;
  private final CoupledSystem system;
  private final SizeGates gates;
  private final boolean certifiesEveryMargin;
  private final Supplier<Analysis> analysis;
  private final Supplier<LyapunovFunctions> baseline;
  private final Supplier<Finding<Double>> exactMargin = new Once<>(this::findExactMargin);

  private Assessor(
      Model model,
      double[] gains,
      CoupledSystem system,
      SizeGates gates,
      boolean certifiesEveryMargin) {
    this.model = model;
    this.gains = gains;
    this.system = system;
    this.gates = gates;
    this.certifiesEveryMargin = certifiesEveryMargin;
    analysis = new Once<>(() -> Analysis.of(system));
    baseline = new Once<>(() -> analysis.get().baseline());
  }

  /** Takes the model at its own gains. */
  public static Assessor of(Model model) {
    return of(model, Gain.values(model.gains()));
  }

  /** Takes the model at other gains, given in the order of {@link Model#gains()}. */
  public static Assessor of(Model model, double[] gains) {
    return new Assessor(model, gains.clone(), model.system(gains), new SizeGates(false), true);
  }

  /** The same, with every margin proving that solutions shrink like exp(−rate · t). */
  public Assessor withDecay(double rate) {
    return new Assessor(model, gains, system.withDecay(rate), gates, certifiesEveryMargin);
  }

  /** The same, doing or not doing the cubic work that large models skip. */
  public Assessor forced(boolean forced) {
    return new Assessor(model, gains, system, new SizeGates(forced), certifiesEveryMargin);
  }

  /** The same, but sparing the certificate of a margin that ends before the nominal coupling. */
  @Internal
  public Assessor forTheNominalAlone() {
    return new Assessor(model, gains, system, gates, false);
  }

  /**
   * Assesses G_i = I.
   *
   * @throws ArithmeticException if a subsystem is too ill-conditioned for its Lyapunov equation
   */
  public Assessment baseline(Criterion criterion) {
    return assess(criterion, baseline);
  }

  /**
   * Assesses G_i of your own, one for each subsystem.
   *
   * @throws InputException if one is not symmetric positive definite of its subsystem's size
   * @throws ArithmeticException if a subsystem is too ill-conditioned for its Lyapunov equation
   */
  public Assessment assess(Criterion criterion, List<DMatrixRMaj> g) {
    return assess(criterion, () -> analysis.get().functions(g));
  }

  private Assessment assess(Criterion criterion, Supplier<LyapunovFunctions> functions) {
    Note skipped = gates.onCriterion(criterion, model.partition()).orElse(null);
    if (skipped != null) {
      return complete(
          criterion,
          new Finding.Skipped<>(skipped),
          Certification.NONE,
          OptionalDouble.empty(),
          List.of(skipped));
    }
    try {
      return assess(Claim.of(criterion, functions.get()));
    } catch (UnstableSubsystemException e) {
      Note unstable = Note.Code.UNSTABLE_SUBSYSTEM.note("%s", e.getMessage());
      return assess(
          new Claim(criterion, null, Margin.NONE, OptionalDouble.empty(), List.of(unstable)));
    }
  }

  /** Assesses what a search has found for this system. */
  @Internal
  public Assessment assess(Claim claim) {
    Certification certification = certify(claim);
    List<Note> notes = new ArrayList<>(certification.notes());
    if (claim.functions() != null && claim.margin().value() == 0) {
      notes.add(
          Note.Code.ZERO_MARGIN.note(
              "the %s margin is 0, because the decay that its G_i prove is lost in rounding; choose"
                  + " units in which the states are of like size, or optimize another criterion",
              claim.criterion().name()));
    }
    notes.addAll(claim.notes());
    if (claim.margin().atLimit()) {
      notes.add(
          Note.Code.AT_LIMIT.note(
              "the margin reached the coupling's limit, where the search for it ends"));
    }
    return complete(
        claim.criterion(),
        new Finding.Found<>(certification.applyTo(claim.margin())),
        certification,
        claim.upperBound(),
        notes);
  }

  /** The margin of a claim's assessment, without the work of the rest. */
  @Internal
  public Margin marginOf(Claim claim) {
    return forTheNominalAlone().certify(claim).applyTo(claim.margin());
  }

  /**
   * The functions for G_i = I.
   *
   * @throws UnstableSubsystemException if there are none
   */
  @Internal
  public LyapunovFunctions baselineFunctions() {
    return baseline.get();
  }

  /** There are none where E is singular at the nominal coupling. */
  @Internal
  public Finding<Modes> modes() {
    Note skipped = SizeGates.onModes(model.partition()).orElse(null);
    return skipped == null ? Modes.of(system) : new Finding.Skipped<>(skipped);
  }

  private Certification certify(Claim claim) {
    return certifiesEveryMargin || claim.margin().reaches(model.coupling())
        ? Certification.of(model, gains, claim, gates)
        : Certification.UNASKED;
  }

  private Assessment complete(
      Criterion criterion,
      Finding<Margin> margin,
      Certification certification,
      OptionalDouble upperBound,
      List<Note> notes) {
    Finding<Double> exact = exactMargin.get();
    return new Assessment(
        criterion,
        margin,
        certification,
        upperBound,
        exact,
        Stream.concat(notes.stream(), exact.note().stream()).toList());
  }

  private Finding<Double> findExactMargin() {
    Note skipped = gates.onExactMargin(model.partition()).orElse(null);
    if (skipped != null) {
      return new Finding.Skipped<>(skipped);
    }
    try {
      OptionalDouble found = ExactMargin.of(system);
      return found.isPresent() ? new Finding.Found<>(found.getAsDouble()) : new Finding.None<>();
    } catch (ArithmeticException e) {
      return new Finding.NotKnown<>(
          Note.Code.EXACT_MARGIN_NOT_KNOWN.note(
              "the exact margin is not known: %s", e.getMessage()));
    }
  }
}
