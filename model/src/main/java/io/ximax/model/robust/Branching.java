package io.ximax.model.robust;

import io.ximax.climb.Bisection;
import io.ximax.model.Limits;
import io.ximax.model.certificate.subject.GrowingRanges;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.frequency.FrequencyProver;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;

/** What to do about an extent for which no cell was found. Immutable. */
final class Branching {
  /** A band that has been halved this often in vain has its box split instead. */
  private static final int HALVINGS = 5;

  /** The ratio of ends up to which a band counts as narrow, and the step towards 0 or infinity. */
  private static final double NARROW = 1.5;

  private static final double FAR = 4;

  /** A side that is this share of its size is not halved again, and no extent this often. */
  private static final double SHORTEST = 1e-8;

  private static final int DEEPEST = 200;

  /**
   * An open extent.
   *
   * @param hard frequencies that stood in the way of a larger one
   * @param halvings those of a narrow band since its box was last split
   */
  record Node(Region extent, double[] hard, int halvings, int depth) {
    Optional<Node> within(GrowingRanges ranges) {
      return Optional.ofNullable(ranges.shrunk(extent))
          .map(rest -> new Node(rest, hard, halvings, depth));
    }
  }

  /** What comes of a node. */
  sealed interface Step {}

  /** It has a cell. */
  record Close(FrequencyProver.Closed closed) implements Step {}

  /** Its parts may have. */
  record Split(List<Node> parts) implements Step {}

  /** It ends the search. */
  record End(BandSearch.Result result) implements Step {}

  private final ModeAscent ascent;
  private final Radial radial;
  private final boolean coupled;

  /** The axis of the frequency. */
  private final int band;

  /** The natural frequencies of the nominal system, rising. */
  private final double[] marks;

  Branching(StateGroup group, Radial radial) {
    this.radial = radial;
    ascent = group.ascent();
    coupled = group.isCoupled();
    band = radial.unit().axes();
    marks =
        Work.regardless(() -> ascent.modes(new double[band])).stream()
            .mapToDouble(mode -> ascent.naturalFrequency(mode.value()))
            .filter(mark -> mark > 0 && Double.isFinite(mark))
            .sorted()
            .toArray();
  }

  double[] marks() {
    return marks;
  }

  /** The nodes for a gap, since no cell reaches from 0 to infinity. */
  List<Node> start(Region gap) {
    Node whole = new Node(gap, new double[0], 0, 0);
    return gap.low()[band] == 0 && gap.high()[band] == Double.POSITIVE_INFINITY
        ? split(whole, band, middle(gap), whole.hard, 0).parts
        : List.of(whole);
  }

  /**
   * Takes the greatest coupling that is to be covered, and whether the discs at a point fail at the
   * hardest frequency.
   */
  Step after(Node node, FrequencyProver.Open failure, double level, Predicate<double[]> discsFail) {
    Region extent = node.extent;
    boolean narrow = extent.high()[band] < NARROW * extent.low()[band];
    boolean byLags = failure.cause() == FrequencyProver.Cause.LAGS;
    boolean inVain =
        failure.cause() == FrequencyProver.Cause.BOX
            || (node.halvings >= HALVINGS && !byLags)
            || !canHalve(extent, band);
    if (!inVain && node.depth < DEEPEST) {
      boolean counts =
          !byLags && (narrow || Arrays.stream(marks).noneMatch(mark -> isNear(extent, mark)));
      return split(node, band, middle(extent), failure.hard(), node.halvings + (counts ? 1 : 0));
    }
    return withinBox(node, failure, level, discsFail);
  }

  /** What to do where halving the band does not help. */
  private Step withinBox(
      Node node, FrequencyProver.Open failure, double level, Predicate<double[]> discsFail) {
    Region extent = node.extent;
    ModeAscent.Mode unstable = unstableNear(extent, failure).orElse(null);
    if (unstable != null) {
      double[] declared = declared(unstable.point(), level);
      double[] there = radial.absolute(declared);
      Optional<ModeAscent.Mode> mode =
          unstableAt(there)
              .or(() -> ascent.nearest(there, unstable.value()).filter(this::isUnstable));
      if (mode.isPresent()) {
        return new End(new BandSearch.Unstable(declared, mode.get().value()));
      }
    }
    OptionalDouble bound =
        failure.cause() == FrequencyProver.Cause.BOX
            ? bound(failure.suspect(), level, discsFail)
            : OptionalDouble.empty();
    if (bound.isPresent()) {
      return new End(new BandSearch.Bounded((1 - Aim.GAP) * bound.getAsDouble()));
    }
    // Values that the ranges only reach at a greater coupling drop out of the lower half.
    int axis =
        unstable != null && coupled && canHalve(extent, 0)
            ? 0
            : loosest(extent, failure.slack(), level);
    // No narrower band is rid of the infinite frequency.
    boolean endless =
        axis == band
            && failure.cause() == FrequencyProver.Cause.BOX
            && Double.isInfinite(failure.hard()[0]);
    return node.depth < DEEPEST && canHalve(extent, axis) && !endless
        ? split(
            node, axis, axis == band ? middle(extent) : extent.centre()[axis], failure.hard(), 0)
        : new End(new BandSearch.Stuck(radial.distance(extent)));
  }

  /**
   * Where discs begin to fail on the way to a point, or to the corner beyond it. No smaller box
   * would help that.
   */
  private OptionalDouble bound(double[] suspect, double level, Predicate<double[]> discsFail) {
    double[] towards = declared(suspect, level);
    double[] corner = GrowthRate.at(towards, 0, level);
    IntStream.range(1, band)
        .filter(axis -> suspect[axis] != 0)
        .forEach(
            axis ->
                corner[axis] =
                    (suspect[axis] < 0 ? radial.unit().low() : radial.unit().high())[axis]);
    return Stream.of(towards, corner)
        .filter(point -> discsFail.test(radial.absolute(point)))
        .mapToDouble(
            point ->
                new Bisection(0, point[0])
                    .narrowed(
                        coupling ->
                            !discsFail.test(radial.absolute(GrowthRate.at(point, 0, coupling))),
                        Aim.GAP / 10,
                        FrequencyStages.NEGLIGIBLE * level)
                    .passing())
        .min();
  }

  private boolean isNear(Region extent, double mark) {
    return extent.low()[band] < FAR * mark && mark < FAR * extent.high()[band];
  }

  /** A side counts for less the more it has been cut, so that no other is passed over for ever. */
  private int loosest(Region extent, double[] slack, double level) {
    Region all = radial.ranges(level).with(0, 0, level);
    return IntStream.range(0, band)
        .filter(axis -> slack[axis] != 0 && canHalve(extent, axis))
        .boxed()
        .max(
            Comparator.comparingDouble(
                axis -> slack[axis] * Math.pow(extent.width(axis) / all.width(axis), 2)))
        .orElse(band);
  }

  private boolean canHalve(Region extent, int axis) {
    return Double.isInfinite(extent.high()[axis])
        || extent.width(axis) > SHORTEST * extent.size(axis);
  }

  /** A point of an extent at which the mode that its failure points to is unstable. */
  private Optional<ModeAscent.Mode> unstableNear(Region extent, FrequencyProver.Open failure) {
    double[] start = new double[band];
    Arrays.setAll(
        start,
        k ->
            radial.isLag(k)
                ? failure.suspect()[k]
                : Math.max(extent.low()[k], Math.min(extent.high()[k], failure.suspect()[k])));
    return unstableAt(start)
        .or(
            () ->
                ascent
                    .nearest(start, ascent.boundaryAt(failure.hard()[0]))
                    .map(mode -> ascent.climb(mode, extent))
                    .filter(this::isUnstable));
  }

  private boolean isUnstable(ModeAscent.Mode mode) {
    return ascent.excess(mode.value()) >= 0;
  }

  /** Where E is singular, a mode lies at infinity. */
  private Optional<ModeAscent.Mode> unstableAt(double[] point) {
    return Optional.of(
            ascent.modes(point).stream()
                .findFirst()
                .orElse(new ModeAscent.Mode(point, new Complex_F64(Limits.COEFFICIENT, 0))))
        .filter(this::isUnstable);
  }

  /** The radial point with the least coupling that holds some values, and is at least theirs. */
  private double[] declared(double[] point, double level) {
    return radial.at(point, Math.min(level, Math.max(coupled ? point[0] : 0, radial.reach(point))));
  }

  /** Between the two natural frequencies in the middle of a band, or else its geometric mean. */
  private double middle(Region extent) {
    double from = extent.low()[band];
    double to = extent.high()[band];
    double[] inside = Arrays.stream(marks).filter(mark -> from < mark && mark < to).toArray();
    int half = inside.length / 2;
    if (half > 0 && inside[inside.length - 1] > NARROW * inside[0]) {
      return Math.sqrt(inside[half - 1] * inside[half]);
    }
    if (to == Double.POSITIVE_INFINITY) {
      return inside.length > 0 ? 2 * inside[inside.length - 1] : from > 0 ? FAR * from : 1;
    }
    return from > 0 ? Math.sqrt(from * to) : inside.length > 0 ? inside[0] / 2 : to / FAR;
  }

  private static Split split(Node node, int axis, double at, double[] hard, int halvings) {
    Region extent = node.extent;
    return new Split(
        Stream.of(
                extent.with(axis, extent.low()[axis], at),
                extent.with(axis, at, extent.high()[axis]))
            .map(part -> new Node(part, hard, halvings, node.depth + 1))
            .toList());
  }
}
