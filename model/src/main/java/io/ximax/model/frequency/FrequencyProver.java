package io.ximax.model.frequency;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.FrequencyInequality;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Tiling;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Tries to show that a group has no mode on the boundary, over a box and on a band of frequencies.
 * An extent is such a box with a last axis for the band. Threads may try different ones at once.
 */
public final class FrequencyProver {
  /** The share of a lag up to 1 by which each arc is widened, for an anchor's approximant. */
  public static final double LAG_ROOM = 1e-6;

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
   * @param suspect the point of the box that looks least stable there
   * @param slack for each axis, how far the multiplier is from describing one of its values
   */
  public record Open(double[] hard, Cause cause, double[] suspect, double[] slack)
      implements Outcome {}

  /** Why there is no cell. */
  public enum Cause {
    /** The hardest frequency has no scalings even by itself. */
    BOX,
    /** It would have, if the lags of the delays were only those at that frequency. */
    LAGS,
    /** It has, but none were found for the whole band. */
    BAND
  }

  private final GroupBlocks group;
  private final Signals signals;
  private final int[] axes;
  private final ComplexMatrix basis;
  private final FrequencyInequality test;

  /** Takes a W in whose coordinates the system is near normal, and the exact test of a cell. */
  public FrequencyProver(GroupBlocks group, DMatrixRMaj w, FrequencyInequality test) {
    this.group = group;
    this.test = test;
    signals = group.signals();
    axes = group.axes();
    DMatrixRMaj root = Matrices.cholesky(w);
    basis = root == null ? ComplexMatrix.identity(w.numRows) : ComplexMatrix.of(root).adjoint();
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

  /** What varies in time has its whole range in every cell. */
  private Region boxOf(Region extent, FrequencyInequality.Shared shared) {
    int count = extent.axes() - 1;
    Region box =
        new Region(Arrays.copyOf(extent.low(), count), Arrays.copyOf(extent.high(), count));
    for (int axis : axes) {
      double more = box.extendsAlong(axis) ? 0 : THINNEST * box.size(axis);
      box = box.with(axis, box.low()[axis] - more, box.high()[axis] + more);
    }
    for (int i = 0; i < signals.ports(); i++) {
      int axis = group.ports().blocks()[i];
      box = axis < 0 ? box : box.with(axis, shared.ranges().low()[i], shared.ranges().high()[i]);
    }
    return box;
  }

  private static Band bandOf(Region extent) {
    return new Band(extent.low()[extent.axes() - 1], extent.high()[extent.axes() - 1]);
  }

  /**
   * Takes frequencies that were hard for a larger extent, and adds its multiply-adds to the work.
   */
  public Outcome attempt(
      Region extent, double[] hard, FrequencyInequality.Shared shared, LongAdder work) {
    Region box = boxOf(extent, shared);
    Band band = bandOf(extent);
    double[] shares =
        DoubleStream.concat(
                DoubleStream.of(0, 1, 0.5),
                Arrays.stream(hard).filter(band::surrounds).map(band::share).limit(2))
            .distinct()
            .toArray();
    work.add((long) (10 * shares.length * cube()));
    try {
      return new Attempt(box, band, shared, work).from(shares);
    } catch (ArithmeticException rounding) {
      return withoutMultiplier(box, band.frequency(0.5));
    }
  }

  /** Each axis is then as likely to help as its share of its size is large. */
  private Open withoutMultiplier(Region box, double... hard) {
    double[] widths = new double[box.axes()];
    Arrays.stream(axes)
        .filter(box::extendsAlong)
        .forEach(k -> widths[k] = box.width(k) / box.size(k));
    return new Open(hard, Cause.BAND, box.centre(), widths);
  }

  /**
   * Whether no cell can hold a point at a frequency, however small it is, since its discs are too
   * large. A delay has the whole disc at infinity.
   */
  public boolean discsFail(double[] point, double frequency, FrequencyInequality.Shared shared) {
    Band band = new Band(Double.isInfinite(frequency) ? 1 : frequency, frequency);
    Signals.Blocks blocks =
        group.on(boxOf(Tiling.onBand(new Region(point, point), 0, 1), shared), band, shared);
    if (Arrays.stream(blocks.sectors()).noneMatch(Sector::isDisc)) {
      return false;
    }
    try {
      List<Shape> shapes = group.shapes(blocks);
      return !new ScalingLmi(
              shapes, new KernelSamples(List.of(group.kernel(blocks, band, 1)), shapes).all())
          .solve()
          .holds();
    } catch (ArithmeticException mode) {
      return true;
    }
  }

  /** The cell of some stored scalings, if the exact check confirms one. The group has no ports. */
  public Optional<Closed> restore(Region extent, double[] numbers) {
    try {
      return new Attempt(
              boxOf(extent, GroupBlocks.NO_PORTS),
              bandOf(extent),
              GroupBlocks.NO_PORTS,
              new LongAdder())
          .restore(numbers);
    } catch (ArithmeticException unfit) {
      return Optional.empty();
    }
  }

  /** The work on one extent. */
  private final class Attempt {
    private final Region box;
    private final Band band;
    private final FrequencyInequality.Shared shared;
    private final LongAdder work;
    private final Signals.Blocks blocks;
    private final List<Shape> shapes;

    Attempt(Region box, Band band, FrequencyInequality.Shared shared, LongAdder work) {
      this.box = box;
      this.band = band;
      this.shared = shared;
      this.work = work;
      blocks = group.on(box, band, shared);
      shapes = group.shapes(blocks);
    }

    Outcome from(double[] shares) {
      KernelSamples samples =
          new KernelSamples(
              Arrays.stream(shares).mapToObj(share -> group.kernel(blocks, band, share)).toList(),
              shapes);
      CellFrame frame = null;
      while (true) {
        ScalingLmi.Solution found = solve(shapes, samples.all());
        if (!found.holds()) {
          return diagnose(samples.all(), found);
        }
        frame =
            frame != null ? frame : new CellFrame(signals, blocks, band, samples.scales(), basis);
        work.add((long) (PENCIL_WORK * cube()));
        // The ports' own factor must come out as 1, so that their scaling is the common one.
        List<ComplexMatrix> ends =
            found.scalings().stream()
                .map(x -> signals.ports() == 0 ? x : x.times(1 / x.re()[0][0]))
                .toList();
        SlackPencil pencil = frame.pencil(ends);
        double[] failures = pencil.failures();
        if (failures.length == 0) {
          work.add((long) (SLACK_WORK * cube()));
          return close(new Scalings(samples.scales(), ends), frame, pencil);
        }
        if (samples.all().size() + failures.length > MOST_SAMPLES) {
          return withoutMultiplier(box, Arrays.stream(failures).map(band::frequency).toArray());
        }
        Arrays.stream(failures).forEach(share -> samples.add(group.kernel(blocks, band, share)));
      }
    }

    private ScalingLmi.Solution solve(List<Shape> own, List<ScalingLmi.Sample> samples) {
      ScalingLmi.Solution solution = new ScalingLmi(own, samples).solve();
      work.add((long) solution.work());
      return solution;
    }

    private Closed close(Scalings scalings, CellFrame frame, SlackPencil pencil) {
      CellFrame.Slack slack = frame.complete(scalings.ends(), pencil.slack());
      int[] sizes = Shape.sizes(shapes);
      IntFunction<List<FrequencyCertificate.Parts>> own =
          end -> scalings.blocks(end, sizes).subList(sizes.length - axes.length, sizes.length);
      var cell =
          new FrequencyCertificate.Cell(
              box,
              band.from(),
              band.to(),
              own.apply(0),
              own.apply(1),
              group.enclosures(blocks),
              new FrequencyCertificate.Parts(slack.v().re(), slack.v().im()),
              new FrequencyCertificate.Parts(slack.y().re(), slack.y().im()));
      if (!Double.isFinite(slack.v().norm() + slack.y().norm())
          || !test.holdsQuickly(cell, shared)) {
        throw new ArithmeticException("the exact check does not confirm the cell");
      }
      return new Closed(cell, scalings.numbers(sizes));
    }

    Optional<Closed> restore(double[] numbers) {
      return Scalings.of(numbers, Shape.sizes(shapes))
          .map(
              scalings -> {
                CellFrame frame = new CellFrame(signals, blocks, band, scalings.scales(), basis);
                return close(scalings, frame, frame.pencil(scalings.ends()));
              });
    }

    /** The multipliers of an LMI that fails show where, and by which values, it does. */
    private Open diagnose(List<ScalingLmi.Sample> samples, ScalingLmi.Solution failed) {
      List<Integer> ranking =
          IntStream.range(0, samples.size())
              .boxed()
              .sorted(Comparator.comparingDouble(k -> -failed.duals().get(k).trace()))
              .toList();
      double[] hard =
          ranking.stream().mapToDouble(k -> band.frequency(samples.get(k).share())).toArray();
      ScalingLmi.Sample hardest = samples.get(ranking.get(0));
      ScalingLmi.Solution alone = solve(shapes, List.of(hardest));
      if (alone.holds()) {
        return open(hard, Cause.BAND, blocks, hardest, failed.duals().get(ranking.get(0)));
      }
      if (Double.isInfinite(hard[0])
          || Arrays.stream(axes)
              .noneMatch(
                  axis -> group.symbols().uncertainty().kindOf(axis) == Uncertainty.Kind.DELAY)) {
        return open(hard, Cause.BOX, blocks, hardest, alone.duals().get(0));
      }
      Band single = new Band(hard[0], hard[0]);
      Signals.Blocks narrow = group.on(box, single, shared);
      List<ScalingLmi.Sample> there =
          new KernelSamples(List.of(group.kernel(narrow, single, 0)), group.shapes(narrow)).all();
      ScalingLmi.Solution sharp = solve(group.shapes(narrow), there);
      return sharp.holds()
          ? open(hard, Cause.LAGS, blocks, hardest, alone.duals().get(0))
          : open(hard, Cause.BOX, narrow, there.get(0), sharp.duals().get(0));
    }

    private Open open(
        double[] hard,
        Cause cause,
        Signals.Blocks own,
        ScalingLmi.Sample sample,
        ComplexMatrix dual) {
      Diagnosis diagnosis = new Diagnosis(group, box, own, sample.rows(), dual, hard[0]);
      return new Open(hard, cause, diagnosis.suspect(), diagnosis.slack());
    }
  }
}
