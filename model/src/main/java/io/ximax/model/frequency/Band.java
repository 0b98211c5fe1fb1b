package io.ximax.model.frequency;

/**
 * The frequencies between two ends, of which the last may be infinite. Each is a quotient α/β of
 * two numbers that are affine in the share of the way.
 */
record Band(double from, double to) {
  private boolean isEndless() {
    return to == Double.POSITIVE_INFINITY;
  }

  double alpha(double share) {
    return isEndless() ? from : (1 - share) * from + share * to;
  }

  double beta(double share) {
    return isEndless() ? 1 - share : 1;
  }

  double frequency(double share) {
    return alpha(share) / beta(share);
  }

  double share(double frequency) {
    return isEndless() ? 1 - from / frequency : (frequency - from) / (to - from);
  }

  boolean surrounds(double frequency) {
    return from < frequency && frequency < to;
  }
}
