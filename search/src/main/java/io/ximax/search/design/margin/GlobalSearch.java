package io.ximax.search.design.margin;

import io.ximax.climb.QuasiNewton;
import io.ximax.model.Note;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.margin.functions.ClassicForm;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.search.design.margin.global.BranchAndBound;
import io.ximax.search.design.margin.global.GainExpansion;
import io.ximax.search.design.margin.global.GlobalProgress;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Another search for the classic margin, followed by a bound over all the gains that may also find
 * better ones.
 */
final class GlobalSearch implements DesignProblem<MarginDesign> {
  static final int MOST_GAINS = 6;
  private static final int MOST_STATES = 60;
  private static final int MOST_SUBSYSTEMS = 12;
  private static final int MOST_COEFFICIENTS = 5000;
  private static final int MOST_STEPS = 40;

  private final DesignProblem<MarginDesign> local;

  private final GainSearch convex;
  private final GainSpace gains;
  private final BranchAndBound tree;

  /** The latest progress and its numbers, which change only with it. */
  private GlobalProgress latest = new GlobalProgress(new double[0], new double[0]);

  private double[] numbers = new double[0];

  private GlobalSearch(
      MarginProblem problem, DesignProblem<MarginDesign> local, GainExpansion expansion) {
    this.local = local;
    convex = GainSearch.convex(problem, new ClassicForm(problem.model()));
    gains = convex.gains;
    tree =
        new BranchAndBound(
            problem.model(), expansion, gains.variables(), this::margin, this::climb);
  }

  /** Why a problem can have no such bound, if it cannot. */
  static Optional<String> obstacle(MarginProblem problem) {
    Model model = problem.model();
    int free = problem.gains(1).variables().size();
    if (!problem.criterion().equals(Criteria.CLASSIC)
        || model.period() > 0
        || !model.uncertainty().cones().isEmpty()) {
      return Optional.of("it needs the classic criterion, continuous time, and no cones");
    }
    if (free > MOST_GAINS
        || model.partition().stateCount() > MOST_STATES
        || model.partition().count() > MOST_SUBSYSTEMS) {
      return Optional.of(
          "its limits are %s free gains, %s states and %s subsystems"
              .formatted(MOST_GAINS, MOST_STATES, MOST_SUBSYSTEMS));
    }
    Optional<GainExpansion> expansion = expansion(problem);
    if (expansion.isEmpty()) {
      return Optional.of(
          "it needs P = E⁻¹A to be polynomial in the gains, so none may stand in E, in a"
              + " denominator or inside a function");
    }
    return Optional.of(
            "the degrees of the gains give it more Bernstein coefficients than its limit of "
                + MOST_COEFFICIENTS)
        .filter(
            text ->
                Arrays.stream(expansion.get().degrees())
                        .mapToDouble(degree -> degree + 2)
                        .reduce(1, (x, y) -> x * y)
                    > MOST_COEFFICIENTS);
  }

  private static Optional<GainExpansion> expansion(MarginProblem problem) {
    return problem
        .model()
        .inPowersOfGains()
        .map(powers -> new GainExpansion(problem.gains(1), powers));
  }

  /** Takes a problem that has no obstacle. */
  static GlobalSearch of(MarginProblem problem, DesignProblem<MarginDesign> local) {
    return new GlobalSearch(problem, local, expansion(problem).orElseThrow());
  }

  private double margin(double[] point) {
    double value = convex.merit(convex.newFitness().applyAsDouble(point));
    return Double.isNaN(value) ? 0 : value;
  }

  private double[] climb(double[] point) {
    ToDoubleFunction<double[]> score = convex.newFitness();
    return new QuasiNewton(
            Variable.box(gains.variables()), score, convex.guide()::gradient, convex.tolerance())
        .climb(point, score.applyAsDouble(point), Double.POSITIVE_INFINITY, MOST_STEPS);
  }

  @Override
  public MarginDesign design(double[] point) {
    MarginDesign found = local.design(point);
    double[] values = found.gains().values().stream().mapToDouble(value -> value).toArray();
    double[] own =
        IntStream.range(0, gains.variables().size())
            .mapToDouble(k -> values[gains.gainOf(k)])
            .toArray();
    tree.offer(own, Work.regardless(() -> margin(own)));
    boolean stopped = Work.inPhase("bounding the margin over all gains", tree::run);
    return Work.regardless(
        () -> {
          MarginDesign other = convex.design(tree.best());
          MarginDesign best =
              other.claimedMargin().value() > found.claimedMargin().value() ? other : found;
          double bound = tree.bound();
          return tree.isClosed()
              ? best.boundedBy(bound)
              : unclosed(best.boundedBy(bound), bound, stopped);
        });
  }

  private static MarginDesign unclosed(MarginDesign design, double bound, boolean stopped) {
    return design.with(
        stopped
            ? Note.Code.OUT_OF_TIME.note(
                "the time ran out when the bound over all gains had come down to %s",
                Numbers.format(bound))
            : Note.Code.GLOBAL_BOUND_LOOSE.note(
                "the bound over all gains ends at %s, since its boxes grew too many or too small",
                Numbers.format(bound)));
  }

  @Override
  public synchronized double[] progress() {
    GlobalProgress now = new GlobalProgress(local.progress(), tree.numbers());
    if (!now.isSameAs(latest)) {
      latest = now;
      numbers = now.numbers();
    }
    return numbers;
  }

  @Override
  public void resume(double[] stored) {
    GlobalProgress progress = GlobalProgress.of(stored);
    local.resume(progress.local());
    tree.restore(progress.tree());
  }

  @Override
  public List<Variable> variables() {
    return local.variables();
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return local.newFitness();
  }

  @Override
  public double highestScore() {
    return local.highestScore();
  }

  @Override
  public double tolerance() {
    return local.tolerance();
  }

  @Override
  public Optimizer optimizer() {
    return local.optimizer();
  }

  @Override
  public long defaultEvaluations() {
    return local.defaultEvaluations();
  }

  @Override
  public MarginDesign baseline() {
    return local.baseline();
  }

  @Override
  public double merit(double score) {
    return local.merit(score);
  }
}
