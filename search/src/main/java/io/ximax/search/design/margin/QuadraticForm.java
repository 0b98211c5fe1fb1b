package io.ximax.search.design.margin;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic margin is quasi-convex in W, so its optimum is the end of the longest interval on
 * which a {@link QuadraticLmi} has t > 0. Newton's method finds that end, within a bracket.
 */
final class QuadraticForm implements LmiForm {
  /** The relative width of the bracket of a design that is reported. */
  private static final double THOROUGH_TOLERANCE = 1e-6;

  /**
   * The same for a network where an iteration takes more than this work, and each digit many
   * seconds.
   */
  private static final double LONG_TOLERANCE = 1e-5;

  private static final double LONG_WORK = 2e7;

  private final @Nullable Split split;

  QuadraticForm(Model model) {
    split = Split.best(model.pattern().left(), model.pattern().right(), model.partition().sizes());
  }

  @Override
  public Criterion criterion() {
    return Criteria.QUADRATIC;
  }

  @Override
  public boolean takes(Model model) {
    return true;
  }

  @Override
  public Guidance guidance(int freeGains) {
    return Guidance.STEP;
  }

  @Override
  public double accuracy() {
    return 1e-5;
  }

  @Override
  public boolean fits() {
    return split != null;
  }

  /** An inequality that is not affine in ξ is imposed at more than one value. */
  @Override
  public double bytes() {
    return split == null ? 0 : 2 * split.cost().bytes();
  }

  @Override
  public Optional<Decomposition> decomposition() {
    return Optional.ofNullable(split).map(found -> found.cover().kind());
  }

  @Override
  public Optimum improve(Task task) {
    if (split == null || task.start().value() == 0) {
      return new Optimum(task.best(), OptionalDouble.empty());
    }
    QuadraticBracket bracket = new QuadraticBracket(task, split);
    try {
      if (task.thorough()) {
        OptionalDouble bound =
            bracket.settle(
                split.cost().work() > LONG_WORK
                        && task.analysis().system().partition().count() > Split.FEW_SUBSYSTEMS
                    ? LONG_TOLERANCE
                    : THOROUGH_TOLERANCE);
        return new Optimum(bracket.best(), bound);
      }
      return new Optimum(bracket.narrow(0.5 * accuracy()), OptionalDouble.empty(), bracket.model());
    } catch (ArithmeticException illConditioned) {
      return new Optimum(bracket.best(), OptionalDouble.empty());
    }
  }
}
