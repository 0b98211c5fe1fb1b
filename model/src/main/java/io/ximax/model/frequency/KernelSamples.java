package io.ximax.model.frequency;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** What some channels can carry at some frequencies, in units that balance them. One thread's. */
final class KernelSamples {
  private final List<ScalingLmi.Sample> samples = new ArrayList<>();
  private final double[] scales;

  /**
   * Takes kernels with their shares of a band, and the blocks. A multiple of I has one unit, and
   * the first that of 1.
   */
  KernelSamples(List<ScalingLmi.Sample> kernels, List<Shape> shapes) {
    int m = kernels.get(0).rows().p().rows();
    DMatrixRMaj gains = new DMatrixRMaj(m, m);
    for (ScalingLmi.Sample kernel : kernels) {
      ComplexMatrix transfer = kernel.rows().p().plus(1, kernel.rows().q());
      for (int k = 0; k < m * m; k++) {
        gains.data[k] += transfer.magnitude(k / m, k % m);
      }
    }
    scales = Arrays.stream(Balancing.quickScales(gains)).map(scale -> 1 / scale).toArray();
    for (int k = 0, start = 0; k < shapes.size(); start += shapes.get(k++).size()) {
      if (shapes.get(k).form() == Shape.Form.SCALAR) {
        Arrays.fill(scales, start, start + shapes.get(k).size(), scales[start]);
      }
    }
    double unit = shapes.get(0).form() == Shape.Form.SCALAR ? scales[0] : 1;
    Arrays.setAll(scales, k -> scales[k] / unit);
    kernels.forEach(this::add);
  }

  void add(ScalingLmi.Sample kernel) {
    int m = scales.length;
    ComplexMatrix basis =
        ComplexFactors.orthonormalized(kernel.rows().scaled(scales).stacked(), 2 * m, m);
    samples.add(
        new ScalingLmi.Sample(
            kernel.share(), new Signals.Rows(basis.rows(0, m), basis.rows(m, 2 * m))));
  }

  double[] scales() {
    return scales;
  }

  List<ScalingLmi.Sample> all() {
    return samples;
  }
}
