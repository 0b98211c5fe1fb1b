package io.ximax.search.optimizer;

import io.ximax.work.Parallel;
import io.ximax.work.Work;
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
  /** Scores below this would overflow an optimizer's sums of squares. */
  private static final double VERY_LOW = -1e30;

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

  /** The fitness, or minus infinity if it is not finite. */
  static double score(ToDoubleFunction<double[]> fitness, double[] point) {
    double score = fitness.applyAsDouble(point);
    return Double.isFinite(score) ? score : Double.NEGATIVE_INFINITY;
  }

  /** A score as optimizers can take it: NaN would win in Jenetics, and infinity ruins CMA-ES. */
  static double tamed(double score) {
    return score >= VERY_LOW
        ? score
        : VERY_LOW * (1 + Math.min(1000, StrictMath.log(score / VERY_LOW)));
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
    @Nullable Throwable[] failures = new Throwable[count];
    List<ForkJoinTask<?>> tasks = new ArrayList<>();
    Work terms = Work.current();
    for (int k = 0; k < count; k++) {
      int index = k;
      tasks.add(
          ForkJoinTask.adapt(
              () -> {
                try {
                  terms.run(() -> job.accept(index));
                } catch (RuntimeException | Error e) {
                  failures[index] = e;
                }
              }));
    }
    ForkJoinTask.invokeAll(tasks);
    Parallel.rethrowFirst(failures);
  }
}
