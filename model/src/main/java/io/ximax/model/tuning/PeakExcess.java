package io.ximax.model.tuning;

import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Spectrum;
import io.ximax.model.pencil.FrozenPencil;
import io.ximax.model.pencil.GainPencil;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.ejml.data.Complex_F64;

/**
 * The logarithm of the scaled peak gain around all that varies in time. Below 0 the small gain
 * theorem shows the system stable, and for one cone no proof does better. The peak is sought near
 * the modes, and its derivatives are those of a singular value (Apkarian and Noll 2006).
 */
final class PeakExcess implements Excess {
  /** A top of the grid is refined if it has this share of the highest. */
  private static final double RIVAL = 0.7;

  /** The grid reaches this factor beyond the modes, and has no wider steps than the second. */
  private static final double BEYOND = 8;

  private static final double WIDEST = 2;
  private static final double ACCURACY = 1e-5;
  private static final int SQUARINGS = 30;

  /** At one λ: M⁻¹, the whole matrix, and the scaled C M⁻¹ B. */
  private record Response(
      Complex lambda, ComplexMatrix inverse, ComplexMatrix whole, ComplexMatrix gain) {}

  private final Condition condition;
  private final FrozenPencil pencil;
  private final GainPencil shape;
  private final int n;
  private final Spectrum spectrum;
  private double frequency;
  private double peak;

  private PeakExcess(Condition condition) {
    this.condition = condition;
    pencil = condition.exact(0);
    shape = pencil.pencil();
    n = shape.order();
    spectrum = new Spectrum(2 * Math.max(shape.inputs().length, shape.outputs().length));
  }

  /** Takes a condition that is stable, and its modes. */
  static Excess of(Condition condition, List<Complex_F64> modes) {
    PeakExcess excess = new PeakExcess(condition);
    try {
      excess.search(excess.grid(modes));
    } catch (ArithmeticException singular) {
      return UNSTABLE;
    }
    return Double.isFinite(excess.peak) ? excess : UNSTABLE;
  }

  private double[] grid(List<Complex_F64> modes) {
    TimeBase time = condition.time();
    double highest = time.isDiscrete() ? Math.PI / time.period() : Double.MAX_VALUE;
    double[] marks =
        modes.stream()
            .flatMapToDouble(
                mode -> {
                  double own = time.frequency(mode);
                  double width = time.rateOf(mode) - time.decay();
                  return width < own
                      ? DoubleStream.of(own - width, own, own + width)
                      : DoubleStream.of(StrictMath.hypot(own, width));
                })
            .map(mark -> Math.min(mark, highest))
            .filter(mark -> mark > 0)
            .sorted()
            .distinct()
            .toArray();
    DoubleStream.Builder grid = DoubleStream.builder().add(0);
    double last = marks[0] / BEYOND;
    for (double mark :
        DoubleStream.concat(
                Arrays.stream(marks),
                DoubleStream.of(Math.min(highest, BEYOND * marks[marks.length - 1])))
            .toArray()) {
      int steps = (int) Math.ceil(StrictMath.log(mark / last) / StrictMath.log(WIDEST));
      for (int k = steps - 1; k >= 0; k--) {
        grid.add(mark * StrictMath.pow(last / mark, (double) k / steps));
      }
      last = mark;
    }
    return grid.build()
        .flatMap(
            own -> pencil.isReal() || own == 0 ? DoubleStream.of(own) : DoubleStream.of(own, -own))
        .sorted()
        .toArray();
  }

  private void search(double[] grid) {
    double[] gains = Arrays.stream(grid).map(this::visit).toArray();
    double highest = peak;
    for (int k = 0; k < grid.length; k++) {
      int before = Math.max(0, k - 1);
      int after = Math.min(grid.length - 1, k + 1);
      if (gains[k] > RIVAL * highest && gains[k] >= Math.max(gains[before], gains[after])) {
        double width = grid[after] - grid[before];
        // The gain is even in the frequency, so that 0 is a top or a hollow.
        double from = k == 0 && pencil.isReal() ? -grid[after] : grid[before];
        new BrentOptimizer(1e-14, ACCURACY * width)
            .optimize(
                MaxEval.unlimited(),
                new UnivariateObjectiveFunction(this::visit),
                GoalType.MAXIMIZE,
                new SearchInterval(from, grid[after], grid[k]));
      }
    }
  }

  /** The gain at a frequency, which is kept if it is the highest. */
  private double visit(double at) {
    double gain = norm(response(at).gain);
    if (!(gain <= peak)) {
      peak = gain;
      frequency = at;
    }
    return gain;
  }

  private double ofOutput(int row) {
    int port = shape.outputs()[row];
    return condition.radii()[port] * StrictMath.exp(condition.scalings()[port]);
  }

  private double ofInput(int column) {
    return StrictMath.exp(-condition.scalings()[shape.inputs()[column]]);
  }

  private Response response(double at) {
    Complex lambda = condition.time().boundaryAt(at);
    ComplexMatrix whole = pencil.at(lambda);
    ComplexMatrix inverse = ComplexFactors.inverse(whole.block(0, n, 0, n));
    ComplexMatrix gain =
        whole
            .block(n, whole.rows(), 0, n)
            .times(inverse)
            .times(whole.block(0, n, n, whole.columns()));
    return new Response(lambda, inverse, whole, gain.scaled(this::ofOutput, this::ofInput));
  }

  /** That of the real matrix of twice the size which acts as it does. */
  private double norm(ComplexMatrix gain) {
    int rows = gain.rows();
    int columns = gain.columns();
    if (rows == 1 || columns == 1) {
      return gain.norm();
    }
    double[] real = new double[4 * rows * columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        int upper = 2 * columns * i + j;
        int lower = 2 * columns * (rows + i) + j;
        real[upper] = gain.re()[i][j];
        real[lower + columns] = gain.re()[i][j];
        real[lower] = gain.im()[i][j];
        real[upper + columns] = -gain.im()[i][j];
      }
    }
    return spectrum.norm(real, 2 * rows, 2 * columns);
  }

  @Override
  public double value() {
    return StrictMath.log(Math.max(peak, Double.MIN_NORMAL));
  }

  @Override
  public double change(Condition other) {
    try {
      return StrictMath.log(norm(new PeakExcess(other).response(frequency).gain) / peak);
    } catch (ArithmeticException singular) {
      return 0;
    }
  }

  /** The right singular vector of the greatest value, by squaring the Gram matrix. */
  private static ComplexMatrix rightVector(ComplexMatrix gain) {
    ComplexMatrix power = gain.adjoint().times(gain);
    for (int k = 0;
        k < SQUARINGS && power.trace() > (1 + Matrices.EPSILON * power.rows()) * power.norm();
        k++) {
      power = power.times(1 / power.trace());
      power = power.times(power);
    }
    ComplexMatrix last = power;
    int best =
        IntStream.range(0, last.rows())
            .boxed()
            .max(Comparator.comparingDouble(k -> last.re()[k][k]))
            .orElseThrow();
    ComplexMatrix column = last.columns(best, best + 1);
    return column.times(1 / column.norm());
  }

  @Override
  public double[] gradient() {
    Response top = response(frequency);
    ComplexMatrix v = rightVector(top.gain);
    ComplexMatrix u = top.gain.times(v).times(1 / peak);
    ComplexMatrix input = v.scaled(this::ofInput, column -> 1);
    ComplexMatrix output = u.scaled(this::ofOutput, column -> 1).adjoint();
    ComplexMatrix right =
        top.inverse
            .times(top.whole.block(0, n, n, top.whole.columns()).times(input))
            .times(-1)
            .above(input);
    ComplexMatrix left =
        output
            .times(top.whole.block(n, top.whole.rows(), 0, n))
            .times(top.inverse)
            .times(-1)
            .beside(output);
    double[] byGains = pencil.gradient(top.lambda, new Complex(-1 / peak), right.times(left));
    double[] all = Arrays.copyOf(byGains, byGains.length + shape.ports().length);
    IntStream.range(0, u.rows())
        .forEach(
            i -> all[byGains.length + shape.outputs()[i]] += u.magnitude(i, 0) * u.magnitude(i, 0));
    IntStream.range(0, v.rows())
        .forEach(
            j -> all[byGains.length + shape.inputs()[j]] -= v.magnitude(j, 0) * v.magnitude(j, 0));
    return all;
  }
}
