package io.ximax.search.design.margin;

import io.ximax.lmi.Decomposition;
import io.ximax.model.Heap;
import io.ximax.model.Note;
import io.ximax.model.Once;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.criteria.Analysis;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Descent;
import io.ximax.search.optimizer.Guide;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A search over the gains alone. The score of each set of gains is the margin of its best G_i. */
final class ConvexSearch extends GainSearch {
  private static final int KEPT = 8;

  private static final int FEW_STATES = 20;

  /** Gains that score this many accuracies below the best are not worth a thorough solution. */
  private static final double FAR_WORSE = 5;

  private final LmiForm form;
  private final Incumbent incumbent;
  private final Guide guide;
  private final Optimizer optimizer;

  /**
   * The latest optima, since derivatives are asked for where a score just was. Any thread may use
   * it.
   */
  private final Map<List<Double>, Optional<LmiForm.Optimum>> latest =
      Collections.synchronizedMap(
          new LinkedHashMap<>(2 * KEPT, 1, /* accessOrder= */ true) {
            @Override
            protected boolean removeEldestEntry(
                Map.Entry<List<Double>, Optional<LmiForm.Optimum>> eldest) {
              return size() > KEPT;
            }
          });

  /** Without a free gain there is one design, which is found once and serves as its own score. */
  private final Supplier<MarginDesign> onlyDesign = new Once<>(() -> finished(new double[0]));

  private final Supplier<MarginDesign> onlyOptimum = new Once<>(() -> thorough(new double[0]));

  ConvexSearch(MarginProblem problem, LmiForm form) {
    super(problem);
    this.form = form;
    int count = gains.variables().size();
    LmiForm.Guidance guidance = hasLmis() ? form.guidance(count) : LmiForm.Guidance.NONE;
    guide =
        new GainGuide(
            problem,
            gains,
            guidance == LmiForm.Guidance.STEP,
            point -> paced(() -> rough(point)).map(LmiForm.Optimum::model).orElse(GainModel.FLAT));
    optimizer =
        Routes.direct(
            Routes.AUTO,
            guidance == LmiForm.Guidance.NONE ? Optimizers.SURVEY : new Descent(guide),
            count);
    incumbent = new Incumbent(problem);
    Heap.require(
        "solving the LMIs of the %s criterion".formatted(form.criterion().name()), form.bytes());
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  Guide guide() {
    return guide;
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
  public ToDoubleFunction<double[]> newFitness() {
    return this::roughScore;
  }

  private double roughScore(double[] point) {
    return score(
        point,
        paced(
                () ->
                    point.length == 0
                        ? Optional.ofNullable(onlyOptimum.get().proof())
                        : rough(point).map(LmiForm.Optimum::proof))
            .orElse(null));
  }

  private double score(double[] point, @Nullable Proof proof) {
    return proof == null ? gains.shortfall(gains.gains(point)) : Scores.maximizing(proof.value());
  }

  private Optional<LmiForm.Optimum> rough(double[] point) {
    List<Double> key = key(point);
    Optional<LmiForm.Optimum> found =
        Objects.requireNonNullElseGet(
            latest.get(key),
            () -> Optional.ofNullable(optimum(gains.gains(point), /* thorough= */ false, null)));
    latest.put(key, found);
    return found;
  }

  private static List<Double> key(double[] point) {
    return Arrays.stream(point).boxed().toList();
  }

  private MarginDesign thorough(double[] point) {
    return thorough(point, null);
  }

  /** Takes any proof that is known at these gains already. */
  private MarginDesign thorough(double[] point, @Nullable Proof known) {
    double[] values = gains.gains(point);
    LmiForm.Optimum optimum =
        Work.inPhase(
                "solving the LMIs",
                () -> Optional.ofNullable(optimum(values, /* thorough= */ true, known)))
            .orElse(null);
    return optimum == null
        ? MarginDesign.of(problem, values, null, new Finding.None<>())
        : MarginDesign.of(problem, values, optimum.proof(), bound(optimum));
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

  private boolean hasLmis() {
    return form.takes(problem.model()) && form.fits();
  }

  private LmiForm.@Nullable Optimum optimum(
      double[] values, boolean thorough, @Nullable Proof known) {
    boolean quick = SizeGates.isQuick(problem.model());
    if (!quick) {
      // An answer needs the baseline, which is better found before the time runs out than after.
      Objects.requireNonNull(baseline());
      Work.check();
    }
    Analysis analysis = GainSpace.analysis(problem, values);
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

  @Override
  MarginDesign designAt(double[] point) {
    return described(thorough(point));
  }

  @Override
  MarginDesign designNear(double[] point) {
    try {
      return paced(() -> point.length == 0 ? onlyDesign.get() : finished(point));
    } catch (Stopped stopped) {
      return Work.regardless(this::bestSoFar);
    }
  }

  private MarginDesign finished(double[] point) {
    MarginDesign found = point.length == 0 ? onlyOptimum.get() : atFinalGains(point);
    return described(Work.regardless(() -> found.orBetter(baseline())));
  }

  /**
   * A small model gets the best G_i for each number of digits. On a large one that would take as
   * long as much of the search, so rounded gains must do with the G_i that were found.
   */
  private MarginDesign atFinalGains(double[] point) {
    FinalGains choice = new FinalGains(problem, gains, point);
    Optional<double[]> own = choice.own(this::roughScore, form.accuracy());
    if (own.isPresent()) {
      return thorough(own.get());
    }
    if (problem.model().partition().stateCount() > FEW_STATES) {
      MarginDesign unrounded = thorough(point);
      Proof found = unrounded.proof();
      if (found == null) {
        return unrounded;
      }
      double[] brief =
          choice.shortened(other -> score(other, found.at(problem, gains.gains(other))));
      // The bound over all G_i is about the gains, so it is found again.
      return Arrays.equals(brief, point)
          ? unrounded
          : thorough(brief, found.at(problem, gains.gains(brief)));
    }
    Map<List<Double>, MarginDesign> designs = new HashMap<>();
    Function<double[], MarginDesign> design =
        other -> designs.computeIfAbsent(key(other), key -> thorough(other));
    double hopeless = roughScore(point) - FAR_WORSE * form.accuracy();
    return design.apply(
        choice.shortened(
            other ->
                roughScore(other) < hopeless
                    ? Scores.HOPELESS
                    : score(other, design.apply(other).proof())));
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
                        .orBetter(baseline()))
            .orElseGet(this::baseline);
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
