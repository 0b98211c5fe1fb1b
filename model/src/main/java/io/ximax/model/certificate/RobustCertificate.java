package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A proof of stability for all that a system declares, between two magnitudes of ξ. Its cells tile
 * that {@link Region}.
 *
 * @param absolute whether the cells' coordinates are the parameters' deviations themselves
 */
@Internal
public record RobustCertificate(
    Subject subject,
    Uncertainty uncertainty,
    double from,
    double to,
    boolean absolute,
    List<Cell> cells)
    implements Evidence {
  public static final int MOST_CELLS = 20_000;

  /** A symmetric matrix times 2 to a power. */
  public record Scaled(double[][] matrix, int exponent) {
    static List<Scaled> all(List<double[][]> matrices, int[] exponents, String what) {
      Shapes.require(exponents.length == matrices.size(), "it needs an exponent for each " + what);
      return IntStream.range(0, exponents.length)
          .mapToObj(k -> new Scaled(matrices.get(k), exponents[k]))
          .toList();
    }

    static List<double[][]> matrices(List<Scaled> all) {
      return all.stream().map(Scaled::matrix).toList();
    }

    static boolean haveExponents(List<Scaled> all) {
      return all.stream().anyMatch(scaled -> scaled.exponent != 0);
    }

    /** Checks the shape too. */
    int order(String what) {
      if (Math.abs((long) exponent) > Limits.EXPONENT) {
        throw Shapes.malformed(
            "the exponent of " + what + " is above " + Limits.EXPONENT + " in size");
      }
      return Shapes.order(matrix, what);
    }
  }

  /** A bound on one affine parameter's part of the inequality, in place of its corners. */
  public record Slack(int parameter, double[][] matrix) {}

  /**
   * A box with its Lyapunov function.
   *
   * @param moves the axes along which W moves, in a straight line along each
   * @param w its diagonal blocks at each corner of those. Bit k of a corner's number is set at the
   *     high end of the k-th
   * @param multipliers one for each {@link Channel}
   */
  public record Cell(
      Region box,
      int[] moves,
      List<List<Scaled>> w,
      List<Slack> slacks,
      List<Scaled> multipliers) {}

  /** Checks the shape alone. */
  public RobustCertificate {
    Shapes.check(subject, uncertainty);
    Shapes.require(
        !uncertainty.needsFrequencies(), "delays, dynamic blocks and a loop's margins need covers");
    Shapes.require(
        from >= 0 && to >= from && Double.isFinite(to),
        "from and to must be magnitudes, in rising order");
    Shapes.require(
        !absolute || uncertainty.cones().isEmpty(),
        "cones grow with the coupling, and so do not go with absolute coordinates");
    Shapes.require(
        !cells.isEmpty() && cells.size() <= MOST_CELLS,
        "there must be from 1 to " + MOST_CELLS + " cells");
    List<Channel> channels = Channel.of(subject, uncertainty);
    cells.forEach(cell -> checkShape(cell, subject, uncertainty, channels));
  }

  @Override
  public double start() {
    return uncertainty.side() * from + 0.0;
  }

  @Override
  public double end() {
    return uncertainty.side() * to;
  }

  @Override
  public Evidence about(Subject other, Uncertainty declared) {
    return new RobustCertificate(other, declared, from, to, absolute, cells);
  }

  /** Checks that a cell is well formed. */
  static void checkShape(
      Cell cell, Subject subject, Uncertainty uncertainty, List<Channel> channels) {
    int axes = uncertainty.parameters().size() + 1;
    double[] low = cell.box.low();
    double[] high = cell.box.high();
    Shapes.require(
        low.length == axes
            && high.length == axes
            && low[0] >= 0
            && IntStream.range(0, axes)
                .allMatch(k -> low[k] <= high[k] && Double.isFinite(high[k] - low[k])),
        "a cell needs finite ends in rising order, for the coupling's magnitude and for each"
            + " parameter");
    IntStream wide = Arrays.stream(cell.moves).filter(k -> k >= 0 && k < axes && low[k] < high[k]);
    Shapes.require(
        wide.distinct().count() == cell.moves.length
            && cell.moves.length <= Limits.CORNER_PARAMETERS + 1
            && cell.w.size() == 1 << cell.moves.length,
        "a cell needs a W at each corner of the axes that it moves along, each of which must have a"
            + " width");
    for (List<Scaled> blocks : cell.w) {
      Shapes.require(
          blocks.stream().mapToInt(block -> block.order("a block of W")).sum() == subject.order(),
          "the blocks of each W must cover the states");
    }
    checkSlacks(cell, subject, uncertainty);
    List<Integer> orders = cell.multipliers.stream().map(z -> z.order("a multiplier")).toList();
    Shapes.require(
        orders.equals(channels.stream().map(Channel::order).toList()),
        "a cell needs a multiplier of the right order for each cone and each link");
  }

  private static void checkSlacks(Cell cell, Subject subject, Uncertainty uncertainty) {
    int count = uncertainty.parameters().size();
    Set<Integer> bounded = new HashSet<>();
    for (Slack slack : cell.slacks()) {
      int k = slack.parameter();
      Shapes.require(
          k >= 0
              && k < count
              && bounded.add(k)
              && uncertainty.isAffineIn(k)
              && Arrays.stream(cell.moves()).noneMatch(axis -> axis == k + 1),
          "a slack needs a parameter of its own, which is affine and does not move W");
      Shapes.require(
          Shapes.order(slack.matrix(), "a slack")
              == (subject.isDiscrete() ? 2 : 1) * subject.order(),
          "a slack must have the order of the inequality");
    }
    Shapes.require(
        count - bounded.size() <= Limits.CORNER_PARAMETERS,
        "at most " + Limits.CORNER_PARAMETERS + " parameters may go without a slack");
  }
}
