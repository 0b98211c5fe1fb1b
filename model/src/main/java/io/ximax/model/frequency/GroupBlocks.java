package io.ximax.model.frequency;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.FrequencyInequality;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Ports;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;

/** The blocks of a group's channels: its ports as one, and then those of each axis. Immutable. */
public final class GroupBlocks {
  /** What the cells of a group without ports share. */
  public static final FrequencyInequality.Shared NO_PORTS =
      new FrequencyInequality.Shared(
          new Region(new double[0], new double[0]), List.of(), List.of());

  private final Subject subject;
  private final Symbols symbols;
  private final Ports ports;
  private final Signals signals;
  private final int[] axes;
  private final int[] sizes;

  public GroupBlocks(
      Subject subject, Uncertainty uncertainty, LoopEquations loop, Interconnection channels) {
    this.subject = subject;
    symbols = new Symbols(uncertainty);
    ports = loop.ports();
    signals = new Signals(subject, loop, channels);
    axes = channels.blocks().stream().mapToInt(block -> channels.axes()[block[0]]).toArray();
    sizes = channels.blocks().stream().mapToInt(block -> block.length).toArray();
  }

  Signals signals() {
    return signals;
  }

  Symbols symbols() {
    return symbols;
  }

  /** Those that have channels. */
  int[] axes() {
    return axes;
  }

  public Ports ports() {
    return ports;
  }

  /** The first channel of the k-th of those axes, or the end of the last. */
  int start(int k) {
    return ports.count() + Arrays.stream(sizes, 0, k).sum();
  }

  Signals.Blocks on(Region box, Band band, FrequencyInequality.Shared shared) {
    Sector[] sectors = new Sector[signals.channels()];
    IntStream.range(0, ports.count())
        .forEach(
            i -> sectors[i] = Sector.real(shared.ranges().low()[i], shared.ranges().high()[i], 0));
    IntStream.range(0, axes.length)
        .forEach(
            k ->
                Arrays.fill(
                    sectors,
                    start(k),
                    start(k + 1),
                    Sector.of(symbols, axes[k], box, band, subject.decay())));
    return new Signals.Blocks(
        sectors,
        shared.scalings().isEmpty() ? Optional.empty() : Optional.of(factors(shared.scalings())));
  }

  /** With He(X) = RᵀR, they are R and R⁻ᵀX. */
  private Signals.Rows factors(List<double[][]> scalings) {
    List<int[]> groups = ports.groups();
    ComplexMatrix x =
        ComplexMatrix.of(
            Matrices.blockDiagonal(
                IntStream.range(0, groups.size())
                    .mapToObj(
                        k ->
                            isCone(groups.get(k))
                                ? Matrices.scaled(
                                    scalings.get(k)[0][0], Matrices.identity(groups.get(k).length))
                                : new DMatrixRMaj(scalings.get(k)))
                    .toList()));
    ComplexMatrix root = ComplexFactors.cholesky(x.plusAdjoint(0.5));
    if (root == null) {
      throw new ArithmeticException("a common scaling is lost in rounding");
    }
    return new Signals.Rows(root, ComplexFactors.inverse(root).adjoint().times(x));
  }

  private boolean isCone(int[] group) {
    return ports.blocks()[group[0]] < 0;
  }

  List<Shape> shapes(Signals.Blocks blocks) {
    return Stream.concat(
            Stream.of(new Shape(ports.count(), Shape.Form.SCALAR))
                .filter(shape -> shape.size() > 0),
            IntStream.range(0, axes.length)
                .mapToObj(
                    k ->
                        new Shape(
                            sizes[k],
                            blocks.sectors()[start(k)].isDisc()
                                ? Shape.Form.HERMITIAN
                                : Shape.Form.FREE)))
        .toList();
  }

  List<Enclosure> enclosures(Signals.Blocks blocks) {
    return IntStream.range(0, axes.length)
        .mapToObj(k -> blocks.sectors()[start(k)].enclosure())
        .flatMap(Optional::stream)
        .toList();
  }

  ScalingLmi.Sample kernel(Signals.Blocks blocks, Band band, double share) {
    return new ScalingLmi.Sample(share, signals.kernel(blocks, band, share, signals.channels()));
  }

  /** What the ports carry at an absolute point, which is followed by a frequency. */
  private ScalingLmi.Sample ofPorts(double[] point, FrequencyInequality.Shared shared) {
    double frequency = point[point.length - 1];
    boolean endless = Double.isInfinite(frequency);
    Band band = new Band(endless ? 1 : frequency, frequency);
    Signals.Blocks blocks = on(new Region(point, point), band, shared);
    Complex[] values =
        symbols.at(point, new Complex(subject.boundary(), endless ? 0 : frequency)).q();
    IntStream.range(0, axes.length)
        .forEach(
            k ->
                Arrays.fill(
                    blocks.sectors(),
                    start(k),
                    start(k + 1),
                    blocks.sectors()[start(k)].at(values[axes[k]])));
    return new ScalingLmi.Sample(0, signals.kernel(blocks, band, 1, ports.count()));
  }

  /** Whether a common scaling fails at such a point, whatever the scalings of a cell around it. */
  public boolean failsAt(double[] point, FrequencyInequality.Shared shared) {
    try {
      return ComplexFactors.cholesky(
              ofPorts(point, shared).rows().supply(ComplexMatrix.identity(ports.count())).times(-1))
          == null;
    } catch (ArithmeticException mode) {
      return false;
    }
  }

  /**
   * A common scaling for some ranges of the ports that holds at some such points, if there is one.
   */
  public Optional<FrequencyInequality.Shared> common(Region ranges, List<double[]> points) {
    List<Shape> shapes =
        ports.groups().stream()
            .map(
                group ->
                    new Shape(group.length, isCone(group) ? Shape.Form.SCALAR : Shape.Form.REAL))
            .toList();
    var unscaled = new FrequencyInequality.Shared(ranges, List.of(), List.of());
    try {
      KernelSamples samples =
          new KernelSamples(
              points.stream().map(point -> ofPorts(point, unscaled)).toList(), shapes);
      ScalingLmi.Solution found = new ScalingLmi(shapes, samples.all()).solve();
      List<FrequencyCertificate.Parts> blocks =
          new Scalings(samples.scales(), found.scalings()).blocks(0, Shape.sizes(shapes));
      List<double[][]> scalings =
          IntStream.range(0, shapes.size())
              .mapToObj(
                  k ->
                      shapes.get(k).form() == Shape.Form.SCALAR
                          ? new double[][] {{blocks.get(k).re()[0][0]}}
                          : blocks.get(k).re())
              .toList();
      return Optional.of(new FrequencyInequality.Shared(ranges, scalings, List.of()))
          .filter(shared -> found.holds());
    } catch (ArithmeticException mode) {
      return Optional.empty();
    }
  }
}
