package io.ximax.search.optimizer;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Computes scores, on whichever threads of the pool are free, each with a fitness of its own. */
final class Evaluator {
  /**
   * Stands in for a score that is not finite: NaN would win in Jenetics, and infinity ruins CMA-ES.
   */
  private static final double WORST = -1e30;

  private final Objective objective;
  private final Queue<ToDoubleFunction<double[]>> idle = new ConcurrentLinkedQueue<>();

  Evaluator(Objective objective) {
    this.objective = objective;
  }

  ToDoubleFunction<double[]> borrow() {
    ToDoubleFunction<double[]> fitness = idle.poll();
    return fitness == null ? objective.newFitness() : fitness;
  }

  void giveBack(ToDoubleFunction<double[]> fitness) {
    idle.add(fitness);
  }

  static double score(ToDoubleFunction<double[]> fitness, double[] point) {
    double score = fitness.applyAsDouble(point);
    return Double.isFinite(score) ? score : WORST;
  }

  /** The scores in the order of the points. */
  double[] scoreAll(List<double[]> points) {
    double[] scores = new double[points.size()];
    AtomicInteger next = new AtomicInteger();
    inParallel(
        Math.min(points.size(), ForkJoinTask.getPool().getParallelism()),
        worker -> {
          ToDoubleFunction<double[]> fitness = borrow();
          for (int k = next.getAndIncrement(); k < scores.length; k = next.getAndIncrement()) {
            scores[k] = score(fitness, points.get(k));
          }
          giveBack(fitness);
        });
    return scores;
  }

  /**
   * Runs jobs in the current pool, waits for all, and throws the first failure as it was thrown.
   */
  static void inParallel(int count, IntConsumer job) {
    @Nullable RuntimeException[] failures = new RuntimeException[count];
    List<ForkJoinTask<?>> tasks = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      int index = k;
      tasks.add(
          ForkJoinTask.adapt(
              () -> {
                try {
                  job.accept(index);
                } catch (RuntimeException e) {
                  failures[index] = e;
                }
              }));
    }
    ForkJoinTask.invokeAll(tasks);
    for (RuntimeException failure : failures) {
      if (failure != null) {
        throw failure;
      }
    }
  }
}
