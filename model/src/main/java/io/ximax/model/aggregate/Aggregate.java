package io.ximax.model.aggregate;

import io.ximax.climb.Bisection;
import io.ximax.graph.Graph;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.system.Interaction;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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

  private static final double TOLERANCE = 1e-12;
  private static final double FIRST_EXCESS = 1e-9;
  private static final int MOST_STEPS = 20_000;
  private static final double LEAST_SPARE = 1e-15;

  private final Interaction interaction;
  private final Blocks.Gauge gauge;
  private final ConeTerms cones;
  private final Graph graph;
  private final double[] trial;
  private final MetzlerMatrices metzler;

  /**
   * The gauge gives the entry for a block of P − P(0). It is convex, and 1-Lipschitz in its norm.
   */
  public Aggregate(Interaction interaction, Blocks.Gauge gauge) {
    this(interaction, gauge, (i, j) -> 1);
  }

  /**
   * The same for a gauge that multiplies each norm by a factor, which what the cones add then gets
   * too.
   */
  public Aggregate(Interaction interaction, Blocks.Gauge gauge, Blocks.Factors factors) {
    this.interaction = ConeTerms.widened(interaction);
    this.gauge = gauge;
    cones = new ConeTerms(this.interaction, factors);
    graph = this.interaction.delta().graph();
    metzler = new MetzlerMatrices(graph);
    trial = new double[graph.edgeCount()];
  }

  /** The magnitude of ξ, at most the limit, up to which the test is proved. */
  public double reach(double limit) {
    double xi = 0;
    double width = limit;
    for (int steps = 0; steps < MOST_STEPS && width > TOLERANCE * xi + 1e-290; steps++) {
      Expansion expansion = Expansion.of(interaction, xi);
      double[] start =
          expansion == null
              ? null
              : expansion.guard(cones.add(expansion.value().measure(gauge), xi, /* up= */ true));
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
          provedFraction(start, bound(expansion, xi, width, remainders), TOLERANCE * xi / width);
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
      if (expansion != null
          && metzler.isUnstable(
              cones.add(
                  expansion.favour(expansion.value().measure(gauge)),
                  reach * (1 + excess),
                  /* up= */ false))) {
        return OptionalDouble.of(reach * (1 + excess));
      }
    }
    return OptionalDouble.empty();
  }

  /**
   * The entries at a magnitude of ξ, one for each edge of the {@link #graph()}. Null if E is
   * singular.
   */
  public double @Nullable [] at(double xi) {
    Expansion expansion = Expansion.of(interaction, xi);
    return expansion == null
        ? null
        : cones.add(expansion.value().measure(gauge), xi, /* up= */ true);
  }

  public Graph graph() {
    return graph;
  }

  public Optional<DMatrixRMaj> denseAt(double xi) {
    double[] entries = at(xi);
    if (entries == null) {
      return Optional.empty();
    }
    DMatrixRMaj dense = new DMatrixRMaj(graph.size(), graph.size());
    graph.forEachNumbered((edge, i, j) -> dense.set(i, j, entries[edge]));
    return Optional.of(dense);
  }

  /** The d = u/v, from positive vectors with a v < 0 and aᵀu < 0, that make D a + aᵀD ≺ 0. */
  public double[] weights(double xi) {
    double[] a = stableAt(xi);
    double[] v = metzler.positiveVector(2);
    double[] weights = transposed(a, xi).positiveVector(2);
    Arrays.setAll(weights, i -> weights[i] / v[i]);
    return weights;
  }

  /**
   * The base-2 logarithms of such weights, which no cascade takes out of range. They leave every
   * subsystem a like share of its own rate to spare.
   */
  public double[] logWeights(double xi) {
    Weighting weighting = weighting(xi);
    return IntStream.range(0, graph.size())
        .mapToDouble(i -> weighting.u[i] - weighting.v[i])
        .toArray();
  }

  /**
   * The base-2 logarithms of the u and the v of those weights, and of the multiplier that each cone
   * needs with them.
   */
  public record Weighting(double[] u, double[] v, double[] multipliers) {}

  public Weighting weighting(double xi) {
    double[] a = stableAt(xi);
    double spare = 1;
    while (spare > 0 && !metzler.isStable(slowed(a, spare))) {
      spare = spare < LEAST_SPARE ? 0 : spare / 4;
    }
    double[] slow = slowed(a, 0.75 * spare);
    require(metzler.isStable(slow), xi);
    double[] v = metzler.logVector();
    double[] u = transposed(slow, xi).logVector();
    UnaryOperator<double[]> binary =
        logs -> Arrays.stream(logs).map(log -> log / StrictMath.log(2)).toArray();
    return new Weighting(
        binary.apply(u), binary.apply(v), binary.apply(cones.logMultipliers(xi, u, v, a)));
  }

  private double[] slowed(double[] a, double share) {
    double[] slow = a.clone();
    IntStream.range(0, graph.size()).forEach(i -> slow[graph.find(i, i)] *= 1 - share);
    return slow;
  }

  private double[] stableAt(double xi) {
    double[] a = at(xi);
    require(a != null && metzler.isStable(a), xi);
    return Objects.requireNonNull(a);
  }

  /** A workspace that has the transpose of a stable matrix factored. */
  private MetzlerMatrices transposed(double[] a, double xi) {
    Graph turned = graph.transposed();
    double[] values = new double[a.length];
    graph.forEachNumbered((edge, i, j) -> values[turned.find(j, i)] = a[edge]);
    MetzlerMatrices workspace = metzler.over(turned);
    require(workspace.isStable(values), xi);
    return workspace;
  }

  private static void require(boolean stable, double xi) {
    if (!stable) {
      throw new ArithmeticException("the aggregate matrix is not stable at " + xi);
    }
  }

  private double[] bound(Expansion expansion, double xi, double width, double[] remainders) {
    double[] end = expansion.guard(expansion.tangent(width).measure(gauge));
    for (int b = 0; b < end.length; b++) {
      end[b] += remainders[b];
    }
    if (interaction.cones().isEmpty()) {
      return end;
    }
    require(expansion.staysRegular(width, metzler), xi);
    return cones.addAtEnd(end, xi, width, metzler::solve);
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
    return new Bisection(low, Math.min(1, 8 * low))
        .narrowed(fraction -> isStableUpTo(start, end, fraction), 1e-7, least / 8)
        .passing();
  }

  private boolean isStableUpTo(double[] start, double[] end, double fraction) {
    double[] entries = trial;
    boolean rises = true;
    for (int b = 0; b < start.length; b++) {
      double change = fraction * (end[b] - start[b]);
      rises &= change >= 0;
      entries[b] = change < 0 ? start[b] : start[b] + change;
    }
    boolean stable = metzler.isStable(entries);
    if (stable || rises) {
      return stable;
    }
    Arrays.setAll(entries, b -> start[b] + fraction * (end[b] - start[b]));
    return hasMovingVector(start, entries);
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
