package io.ximax.model.inequality;

import io.ximax.lmi.AffineMatrix;
import io.ximax.model.certificate.subject.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The points of a box at which one inequality is imposed, as shares of the way along each axis, and
 * the search for more. One thread's.
 */
final class Samples {
  /** Up to this many corners are imposed from the start, and up to so many are all looked at. */
  private static final int FIRST_CORNERS = 8;

  private static final int SEEN_CORNERS = 64;

  /** Of the weakest points: how many are moved downhill, and how many may be added at once. */
  private static final int DESCENTS = 6;

  private static final int ADDED = 12;

  /** Along an axis that is not affine, a point tries steps of these lengths, from a half down. */
  private static final int STEP_LENGTHS = 7;

  private record Sample(double[] shares, double least) {}

  private final int slack;
  private final int[] axes;
  private final boolean moving;
  private final BitSet curved = new BitSet();
  private final double[] middle;
  private final List<double[]> points = new ArrayList<>();
  private @Nullable MatrixValues evaluator;

  /** Those of F, and then of each slack. */
  static List<Samples> of(Formulation form, Dependence dependence) {
    return IntStream.range(BoxInequality.MAIN, form.bounded().length)
        .mapToObj(slack -> new Samples(form, dependence, slack))
        .toList();
  }

  private Samples(Formulation form, Dependence dependence, int slack) {
    this.slack = slack;
    int[] shared = form.axes().filter(axis -> axis > 0 || !dependence.absolute()).toArray();
    moving = dependence.axes().length > 0;
    axes =
        slack < 0
            ? shared
            : IntStream.concat(Arrays.stream(shared), IntStream.of(form.bounded()[slack] + 1))
                .toArray();
    Arrays.stream(shared)
        .filter(axis -> !form.isConcave(axis) || dependence.isAlong(axis) || (axis == 0 && moving))
        .forEach(curved::set);
    middle = new double[form.axisCount()];
    Arrays.fill(middle, 0.5);
    middle[0] = 1;
    if (slack < 0) {
      points.add(moved(middle, 0, 0));
    }
    List<double[]> corners = corners();
    if (slack >= 0) {
      Stream.of(0, 1).forEach(end -> points.add(moved(middle, axes[axes.length - 1], end)));
    } else {
      points.addAll(corners.size() <= FIRST_CORNERS ? corners : List.of(middle));
    }
    if (moving && slack < 0) {
      double[] centre = moved(middle, 0, 0.5);
      points.add(centre);
      Arrays.stream(axes)
          .forEach(axis -> Stream.of(0, 1).forEach(end -> points.add(moved(centre, axis, end))));
    }
  }

  /**
   * Those at the far end of the couplings, and at the near one too if W moves, or a fixed sample of
   * them.
   */
  private List<double[]> corners() {
    int[] ranges = Arrays.stream(axes).filter(axis -> axis > 0 || moving).toArray();
    int count = 1 << ranges.length;
    Random random = new Random(0);
    List<double[]> corners = new ArrayList<>();
    for (int k = 0; k < Math.min(count, SEEN_CORNERS); k++) {
      int bits = count <= SEEN_CORNERS ? k : random.nextInt(count);
      double[] corner = middle.clone();
      IntStream.range(0, ranges.length).forEach(j -> corner[ranges[j]] = bits >> j & 1);
      corners.add(corner);
    }
    return corners;
  }

  private static double[] moved(double[] point, int axis, double share) {
    double[] moved = point.clone();
    moved[axis] = share;
    return moved;
  }

  int slack() {
    return slack;
  }

  /** Takes over another's points. */
  void adopt(Samples other) {
    other.points.stream().filter(shares -> !isImposed(shares)).forEach(points::add);
  }

  /** Each point of a box once, but for the anchor, where F is imposed anyway. */
  List<double[]> points(BoxInequality inequality) {
    Set<List<Double>> seen = new HashSet<>();
    if (slack < 0) {
      seen.add(key(inequality.dependence().anchor(inequality.box())));
    }
    return points.stream().filter(shares -> seen.add(key(inequality.box().at(shares)))).toList();
  }

  /** Adds points at which some values of the unknowns fail. Returns whether it finds any. */
  boolean addFailures(BoxInequality inequality, List<DMatrixRMaj> values) {
    List<double[]> starts = corners();
    if (!curved.isEmpty()) {
      starts.addAll(points.stream().filter(point -> !isCorner(point)).toList());
    }
    return addFailures(inequality, values, starts, ADDED);
  }

  /** The same, for up to some number of points near the weakest of some suspect ones. */
  boolean addFailures(
      BoxInequality inequality, List<DMatrixRMaj> values, List<double[]> starts, int most) {
    if (curved.isEmpty() && starts.stream().allMatch(this::isImposed)) {
      return false;
    }
    Map<List<Double>, Sample> seen = new HashMap<>();
    Function<double[], Sample> sample =
        shares -> seen.computeIfAbsent(key(shares), key -> sample(inequality, values, shares));
    List<Sample> samples =
        starts.stream().map(sample).sorted(Comparator.comparingDouble(Sample::least)).toList();
    int before = points.size();
    for (int k = 0; k < samples.size() && points.size() < before + most; k++) {
      Sample found =
          k < Math.min(most, DESCENTS)
              ? descend(samples.get(k), inequality.box(), sample)
              : samples.get(k);
      if (found.least <= 0 && !isImposed(found.shares)) {
        points.add(found.shares);
      }
    }
    return points.size() > before;
  }

  private Sample sample(BoxInequality inequality, List<DMatrixRMaj> values, double[] shares) {
    AffineMatrix matrix = inequality.at(slack, shares);
    evaluator = evaluator == null ? new MatrixValues(matrix) : evaluator;
    return new Sample(shares, evaluator.leastEigenvalue(matrix, values));
  }

  private static List<Double> key(double[] point) {
    return Arrays.stream(point).boxed().toList();
  }

  private boolean isCorner(double[] shares) {
    return Arrays.stream(axes).allMatch(axis -> shares[axis] == 0 || shares[axis] == 1);
  }

  private boolean isImposed(double[] shares) {
    return points.stream()
        .anyMatch(point -> Arrays.stream(axes).allMatch(axis -> point[axis] == shares[axis]));
  }

  /** The least eigenvalue is concave along an affine axis, so only the ends of that count. */
  private Sample descend(Sample start, Region box, Function<double[], Sample> sample) {
    Sample best = start;
    for (int level = 0; level <= (curved.isEmpty() ? 1 : STEP_LENGTHS); level++) {
      for (int axis : axes) {
        double step = curved.get(axis) ? Math.scalb(1.0, -level) : level <= 1 ? 1 : 0;
        for (double direction : new double[] {-1, 1}) {
          double share = Math.max(0, Math.min(1, best.shares[axis] + direction * step));
          Sample next =
              share == best.shares[axis] || !box.extendsAlong(axis)
                  ? best
                  : sample.apply(moved(best.shares, axis, share));
          best = next.least < best.least ? next : best;
        }
      }
    }
    return best;
  }
}
