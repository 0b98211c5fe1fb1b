package io.ximax.search.optimizer;

import java.util.List;
import java.util.Random;

/** Scores random points of the whole box in parallel, and refines the best by simplex searches. */
final class Survey implements Optimizer {
  @Override
  public String name() {
    return "survey";
  }

  @Override
  public List<Phase> phases(int dimension, int starts) {
    return List.of(phase(dimension), NelderMead.phase("refine", dimension, starts, 0.5));
  }

  static Phase phase(int dimension) {
    return new Phase("survey", Math.min(200, 8 + 4 * dimension), false, 1, Survey::probe);
  }

  private static void probe(Track track) {

    track.score(Variable.randomPoint(track.variables(), new Random(track.seed())));
  }
}
