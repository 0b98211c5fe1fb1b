package io.ximax.search.optimizer;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A point with its score. */
record Candidate(double[] point, double score) {
  static Candidate unscored(double[] point) {
    return new Candidate(point, Double.NEGATIVE_INFINITY);
  }

  static Candidate unpack(double[] packed) {
    return new Candidate(Arrays.copyOfRange(packed, 1, packed.length), packed[0]);
  }

  double[] pack() {
    return DoubleStream.concat(DoubleStream.of(score), Arrays.stream(point)).toArray();
  }
}
