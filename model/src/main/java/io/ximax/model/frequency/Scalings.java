package io.ximax.model.frequency;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The scaling X of a cell at each end of its band, for channels that have been multiplied by some
 * powers of two.
 */
record Scalings(double[] scales, List<ComplexMatrix> ends) {
  /** The same from its {@link #numbers}, unless those are too many or too few. */
  static Optional<Scalings> of(double[] numbers, int[] sizes) {
    ScalingConstraint.Pattern pattern = ScalingConstraint.Pattern.of(sizes);
    int m = pattern.channels();
    if (numbers.length != m + 4 * pattern.entries()) {
      return Optional.empty();
    }
    List<ComplexMatrix> ends = List.of(ComplexMatrix.zero(m, m), ComplexMatrix.zero(m, m));
    int next = m;
    for (double[][] part : parts(ends)) {
      for (int k = 0; k < pattern.entries(); k++) {
        part[pattern.rows()[k]][pattern.columns()[k]] = numbers[next++];
      }
    }
    return Optional.of(new Scalings(Arrays.copyOf(numbers, m), ends));
  }

  private static List<double[][]> parts(List<ComplexMatrix> ends) {
    return ends.stream().flatMap(x -> Stream.of(x.re(), x.im())).toList();
  }

  /** Takes the size of each block. */
  double[] numbers(int[] sizes) {
    ScalingConstraint.Pattern pattern = ScalingConstraint.Pattern.of(sizes);
    DoubleStream.Builder numbers = DoubleStream.builder();
    Arrays.stream(scales).forEach(numbers);
    for (double[][] part : parts(ends)) {
      for (int k = 0; k < pattern.entries(); k++) {
        numbers.add(part[pattern.rows()[k]][pattern.columns()[k]]);
      }
    }
    return numbers.build().toArray();
  }

  /** The blocks of one end, for the channels as they are. */
  List<FrequencyCertificate.Parts> blocks(int end, int[] sizes) {
    ComplexMatrix x = ends.get(end).scaled(i -> scales[i], j -> scales[j]);
    List<FrequencyCertificate.Parts> blocks = new ArrayList<>();
    int start = 0;
    for (int size : sizes) {
      ComplexMatrix block = x.block(start, start + size, start, start + size);
      blocks.add(new FrequencyCertificate.Parts(block.re(), block.im()));
      start += size;
    }
    return blocks;
  }
}
