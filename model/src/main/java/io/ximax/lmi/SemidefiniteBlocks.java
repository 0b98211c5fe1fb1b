package io.ximax.lmi;

import io.ximax.work.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntBiFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * All the blocks of an iterate. They are worked on in batches that their sizes alone decide, and
 * their shares are added up in order, so that no result depends on the threads.
 */
final class SemidefiniteBlocks {
  private static final int MOST_BATCHES = 32;

  /** The work of an iteration, in multiply-adds, that is worth a batch of its own. */
  private static final double LEAST_BATCH = 1e6;

  /** One pass over the blocks takes about this share of an iteration. */
  private static final double PASS = 0.2;

  private final List<SemidefiniteBlock> all;
  private final List<Integer> batchStarts = new ArrayList<>(List.of(0));
  private final int[] imageStarts;
  private final double[] images;
  private final double work;

  SemidefiniteBlocks(List<SemidefiniteBlock> all) {
    this.all = all;
    work = all.stream().mapToDouble(SemidefiniteBlock::work).sum();
    imageStarts = new int[all.size() + 1];
    double batch = 0;
    for (int j = 0; j < all.size(); j++) {
      imageStarts[j + 1] = imageStarts[j] + all.get(j).coefficients().variables().length;
      batch += all.get(j).work();
      if (batch >= Math.max(LEAST_BATCH, work / MOST_BATCHES) || j == all.size() - 1) {
        batchStarts.add(j + 1);
        batch = 0;
      }
    }
    images = new double[imageStarts[all.size()]];
  }

  /** Folds the blocks of a batch into a number. Takes what those before gave, from 0. */
  interface Fold {
    double next(double sofar, SemidefiniteBlock block, int index);
  }

  /** What each batch gives. */
  double[] fold(Fold fold) {
    double[] results = new double[batchStarts.size() - 1];
    Parallel.forEach(
        results.length,
        PASS * work,
        batch -> {
          double result = 0;
          for (int j = batchStarts.get(batch), end = batchStarts.get(batch + 1); j < end; j++) {
            result = fold.next(result, all.get(j), j);
          }
          results[batch] = result;
        });
    return results;
  }

  void forEach(Consumer<SemidefiniteBlock> action) {
    fold(
        (sofar, block, index) -> {
          action.accept(block);
          return 0;
        });
  }

  double sum(ToDoubleFunction<SemidefiniteBlock> share) {
    double sum = 0;
    for (double part : fold((sofar, block, index) -> sofar + share.applyAsDouble(block))) {
      sum += part;
    }
    return sum;
  }

  /** The lowest rung that any block needs. Each is told how low those before it have gone. */
  int lowestRung(ToIntBiFunction<SemidefiniteBlock, Integer> rung) {
    double lowest = 0;
    for (double own : fold((sofar, block, index) -> rung.applyAsInt(block, (int) sofar))) {
      lowest = Math.max(lowest, own);
    }
    return (int) lowest;
  }

  /** Adds Σ ⟨A_jk, M_j⟩ to each variable's entry, for a matrix M_j of each block. */
  void addImage(Function<SemidefiniteBlock, double[][]> matrix, double[] image) {
    fold(
        (sofar, block, index) -> {
          block.coefficients().image(matrix.apply(block), images, imageStarts[index]);
          return 0;
        });
    int next = 0;
    for (SemidefiniteBlock block : all) {
      for (int variable : block.coefficients().variables()) {
        image[variable] += images[next++];
      }
    }
  }

  List<DMatrixRMaj> duals() {
    return all.stream().map(block -> new DMatrixRMaj(block.dual())).toList();
  }
}
