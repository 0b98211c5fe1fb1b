package io.ximax.model.frequency;

import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/**
 * The q of each axis as a complex number, at an absolute point and a λ. The coordinate of a dynamic
 * block is the lag of its value, whose gain is the greatest that the point's coupling allows.
 */
public record Symbols(Uncertainty uncertainty) {
  /** Each q, and its derivative by λ. */
  public record Values(Complex[] q, Complex[] byLambda) {}

  public static Complex lag(double angle) {
    return new Complex(StrictMath.cos(angle), -StrictMath.sin(angle));
  }

  public double delay(int axis, double deviation) {
    return Math.max(0, uncertainty.parameters().get(axis - 1).nominal() + deviation);
  }

  /** That of a dynamic block, at a magnitude of ξ. */
  public double gain(int axis, double coupling) {
    return uncertainty.grows(axis - 1) ? coupling / Math.abs(uncertainty.nominal()) : 1;
  }

  public int axes() {
    return uncertainty.parameters().size() + 1;
  }

  public Values at(double[] point, Complex lambda) {
    Values values = new Values(new Complex[axes()], new Complex[axes()]);
    Arrays.fill(values.byLambda, Complex.ZERO);
    for (int axis = 0; axis < axes(); axis++) {
      values.q[axis] =
          switch (uncertainty.kindOf(axis)) {
            case REAL -> new Complex(point[axis]);
            case PHASE -> lag(point[axis]).subtract(1);
            case DYNAMIC -> lag(point[axis]).multiply(gain(axis, point[0]));
            case DELAY -> {
              double delay = delay(axis, point[axis]);
              Complex value =
                  lag(lambda.getImaginary() * delay)
                      .multiply(StrictMath.exp(-lambda.getReal() * delay));
              values.byLambda[axis] = value.multiply(-delay);
              yield value.subtract(1);
            }
          };
    }
    return values;
  }

  /** The derivative of a q by its own coordinate. */
  public Complex slope(int axis, Complex q, Complex lambda) {
    return switch (uncertainty.kindOf(axis)) {
      case REAL -> Complex.ONE;
      case PHASE -> q.add(1).multiply(Complex.I).negate();
      case DYNAMIC -> q.multiply(Complex.I).negate();
      case DELAY -> q.add(1).multiply(lambda).negate();
    };
  }
}
