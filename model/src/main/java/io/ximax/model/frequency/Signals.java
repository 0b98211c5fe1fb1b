package io.ximax.model.frequency;

import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A group's signals v = (x, y, w) and what binds them, in floating point. Channels are taken in the
 * order of their blocks. Immutable.
 */
final class Signals {
  private static final int REFINEMENTS = 2;

  /** The scaled rows p = w − l z and q = u z − w of some vectors, for ranges from l to u. */
  record Sector(ComplexMatrix p, ComplexMatrix q) {

    Sector scaled(double[] scales) {
      return new Sector(p.scaled(i -> scales[i], j -> 1), q.scaled(i -> scales[i], j -> 1));
    }

    ComplexMatrix stacked() {
      return p.above(q);
    }

    /** He(p* X q). */
    ComplexMatrix supply(ComplexMatrix x) {
      return p.adjoint().times(x.times(q)).plusAdjoint(1);
    }
  }

  private final Subject subject;
  private final LoopEquations loop;
  private final Interconnection channels;
  private final int[] order;
  private final int[] places;

  Signals(Subject subject, LoopEquations loop, Interconnection channels) {
    this.subject = subject;
    this.loop = loop;
    this.channels = channels;
    order = channels.blocks().stream().flatMapToInt(Arrays::stream).toArray();
    places = new int[order.length];
    IntStream.range(0, order.length).forEach(k -> places[order[k]] = k);
  }

  int states() {
    return loop.order();
  }

  int channels() {
    return order.length;
  }

  /** The equations A₀x − E₀y + feeds · w. */
  ComplexMatrix equations(ComplexMatrix v) {
    PreciseMatrix rows = new PreciseMatrix(states());
    addEquations(rows, 0);
    return rows.times(v);
  }

  private void addEquations(PreciseMatrix rows, int top) {
    rows.add(top, 0, loop.constant());
    rows.add(top, 2 * states(), channels.feeds());
  }

  /** The rows that are 0 where y = λx, for the point λ of the boundary at a share of a band. */
  ComplexMatrix mode(Band band, double share, ComplexMatrix v) {
    PreciseMatrix rows = new PreciseMatrix(states());
    addMode(rows, band.alpha(share), band.beta(share));
    return rows.times(v);
  }

  private void addMode(PreciseMatrix rows, double alpha, double beta) {
    int n = states();
    for (int i = 0; i < n; i++) {
      rows.add(i, i, /* imaginary= */ false, beta, subject.boundary());
      rows.add(i, i, /* imaginary= */ true, alpha, subject.isDiscrete() ? subject.boundary() : 1);
      rows.add(i, n + i, /* imaginary= */ false, beta, -1);
      rows.add(i, n + i, /* imaginary= */ true, alpha, subject.isDiscrete() ? 1 : 0);
    }
  }

  /** Adds the rows w − δz, for a point δ. */
  private void addChannels(PreciseMatrix rows, int top, double[] point) {
    for (int k = 0; k < order.length; k++) {
      rows.add(top + k, 2 * states() + order[k], /* imaginary= */ false, 1, 1);
    }
    for (Triplets.Entry read : channels.reads().entries()) {
      double value = point[channels.axes()[read.row()]];
      rows.add(
          top + places[read.row()], read.column(), /* imaginary= */ false, -value, read.value());
    }
  }

  Sector sector(Region box, ComplexMatrix v) {
    return new Sector(mismatch(box.low(), v), mismatch(box.high(), v).times(-1));
  }

  private ComplexMatrix mismatch(double[] point, ComplexMatrix v) {
    PreciseMatrix rows = new PreciseMatrix(channels());
    addChannels(rows, 0, point);
    return rows.times(v);
  }

  /**
   * The vectors for which the mode's rows, the equations and the channels at a point have some
   * given values, by iterative refinement.
   *
   * @throws ArithmeticException if the system at that point has a mode there
   */
  ComplexMatrix solve(Band band, double share, double[] point, ComplexMatrix values) {
    PreciseMatrix rows = new PreciseMatrix(channels.signals());
    addMode(rows, band.alpha(share), band.beta(share));
    addEquations(rows, states());
    addChannels(rows, 2 * states(), point);
    ComplexMatrix inverse = ComplexFactors.inverse(rows.rounded(channels.signals()));
    ComplexMatrix v = inverse.times(values);
    for (int k = 0; k < REFINEMENTS; k++) {
      Work.check();
      v = v.plus(1, inverse.times(values.plus(-1, rows.times(v))));
    }
    return v;
  }
}
