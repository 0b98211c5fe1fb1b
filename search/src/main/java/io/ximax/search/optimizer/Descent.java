package io.ximax.search.optimizer;

import io.ximax.Internal;
import io.ximax.climb.QuasiNewton;
import java.util.List;
import java.util.function.Consumer;

/**
 * Follows a {@link Guide} uphill from the start. With few variables it then surveys the whole box
 * for other hills, as {@link Survey} does, and climbs those.
 */
@Internal
public final class Descent implements Optimizer {
  /** Random points say little of a box in more dimensions than this. */
  static final int MOST_SURVEYED = 20;

  /** Of any search by BFGS, whose matrix is dense. */
  static final int MOST_VARIABLES = 4000;

  /** How often an infeasible point is repaired before its track gives up. */
  private static final int REPAIRS = 4;

  /**
   * The steps of the first climb for each variable, so that a long ridge leaves a budget for the
   * survey.
   */
  private static final int FIRST_STEPS = 12;

  private final Guide guide;

  public Descent(Guide guide) {
    this.guide = guide;
  }

  @Override
  public String name() {
    return "auto";
  }

  @Override
  public int mostVariables() {
    return MOST_VARIABLES;
  }

  @Override
  public List<Phase> phases(int dimension, int starts) {
    int patience = guide.givesSteps() ? 12 : 30 + 2 * dimension;
    Consumer<Track> unlimited = track -> leg(track, Integer.MAX_VALUE);
    if (dimension > MOST_SURVEYED) {
      return List.of(new Phase("climb", 1, true, patience, unlimited));
    }
    // The last phase climbs from the best point too, and steps need no more of a restart than that.
    boolean restarts = !guide.givesSteps();
    return List.of(
        new Phase("climb", 1, restarts, patience, track -> leg(track, FIRST_STEPS * dimension)),
        Survey.phase(dimension),
        new Phase("climb again", starts, restarts, patience, unlimited));
  }

  private void leg(Track track, int mostSteps) {
    double[] point = track.origin();
    double score = track.score(point);
    for (int k = 0; k < REPAIRS && !guide.isFeasible(score); k++) {
      double[] from = point;
      long seed = track.seed() + k;
      point = track.advice(from, from.length, () -> guide.repair(from, seed));
      score = track.score(point);
    }
    if (!guide.isFeasible(score)) {
      return;
    }
    if (guide.givesSteps()) {
      new TrustRegion(track, guide).climb(point, score, mostSteps);
      return;
    }
    QuasiNewton method =
        new QuasiNewton(
            Variable.box(track.variables()),
            track::score,
            at -> track.advice(at, at.length, () -> guide.gradient(at)),
            track.tolerance());
    (track.isRestart() ? method.cautiously() : method)
        .climb(point, score, Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
  }
}
