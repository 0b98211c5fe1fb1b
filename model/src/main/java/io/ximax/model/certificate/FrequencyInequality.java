package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.exact.ExactComplex;
import io.ximax.model.certificate.exact.ExactMatrix;
import io.ximax.model.certificate.exact.ExactNumber;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Ports;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The exact test of a cell of frequencies: He(X) ≻ 0 and He(P*X Q + Y N) ≺ 0 at both its ends.
 * These are the D and G scalings of Fan, Tits and Doyle (1991), with a slack Y by Finsler's lemma
 * that makes them affine in the frequency. Safe to share.
 */
@Internal
public final class FrequencyInequality {
  /**
   * What all the cells of a cover have in common.
   *
   * @param ranges that of each port
   * @param scalings that of each block of ports
   */
  public record Shared(Region ranges, List<double[][]> scalings, List<Approximant> approximants) {}

  private final Subject subject;
  private final Uncertainty uncertainty;
  private final Interconnection channels;
  private final Ports ports;
  private final int order;
  private final int inputs;
  private final Residual residual;

  /** Those of the ports come first. */
  private final ExactMatrix.Source reads;

  /** The constant term of the equations, and the feeds. */
  private final ExactComplex equations;

  FrequencyInequality(
      Subject subject, Uncertainty uncertainty, LoopEquations loop, Interconnection channels) {
    this.subject = subject;
    this.uncertainty = uncertainty;
    this.channels = channels;
    ports = loop.ports();
    order = loop.order();
    inputs = loop.inputs();
    residual = new Residual(loop, channels);
    reads = lookup(channels.readsAfter(ports));
    ExactMatrix.Source constant = lookup(loop.constant());
    ExactMatrix.Source feeds = lookup(channels.feeds());
    equations =
        ExactComplex.real(
            order,
            channels.signals(),
            (i, j) -> j < inputs ? constant.at(i, j) : feeds.at(i, j - inputs));
  }

  /** The test for a search, unless the channels are too many for it. */
  public static Optional<FrequencyInequality> of(
      Subject subject, Uncertainty uncertainty, LoopEquations loop, Interconnection channels) {
    try {
      return Optional.of(new FrequencyInequality(subject, uncertainty, loop, channels));
    } catch (Rejection tooMany) {
      return Optional.empty();
    }
  }

  /** A cell that is all but singular fails. */
  public boolean holdsQuickly(FrequencyCertificate.Cell cell, Shared shared) {
    return Rejection.of(() -> check(cell, shared, false)).isEmpty();
  }

  /** Whether the enclosures of a cell hold what they must, with some approximants. */
  public boolean encloses(FrequencyCertificate.Cell cell, Shared shared) {
    return Rejection.of(
            () -> sectors(new CellBlocks(subject, uncertainty, cell, shared.approximants), shared))
        .isEmpty();
  }

  private static ExactMatrix.Source lookup(Triplets matrix) {
    Map<Long, Dyadic> entries = new HashMap<>();
    long width = matrix.width();
    matrix
        .entries()
        .forEach(e -> entries.merge(e.row() * width + e.column(), e.exact(), Dyadic::plus));
    return (i, j) -> entries.getOrDefault(i * width + j, Dyadic.ZERO);
  }

  static ExactComplex exact(FrequencyCertificate.Parts parts) {
    return new ExactComplex(ExactMatrix.of(parts.re()), ExactMatrix.of(parts.im()));
  }

  void check(FrequencyCertificate.Cell cell, Shared shared, boolean thorough) {
    CellBlocks values = new CellBlocks(subject, uncertainty, cell, shared.approximants);
    CellBlocks.Sector[] sectors = sectors(values, shared);
    List<FrequencyCertificate.Parts> common = common(shared.scalings);
    ExactComplex v = exact(cell.v());
    ExactComplex y = exact(cell.y());
    ExactComplex p = rows(sectors, CellBlocks.Sector::pw, CellBlocks.Sector::pz).times(v);
    ExactComplex q = rows(sectors, CellBlocks.Sector::qw, CellBlocks.Sector::qz).times(v);
    ExactComplex left = p.above(y.adjoint()).adjoint();
    ExactComplex constraints = equations.times(v);
    Dyadic[] charges = charges(values, v, y);
    boolean endless = cell.to() == Double.POSITIVE_INFINITY;
    for (boolean atEnd : new boolean[] {false, true}) {
      Work.check();
      double frequency = atEnd ? cell.to() : cell.from();
      List<FrequencyCertificate.Parts> blocks =
          Stream.concat(common.stream(), (atEnd ? cell.last() : cell.first()).stream()).toList();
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

  /** That of each port and each channel. */
  private CellBlocks.Sector[] sectors(CellBlocks values, Shared shared) {
    FrequencyCertificate.Cell cell = values.cell();
    CellBlocks.Sector[] sectors = new CellBlocks.Sector[ports.count() + channels.channels()];
    IntStream.range(0, ports.count())
        .forEach(
            i ->
                sectors[i] =
                    CellBlocks.Sector.real(shared.ranges.low()[i], shared.ranges.high()[i]));
    Iterator<Enclosure> enclosures = cell.enclosures().iterator();
    List<int[]> blocks = channels.blocks();
    for (int k = 0; k < blocks.size(); k++) {
      int axis = channels.axes()[blocks.get(k)[0]];
      CellBlocks.Sector sector =
          CellBlocks.Sector.real(cell.box().low()[axis], cell.box().high()[axis]);
      if (uncertainty.kindOf(axis) != Uncertainty.Kind.REAL) {
        Enclosure own = enclosures.hasNext() ? enclosures.next() : null;
        if (own == null || !values.holds(axis, own)) {
          throw new Rejection(
              "it has no arc or disc that holds all the values of %s",
              uncertainty.parameters().get(axis - 1).name());
        }
        Rejection.unless(
            own instanceof Enclosure.Arc
                || (isHermitian(cell.first().get(k)) && isHermitian(cell.last().get(k))),
            "the scaling of a disc is not Hermitian");
        sector = CellBlocks.Sector.of(own);
      }
      for (int i : blocks.get(k)) {
        sectors[ports.count() + i] = sector;
      }
    }
    return sectors;
  }

  private static boolean isHermitian(FrequencyCertificate.Parts x) {
    int n = x.re().length;
    return IntStream.range(0, n * n)
        .allMatch(
            k ->
                x.re()[k / n][k % n] == x.re()[k % n][k / n]
                    && x.im()[k / n][k % n] == -x.im()[k % n][k / n]);
  }

  /** A cone's one number stands for that multiple of I. */
  private List<FrequencyCertificate.Parts> common(List<double[][]> scalings) {
    List<FrequencyCertificate.Parts> blocks = new ArrayList<>();
    for (int[] own : ports.groups()) {
      double[][] x = scalings.get(blocks.size());
      boolean cone = ports.blocks()[own[0]] < 0;
      Rejection.unless(x.length == (cone ? 1 : own.length), "a common scaling has the wrong size");
      double[][] re = cone ? new double[own.length][own.length] : x;
      IntStream.range(0, cone ? own.length : 0).forEach(i -> re[i][i] = x[0][0]);
      blocks.add(new FrequencyCertificate.Parts(re, new double[own.length][own.length]));
    }
    return blocks;
  }

  /** The rows of P or of Q, given their factors of w and of z. */
  private ExactComplex rows(
      CellBlocks.Sector[] sectors,
      Function<CellBlocks.Sector, ExactNumber> ofW,
      Function<CellBlocks.Sector, ExactNumber> ofZ) {
    return ExactComplex.of(
        sectors.length,
        channels.signals(),
        (i, j) ->
            j == 2 * order + i
                ? ofW.apply(sectors[i])
                : ofZ.apply(sectors[i]).times(reads.at(i, j)));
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
    int m = ports.count() + channels.channels();
    double[][] re = new double[m][m];
    double[][] im = new double[m][m];
    List<int[]> places = new ArrayList<>(ports.groups());
    channels
        .blocks()
        .forEach(own -> places.add(Arrays.stream(own).map(i -> ports.count() + i).toArray()));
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
  private Dyadic[] charges(CellBlocks values, ExactComplex v, ExactComplex y) {
    Dyadic[][] r = residual.bounds(values::size);
    int k = channels.signals();
    Dyadic[] ones = new Dyadic[k];
    Arrays.fill(ones, Dyadic.ONE);
    Dyadic[] ofV = times(inputs, v::bound, ones);
    Dyadic[] ofY = times(order, (i, j) -> y.bound(j, order + i), ones);
    Dyadic[] rows = times(k, (i, j) -> y.bound(i, order + j), times(order, (i, j) -> r[i][j], ofV));
    Dyadic[] columns = times(k, (i, j) -> v.bound(j, i), times(inputs, (i, j) -> r[j][i], ofY));
    Arrays.setAll(rows, i -> rows[i].plus(columns[i]));
    return rows;
  }

  static Dyadic[] times(int rows, ExactMatrix.Source matrix, Dyadic[] vector) {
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
