package io.ximax.search.optimizer;

import java.util.List;
import java.util.function.Consumer;

/** A search algorithm, as the phases that it runs one after another. Stateless. */
public interface Optimizer {
  /**
   * Tracks that run in parallel. Track k begins at the k-th best point of the tracks before this
   * phase, or near the best if there are fewer.
   *
   * @param name unique within the optimizer, and shown in the result
   * @param tracks how many
   * @param restarts whether a track runs the leg again from its best point while that gains
   *     anything
   * @param patience the evaluations without a gain after which a leg is ended
   * @param leg one run of the algorithm. It must draw only from {@link Track#seed()}, and let what
   *     the track throws pass
   */
  record Phase(String name, int tracks, boolean restarts, int patience, Consumer<Track> leg) {}

  String name();

  /**
   * The phases. They must not depend on the budget, so that a larger one continues the same path.
   */
  List<Phase> phases(int dimension, int starts);

  /** The dimension above which the algorithm's own work is out of reach. */
  default int mostVariables() {
    return 1000;
  }
}
