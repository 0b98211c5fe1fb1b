package io.ximax.model.frequency;

import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.ComplexFactors;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * A group's signals v = (x, y, h, w) and what binds them, in floating point. Channels are taken in
 * the order of their blocks, of which the ports are the first. Immutable.
 */
final class Signals {
  private static final int REFINEMENTS = 2;

  /** The rows p and q of some vectors. */
  record Rows(ComplexMatrix p, ComplexMatrix q) {

    Rows scaled(double[] scales) {
      return new Rows(p.scaled(i -> scales[i], j -> 1), q.scaled(i -> scales[i], j -> 1));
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
  private final Triplets reads;
  private final int[] order;
  private final int[] places;

  /**
   * What the channels may carry on one cell.
   *
   * @param sectors that of each channel
   * @param ofPorts the factors of the ports' p and q that make their common scaling I
   */
  record Blocks(Sector[] sectors, Optional<Rows> ofPorts) {}

  Signals(Subject subject, LoopEquations loop, Interconnection channels) {
    this.subject = subject;
    this.loop = loop;
    this.channels = channels;
    reads = channels.readsAfter(loop.ports());
    order =
        IntStream.concat(
                IntStream.range(0, ports()),
                channels.blocks().stream().flatMapToInt(Arrays::stream).map(i -> ports() + i))
            .toArray();
    places = new int[order.length];
    IntStream.range(0, order.length).forEach(k -> places[order[k]] = k);
  }

  int ports() {
    return loop.ports().count();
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
    rows.add(top, loop.inputs(), channels.feeds());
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

  /** Adds some rows of w and z, given each one's factor for a channel. */
  private void addChannels(
      PreciseMatrix rows,
      int top,
      Blocks blocks,
      Function<Sector, Complex> ofW,
      Function<Sector, Complex> ofZ) {
    for (int k = 0; k < order.length; k++) {
      rows.add(top + k, 2 * states() + order[k], ofW.apply(blocks.sectors[k]), 1);
    }
    for (Triplets.Entry read : reads.entries()) {
      int k = places[read.row()];
      rows.add(top + k, read.column(), ofZ.apply(blocks.sectors[k]), read.value());
    }
  }

  Rows sector(Blocks blocks, ComplexMatrix v) {
    Rows rows =
        new Rows(
            channels(blocks, Sector::pw, Sector::pz, v),
            channels(blocks, Sector::qw, Sector::qz, v));
    blocks.ofPorts.ifPresent(
        factors -> {
          rows.p.insert(0, 0, factors.p.times(rows.p.rows(0, ports())));
          rows.q.insert(0, 0, factors.q.times(rows.q.rows(0, ports())));
        });
    return rows;
  }

  private ComplexMatrix channels(
      Blocks blocks,
      Function<Sector, Complex> ofW,
      Function<Sector, Complex> ofZ,
      ComplexMatrix v) {
    PreciseMatrix rows = new PreciseMatrix(channels());
    addChannels(rows, 0, blocks, ofW, ofZ);
    return rows.times(v);
  }

  /**
   * The rows of the vectors that some first channels drive, each by itself, at a share of a band.
   */
  Rows kernel(Blocks blocks, Band band, double share, int driven) {
    ComplexMatrix values = ComplexMatrix.zero(2 * states() + channels(), driven);
    values.insert(2 * states(), 0, ComplexMatrix.identity(driven));
    Rows all = sector(blocks, solve(band, share, blocks, values));
    return new Rows(all.p.rows(0, driven), all.q.rows(0, driven));
  }

  /**
   * The vectors for which the mode's rows, the equations and the channels at their centres have
   * some given values, by iterative refinement.
   *
   * @throws ArithmeticException if the system at those has a mode there
   */
  ComplexMatrix solve(Band band, double share, Blocks blocks, ComplexMatrix values) {
    PreciseMatrix rows = new PreciseMatrix(channels.signals());
    addMode(rows, band.alpha(share), band.beta(share));
    addEquations(rows, states());
    addChannels(
        rows, 2 * states(), blocks, sector -> Complex.ONE, sector -> sector.centre().negate());
    ComplexMatrix inverse = ComplexFactors.inverse(rows.rounded(channels.signals()));
    ComplexMatrix v = inverse.times(values);
    for (int k = 0; k < REFINEMENTS; k++) {
      Work.check();
      v = v.plus(1, inverse.times(values.plus(-1, rows.times(v))));
    }
    return v;
  }
}
