package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Numbers;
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
    return model.partition().stateCount() <= QUICK_STATES;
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
