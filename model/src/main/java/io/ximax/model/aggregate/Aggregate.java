package io.ximax.model.aggregate;

import io.ximax.model.system.Block;
import io.ximax.model.system.Interaction;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The test "the aggregate matrix is stable" along ξ, for any convex way of measuring the blocks.
 *
 * <p>The test is not monotone in ξ, so the margin is found by steps that are each proved as a
 * whole. Over a step the aggregate lies entrywise below the segment from its value a₀ at the start
 * to a bound a₁ at the end, by convexity and the remainder of the {@link Expansion}. A stable
 * segment therefore leaves no window, however narrow, in which the test fails.
 */
public final class Aggregate {
  /** The entry of the aggregate for one block of P − P(0): convex, and 1-Lipschitz in its norm. */
  public interface Gauge {
    double entry(int row, int column, DMatrixRMaj block);
  }

  private static final double TOLERANCE = 1e-12;
  private static final double FIRST_EXCESS = 1e-9;
  private static final int MOST_STEPS = 20_000;

  private final Interaction interaction;
  private final Gauge gauge;
  private final MetzlerMatrices metzler;

  public Aggregate(Interaction interaction, Gauge gauge) {
    this.interaction = interaction;
    this.gauge = gauge;
    metzler = MetzlerMatrices.of(interaction.partition().count(), interaction.delta());
  }

  /** The magnitude of ξ, at most the limit, up to which the test is proved. */
  public double reach(double limit) {
    double xi = 0;
    double width = limit;
    for (int steps = 0; steps < MOST_STEPS && width > TOLERANCE * xi + 1e-290; steps++) {
      Expansion expansion = Expansion.of(interaction, xi);
      double[] start = expansion == null ? null : expansion.guard(entries(expansion::value));
      if (expansion == null || start == null || !metzler.isStable(start)) {
        break;
      }
      width = Math.min(width, limit - xi);
      double[] remainders = expansion.remainders(width, metzler);
      while (remainders == null && width > 0) {
        width /= 4;
        remainders = expansion.remainders(width, metzler);
      }
      if (remainders == null) {
        break;
      }
      double fraction =
          provedFraction(start, bound(expansion, width, remainders), TOLERANCE * xi / width);
      if (fraction == 1 && width == limit - xi) {
        return limit;
      }
      xi += fraction * width;
      if (fraction * width <= TOLERANCE * xi && width <= 1e-5 * xi) {
        break;
      }
      width *= fraction == 1 ? 4 : fraction == 0 ? 1e-4 : Math.sqrt(fraction);
    }
    return xi * (1 - TOLERANCE);
  }

  /** A value just past that, where the test fails even with rounding counted in its favour. */
  public OptionalDouble ceiling(double limit) {
    double reach = reach(limit);
    for (double excess = FIRST_EXCESS; excess < 1 && reach * (1 + excess) < limit; excess *= 10) {
      Expansion expansion = Expansion.of(interaction, reach * (1 + excess));
      if (expansion != null && !metzler.isStable(expansion.favour(entries(expansion::value)))) {
        return OptionalDouble.of(reach * (1 + excess));
      }
    }
    return OptionalDouble.empty();
  }

  /**
   * The entries at a magnitude of ξ, one for each block of the interaction. Null if E is singular.
   */
  double @Nullable [] at(double xi) {
    Expansion expansion = Expansion.of(interaction, xi);
    return expansion == null ? null : entries(expansion::value);
  }

  public Optional<DMatrixRMaj> denseAt(double xi) {
    double[] entries = at(xi);
    if (entries == null) {
      return Optional.empty();
    }
    int count = interaction.partition().count();
    DMatrixRMaj dense = new DMatrixRMaj(count, count);
    for (int b = 0; b < entries.length; b++) {
      dense.set(interaction.delta().get(b).row(), interaction.delta().get(b).column(), entries[b]);
    }
    return Optional.of(dense);
  }

  /** The d = u/v, from positive vectors with a v < 0 and aᵀu < 0, that make D a + aᵀD ≺ 0. */
  public double[] weights(double xi) {
    double[] a = at(xi);
    MetzlerMatrices transposed = metzler.transposed();
    if (a == null || !metzler.isStable(a) || !transposed.isStable(a)) {
      throw new ArithmeticException("the aggregate matrix is not stable at " + xi);
    }
    double[] v = metzler.positiveVector(2);
    double[] weights = transposed.positiveVector(2);
    Arrays.setAll(weights, i -> weights[i] / v[i]);
    return weights;
  }

  private double[] entries(IntFunction<DMatrixRMaj> blockAt) {
    double[] entries = new double[interaction.delta().size()];
    for (int b = 0; b < entries.length; b++) {
      Block block = interaction.delta().get(b);
      entries[b] = gauge.entry(block.row(), block.column(), blockAt.apply(b));
    }
    return entries;
  }

  private double[] bound(Expansion expansion, double width, double[] remainders) {
    double[] end = expansion.guard(entries(b -> expansion.tangent(b, width)));
    for (int b = 0; b < end.length; b++) {
      end[b] += remainders[b];
    }
    return end;
  }

  /**
   * How much of the segment from start to end is proved stable. Less than the least counts as 0.
   */
  private double provedFraction(double[] start, double[] end, double least) {
    double low = 1;
    while (!isStableUpTo(start, end, low)) {
      low /= 8;
      if (low < Math.max(least / 8, 1e-40)) {
        return 0;
      }
    }
    double high = Math.min(1, 8 * low);
    while (high - low > Math.max(1e-7 * low, least / 8)) {
      double middle = 0.5 * (low + high);
      if (isStableUpTo(start, end, middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private boolean isStableUpTo(double[] start, double[] end, double fraction) {
    double[] reached = new double[start.length];
    double[] worst = new double[start.length];
    for (int b = 0; b < start.length; b++) {
      reached[b] = start[b] + fraction * (end[b] - start[b]);
      worst[b] = Math.max(start[b], reached[b]);
    }
    return metzler.isStable(worst) || hasMovingVector(start, reached);
  }

  /**
   * Where some entries rise and others fall, the entrywise worst case is too blunt. Then look for a
   * positive v(t), linear in t, with a(t) v(t) < 0: each row of that is a quadratic in t.
   */
  private boolean hasMovingVector(double[] a0, double[] a1) {
    if (!metzler.isStable(a1)) {
      return false;
    }
    double[] direction = metzler.positiveVector(1);
    double[] v1 = metzler.solve(direction);
    if (!metzler.isStable(a0)) {
      return false;
    }
    double[] v0 = metzler.solve(direction);
    double[] first = metzler.times(a0, v0);
    double[] last = metzler.times(a1, v1);
    double[] forward = metzler.times(a0, v1);
    double[] backward = metzler.times(a1, v0);
    for (int i = 0; i < first.length; i++) {
      // A root of a negative number is NaN, which fails the comparison as it should.
      double room = Math.sqrt(-first[i]) * Math.sqrt(-last[i]);
      if (!(v0[i] > 0
          && v1[i] > 0
          && room > 0
          && Double.isFinite(room)
          && forward[i] + backward[i] < 1.9 * room)) {
        return false;
      }
    }
    return true;
  }
}
