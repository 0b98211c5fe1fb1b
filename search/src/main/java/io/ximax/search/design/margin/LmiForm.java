package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import java.util.OptionalDouble;

/**
 * Finds the best G_i for one criterion at fixed gains, by linear matrix inequalities. Stateless.
 */
interface LmiForm {
  /** The solver's work is cubic in the variables of one problem. */
  int MOST_VARIABLES = 1000;

  /** The best functions found, and a margin that none can exceed if that was established. */
  record Optimum(Proof proof, OptionalDouble upperBound) {}

  Criterion criterion();

  /** The relative accuracy of a margin that is not found thoroughly. */
  default double accuracy() {
    return 2e-4;
  }

  /** Whether it has LMIs for a model's kind of time. */
  default boolean takes(Model model) {
    return model.period() == 0;
  }

  /** Whether it can show that no G_i do better. */
  default boolean givesBounds() {
    return true;
  }

  /** Whether the LMIs of a model stay within {@link #MOST_VARIABLES}. */
  default boolean fits(Partition partition) {
    return CholeskyFactors.count(partition) <= MOST_VARIABLES;
  }

  /**
   * Improves on a start, or returns it where the model does not fit.
   *
   * @param thorough whether this is the design to report, which gets all digits and its bound, or a
   *     step of the search over the gains, which gets the {@link #accuracy()}
   */
  Optimum improve(Analysis analysis, Proof start, boolean thorough);
}
