package io.ximax.search.design.margin;

/**
 * How the best margin at some gains changes with them, to first order. What a form does not give is
 * 0.
 */
interface GainModel {
  GainModel FLAT = new GainModel() {};

  /** The gradient of the margin's logarithm. */
  default double[] gradient(Nudges nudges) {
    return new double[nudges.variables()];
  }

  /** As {@link Guide#step}. */
  default double[] step(Nudges nudges, double[] least, double[] most) {
    return new double[nudges.variables() + 1];
  }
}
