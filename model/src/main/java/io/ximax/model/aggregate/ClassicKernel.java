package io.ximax.model.aggregate;

import io.ximax.model.linalg.SmallLyapunov;
import io.ximax.model.linalg.Spectrum;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.model.system.SeriesForm;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The classic margin of a small model with no allocation, for the inner loop of a search. A
 * workspace for one thread, whose results depend on its arguments alone.
 *
 * <p>With the {@link SeriesForm}, each ‖P_ij(ξ) − P_ij(0)‖ is at most c₁ξ + c₂ξ² + ‖R‖, which rises
 * with ξ, and at least |c₁ξ − c₂ξ²| − ‖R‖. The kernel answers only where those two give the same
 * margin to seven digits. It makes no allowance for rounding, so what ximax reports always comes
 * from the classic criterion.
 */
public final class ClassicKernel {
  private static final double AGREEMENT = 1e-7;

  private final SeriesForm series;
  private final Partition partition;
  private final double decay;
  private final double limit;
  private final int count;
  private final SmallLyapunov[] solvers;
  private final Spectrum spectrum = new Spectrum(Spectrum.SMALL);
  private final double[] matrix = new double[Spectrum.SMALL * Spectrum.SMALL];
  private final double[] loadedGains;
  private final double[] r;
  private final double[] linear;
  private final double[] quadratic;
  private final double[] aggregate;
  private boolean loaded;

  private ClassicKernel(Model model, SeriesForm series, double decay) {
    this.series = series;
    this.decay = decay;
    partition = model.partition();
    limit = model.coupling().limit();
    count = partition.count();
    solvers =
        IntStream.range(0, count)
            .mapToObj(i -> new SmallLyapunov(partition.size(i)))
            .toArray(SmallLyapunov[]::new);
    loadedGains = new double[model.gains().size()];
    r = new double[count];
    linear = new double[count * count];
    quadratic = new double[count * count];
    aggregate = new double[count * count];
  }

  /** A kernel for the model, or null if it is too large, in discrete time, or E has gains in it. */
  public static @Nullable ClassicKernel of(Model model, double decay) {
    Partition partition = model.partition();
    boolean small =
        IntStream.range(0, partition.count()).allMatch(i -> partition.size(i) <= Spectrum.SMALL);
    SeriesForm series = small && model.period() == 0 ? model.seriesForm() : null;
    return series == null ? null : new ClassicKernel(model, series, decay);
  }

  /**
   * The margin for some gains and G_i, each stored by rows. NaN asks for the plain analysis: a
   * subsystem is unstable or ill-conditioned, or the series is not accurate enough.
   */
  public double margin(double[] gains, double[][] g) {
    if (!loaded || !Arrays.equals(gains, loadedGains)) {
      load(gains);
    }
    for (int i = 0; i < count; i++) {
      int n = partition.size(i);
      double leastOfG = spectrum.load(g[i], n).least();
      solvers[i].solve(g[i], matrix);
      double least = spectrum.load(matrix, n).least();
      double greatest = spectrum.greatest();
      if (!(leastOfG > 0 && least > 1e-7 * greatest)) {
        return Double.NaN;
      }
      r[i] = leastOfG * least / (2 * greatest * greatest);
    }
    double xi = root();
    return xi == limit || slack(xi * (1 + AGREEMENT), -1) <= 0 ? xi : Double.NaN;
  }

  /** Refactors the subsystems, and measures again the blocks, that the gains change. */
  private void load(double[] gains) {
    series.update(gains);
    for (int i = 0; i < count; i++) {
      int n = partition.size(i);
      if (!loaded || series.varies(0, i, i)) {
        System.arraycopy(series.block(0, i, i), 0, matrix, 0, n * n);
        for (int k = 0; k < n; k++) {
          matrix[k * n + k] += decay;
        }
        solvers[i].factor(matrix);
      }
      for (int j = 0; j < count; j++) {
        if (!loaded || series.varies(1, i, j)) {
          linear[i * count + j] = spectrum.norm(series.block(1, i, j), n, partition.size(j));
        }
        if (!loaded || series.varies(2, i, j)) {
          quadratic[i * count + j] = spectrum.norm(series.block(2, i, j), n, partition.size(j));
        }
      }
    }
    System.arraycopy(gains, 0, loadedGains, 0, gains.length);
    loaded = true;
  }

  /** Where the upper estimates stop passing, from below: false position with the Illinois rule. */
  private double root() {
    double high = Math.min(limit, firstShortCycle());
    double atHigh = slack(high, 1);
    if (atHigh > 0 && high == limit) {
      return limit;
    }
    double low = 0;
    double atLow = 1;
    int kept = 0;
    for (int step = 0; step < 100 && high - low > 1e-12 * high; step++) {
      // Two subsystems have a slack that is all but linear in ξ².
      double share = atLow / (atLow - atHigh);
      double xi =
          Math.sqrt(
              low * low + (share > 0 && share <= 1 ? share : 0.25) * (high * high - low * low));
      xi = Math.max(low + 4e-13 * high, Math.min(xi, high * (1 - 4e-13)));
      double value = slack(xi, 1);
      if (value > 0) {
        low = xi;
        atLow = value;
        atHigh *= kept > 0 ? 0.5 : 1;
        kept = 1;
      } else {
        high = xi;
        atHigh = value;
        atLow *= kept < 0 ? 0.5 : 1;
        kept = -1;
      }
    }
    return low;
  }

  /** The least ξ at which one subsystem, or one pair, fails on a single term of its own. */
  private double firstShortCycle() {
    double squared = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      squared = Math.min(squared, r[i] / quadratic[i * count + i]);
      for (int j = 0; j <= i; j++) {
        squared = Math.min(squared, r[i] * r[j] / (linear[i * count + j] * linear[j * count + i]));
      }
    }
    return Math.sqrt(squared) * (1 + 1e-13);
  }

  /**
   * Positive exactly when the aggregate is stable, with upper (side 1) or lower (side −1) estimates
   * of the norms: the leading minor of I − N/r at which elimination ends.
   */
  private double slack(double xi, int side) {
    double remainder = series.remainder(xi);
    for (int i = 0; i < count; i++) {
      double reciprocal = 1 / r[i];
      for (int j = 0; j < count; j++) {
        int k = i * count + j;
        double norm = Math.abs(linear[k] + side * quadratic[k] * xi) * xi + side * remainder;
        aggregate[k] = (i == j ? 1 : 0) - (norm < 0 ? 0 : norm) * reciprocal;
      }
    }
    double minor = 1;
    for (int k = 0; k < count && minor > 0; k++) {
      double pivot = aggregate[k * count + k];
      minor *= pivot;
      for (int i = k + 1; i < count; i++) {
        double multiplier = aggregate[i * count + k] / pivot;
        for (int j = k + 1; j < count; j++) {
          aggregate[i * count + j] -= multiplier * aggregate[k * count + j];
        }
      }
    }
    return minor;
  }
}
