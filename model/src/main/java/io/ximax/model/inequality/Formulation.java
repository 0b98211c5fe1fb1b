package io.ximax.model.inequality;

import io.ximax.graph.Graph;
import io.ximax.lmi.AffineMatrix;
import io.ximax.lmi.Decomposition;
import io.ximax.lmi.LmiCost;
import io.ximax.model.Limits;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.FrozenSystem;
import io.ximax.model.system.Point;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shape of the question whether one W serves a family over a box: its inequalities, how they
 * are split, and what they cost. It holds for any gains. Safe to share.
 */
public final class Formulation {
  /** More subsystems than this make a network. */
  public static final int FEW_SUBSYSTEMS = 32;

  /** Up to this order, each unknown of a block of W can have coefficients of its own. */
  static final int SMALL_BLOCK = 8;

  /** Above this work of an iteration, each digit of a margin takes many seconds. */
  private static final double LONG_WORK = 2e7;

  /**
   * The share of the limit on LMIs that is left where each is solved for several sets of points.
   */
  private static final double SAMPLED_SHARE = 0.4;

  /** An inequality is imposed at about this many points for each axis that it depends on. */
  private static final int POINTS_AN_AXIS = 3;

  /** What the exact check of a cell takes for each row. */
  private static final double BYTES_A_ROW = 1e4;

  /** Those of F at the anchor and elsewhere, and that of a slack if there is any. */
  record Splits(
      Decomposition anchor, Decomposition main, @Nullable Decomposition slack, LmiCost cost) {}

  private interface Splitter {
    @Nullable Decomposition split(AffineMatrix matrix, int[] orders, double mostWork);
  }

  private final Uncertainty uncertainty;
  private final boolean discrete;
  private final boolean refutes;
  private final int[] sizes;
  private final int[] bounded;
  private final List<Family.Degrees> degrees;
  private final LyapunovInequality inequality;
  private final Supplier<Optional<Splits>> splits;

  private Formulation(
      Family family, FrozenSystem pattern, boolean refutes, Splitter splitter, double mostWork) {
    this.refutes = refutes;
    uncertainty = family.system().uncertainty();
    discrete = family.system().time().isDiscrete();
    sizes = pattern.a().layout().sizes();
    int count = uncertainty.parameters().size();
    bounded =
        IntStream.range(0, count)
            .filter(k -> count > Limits.CORNER_PARAMETERS && uncertainty.isAffineIn(k))
            .toArray();
    degrees =
        IntStream.rangeClosed(0, count)
            .mapToObj(axis -> family.degrees(axis, /* absolute= */ false))
            .toList();
    inequality = new LyapunovInequality(pattern, bounded.length, discrete);
    splits =
        new Once<>(
            () -> Optional.ofNullable(Work.regardless(() -> split(pattern, splitter, mostWork))));
  }

  /** For finding the best W of a system's subsystems. All the systems of a model share it. */
  public static Formulation of(CoupledSystem system) {
    return system.pattern().derived(Formulation.class, () -> of(system.family()));
  }

  /** The same for any family. */
  public static Formulation of(Family family) {
    return new Formulation(
        family,
        Frame.pattern(family),
        /* refutes= */ false,
        Decomposition::best,
        Limits.LMI_WORK * (family.system().uncertainty().isEmpty() ? 1 : SAMPLED_SHARE));
  }

  /**
   * For showing that there is none in a frame. It is split without loss, and has no channels at the
   * anchor.
   */
  static Formulation refuting(Frame frame, double mostWork) {
    return new Formulation(
        frame.family(),
        frame.of(frame.family().at(Point.ORIGIN)),
        /* refutes= */ true,
        Decomposition::exact,
        mostWork);
  }

  /** The same with one kind of decomposition, whatever that costs. */
  public static Formulation of(Family family, Decomposition.Kind kind) {
    return new Formulation(
        family,
        Frame.pattern(family),
        /* refutes= */ false,
        (matrix, orders, most) -> Decomposition.of(kind, matrix, orders),
        Double.POSITIVE_INFINITY);
  }

  private @Nullable Splits split(FrozenSystem pattern, Splitter splitter, double mostWork) {
    // A slack meets W and the partial sums on either side.
    double chained =
        Arrays.stream(sizes).mapToDouble(LmiCost::entries).sum()
            + (double) inequality.slackOrder() * (inequality.slackOrder() + 1);
    LmiCost ofSlacks =
        bounded.length == 0
            ? LmiCost.NONE
            : LmiCost.ofConstraint(inequality.slackOrder(), chained)
                .times(2)
                .plus(LmiCost.ofDense(chained).times(0.75))
                .times(bounded.length);
    int ranges = (int) axes().filter(axis -> axis > 0).count();
    int points = ranges == 0 ? 1 : POINTS_AN_AXIS * (ranges + 1) - 1;
    double most = mostWork - ofSlacks.work();
    if (most <= 0) {
      return null;
    }
    int[] orders = inequality.orders();
    Blocks own = pattern.uncoupled().a();
    AffineMatrix matrix = inequality.of(pattern, own);
    Decomposition main = splitter.split(matrix, orders, most);
    Decomposition anchor =
        main == null || main.cost(points).work() > most
            ? null
            : Decomposition.best(atAnchor(pattern, own), orders, mostWork);
    if (main == null || anchor == null || !isCheckable(matrix)) {
      return null;
    }
    // An inequality that is not affine in ξ may need one more point.
    double bytes =
        main.cost(points).bytes()
            + main.cost(1).bytes()
            + 2 * anchor.addedCost().bytes()
            + (uncertainty.isEmpty() ? 0 : BYTES_A_ROW * matrix.nodes().order());
    return new Splits(
        anchor,
        main,
        bounded.length == 0
            ? null
            : Decomposition.of(
                Decomposition.Kind.WHOLE, inequality.ofSlack(0, pattern, own), orders),
        new LmiCost(main.cost(points).work() + anchor.addedCost().work(), bytes).plus(ofSlacks));
  }

  /** F at a point at which only channels join the subsystems. */
  AffineMatrix atAnchor(FrozenSystem system, Blocks own, double... weights) {
    return refutes
        ? inequality.ofBare(system.uncoupled(), own)
        : inequality.of(system.uncoupled(), own, weights);
  }

  /**
   * Whether the Bernstein coefficients of a cell are within their limit. The verifier's F is always
   * the lifted one.
   */
  private boolean isCheckable(AffineMatrix matrix) {
    Graph pattern =
        uncertainty.isEmpty() || refutes ? null : matrix.pattern(Double.POSITIVE_INFINITY);
    double entries =
        pattern == null
            ? 0
            : matrix.nodes().with(pattern).length()
                * (discrete && !inequality.isLifted() ? 2 : 0.5);
    return degrees.size() - 1 - bounded.length <= Limits.CORNER_PARAMETERS
        && axes().mapToDouble(axis -> degree(axis, 2) + 1).reduce(entries, (x, y) -> x * y)
            <= Limits.BERNSTEIN_NUMBERS;
  }

  /** The degree of F along an axis, with that of each B counted so many times. */
  private int degree(int axis, int timesB) {
    Family.Degrees own = degrees.get(axis);
    int degree =
        Math.max(
            timesB * own.b(),
            discrete ? Math.max(own.a(), 2 * own.e()) : Math.max(own.a(), own.e()) + own.e());
    return axis == 0 && inequality.channels() > 0 ? Math.max(degree, own.e() + 1) : degree;
  }

  /**
   * Whether F is concave along an axis, so that it holds between any two points at which it does.
   */
  boolean isConcave(int axis) {
    return degree(axis, 1) <= 1;
  }

  /** The axes without a slack that F depends on. */
  public IntStream axes() {
    return IntStream.range(0, degrees.size())
        .filter(axis -> !isBounded(axis - 1) && degree(axis, 1) > 0);
  }

  int axisCount() {
    return degrees.size();
  }

  /** The parameters that get a slack each. */
  public int[] bounded() {
    return bounded;
  }

  boolean isBounded(int parameter) {
    return Arrays.binarySearch(bounded, parameter) >= 0;
  }

  boolean refutes() {
    return refutes;
  }

  LyapunovInequality inequality() {
    return inequality;
  }

  Splits splits() {
    return splits
        .get()
        .orElseThrow(() -> new ArithmeticException("the LMIs are above the limit on their work"));
  }

  /** Whether its LMIs, and the exact check of its cells, are within the limits on their work. */
  public boolean fits() {
    return splits.get().isPresent();
  }

  /** Of one iteration of the solver. It is 0 if it does not fit. */
  public LmiCost cost() {
    return splits.get().map(Splits::cost).orElse(LmiCost.NONE);
  }

  public Optional<Decomposition.Kind> decomposition() {
    return splits.get().map(found -> found.main.kind());
  }

  public boolean isNetwork() {
    return sizes.length > FEW_SUBSYSTEMS;
  }

  public boolean isLong() {
    return cost().work() > LONG_WORK;
  }

  /** Whether its LMIs are too large to be solved again and again for the last digits. */
  boolean isCostly() {
    return Arrays.stream(sizes).sum() > Decomposition.SMALL_ORDER || isLong();
  }

  /**
   * Whether it has a constraint or a block too large for each unknown to get its own coefficients.
   */
  boolean isCoarse() {
    return Arrays.stream(sizes).anyMatch(size -> size > SMALL_BLOCK)
        || splits().main.largestOrder() > Decomposition.SMALL_ORDER;
  }
}
