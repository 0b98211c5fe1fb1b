package io.ximax.search.design.margin.functions;

import io.ximax.lmi.Decomposition;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Sensitivity;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best G_i of one model for one criterion at fixed gains, by linear matrix inequalities.
 * Immutable.
 */
public interface LmiForm {
  /** The best functions found, and a margin that none can exceed if that was established. */
  record Optimum(Proof proof, OptionalDouble upperBound, Sensitivity model) {
    public Optimum(Proof proof, OptionalDouble upperBound) {
      this(proof, upperBound, Sensitivity.FLAT);
    }
  }

  /**
   * What is to be improved.
   *
   * @param start the best of a few plain choices
   * @param best that, or something better that an earlier search left
   * @param thorough whether this is the design to report, which gets all digits and its bound, or a
   *     step of the search over the gains, which gets the {@link #accuracy()}
   * @param gains hears of each better design, in case the work is stopped
   */
  record Task(
      Analysis analysis, Proof start, Proof best, boolean thorough, Consumer<Proof> gains) {}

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

  /** What the model of an optimum that is not found thoroughly gives. */
  Guidance guidance(int freeGains);

  /** Whether all its LMIs are within the limit on their work. */
  boolean fits();

  /** The heap that one search for the G_i takes. */
  double bytes();

  default Optional<Decomposition.Kind> decomposition() {
    return Optional.empty();
  }

  /**
   * The best of a few plain choices, each of which is passed on as it comes. Null if none can be
   * formed.
   */
  default @Nullable Proof start(Analysis analysis, Consumer<Proof> listener) {
    return Proof.start(criterion(), analysis, listener);
  }

  /** Improves on a task's best design, as far as the model fits. */
  Optimum improve(Task task);
}
