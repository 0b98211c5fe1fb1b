package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * One inequality of a {@link CommonLmi}, with the points at which it is imposed, and the search for
 * more.
 */
final class Weakness {
  /** Up to this many corners are imposed from the start, and up to so many are all looked at. */
  private static final int FIRST_CORNERS = 8;

  private static final int SEEN_CORNERS = 64;

  /** Of the weakest points: how many are moved downhill, and how many may be added at once. */
  private static final int DESCENTS = 6;

  private static final int ADDED = 12;

  /** Along an axis that is not affine, a point tries steps of these lengths, from a half down. */
  private static final int STEP_LENGTHS = 7;

  private record Sample(double[] shares, double least) {}

  private final int part;
  private final int slack;
  private final double weight;
  private final int[] axes;
  private final boolean moving;
  private final BitSet curved = new BitSet();
  private final double[] middle;
  private final List<double[]> points = new ArrayList<>();

  /** Takes a part's own inequality for a slack of −1. */
  Weakness(CommonForm form, Motion motion, int part, int slack) {
    this.part = part;
    this.slack = slack;
    weight = slack < 0 ? 1 : 1.0 / form.bounded().length;
    CommonForm.Part own = form.parts().get(part);
    int[] shared =
        Arrays.stream(form.axes(own)).filter(axis -> axis > 0 || !motion.absolute()).toArray();
    moving = motion.axes().length > 0;
    axes =
        slack < 0
            ? shared
            : IntStream.concat(Arrays.stream(shared), IntStream.of(form.bounded()[slack] + 1))
                .toArray();
    Arrays.stream(shared)
        .filter(axis -> form.degree(own, axis) > 1 || motion.isAlong(axis) || (axis == 0 && moving))
        .forEach(curved::set);
    middle = new double[form.uncertainty().parameters().size() + 1];
    Arrays.fill(middle, 0.5);
    middle[0] = 1;
    if (slack < 0) {
      points.add(Growth.at(middle, 0, 0));
    }
    List<double[]> corners = corners();
    if (slack >= 0) {
      Stream.of(0, 1).forEach(end -> points.add(Growth.at(middle, axes[axes.length - 1], end)));
    } else {
      points.addAll(corners.size() <= FIRST_CORNERS ? corners : List.of(middle));
    }
    if (moving && slack < 0) {
      double[] centre = Growth.at(middle, 0, 0.5);
      points.add(centre);
      Arrays.stream(axes)
          .forEach(
              axis -> Stream.of(0, 1).forEach(end -> points.add(Growth.at(centre, axis, end))));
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

  /** The share of t that it must have to spare. */
  double weight() {
    return weight;
  }

  /** Each point of a box once. */
  List<double[]> points(Region box) {
    Set<List<Double>> seen = new HashSet<>();
    return points.stream()
        .filter(shares -> seen.add(Arrays.stream(box.at(shares)).boxed().toList()))
        .toList();
  }

  Affine at(CommonFrame frame, Region box, double[] shares) {
    return frame.inequality(part, slack, box.at(shares));
  }

  /**
   * Adds points at which some values fail, near a suspect one if that is given. Returns whether
   * there are any.
   */
  boolean addFailures(
      CommonFrame frame, Region box, List<DMatrixRMaj> values, double @Nullable [] suspect) {
    Function<double[], Sample> sample =
        shares ->
            new Sample(shares, Matrices.leastEigenvalue(at(frame, box, shares).at(values::get)));
    List<double[]> starts = suspect == null ? corners() : Collections.singletonList(suspect);
    if (suspect == null && !curved.isEmpty()) {
      starts.addAll(points.stream().filter(point -> !isCorner(point)).toList());
    }
    if (curved.isEmpty() && starts.stream().allMatch(this::isImposed)) {
      return false;
    }
    List<Sample> samples =
        starts.stream().map(sample).sorted(Comparator.comparingDouble(Sample::least)).toList();
    int before = points.size();
    for (int k = 0; k < samples.size() && points.size() < before + ADDED; k++) {
      Sample found = k < DESCENTS ? descend(samples.get(k), box, sample) : samples.get(k);
      if (found.least <= 0 && !isImposed(found.shares)) {
        points.add(found.shares);
      }
    }
    return points.size() > before;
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
                  : sample.apply(Growth.at(best.shares, axis, share));
          best = next.least < best.least ? next : best;
        }
      }
    }
    return best;
  }
}
