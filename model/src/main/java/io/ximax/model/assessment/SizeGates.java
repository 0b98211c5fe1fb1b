package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import java.util.Optional;

/**
 * The costs above which work on the whole system is skipped. Each answer says so, or is empty if
 * the work may go ahead.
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

  /** What one factorization of the Lyapunov inequality costs, if that is above its limit. */
  Optional<String> onFactorization(Model model) {
    return Method.unless(
        isQuick(model)
            || model.pattern().factorWork()
                <= (forced ? Limits.FORCED_FACTOR_WORK : Limits.FACTOR_WORK),
        "the links fill its matrix in so far that one factorization is above its limit of"
            + " multiply-adds, "
            + limit(Numbers.format(Limits.FACTOR_WORK), Numbers.format(Limits.FORCED_FACTOR_WORK)));
  }

  /** The same for steps along ξ. */
  Optional<String> onMarch(Model model) {
    return dense(Limits.EXACT_MARGIN_STATES, MARCH_OVERHEAD, model);
  }

  /** The same for dense work all over the ranges of the parameters. */
  Optional<String> onRanges(Model model) {
    return Method.unless(
        model.partition().stateCount()
            <= (forced ? Limits.DENSE_STATES : Limits.EXACT_MARGIN_STATES),
        "its limit of states is " + limit(Limits.EXACT_MARGIN_STATES, Limits.DENSE_STATES));
  }

  Optional<Note> onWorstCase(Model model) {
    return onRanges(model)
        .map(why -> Note.Code.WORST_CASE_SKIPPED.note("the worst case is skipped: %s", why));
  }

  Optional<Note> onVerdict(Model model) {
    return dense(Limits.VERDICT_STATES, VERDICT_OVERHEAD, model)
        .map(why -> Note.Code.VERDICT_UNDECIDED.note("the verdict is skipped: %s", why));
  }

  Optional<Note> onExactMargin(Model model) {
    return onMarch(model)
        .map(why -> Note.Code.EXACT_MARGIN_SKIPPED.note("the exact margin is skipped: %s", why));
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

  private Optional<String> dense(int usualLimit, double overhead, Model model) {
    int most = forced ? Limits.FORCED_STATES : usualLimit;
    if (model.partition().stateCount() <= most) {
      return Optional.empty();
    }
    double cubes =
        model.pattern().loopSizes().mapToDouble(n -> (double) n * n * n + overhead).sum();
    long states = (long) Math.ceil(Math.cbrt(cubes - overhead) - 1e-6);
    return Method.unless(
        states <= most,
        "it costs as much as %s states that all act on each other, above its limit of %s"
            .formatted(states, limit(usualLimit, Limits.FORCED_STATES)));
  }

  private String limit(Object usual, Object whenForced) {
    return (forced ? "" : usual + ", which --force raises to ") + whenForced;
  }
}
