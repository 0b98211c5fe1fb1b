package io.ximax.search.design.margin.functions;

import io.ximax.model.criteria.Criterion;
import io.ximax.search.design.Scores;
import io.ximax.search.design.margin.gains.GainSpace;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The best design that a search has met, even within an evaluation that was then stopped.
 * Checkpoints hold it as numbers: its score, the gains, and each subsystem's exponent and G by
 * rows. Any thread may use it.
 */
public final class Incumbent {
  /** Gains, and functions for them. */
  public record Design(double[] gains, Proof proof) {}

  private final Criterion criterion;
  private final GainSpace space;
  private @Nullable Design best;
  private double[] numbers = new double[0];
  private volatile Supplier<Optional<Design>> restored = Optional::empty;

  public Incumbent(Criterion criterion, GainSpace space) {
    this.criterion = criterion;
    this.space = space;
  }

  public synchronized void offer(double[] gains, Proof proof) {
    if (best != null && proof.value() <= best.proof.value()) {
      return;
    }
    best = new Design(gains, proof);
    double score = Scores.maximizing(proof.value());
    if (numbers.length == 0 || score > numbers[0]) {
      DoubleStream.Builder all = DoubleStream.builder().add(score);
      Arrays.stream(gains).forEach(all);
      int[] exponents = proof.functions().exponents();
      for (int i = 0; i < exponents.length; i++) {
        all.add(exponents[i]);
        Arrays.stream(proof.functions().parts().get(i).g().data).forEach(all);
      }
      numbers = all.build().toArray();
    }
  }

  /** The array never changes. A better design gets another. */
  public synchronized double[] numbers() {
    return numbers;
  }

  /** Numbers that do not fit the problem are ignored, since they could only have saved time. */
  public synchronized void restore(double[] stored) {
    int[] sizes = space.model().partition().sizes();
    if (stored.length
        == 1 + space.model().gains().size() + Arrays.stream(sizes).map(n -> 1 + n * n).sum()) {
      numbers = stored;
      restored = new Once<>(() -> Work.regardless(() -> decode(stored, sizes)));
    }
  }

  private Optional<Design> decode(double[] stored, int[] sizes) {
    int next = 1 + space.model().gains().size();
    double[] gains = Arrays.copyOfRange(stored, 1, next);
    int[] exponents = new int[sizes.length];
    List<DMatrixRMaj> g = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      exponents[i] = (int) stored[next++];
      g.add(
          DMatrixRMaj.wrap(
              sizes[i], sizes[i], Arrays.copyOfRange(stored, next, next + sizes[i] * sizes[i])));
      next += sizes[i] * sizes[i];
    }
    return Optional.ofNullable(space.analysis(gains))
        .map(analysis -> Proof.attempt(criterion, () -> analysis.functions(g).raised(exponents)))
        .map(proof -> new Design(gains, proof));
  }

  /** What an earlier search left for just these gains. */
  public @Nullable Proof restoredAt(double[] gains) {
    return restored
        .get()
        .filter(design -> Arrays.equals(design.gains, gains))
        .map(Design::proof)
        .orElse(null);
  }

  public Optional<Design> best() {
    restored.get().ifPresent(design -> offer(design.gains, design.proof));
    synchronized (this) {
      return Optional.ofNullable(best);
    }
  }
}
