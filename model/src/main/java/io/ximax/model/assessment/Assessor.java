package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.criteria.UnstableSubsystemException;
import io.ximax.model.declared.Requirement;
import io.ximax.model.robust.ProofJournal;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.Subjects;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.work.Once;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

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
  private final Supplier<WholeSystem> whole;
  private final Supplier<Ceilings> ceilings;
  private final Supplier<StabilityVerdict> bareVerdict;
  private final Supplier<StabilityVerdict> wholeVerdict;
  private final Supplier<RobustSystem> robust;
  private final Supplier<Finding<WorstCase>> worstCase;
  private final Supplier<Finding<Modes>> modes = new Once<>(this::findModes);
  private final Supplier<List<Note>> withoutFunctions = new Once<>(this::whyNoFunctions);

  private Assessor(
      Model model,
      double[] gains,
      CoupledSystem system,
      SizeGates gates,
      boolean certifiesEveryMargin,
      @Nullable Supplier<RobustSystem> shared) {
    robust =
        shared != null
            ? shared
            : new Once<>(() -> new RobustSystem(system, Subjects.of(model, gains, system)));
    worstCase = new Once<>(() -> WorstCases.of(model, gates, robust, RobustSystem::unstable));
    this.model = model;
    this.gains = gains;
    this.system = system;
    this.gates = gates;
    this.certifiesEveryMargin = certifiesEveryMargin;
    analysis = new Once<>(() -> Analysis.of(system));
    baseline = new Once<>(() -> analysis.get().baseline());
    whole = new Once<>(() -> new WholeSystem(system, Subjects.of(model, gains, system)));
    ceilings = new Once<>(() -> Ceilings.of(model, system, whole, gates));
    CoupledSystem plain = system.withDecay(0);
    bareVerdict =
        new Once<>(
            () ->
                StabilityVerdict.of(
                    model,
                    plain,
                    system.decay() == 0
                        ? whole
                        : () -> new WholeSystem(plain, Subjects.of(model, gains, plain)),
                    gates));
    wholeVerdict =
        system.uncertainty().isEmpty()
            ? bareVerdict
            : new Once<>(
                () ->
                    new RobustVerdict(model, plain, Subjects.of(model, gains, plain), gates)
                        .decide(bareVerdict.get()));
  }

  /** Takes the model at its own gains. */
  public static Assessor of(Model model) {
    return of(model, Gain.values(model.gains()));
  }

  /** Takes the model at other gains, given in the order of {@link Model#gains()}. */
  public static Assessor of(Model model, double[] gains) {
    return new Assessor(
        model, gains.clone(), model.system(gains), new SizeGates(false), true, null);
  }

  /** The same, with every margin proving that solutions shrink like exp(−rate · t). */
  public Assessor withDecay(double rate) {
    return new Assessor(model, gains, system.withDecay(rate), gates, certifiesEveryMargin, null);
  }

  /**
   * The same, with a journal in which a long proof is kept as it grows, and from which it goes on.
   */
  @Internal
  public Assessor keeping(ProofJournal journal) {
    return new Assessor(
        model,
        gains,
        system,
        gates,
        certifiesEveryMargin,
        new Once<>(() -> new RobustSystem(system, Subjects.of(model, gains, system), journal)));
  }

  /** The same, with or without the raised limits on costly work. */
  public Assessor forced(boolean forced) {
    return new Assessor(model, gains, system, new SizeGates(forced), certifiesEveryMargin, robust);
  }

  /** The same, but sparing the certificate of a margin that ends before the nominal coupling. */
  @Internal
  public Assessor forTheNominalAlone() {
    return new Assessor(model, gains, system, gates, false, robust);
  }

  /** Assesses G_i = I, or the model itself under {@code full}. */
  public Assessment baseline(Criterion criterion) {
    return assess(criterion, baseline);
  }

  /**
   * Assesses G_i of your own, one for each subsystem.
   *
   * @throws InputException if one is not symmetric positive definite of its subsystem's size
   */
  public Assessment assess(Criterion criterion, List<DMatrixRMaj> g) {
    return assess(criterion, () -> analysis.get().functions(g));
  }

  /**
   * The same for G_i that are each to be multiplied by a power of two, as {@link
   * LyapunovFunctions#exponents()} gives them.
   */
  public Assessment assess(Criterion criterion, List<DMatrixRMaj> g, int[] exponents) {
    if (exponents.length != g.size()) {
      throw new InputException(
          "%s exponents are needed, one for each G, not %s".formatted(g.size(), exponents.length));
    }
    return assess(criterion, () -> analysis.get().functions(g).raised(exponents));
  }

  private Assessment assess(Criterion criterion, Supplier<LyapunovFunctions> functions) {
    Method method = Method.of(criterion, model);
    Note skipped = method.obstacle(gates).orElse(null);
    if (skipped != null) {
      return complete(
          Claim.empty(criterion, List.of(skipped)),
          new Finding.Skipped<>(skipped),
          Certification.NONE,
          worstCase.get());
    }
    if (!method.hasFunctions()) {
      return assess(Claim.empty(criterion, List.of()));
    }
    LyapunovFunctions formed;
    try {
      formed = functions.get();
    } catch (UnstableSubsystemException e) {
      return assess(Claim.empty(criterion, List.of()));
    } catch (ArithmeticException e) {
      Note failure = baselineFailure(e);
      return complete(
          Claim.empty(criterion, List.of(failure)),
          new Finding.NotKnown<>(failure),
          Certification.NONE,
          worstCase.get());
    }
    return assess(
        Work.inPhase(
            "finding the %s margin".formatted(criterion.name()),
            () -> Claim.of(criterion, formed)));
  }

  /** Assesses what a search has found for this system. */
  @Internal
  public Assessment assess(Claim claim) {
    Method method = Method.of(claim.criterion(), model);
    Question question = question(certifiesEveryMargin);
    Certification certification = method.certify(claim, question);
    return complete(
        claim,
        new Finding.Found<>(method.marginOf(claim, certification)),
        certification,
        method.worstCase(question));
  }

  /** The margin of a claim's assessment, without the work of the rest. */
  @Internal
  public Margin marginOf(Claim claim) {
    Method method = Method.of(claim.criterion(), model);
    return method.marginOf(claim, method.certify(claim, question(/* everyMargin= */ false)));
  }

  private Question question(boolean everyMargin) {
    return new Question(model, gains, gates, everyMargin, whole, ceilings, robust, worstCase);
  }

  /** The functions for G_i = I, unless a subsystem is unstable or too ill-conditioned for them. */
  @Internal
  public Optional<LyapunovFunctions> baselineFunctions() {
    try {
      return system.uncertainty().needsFrequencies()
          ? Optional.empty()
          : Optional.of(baseline.get());
    } catch (UnstableSubsystemException | ArithmeticException none) {
      return Optional.empty();
    }
  }

  /** The verdict on the system as a whole. If it is undecided, a criterion may still decide it. */
  @Internal
  public Stability verdict() {
    return wholeVerdict.get().verdict();
  }

  @Internal
  public Finding<Double> exactMargin() {
    return ceilings.get().exactMargin();
  }

  @Internal
  public Finding<StableRange> stableRange() {
    return ceilings.get().stableRange();
  }

  @Internal
  public CoupledSystem system() {
    return system;
  }

  /**
   * The margins at each signal that the model asks for them at. They ignore the decay rate. Takes
   * the verdict.
   */
  @Internal
  public List<LoopMargins> loops(Stability verdict) {
    return model.loops().at().stream()
        .map(at -> new LoopProver(model, gains, at, gates).margins(verdict))
        .toList();
  }

  StabilityVerdict wholeVerdict() {
    return wholeVerdict.get();
  }

  /** Checks what the model requires, given the verdict and those margins. */
  @Internal
  public List<RequirementCheck> requirements(Stability verdict, List<LoopMargins> loops) {
    List<Requirement> all = model.loops().requirements();
    // Each check heeds the clock itself, and gives an answer even when the time has run out.
    Work terms = Work.current();
    return Work.regardless(
        () ->
            Parallel.map(
                all.size(),
                Double.POSITIVE_INFINITY,
                k ->
                    terms.get(
                        () ->
                            RequirementCheck.of(
                                all.get(k),
                                verdict,
                                loops,
                                new LoopProver(model, gains, all.get(k).probe().at(), gates)))));
  }

  /** There are none where E is singular at the nominal coupling. */
  @Internal
  public Finding<Modes> modes() {
    return modes.get();
  }

  private Finding<Modes> findModes() {
    Note skipped = SizeGates.onModes(model.partition()).orElse(null);
    return skipped == null
        ? Work.regardless(() -> Modes.of(system))
        : new Finding.Skipped<>(skipped);
  }

  private Assessment complete(
      Claim claim, Finding<Margin> margin, Certification certification, Finding<WorstCase> known) {
    Finding<WorstCase> worst = known;
    // A certificate for all that is declared spares the search for another.
    StabilityVerdict verdict =
        certification.coversNominal() && !system.uncertainty().isEmpty()
            ? bareVerdict.get().decidedBy(certification.certificate().value().orElseThrow())
            : wholeVerdict.get().orBy(certification);
    Evidence witness =
        verdict.evidence().filter(found -> found.refutation().isPresent()).orElse(null);
    if (witness != null
        && !witness.uncertainty().isEmpty()
        && worst.value().filter(found -> found.margin() <= Math.abs(witness.end())).isEmpty()) {
      worst =
          Work.regardless(
              () ->
                  WorstCases.of(
                      model, gates, robust, own -> Optional.of(own.unstableNear(witness))));
    }
    Bounds bounds = Bounds.of(claim, ceilings.get().exactMargin(), system.uncertainty());
    List<Note> notes =
        Stream.of(
                margin.value().map(found -> onMargin(claim, found)).orElse(List.of()),
                certification.notes(),
                claim.notes(),
                bounds.notes(),
                ceilings.get().notes(),
                worst.note().stream().toList(),
                verdict.notes(),
                Advice.onModel(model, system.decay()))
            .flatMap(List::stream)
            .toList();
    return new Assessment(
        claim.criterion(),
        margin,
        certification,
        bounds.upperBound(),
        ceilings.get(),
        verdict,
        worst,
        notes);
  }

  private List<Note> onMargin(Claim claim, Margin margin) {
    if (margin.value() > 0) {
      return margin.atLimit()
          ? List.of(
              Note.Code.AT_LIMIT.note("the margin reached its limit, where the search for it ends"))
          : List.of();
    }
    return claim.functions() == null
        ? Work.regardless(withoutFunctions)
        : List.of(
            Note.Code.ZERO_MARGIN.note(
                "the %s margin is 0, because the decay that its G_i prove is lost in rounding%s",
                claim.criterion().name(), freeOfUnits()));
  }

  /** The optimized margins of the dense criteria do not depend on units. */
  private String freeOfUnits() {
    List<String> names =
        Method.applicable(model, gates).stream()
            .filter(Criterion::isDense)
            .map(Criterion::name)
            .toList();
    return names.isEmpty()
        ? ""
        : "; optimize the %s criterion, which %s not depend on units"
            .formatted(String.join(" or the ", names), names.size() == 1 ? "does" : "do");
  }

  private List<Note> whyNoFunctions() {
    if (system.uncertainty().needsFrequencies()) {
      return List.of();
    }
    try {
      Objects.requireNonNull(baseline.get());
      return List.of();
    } catch (UnstableSubsystemException e) {
      return List.of(Advice.onUnstable(model, system, e));
    } catch (ArithmeticException e) {
      return List.of(baselineFailure(e));
    }
  }

  private static Note baselineFailure(ArithmeticException cause) {
    return Note.Code.BASELINE_FAILED.note(
        "there is no margin for these G_i: %s", cause.getMessage());
  }
}
