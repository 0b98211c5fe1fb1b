package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.Uncertainty;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Numbers;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import java.util.Optional;

/**
 * The costs above which work on the whole system is skipped. Each method gives the note that says
 * so, or nothing if the work may go ahead.
 */
@Internal
public record SizeGates(boolean forced) {
  /**
   * What even the least loop costs, beside the cube of its states: in a march, and in a verdict.
   */
  private static final double MARCH_OVERHEAD = 4000;

  private static final double VERDICT_OVERHEAD = 1000;

  /** Work on up to this many states is over too soon to be worth stopping. */
  private static final int QUICK_STATES = 20;

  public Optional<Note> onCriterion(Criterion criterion, Model model) {
    String work = "the " + criterion.name() + " criterion";
    if (!model.uncertainty().isEmpty()) {
      return obstacle(criterion, model)
          .map(why -> Note.Code.CRITERION_SKIPPED.note("%s is skipped: %s", work, why));
    }
    if (criterion.equals(Criteria.FULL)) {
      return dense(
          Note.Code.CRITERION_SKIPPED, work, Limits.EXACT_MARGIN_STATES, MARCH_OVERHEAD, model);
    }
    if (!criterion.isDense()
        || isQuick(model)
        || model.pattern().factorWork()
            <= (forced ? Limits.FORCED_FACTOR_WORK : Limits.FACTOR_WORK)) {
      return Optional.empty();
    }
    return Optional.of(
        Note.Code.CRITERION_SKIPPED.note(
            "%s is skipped: the links fill its matrix in so far that one factorization is above its"
                + " limit of multiply-adds, %s",
            work,
            limit(Numbers.format(Limits.FACTOR_WORK), Numbers.format(Limits.FORCED_FACTOR_WORK))));
  }

  /** Why a criterion cannot take a model's uncertain parameters, cones or links. */
  private Optional<String> obstacle(Criterion criterion, Model model) {
    Uncertainty uncertainty = model.uncertainty();
    if (criterion.equals(Criteria.FULL)) {
      return obstacleToFull(model);
    }
    if (criterion.equals(Criteria.QUADRATIC)) {
      return unless(
          Formulation.of(Family.of(model.system())).fits(),
          "with what the model declares, its LMIs or their exact check are above the limit on their"
              + " work");
    }
    if (!Criteria.all().contains(criterion)) {
      return Optional.of("it knows nothing of uncertain parameters, cones or independent links");
    }
    return unless(uncertainty.parameters().isEmpty(), "it takes no uncertain parameters")
        .or(
            () ->
                unless(
                    model.system().interaction().cones().stream()
                            .mapToDouble(
                                cone ->
                                    (double) cone.into().bySubsystem().size()
                                        * cone.from().bySubsystem().size())
                            .sum()
                        <= Limits.CONE_PAIRS,
                    "the cones join more pairs of subsystems than its limit of "
                        + Limits.CONE_PAIRS));
  }

  private Optional<String> obstacleToFull(Model model) {
    long constant =
        model.uncertainty().parameters().stream().filter(parameter -> !parameter.varying()).count();
    return unless(!model.uncertainty().hasLinks(), "it takes no independent links")
        .or(
            () ->
                unless(
                    constant <= Limits.FULL_PARAMETERS,
                    "there are %s constant uncertain parameters, above its limit of %s"
                        .formatted(constant, Limits.FULL_PARAMETERS)))
        .or(
            () ->
                unless(
                    onWorstCase(model).isEmpty(),
                    "with what the model declares, its limit of states is "
                        + limit(Limits.EXACT_MARGIN_STATES, Limits.DENSE_STATES)))
        .or(
            () ->
                unless(
                    RobustSystem.of(model.system()).fits(),
                    "with what the model declares, one of its cells is above the limit on its"
                        + " work"));
  }

  private static Optional<String> unless(boolean fine, String obstacle) {
    return fine ? Optional.empty() : Optional.of(obstacle);
  }

  Optional<Note> onWorstCase(Model model) {
    return model.partition().stateCount()
            <= (forced ? Limits.DENSE_STATES : Limits.EXACT_MARGIN_STATES)
        ? Optional.empty()
        : Optional.of(
            Note.Code.WORST_CASE_SKIPPED.note(
                "the worst case is skipped: its limit of states is %s",
                limit(Limits.EXACT_MARGIN_STATES, Limits.DENSE_STATES)));
  }

  Optional<Note> onVerdict(Model model) {
    return dense(
        Note.Code.VERDICT_UNDECIDED, "the verdict", Limits.VERDICT_STATES, VERDICT_OVERHEAD, model);
  }

  Optional<Note> onExactMargin(Model model) {
    return dense(
        Note.Code.EXACT_MARGIN_SKIPPED,
        "the exact margin",
        Limits.EXACT_MARGIN_STATES,
        MARCH_OVERHEAD,
        model);
  }

  /** Eigenvalues only illustrate a result, so forcing does not raise their limit. */
  static Optional<Note> onModes(Partition partition) {
    return partition.stateCount() <= Limits.EXACT_MARGIN_STATES
        ? Optional.empty()
        : Optional.of(
            Note.Code.MODES_SKIPPED.note(
                "eigenvalues are given for up to %d states", Limits.EXACT_MARGIN_STATES));
  }

  /** Whether a model is so small that no work on it is stopped, and none depends on the clock. */
  public static boolean isQuick(Model model) {
    return model.partition().stateCount() <= QUICK_STATES && model.uncertainty().isEmpty();
  }

  private Optional<Note> dense(
      Note.Code code, String work, int usualLimit, double overhead, Model model) {
    int most = forced ? Limits.FORCED_STATES : usualLimit;
    if (model.partition().stateCount() <= most) {
      return Optional.empty();
    }
    double cubes =
        model.pattern().loopSizes().mapToDouble(n -> (double) n * n * n + overhead).sum();
    long states = (long) Math.ceil(Math.cbrt(cubes - overhead) - 1e-6);
    return states <= most
        ? Optional.empty()
        : Optional.of(
            code.note(
                "%s is skipped: it costs as much as %d states that all act on each other, above its"
                    + " limit of %s",
                work, states, limit(usualLimit, Limits.FORCED_STATES)));
  }

  private String limit(Object usual, Object whenForced) {
    return (forced ? "" : usual + ", which --force raises to ") + whenForced;
  }
}
