package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.exact.ExactComplex;
import io.ximax.model.certificate.exact.ExactMatrix;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The exact test of a cell of frequencies: He(X) ≻ 0 and He(P*X Q + Y N) ≺ 0 at both its ends.
 * These are the D and G scalings of Fan, Tits and Doyle (1991), with a slack Y by Finsler's lemma
 * that makes them affine in the frequency. Safe to share.
 */
@Internal
public final class FrequencyInequality {
  private final Subject subject;
  private final Interconnection channels;
  private final int order;
  private final Residual residual;
  private final ExactMatrix.Source reads;

  /** The rows [A₀, −E₀, feeds]. */
  private final ExactComplex equations;

  FrequencyInequality(Subject subject, LoopEquations loop, Interconnection channels) {
    this.subject = subject;
    this.channels = channels;
    order = loop.order();
    residual = new Residual(loop, channels);
    reads = lookup(channels.reads());
    ExactMatrix.Source constant = lookup(loop.constant());
    ExactMatrix.Source feeds = lookup(channels.feeds());
    equations =
        ExactComplex.real(
            order,
            channels.signals(),
            (i, j) -> j < 2 * order ? constant.at(i, j) : feeds.at(i, j - 2 * order));
  }

  /** The test by which a search confirms its cells, unless the channels are too many for it. */
  public static Optional<Predicate<FrequencyCertificate.Cell>> quickTest(
      Subject subject, LoopEquations loop, Interconnection channels) {
    try {
      FrequencyInequality inequality = new FrequencyInequality(subject, loop, channels);
      return Optional.of(cell -> Rejection.of(() -> inequality.check(cell, false)).isEmpty());
    } catch (Rejection tooMany) {
      return Optional.empty();
    }
  }

  private static ExactMatrix.Source lookup(Triplets matrix) {
    Map<Long, Dyadic> entries = new HashMap<>();
    long width = matrix.width();
    matrix
        .entries()
        .forEach(e -> entries.merge(e.row() * width + e.column(), e.exact(), Dyadic::plus));
    return (i, j) -> entries.getOrDefault(i * width + j, Dyadic.ZERO);
  }

  private static ExactComplex exact(FrequencyCertificate.Parts parts) {
    return new ExactComplex(ExactMatrix.of(parts.re()), ExactMatrix.of(parts.im()));
  }

  void check(FrequencyCertificate.Cell cell, boolean thorough) {
    ExactComplex v = exact(cell.v());
    ExactComplex y = exact(cell.y());
    ExactComplex p = sector(cell.box().low(), Dyadic.ONE).times(v);
    ExactComplex q = sector(cell.box().high(), Dyadic.MINUS_ONE).times(v);
    ExactComplex left = p.above(y.adjoint()).adjoint();
    ExactComplex constraints = equations.times(v);
    Dyadic[] charges = charges(cell.box(), v, y);
    boolean endless = cell.to() == Double.POSITIVE_INFINITY;
    for (boolean atEnd : new boolean[] {false, true}) {
      Work.check();
      double frequency = atEnd ? cell.to() : cell.from();
      List<FrequencyCertificate.Parts> blocks = atEnd ? cell.last() : cell.first();
      Rejection.unless(
          blocks.stream().allMatch(block -> exact(block).plusAdjoint().isPositive(thorough)),
          "the Hermitian part of X is not positive definite at a frequency of %s",
          frequency);
      ExactComplex mode = mode(endless ? cell.from() : frequency, endless && atEnd ? 0 : 1);
      ExactComplex right = scaling(blocks).times(q).above(mode.times(v)).above(constraints);
      Rejection.unless(
          left.times(right).plusAdjoint().negatedWith(charges).isPositive(thorough),
          "the inequality does not hold at a frequency of %s",
          frequency);
    }
  }

  /** The rows ±(w − δz), for one end δ of each range. */
  private ExactComplex sector(double[] ends, Dyadic sign) {
    return ExactComplex.real(
        channels.channels(),
        channels.signals(),
        (i, j) ->
            j == 2 * order + i
                ? sign
                : reads.at(i, j).times(Dyadic.of(-ends[channels.axes()[i]])).times(sign));
  }

  /** The rows that make y = λx, for the point λ of the boundary at the frequency α/β. */
  private ExactComplex mode(double alpha, int beta) {
    Dyadic level = Dyadic.of(subject.boundary());
    Dyadic a = Dyadic.of(alpha);
    return ExactComplex.of(
        order,
        channels.signals(),
        pair(level.times(Dyadic.of(beta)), Dyadic.of(-beta)),
        subject.isDiscrete() ? pair(level.times(a), a) : pair(a, Dyadic.ZERO));
  }

  private ExactMatrix.Source pair(Dyadic ofX, Dyadic ofY) {
    return (i, j) -> j == i ? ofX : j == order + i ? ofY : Dyadic.ZERO;
  }

  private ExactComplex scaling(List<FrequencyCertificate.Parts> blocks) {
    int m = channels.channels();
    double[][] re = new double[m][m];
    double[][] im = new double[m][m];
    List<int[]> places = channels.blocks();
    for (int k = 0; k < places.size(); k++) {
      int[] own = places.get(k);
      for (int i = 0; i < own.length; i++) {
        for (int j = 0; j < own.length; j++) {
          re[own[i]][own[j]] = blocks.get(k).re()[i][j];
          im[own[i]][own[j]] = blocks.get(k).im()[i][j];
        }
      }
    }
    return ExactComplex.of(m, m, (i, j) -> Dyadic.of(re[i][j]), (i, j) -> Dyadic.of(im[i][j]));
  }

  /**
   * A diagonal that outweighs what the residual R adds to the inequality: the sums of the rows and
   * of the columns of |Y| |R| |V|, in the columns of Y that belong to the equations.
   */
  private Dyadic[] charges(Region box, ExactComplex v, ExactComplex y) {
    Dyadic[][] r = residual.bounds(box);
    int k = channels.signals();
    Dyadic[] ones = new Dyadic[k];
    Arrays.fill(ones, Dyadic.ONE);
    Dyadic[] ofV = times(2 * order, v::bound, ones);
    Dyadic[] ofY = times(order, (i, j) -> y.bound(j, order + i), ones);
    Dyadic[] rows = times(k, (i, j) -> y.bound(i, order + j), times(order, (i, j) -> r[i][j], ofV));
    Dyadic[] columns = times(k, (i, j) -> v.bound(j, i), times(2 * order, (i, j) -> r[j][i], ofY));
    Arrays.setAll(rows, i -> rows[i].plus(columns[i]));
    return rows;
  }

  private static Dyadic[] times(int rows, ExactMatrix.Source matrix, Dyadic[] vector) {
    Dyadic[] product = new Dyadic[rows];
    Arrays.fill(product, Dyadic.ZERO);
    for (int j = 0; j < vector.length; j++) {
      for (int i = 0; vector[j].signum() != 0 && i < rows; i++) {
        product[i] = product[i].plus(matrix.at(i, j).times(vector[j]));
      }
    }
    return product;
  }
}
