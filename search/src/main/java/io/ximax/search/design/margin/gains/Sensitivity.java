package io.ximax.search.design.margin.gains;

/**
 * How the best margin at some gains changes with them, to first order. What a form does not give is
 * 0.
 */
public interface Sensitivity {
  Sensitivity FLAT = new Sensitivity() {};

  /** The gradient of the margin's logarithm. */
  default double[] gradient(FiniteDifferences differences) {
    return new double[differences.variables()];
  }

  /** As {@link Guide#step}. */
  default double[] step(FiniteDifferences differences, double[] least, double[] most) {
    return new double[differences.variables() + 1];
  }
}
