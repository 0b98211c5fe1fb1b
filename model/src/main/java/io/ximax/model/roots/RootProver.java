package io.ximax.model.roots;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.RootWitness;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.Matrices;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/** Makes a {@link RootWitness} of an unstable root that floating point has found. */
public final class RootProver {
  /**
   * The circles that are tried, as shares of the root, and the lengths that its vector is given.
   */
  private static final double[] RADII = {1e-7, 1e-10, 1e-4};

  private static final double[] LENGTHS = {1e5, 1e9, 1e2};

  /** A lag this near to a multiple of π is taken for that, by a corner this far from the root. */
  private static final double LEAST_LAG = 3e-4;

  private static final double FAR = 1e15;

  /** What rounding may add to the gain of a dynamic block. */
  private static final double ROUNDING = 8 * Matrices.EPSILON;

  private final Subject subject;
  private final Symbols symbols;
  private final double[] point;
  private final double[] values;
  private final double[] corners;
  private final Complex start;

  /** Takes an absolute point, the value of each parameter there, and the root. */
  public RootProver(
      Subject subject, Uncertainty uncertainty, double[] point, double[] values, Complex root) {
    this.subject = subject;
    this.point = point;
    this.values = values.clone();
    symbols = new Symbols(uncertainty);
    corners = new double[values.length];
    start = root.getImaginary() < 0 ? root.conjugate() : root;
    for (int axis : dynamic()) {
      double lag =
          Math.IEEEremainder(
                  (root.getImaginary() < 0 ? -point[axis] : point[axis]) - Math.PI, 2 * Math.PI)
              + Math.PI;
      double gain = symbols.gain(axis, point[0]) * (1 - ROUNDING);
      double frequency = frequency(subject, start).abs();
      if (Math.abs(StrictMath.sin(lag)) < LEAST_LAG) {
        // A real gain needs a corner far from the root. Below its corner an all-pass is 1, and
        // above it −1.
        boolean above = subject.isDiscrete() && frequency > 1;
        this.values[axis - 1] =
            Math.copySign(gain, above ? -StrictMath.cos(lag) : StrictMath.cos(lag));
        corners[axis - 1] = above ? 1 / FAR : FAR * Math.max(1, frequency);
      } else {
        this.values[axis - 1] = lag < Math.PI ? gain : -gain;
        corners[axis - 1] = frequency / StrictMath.tan(lag % Math.PI / 2);
      }
    }
  }

  private int[] dynamic() {
    return IntStream.range(1, symbols.axes())
        .filter(axis -> symbols.uncertainty().kindOf(axis) == Uncertainty.Kind.DYNAMIC)
        .toArray();
  }

  /** The μ that is jω on the boundary. */
  private static Complex frequency(Subject subject, Complex lambda) {
    return lambda
        .subtract(subject.boundary())
        .divide(subject.isDiscrete() ? lambda.add(subject.boundary()) : Complex.ONE);
  }

  /** The lag of a witness's dynamic block at its root. */
  public static double lag(RootWitness witness, int parameter) {
    double frequency =
        frequency(witness.subject(), new Complex(witness.circle().re(), witness.circle().im()))
            .abs();
    return (witness.values()[parameter] < 0 ? Math.PI : 0)
        + 2 * StrictMath.atan(frequency / witness.corners()[parameter]);
  }

  /** With an all-pass for each dynamic block, which has the point's lag at the root. */
  private Symbols.Values at(Complex lambda) {
    Symbols.Values all = symbols.at(point, lambda);
    Complex mu = frequency(subject, lambda);
    Complex slope =
        subject.isDiscrete()
            ? Complex.ONE.subtract(mu).divide(lambda.add(subject.boundary()))
            : Complex.ONE;
    for (int axis : dynamic()) {
      Complex below = mu.add(corners[axis - 1]);
      all.q()[axis] = mu.negate().add(corners[axis - 1]).divide(below).multiply(values[axis - 1]);
      all.byLambda()[axis] =
          slope.multiply(-2 * corners[axis - 1] * values[axis - 1]).divide(below).divide(below);
    }
    return all;
  }

  /**
   * A verified witness, given the groups, the root's own with its equations, and the units of its
   * states.
   */
  public Optional<RootWitness> witness(
      List<int[]> groups, int group, Characteristic characteristic, double[] units) {
    Complex root = characteristic.root(this::at, start).orElse(null);
    double excess =
        root == null
            ? 0
            : (subject.isDiscrete() ? root.abs() : root.getReal()) - subject.boundary();
    for (int k = 0; root != null && excess > 0 && k < RADII.length * LENGTHS.length; k++) {
      double radius = Math.min(excess / 2, RADII[k / LENGTHS.length] * root.abs());
      try {
        List<FrequencyCertificate.Parts> factors =
            factors(characteristic, root, radius, units, LENGTHS[k % LENGTHS.length]);
        var witness =
            new RootWitness(
                subject,
                symbols.uncertainty(),
                symbols.uncertainty().side() * point[0] + 0.0,
                groups,
                group,
                values,
                corners,
                new Enclosure.Disc(root.getReal(), root.getImaginary(), radius),
                factors.get(0),
                factors.get(1));
        if (Verifier.verifyQuickly(witness).verified()) {
          return Optional.of(witness);
        }
      } catch (ArithmeticException singular) {
        return Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** V begins with the root's vector, and U inverts what is to become I. */
  private List<FrequencyCertificate.Parts> factors(
      Characteristic characteristic, Complex root, double radius, double[] units, double length) {
    int n = units.length;
    ComplexMatrix m = characteristic.at(at(root), root).scaled(i -> 1, j -> units[j]);
    ComplexMatrix slope = characteristic.slope(at(root), root).scaled(i -> 1, j -> units[j]);
    ComplexMatrix step = ComplexFactors.inverse(m.plus(radius, slope)).times(slope).times(radius);
    ComplexMatrix projector = step.times(step).times(step);
    int largest =
        IntStream.range(0, n * n)
            .boxed()
            .max(Comparator.comparingDouble(k -> projector.magnitude(k / n, k % n)))
            .orElseThrow();
    ComplexMatrix v = ComplexMatrix.identity(n);
    v.insert(0, largest / n, v.columns(0, 1));
    v.insert(
        0,
        0,
        projector
            .columns(largest % n, largest % n + 1)
            .times(length / projector.magnitude(largest / n, largest % n)));
    ComplexMatrix aim = m.times(v);
    aim.insert(0, 0, slope.times(v.columns(0, 1)).times(radius));
    return Stream.of(ComplexFactors.inverse(aim), v.scaled(i -> units[i], j -> 1))
        .map(matrix -> new FrequencyCertificate.Parts(matrix.re(), matrix.im()))
        .toList();
  }
}
