package io.ximax.search.optimizer;

import io.ximax.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * The exchange method (Blankenship and Falk 1976; Apkarian, Dao and Noll 2015): climb on a list of
 * worst cases within a trust region, search for a new one at the result, and repeat. It does so
 * from the start, briefly from some random points, and then to the end from the best.
 */
@Internal
public final class Exchange implements Optimizer {
  /** The rounds of a brief leg, and of any. */
  private static final int FEW_ROUNDS = 4;

  private static final int MOST_ROUNDS = 60;
  private static final int PATIENCE = 12;

  /**
   * After a round that gains nothing, the radius is this share of its move, and at most the second.
   */
  private static final double SHRINK = 0.5;

  private static final double CAUTIOUS = 2;
  private static final double GROW = 3;

  /** The simplex that polishes a loose relaxation's result has this share of the usual size. */
  private static final double POLISH = 0.05;

  private final Relaxation usual;
  private final Supplier<? extends Relaxation> chosen;

  /**
   * Takes a relaxation that sets the phases, and the way to the one that is climbed, which may take
   * work to choose.
   */
  public Exchange(Relaxation usual, Supplier<? extends Relaxation> chosen) {
    this.usual = usual;
    this.chosen = chosen;
  }

  @Override
  public String name() {
    return "auto";
  }

  @Override
  public int mostVariables() {
    return Descent.MOST_VARIABLES;
  }

  @Override
  public List<Phase> phases(int dimension, int starts) {
    int brief = usual.isExact() ? 1 : FEW_ROUNDS;
    List<Phase> phases =
        new ArrayList<>(
            List.of(
                new Phase(
                    "tune",
                    1,
                    false,
                    PATIENCE,
                    track -> leg(track, () -> chosen.get().first(), brief)),
                new Phase(
                    "explore",
                    usual.explorers(),
                    false,
                    PATIENCE,
                    track -> leg(track, () -> chosen.get().start(track.seed()), brief)),
                new Phase(
                    "tune again",
                    starts,
                    false,
                    PATIENCE,
                    track -> leg(track, track::origin, MOST_ROUNDS))));
    if (usual.isLoose() && dimension <= Descent.MOST_SURVEYED) {
      phases.add(NelderMead.phase("polish", dimension, 1, POLISH));
    }
    return phases;
  }

  private void leg(Track track, Supplier<double[]> start, int mostRounds) {
    int n = track.variables().size();
    double[] best = track.advice(track.origin(), n, start);
    double top = track.score(best);
    List<double[]> known = new ArrayList<>(List.of(cases(track, best)));
    double radius = Double.POSITIVE_INFINITY;
    for (int round = 0; round < mostRounds; round++) {
      double[] from = best;
      double within = radius;
      double[] plan =
          track.advice(from, n + 2, () -> numbers(chosen.get().solve(from, known, within)));
      if (!(plan[n] > track.tolerance())) {
        return;
      }
      double[] next = Arrays.copyOf(plan, n);
      double score = track.score(next);
      known.add(cases(track, next));
      radius =
          score > top
              ? Math.max(radius, GROW * plan[n + 1])
              : Math.min(CAUTIOUS, SHRINK * plan[n + 1]);
      best = score > top ? next : best;
      top = Math.max(top, score);
    }
  }

  private double[] cases(Track track, double[] point) {
    return track.advice(point, chosen.get().caseNumbers(), () -> chosen.get().cases(point));
  }

  private static double[] numbers(Relaxation.Plan plan) {
    return DoubleStream.concat(
            Arrays.stream(plan.point()), DoubleStream.of(plan.gain(), plan.length()))
        .toArray();
  }
}
