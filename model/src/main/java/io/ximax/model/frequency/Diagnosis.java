package io.ximax.model.frequency;

import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.ComplexMatrix;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** What the multiplier of an LMI that fails at one frequency says of the values of a box. */
final class Diagnosis {
  private final GroupBlocks group;
  private final Region box;
  private final double frequency;
  private final double[] suspect;
  private final double[] slack;

  Diagnosis(
      GroupBlocks group,
      Region box,
      Signals.Blocks blocks,
      Signals.Rows rows,
      ComplexMatrix dual,
      double frequency) {
    this.group = group;
    this.box = box;
    this.frequency = frequency;
    suspect = box.centre();
    slack = new double[box.axes()];
    for (int k = 0; k < group.axes().length; k++) {
      ComplexMatrix p = rows.p().rows(group.start(k), group.start(k + 1));
      ComplexMatrix q = rows.q().rows(group.start(k), group.start(k + 1));
      ComplexMatrix weighted = p.times(dual);
      ComplexMatrix across = weighted.times(q.adjoint());
      Complex pq =
          new Complex(
              across.trace(),
              IntStream.range(0, across.rows()).mapToDouble(i -> across.im()[i][i]).sum());
      read(
          group.axes()[k],
          blocks.sectors()[group.start(k)],
          weighted.dot(p),
          pq,
          q.times(dual).dot(q));
    }
  }

  private void read(int axis, Sector sector, double pp, Complex pq, double qq) {
    Complex value = sector.value(pp, pq, qq);
    Uncertainty.Kind kind = group.symbols().uncertainty().kindOf(axis);
    double lag = -value.add(1).getArgument();
    double coordinate =
        switch (kind) {
          case REAL -> clamped(axis, value.getReal());
          case DYNAMIC -> -value.getArgument();
          case PHASE -> clamped(axis, nearest(lag, suspect[axis]));
          case DELAY -> {
            double nominal = group.symbols().delay(axis, 0);
            double first = frequency * (nominal + box.low()[axis]);
            yield clamped(
                axis,
                nearest(lag, first + Math.min(Math.PI, frequency * box.width(axis) / 2)) / frequency
                    - nominal);
          }
        };
    suspect[axis] = Double.isNaN(coordinate) ? suspect[axis] : coordinate;
    if (kind == Uncertainty.Kind.DYNAMIC) {
      suspect[0] = box.high()[0];
    } else if (kind != Uncertainty.Kind.DELAY || Double.isFinite(frequency)) {
      slack[axis] = Math.sqrt(pp * qq) - (sector.isDisc() ? 0 : Math.abs(pq.getReal()));
    }
  }

  /** A lag, with the whole turns that bring it nearest to another. */
  private static double nearest(double lag, double other) {
    return other + Math.IEEEremainder(lag - other, 2 * Math.PI);
  }

  private double clamped(int axis, double coordinate) {
    return Math.max(box.low()[axis], Math.min(box.high()[axis], coordinate));
  }

  /** The point that looks least stable. */
  double[] suspect() {
    return suspect;
  }

  /** For each axis, how far the multiplier is from describing one of its values. */
  double[] slack() {
    return slack;
  }
}
