package io.ximax.model.structure;

import io.ximax.climb.Interval;
import io.ximax.climb.QuasiNewton;
import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Eigenpair;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Looks for gains that make some state matrices stable. It pushes the worst mode to the left by
 * BFGS, which copes with the kinks where modes meet, as HIFOO does (Burke, Henrion, Lewis and
 * Overton 2006). Its starts are scaled by how strongly each gain acts, so bounds that are far too
 * wide do no harm. One thread's, for one use.
 */
public final class Stabilization {
  /**
   * It aims this share of the first excess inside the boundary, since a margin is hard to climb
   * from its very edge.
   */
  private static final double DEPTH = 0.5;

  /** Of the size of the matrices, the least that it aims inside. */
  private static final double LEAST_DEPTH = 0.02;

  /** Of that size: a mode no deeper than this may seem stable by rounding. */
  private static final double ROUNDING = 1e-13;

  /**
   * Of the aim: a depth that ends the search at once, one that ends it after the round, and a gain
   * that is no longer worth a step.
   */
  private static final double ENOUGH = 0.1;

  private static final double PASSABLE = 0.005;
  private static final double TOLERANCE = 1e-7;

  /** Random starts lie these multiples of the gains' natural sizes away, in turn. */
  private static final double[] SPREADS = {1, 0.1, 10, 0.01, 100, 0.001, 1000};

  private static final int ROUNDS = 8;
  private static final int MOST_STEPS = 300;
  private static final double DIFFERENCE = 1e-6;

  /** The multiply-adds that the search for a whole system may spend. */
  private static final double WHOLE_WORK = 1e10;

  /** About those of the eigenvalues for each state cubed, of forming an entry, and of any call. */
  private static final double EIGENVALUE_WORK = 25;

  private static final double ENTRY_WORK = 30;
  private static final double CALL_WORK = 2e4;

  private record Mode(int matrix, Complex_F64 value) {}

  private final Function<double[], List<DMatrixRMaj>> matrices;
  private final List<Interval> box;
  private final TimeBase time;
  private double workLeft;

  /**
   * Takes the way to the matrices at some gains, which gives none where they are not defined, and
   * the multiply-adds after which it begins nothing new.
   */
  public Stabilization(
      Function<double[], List<DMatrixRMaj>> matrices,
      List<Interval> box,
      TimeBase time,
      double work) {
    this.matrices = matrices;
    this.box = box;
    this.time = time;
    workLeft = work;
  }

  /**
   * Gains that make a model stable as a whole at its nominal values: its own if they do. They
   * depend on no seed, and not on the model's subsystems.
   */
  public static Optional<double[]> ofWhole(Model model) {
    return ofWhole(model, Gain.values(model.gains()), 0);
  }

  /** The same from other gains, and for a required decay rate. */
  public static Optional<double[]> ofWhole(Model model, double[] start, double decay) {
    TimeBase time = new TimeBase(model.period(), decay);
    List<String> names = model.partition().states();
    List<Gain> gains = model.gains();
    int[] free =
        IntStream.range(0, gains.size())
            .filter(k -> gains.get(k).min() < gains.get(k).max())
            .toArray();
    if (free.length == 0 || names.size() > Limits.EXACT_MARGIN_STATES) {
      return Optional.empty();
    }
    int[] order =
        IntStream.range(0, names.size())
            .boxed()
            .sorted(Comparator.comparing(names::get))
            .mapToInt(k -> k)
            .toArray();
    UnaryOperator<double[]> all =
        values -> {
          double[] filled = start.clone();
          IntStream.range(0, free.length).forEach(k -> filled[free[k]] = values[k]);
          return filled;
        };
    return new Stabilization(
            values ->
                stateMatrix(model, all.apply(values), order).stream().map(time::shifted).toList(),
            Arrays.stream(free)
                .mapToObj(k -> new Interval(gains.get(k).min(), gains.get(k).max()))
                .toList(),
            time,
            WHOLE_WORK)
        .stable(Arrays.stream(free).mapToDouble(k -> start[k]).toArray())
        .map(all);
  }

  private static List<DMatrixRMaj> stateMatrix(Model model, double[] gains, int[] order) {
    try {
      List<DMatrixRMaj> pencil = model.matrices(gains, model.coupling().nominal());
      return Stream.ofNullable(
              Matrices.quotient(
                  IrreducibleBlocks.part(pencil.get(0), order),
                  IrreducibleBlocks.part(pencil.get(1), order)))
          .filter(p -> CommonOps_DDRM.elementSumAbs(p) < Limits.COEFFICIENT)
          .toList();
    } catch (InputException undefined) {
      return List.of();
    }
  }

  private Optional<double[]> stable(double[] start) {
    return Optional.of(search(start, new Random(0)))
        .filter(found -> depth(found) > ROUNDING * size(at(found)));
  }

  /** The start if it is stable, and otherwise the most stable gains that it meets. */
  public double[] search(double[] start, Random random) {
    double size = size(at(start));
    double[] best = start;
    double deepest = depth(start);
    if (deepest > ROUNDING * size) {
      return start;
    }
    double goal = Math.max(Double.isFinite(deepest) ? -DEPTH * deepest : 0, LEAST_DEPTH * size);
    double[] natural = naturalSizes(start, size);

    for (int attempt = 0;
        attempt < ROUNDS * SPREADS.length
            && workLeft > 0
            && deepest < ENOUGH * goal
            && (attempt % SPREADS.length > 0 || deepest < PASSABLE * goal);
        attempt++) {
      double spread = SPREADS[attempt % SPREADS.length];
      double[] scales = new double[start.length];
      Arrays.setAll(
          scales,
          k -> Math.min(spread * natural[k], 0.5 * (box.get(k).upper() - box.get(k).lower())));
      // Every other round looks around the best gains so far.
      double[] from = (attempt / SPREADS.length % 2 == 0 ? start : best).clone();
      for (int k = 0; attempt > 0 && k < from.length; k++) {
        from[k] = box.get(k).clip(from[k] + scales[k] * random.nextGaussian());
      }
      double[] end =
          new QuasiNewton(
                  box,
                  values -> workLeft > 0 ? depth(values) : Double.NEGATIVE_INFINITY,
                  values -> gradient(values, scales),
                  TOLERANCE * goal)
              .climb(from, depth(from), scales, goal, MOST_STEPS);
      double reached = depth(end);
      best = reached > deepest ? end : best;
      deepest = Math.max(deepest, reached);
    }
    return best;
  }

  private List<DMatrixRMaj> at(double[] values) {
    Work.check();
    List<DMatrixRMaj> found = matrices.apply(values);
    workLeft -=
        CALL_WORK + ENTRY_WORK * found.stream().mapToDouble(DMatrixRMaj::getNumElements).sum();
    return found;
  }

  private double size(List<DMatrixRMaj> all) {
    double size =
        all.stream()
            .mapToDouble(p -> Matrices.frobenius(Balancing.similar(p, Balancing.quickScales(p))))
            .max()
            .orElse(0);
    return time.isDiscrete() || size == 0 ? 1 : size;
  }

  /** For each gain, the change that moves a matrix by its own size, in balanced units. */
  private double[] naturalSizes(double[] start, double size) {
    List<DMatrixRMaj> here = at(start);
    List<double[]> units = here.stream().map(Balancing::quickScales).toList();
    double[] sizes = new double[start.length];
    for (int k = 0; k < sizes.length; k++) {
      double usual = box.get(k).scaleAt(start[k]);
      List<DMatrixRMaj> slopes = slopes(start, here, k, usual);
      double steepest =
          IntStream.range(0, slopes.size())
              .mapToDouble(i -> Matrices.frobenius(Balancing.similar(slopes.get(i), units.get(i))))
              .max()
              .orElse(0);
      sizes[k] = steepest > 0 ? size / steepest : usual;
    }
    return sizes;
  }

  /**
   * The derivative of each matrix by one gain. The difference is exact where that enters linearly.
   */
  private List<DMatrixRMaj> slopes(double[] values, List<DMatrixRMaj> here, int k, double scale) {
    double[] moved = values.clone();
    double step = DIFFERENCE * Math.max(scale, Math.abs(values[k]));
    moved[k] += values[k] + step <= box.get(k).upper() ? step : -step;
    List<DMatrixRMaj> there = at(moved);
    return IntStream.range(0, Math.min(here.size(), there.size()))
        .mapToObj(
            i ->
                Matrices.scaled(
                    1 / (moved[k] - values[k]), Matrices.plus(there.get(i), -1, here.get(i))))
        .toList();
  }

  private Optional<Mode> worst(List<DMatrixRMaj> all) {
    workLeft -= EIGENVALUE_WORK * all.stream().mapToDouble(p -> Math.pow(p.numRows, 3)).sum();
    try {
      return IntStream.range(0, all.size())
          .mapToObj(i -> new Mode(i, time.modes(all.get(i)).get(0)))
          .max(Comparator.comparingDouble(mode -> time.extent(mode.value)));
    } catch (ArithmeticException unconverged) {
      return Optional.empty();
    }
  }

  /** How far inside the boundary the worst mode lies. */
  private double depth(double[] values) {
    return worst(at(values))
        .map(mode -> time.rest() - time.extent(mode.value))
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** It is taken as 0 where it does not exist, as at a mode that is multiple and defective. */
  private double[] gradient(double[] values, double[] scales) {
    List<DMatrixRMaj> here = at(values);
    Mode mode = worst(here).orElse(null);
    double[] gradient = new double[values.length];
    if (mode == null) {
      return gradient;
    }
    Eigenpair pair = Eigenpair.of(here.get(mode.matrix), mode.value);
    for (int k = 0; k < gradient.length; k++) {
      List<DMatrixRMaj> slopes = slopes(values, here, k, scales[k]);
      Complex_F64 shift =
          slopes.isEmpty() ? new Complex_F64() : pair.shiftBy(slopes.get(mode.matrix));
      gradient[k] =
          time.isDiscrete()
              ? -shift.divide(mode.value).real * mode.value.getMagnitude()
              : -shift.real;
    }
    return Arrays.stream(gradient).allMatch(Double::isFinite)
        ? gradient
        : new double[values.length];
  }
}
