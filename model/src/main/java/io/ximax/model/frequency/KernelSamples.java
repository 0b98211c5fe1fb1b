package io.ximax.model.frequency;

import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** What the channels of a box can carry at some frequencies of a band. One thread's. */
final class KernelSamples {
  private final Signals signals;
  private final Region box;
  private final Band band;
  private final List<ScalingLmi.Sample> samples = new ArrayList<>();
  private final double[] scales;

  /**
   * Takes shares of the band, for which it balances the channels.
   *
   * @throws ArithmeticException if the box's centre has a mode at one of them
   */
  KernelSamples(Signals signals, Region box, Band band, double[] shares) {
    this.signals = signals;
    this.box = box;
    this.band = band;
    List<Signals.Sector> kernels = Arrays.stream(shares).mapToObj(this::kernel).toList();
    int m = signals.channels();
    DMatrixRMaj gains = new DMatrixRMaj(m, m);
    for (Signals.Sector kernel : kernels) {
      ComplexMatrix transfer = kernel.p().plus(1, kernel.q());
      for (int k = 0; k < m * m; k++) {
        gains.data[k] += transfer.magnitude(k / m, k % m);
      }
    }
    scales = Arrays.stream(Balancing.quickScales(gains)).map(scale -> 1 / scale).toArray();
    IntStream.range(0, shares.length).forEach(k -> add(shares[k], kernels.get(k)));
  }

  private Signals.Sector kernel(double share) {
    int m = signals.channels();
    ComplexMatrix values =
        ComplexMatrix.zero(2 * signals.states(), m).above(ComplexMatrix.identity(m));
    return signals.sector(box, signals.solve(band, share, box.centre(), values));
  }

  void add(double share) {
    add(share, kernel(share));
  }

  private void add(double share, Signals.Sector kernel) {
    int m = signals.channels();
    ComplexMatrix basis = ComplexFactors.orthonormalized(kernel.scaled(scales).stacked(), 2 * m, m);
    samples.add(
        new ScalingLmi.Sample(share, new Signals.Sector(basis.rows(0, m), basis.rows(m, 2 * m))));
  }

  double[] scales() {
    return scales;
  }

  List<ScalingLmi.Sample> all() {
    return samples;
  }
}
