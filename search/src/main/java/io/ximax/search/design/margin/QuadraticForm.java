package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import java.util.OptionalDouble;

/**
 * The quadratic margin is quasi-convex in W, so its optimum is the end of the longest interval on
 * which a {@link QuadraticLmi} has t > 0. Newton's method finds that end, within a bracket.
 */
final class QuadraticForm implements LmiForm {
  /** The relative width of the bracket of a design that is reported. */
  private static final double THOROUGH_TOLERANCE = 1e-6;

  @Override
  public Criterion criterion() {
    return Criteria.QUADRATIC;
  }

  @Override
  public boolean takes(Model model) {
    return true;
  }

  @Override
  public Optimum improve(Analysis analysis, Proof start, boolean thorough) {
    if (!fits(analysis.system().partition()) || start.value() == 0) {
      return new Optimum(start, OptionalDouble.empty());
    }
    QuadraticBracket bracket = new QuadraticBracket(analysis, start);
    try {
      if (thorough) {
        OptionalDouble bound = bracket.settle(THOROUGH_TOLERANCE);
        return new Optimum(bracket.best(), bound);
      }
      bracket.narrow(0.5 * accuracy());
      return new Optimum(bracket.best(), OptionalDouble.empty());
    } catch (ArithmeticException illConditioned) {
      return new Optimum(bracket.best(), OptionalDouble.empty());
    }
  }
}
