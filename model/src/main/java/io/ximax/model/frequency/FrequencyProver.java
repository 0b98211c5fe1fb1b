package io.ximax.model.frequency;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Tries to show that a group has no mode on the boundary, over a box and on a band of frequencies.
 * An extent is such a box with a last axis for the band. Threads may try different ones at once.
 */
public final class FrequencyProver {
  private static final int MOST_SAMPLES = 9;

  /** The iterations of a usual LMI. */
  private static final int ITERATIONS = 12;

  /** The multiply-adds of a cell's pencil, and those of its slack and its check, for each cube. */
  private static final double PENCIL_WORK = 150;

  private static final double SLACK_WORK = 600;

  /** A side without any width is given this share of its size, since a sector needs one. */
  private static final double THINNEST = 1e-6;

  /** What came of an extent. */
  public sealed interface Outcome {}

  /**
   * The exact check has confirmed this cell.
   *
   * @param scalings from which it can be made again
   */
  public record Closed(FrequencyCertificate.Cell cell, double[] scalings) implements Outcome {}

  /**
   * No cell was found.
   *
   * @param hard the frequencies that stood in its way, hardest first
   * @param hopeless whether the first of them has no scalings even by itself
   * @param suspect the point of the box that looks least stable there
   * @param slack for each axis, how far the multiplier is from describing one real number
   */
  public record Open(double[] hard, boolean hopeless, double[] suspect, double[] slack)
      implements Outcome {}

  private final Signals signals;
  private final int[] sizes;
  private final int[] axes;
  private final ComplexMatrix basis;
  private final Predicate<FrequencyCertificate.Cell> test;

  /** Takes the W of its anchor, if that has one, and the exact test of a cell. */
  public FrequencyProver(
      Subject subject,
      LoopEquations loop,
      Interconnection channels,
      List<double[][]> anchor,
      Predicate<FrequencyCertificate.Cell> test) {
    this.test = test;
    signals = new Signals(subject, loop, channels);
    sizes = sizes(channels);
    axes = channels.blocks().stream().mapToInt(block -> channels.axes()[block[0]]).toArray();
    DMatrixRMaj root = anchor.isEmpty() ? null : Matrices.cholesky(new DMatrixRMaj(anchor.get(0)));
    basis = root == null ? ComplexMatrix.identity(loop.order()) : ComplexMatrix.of(root).adjoint();
  }

  private static int[] sizes(Interconnection channels) {
    return channels.blocks().stream().mapToInt(block -> block.length).toArray();
  }

  /** About the multiply-adds of one cell. */
  public static double work(Interconnection channels) {
    return ITERATIONS * ScalingLmi.work(sizes(channels), 5)
        + (PENCIL_WORK + SLACK_WORK) * Math.pow(channels.signals(), 3);
  }

  /** The numbers that a certificate stores for one cell. */
  public double numbers() {
    double order = 2.0 * signals.states() + signals.channels();
    return 2 * order * (order + 2.0 * signals.states());
  }

  private double cube() {
    return Math.pow(2.0 * signals.states() + signals.channels(), 3);
  }

  private Region boxOf(Region extent) {
    int count = extent.axes() - 1;
    Region box =
        new Region(Arrays.copyOf(extent.low(), count), Arrays.copyOf(extent.high(), count));
    for (int axis : axes) {
      double more = box.extendsAlong(axis) ? 0 : THINNEST * box.size(axis);
      box = box.with(axis, box.low()[axis] - more, box.high()[axis] + more);
    }
    return box;
  }

  private static Band bandOf(Region extent) {
    return new Band(extent.low()[extent.axes() - 1], extent.high()[extent.axes() - 1]);
  }

  /**
   * Takes frequencies that were hard for a larger extent, and adds its multiply-adds to the work.
   */
  public Outcome attempt(Region extent, double[] hard, LongAdder work) {
    Region box = boxOf(extent);
    Band band = bandOf(extent);
    double[] shares =
        DoubleStream.concat(
                DoubleStream.of(0, 1, 0.5),
                Arrays.stream(hard).filter(band::surrounds).map(band::share).limit(2))
            .distinct()
            .toArray();
    work.add((long) (10 * shares.length * cube()));
    try {
      return attempt(box, band, new KernelSamples(signals, box, band, shares), work);
    } catch (ArithmeticException rounding) {

      return new Open(new double[] {band.frequency(0.5)}, false, box.centre(), widths(box));
    }
  }

  /** Without a multiplier, each axis is as likely to help as its share of its size is large. */
  private double[] widths(Region box) {
    double[] widths = new double[box.axes()];
    Arrays.stream(axes).forEach(k -> widths[k] = box.width(k) / box.size(k));
    return widths;
  }

  private Outcome attempt(Region box, Band band, KernelSamples samples, LongAdder work) {
    CellFrame frame = null;
    while (true) {
      ScalingLmi.Solution found = solve(samples.all(), work);
      if (!found.holds()) {
        return diagnose(box, band, samples.all(), found, work);
      }
      frame = frame != null ? frame : new CellFrame(signals, box, band, samples.scales(), basis);
      work.add((long) (PENCIL_WORK * cube()));
      SlackPencil pencil = frame.pencil(found.scalings());
      double[] failures = pencil.failures();
      if (failures.length == 0) {
        work.add((long) (SLACK_WORK * cube()));
        return close(box, band, new Scalings(samples.scales(), found.scalings()), frame, pencil);
      }
      if (samples.all().size() + failures.length > MOST_SAMPLES) {
        return new Open(
            Arrays.stream(failures).map(band::frequency).toArray(),
            false,
            box.centre(),
            widths(box));
      }
      Arrays.stream(failures).forEach(samples::add);
    }
  }

  private ScalingLmi.Solution solve(List<ScalingLmi.Sample> samples, LongAdder work) {
    ScalingLmi.Solution solution = new ScalingLmi(sizes, samples).solve();
    work.add((long) solution.work());
    return solution;
  }

  private Closed close(
      Region box, Band band, Scalings scalings, CellFrame frame, SlackPencil pencil) {
    CellFrame.Slack slack = frame.complete(scalings.ends(), pencil.slack());
    var cell =
        new FrequencyCertificate.Cell(
            box,
            band.from(),
            band.to(),
            scalings.blocks(0, sizes),
            scalings.blocks(1, sizes),
            new FrequencyCertificate.Parts(slack.v().re(), slack.v().im()),
            new FrequencyCertificate.Parts(slack.y().re(), slack.y().im()));
    if (!Double.isFinite(slack.v().norm() + slack.y().norm()) || !test.test(cell)) {
      throw new ArithmeticException("the exact check does not confirm the cell");
    }
    return new Closed(cell, scalings.numbers(sizes));
  }

  /** The cell of some stored scalings, if the exact check confirms one. */
  public Optional<Closed> restore(Region extent, double[] numbers) {
    Region box = boxOf(extent);
    Band band = bandOf(extent);
    try {
      return Scalings.of(numbers, sizes)
          .map(
              scalings -> {
                CellFrame frame = new CellFrame(signals, box, band, scalings.scales(), basis);
                return close(box, band, scalings, frame, frame.pencil(scalings.ends()));
              });
    } catch (ArithmeticException unfit) {
      return Optional.empty();
    }
  }

  /** The multipliers of an LMI that fails show where, and by which values, it does. */
  private Open diagnose(
      Region box,
      Band band,
      List<ScalingLmi.Sample> samples,
      ScalingLmi.Solution failed,
      LongAdder work) {
    List<Integer> ranking =
        IntStream.range(0, samples.size())
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -failed.duals().get(k).trace()))
            .toList();
    ScalingLmi.Sample hardest = samples.get(ranking.get(0));
    ScalingLmi.Solution alone = solve(List.of(hardest), work);
    ComplexMatrix dual = alone.holds() ? failed.duals().get(ranking.get(0)) : alone.duals().get(0);
    double[] shares = new double[box.axes()];
    double[] slack = new double[box.axes()];
    Arrays.fill(shares, 0.5);
    for (int k = 0, start = 0; k < sizes.length; start += sizes[k++]) {
      int end = start + sizes[k];
      ComplexMatrix p = hardest.rows().p().rows(start, end);
      ComplexMatrix q = hardest.rows().q().rows(start, end);
      ComplexMatrix weighted = p.times(dual);
      double pp = weighted.dot(p);
      double pq = weighted.dot(q);
      double qq = q.times(dual).dot(q);
      double share = (pp + pq) / (pp + 2 * pq + qq);
      shares[axes[k]] = Double.isNaN(share) ? 0.5 : Math.max(0, Math.min(1, share));
      slack[axes[k]] = Math.sqrt(pp * qq) - Math.abs(pq);
    }
    return new Open(
        ranking.stream().mapToDouble(k -> band.frequency(samples.get(k).share())).toArray(),
        !alone.holds(),
        box.at(shares),
        slack);
  }
}
