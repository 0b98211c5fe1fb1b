package io.ximax.model.frequency;

import io.ximax.lmi.Sdp;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The LMI of one cell, for the solver and for a peer. The benchmark uses it. */
public final class ScalingProblem {
  private final int[] sizes;
  private final List<ScalingLmi.Sample> samples;

  /** Takes a system of one group, its ranges at a coupling, and five frequencies of a band. */
  public ScalingProblem(CoupledSystem system, double coupling, double from, double to) {
    Subject subject = Subjects.of(system);
    LoopEquations loop =
        LoopEquations.of(
            subject, system.uncertainty(), IntStream.range(0, subject.order()).toArray());
    Interconnection channels = Realization.of(loop).orElseThrow();
    sizes = channels.blocks().stream().mapToInt(block -> block.length).toArray();
    Band band = new Band(from, to);
    GroupBlocks group = new GroupBlocks(subject, system.uncertainty(), loop, channels);
    Signals.Blocks blocks =
        group.on(Region.of(system.uncertainty(), 0, coupling, true), band, GroupBlocks.NO_PORTS);
    samples =
        new KernelSamples(
                DoubleStream.of(0, 0.25, 0.5, 0.75, 1)
                    .mapToObj(share -> group.kernel(blocks, band, share))
                    .toList(),
                Shape.free(sizes))
            .all();
  }

  public int channels() {
    return Arrays.stream(sizes).sum();
  }

  /** The t at which the solver is sure of its sign. */
  public double solve() {
    return new ScalingLmi(Shape.free(sizes), samples).solve().t();
  }

  /** The same LMI in real matrices, with the trace that the solver holds. */
  public Sdp asReal() {
    var pattern = ScalingConstraint.Pattern.of(sizes);
    int entries = pattern.entries();
    List<ScalingConstraint> constraints = new ArrayList<>();
    samples.forEach(
        at ->
            constraints.add(
                new ScalingConstraint(
                    at.rows(), pattern, 0, entries, new double[] {1 - at.share(), at.share()})));
    for (int k = 0, first = 0; k < sizes.length; first += sizes[k] * sizes[k], k++) {
      ComplexMatrix one = ComplexMatrix.identity(sizes[k]);
      for (double[] end : new double[][] {{1, 0}, {0, 1}}) {
        constraints.add(
            new ScalingConstraint(
                new Signals.Rows(one, one.times(-1)),
                ScalingConstraint.Pattern.of(new int[] {sizes[k]}),
                first,
                entries,
                end));
      }
    }
    // The first unknown is what the others leave of the trace.
    int count = 4 * entries + 1;
    double[] origin = new double[count];
    origin[0] = 2 * channels();
    Sdp sdp = new Sdp();
    List<Sdp.Constraint> blocks =
        constraints.stream().map(c -> sdp.addConstraint(real(c.at(origin)))).toList();
    for (int i = 1; i < count; i++) {
      double[] direction = new double[count];
      int entry = i / 2 % entries;
      direction[i] = 1;
      direction[0] =
          i % 2 == 0 && i < count - 1 && pattern.rows()[entry] == pattern.columns()[entry] ? -1 : 0;
      int variable = sdp.addVariable(i == count - 1 ? 1 : 0);
      IntStream.range(0, blocks.size())
          .forEach(k -> blocks.get(k).add(variable, real(constraints.get(k).at(direction))));
    }
    return sdp;
  }

  private static DMatrixRMaj real(ComplexMatrix hermitian) {
    ComplexMatrix turned = new ComplexMatrix(hermitian.im(), hermitian.re());
    return new DMatrixRMaj(hermitian.beside(turned.times(-1)).above(turned.beside(hermitian)).re());
  }
}
