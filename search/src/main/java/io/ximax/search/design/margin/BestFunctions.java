package io.ximax.search.design.margin;

import io.ximax.lmi.Decomposition;
import io.ximax.model.Heap;
import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.criteria.Analysis;
import io.ximax.search.design.Scores;
import io.ximax.search.design.margin.functions.Incumbent;
import io.ximax.search.design.margin.functions.LmiForm;
import io.ximax.search.design.margin.functions.Proof;
import io.ximax.search.design.margin.gains.FinalGains;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Recent;
import io.ximax.search.design.margin.gains.Sensitivity;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rates some gains by the margin of their best G_i, which the LMIs of a form give. */
final class BestFunctions implements Designer {
  private static final int FEW_STATES = 20;

  /** Gains that score this many accuracies below the best are not worth a thorough solution. */
  private static final double FAR_WORSE = 5;

  private final GainSearch search;
  private final MarginProblem problem;
  private final GainSpace gains;
  private final LmiForm form;
  private final Incumbent incumbent;

  BestFunctions(GainSearch search, LmiForm form) {
    this.search = search;
    this.form = form;
    problem = search.problem;
    gains = search.gains;
    incumbent = new Incumbent(form.criterion(), gains);
    Heap.require(
        "solving the LMIs of the %s criterion".formatted(form.criterion().name()), form.bytes());
  }

  private boolean hasLmis() {
    return form.takes(problem.model()) && form.fits();
  }

  @Override
  public Guidance guidance() {
    return hasLmis() ? form.guidance(gains.variables().size()) : Guidance.NONE;
  }

  @Override
  public double tolerance() {
    return form.accuracy();
  }

  @Override
  public double[] progress() {
    return incumbent.numbers();
  }

  @Override
  public void resume(double[] progress) {
    incumbent.restore(progress);
  }

  @Override
  public Rating rate(double[] point) {
    LmiForm.Optimum optimum = optimum(gains.gains(point), /* thorough= */ false, null);
    return optimum == null
        ? new Rating(score(point, null), Sensitivity.FLAT)
        : new Rating(score(point, optimum.proof()), optimum.model());
  }

  @Override
  public double scoreOf(MarginDesign design) {
    return score(new double[0], design.proof());
  }

  private double score(double[] point, @Nullable Proof proof) {
    return proof == null ? gains.shortfall(gains.gains(point)) : Scores.maximizing(proof.value());
  }

  @Override
  public MarginDesign design(double[] point) {
    return design(point, null);
  }

  /** Takes any proof that is known at these gains already. */
  private MarginDesign design(double[] point, @Nullable Proof known) {
    double[] values = gains.gains(point);
    LmiForm.Optimum optimum =
        Work.inPhase(
                "solving the LMIs",
                () -> Optional.ofNullable(optimum(values, /* thorough= */ true, known)))
            .orElse(null);
    return described(
        optimum == null
            ? MarginDesign.of(problem, values, null, new Finding.None<>())
            : MarginDesign.of(problem, values, optimum.proof(), bound(optimum)));
  }

  private Finding<Double> bound(LmiForm.Optimum optimum) {
    if (optimum.upperBound().isPresent()) {
      return new Finding.Found<>(optimum.upperBound().getAsDouble());
    }
    return form.givesBounds() && hasLmis()
        ? new Finding.NotKnown<>(
            Note.Code.BOUND_MISSING.note(
                "the search found no proof that this margin is the best, so a better G may exist"))
        : DesignNotes.noBound(
            "the %s criterion%s"
                .formatted(problem.criterion().name(), form.givesBounds() ? " at this size" : ""));
  }

  private LmiForm.@Nullable Optimum optimum(
      double[] values, boolean thorough, @Nullable Proof known) {
    boolean quick = SizeGates.isQuick(problem.model());
    if (!quick) {
      // An answer needs the baseline, which is better found before the time runs out than after.
      Objects.requireNonNull(search.baseline());
      Work.check();
    }
    Analysis analysis = gains.analysis(values);
    Consumer<Proof> keep = quick ? proof -> {} : proof -> incumbent.offer(values, proof);
    Proof start = analysis == null ? null : form.start(analysis, keep);
    if (analysis == null || start == null) {
      return null;
    }
    Proof best = start.orBetter(incumbent.restoredAt(values)).orBetter(known);
    return form.takes(problem.model())
        ? form.improve(new LmiForm.Task(analysis, start, best, thorough, keep))
        : new LmiForm.Optimum(best, OptionalDouble.empty());
  }

  /**
   * A small model gets the best G_i for each number of digits. On a large one that would take as
   * long as much of the search, so rounded gains must do with the G_i that were found.
   */
  @Override
  public MarginDesign shortened(double[] point, FinalGains choice) {
    if (problem.model().partition().stateCount() > FEW_STATES) {
      MarginDesign unrounded = design(point);
      Proof found = unrounded.proof();
      if (found == null) {
        return unrounded;
      }
      double[] brief =
          choice.shortened(
              other -> score(other, found.at(problem.criterion(), gains, gains.gains(other))));
      // The bound over all G_i is about the gains, so it is found again.
      return Arrays.equals(brief, point)
          ? unrounded
          : design(brief, found.at(problem.criterion(), gains, gains.gains(brief)));
    }
    Map<List<Double>, MarginDesign> designs = new HashMap<>();
    Function<double[], MarginDesign> design =
        other -> designs.computeIfAbsent(Recent.key(other), key -> design(other));
    double hopeless = search.score(point) - FAR_WORSE * form.accuracy();
    return design.apply(
        choice.shortened(
            other ->
                search.score(other) < hopeless
                    ? Scores.HOPELESS
                    : score(other, design.apply(other).proof())));
  }

  @Override
  public MarginDesign concluded(MarginDesign design, double[] point) {
    MarginDesign best = Work.regardless(() -> design.orBetter(search.baseline()));
    return best == design ? design : described(best);
  }

  @Override
  public MarginDesign unfinished(double[] point) {
    return Work.regardless(this::bestSoFar);
  }

  private MarginDesign bestSoFar() {
    MarginDesign best =
        incumbent
            .best()
            .map(
                design ->
                    MarginDesign.of(
                            problem,
                            design.gains(),
                            design.proof().measuredAgain(problem.criterion()),
                            new Finding.None<>())
                        .orBetter(search.baseline()))
            .orElseGet(search::baseline);
    return best.by(form.decomposition())
        .with(
            Note.Code.OUT_OF_TIME.note(
                "the time ran out before the search for the G_i was finished; this is its best"
                    + " design so far"));
  }

  private MarginDesign described(MarginDesign design) {
    Proof proof = design.proof();
    MarginDesign best = design.by(form.decomposition());
    if (proof == null || proof.margin().atLimit()) {
      return best;
    }
    if (!hasLmis()) {
      return best.with(
          Note.Code.LMIS_SKIPPED.note(
              "the model is too large for the LMIs of this criterion, so auto gives the oversized"
                  + " part the best of G = I, the modal G, and G = I in balanced units"));
    }
    return form.decomposition().equals(Optional.of(Decomposition.Kind.PAIRS))
        ? best.with(
            Note.Code.LMIS_BY_PAIRS.note(
                "the network's cliques are too large, so the LMIs were split by pairs of"
                    + " subsystems, which may lose margin"))
        : best;
  }
}
