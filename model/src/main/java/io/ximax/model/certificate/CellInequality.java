package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Dyadic;
import io.ximax.model.Limits;
import io.ximax.model.Monomial;
import io.ximax.model.Uncertainty;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The inequalities of one cell of a {@link RobustCertificate}, formed exactly as polynomials over
 * the unit box.
 *
 * <p>The matrix is −(L W Eᵀ + E W Lᵀ), and in discrete time [r² E W Eᵀ, A W; W Aᵀ, W], which keeps
 * it linear in A. Each slack S is taken off it in place of its parameter's part, which S must
 * outweigh. Each channel takes off B Z Bᵀ, and borders it with Z and rate · |ξ| · E W Cᵀ, or in
 * discrete time with rate · |ξ| · W Cᵀ beside the second row of blocks.
 */
@Internal
public final class CellInequality {
  /** Exact arithmetic takes about as long as this many multiply-adds for each entry. */
  private static final double ENTRY_WORK = 4000;

  private static final Multinomial ONE = Multinomial.of(Dyadic.ONE);

  /** Why a cell is not proved, and where, as a share of the way along each of its axes. */
  public record Doubt(String why, double[] shares) {}

  private final Subject subject;
  private final Uncertainty uncertainty;
  private final RobustCertificate.Cell cell;
  private final Patience patience;

  /**
   * The variable of each axis. Parameters with a slack share the last, since no inequality has two
   * of them.
   */
  private final int[] variables;

  private final Multinomial[] coordinates;
  private final Set<Integer> bounded;

  private CellInequality(
      Subject subject,
      Uncertainty uncertainty,
      boolean absolute,
      RobustCertificate.Cell cell,
      Patience patience) {
    this.subject = subject;
    this.uncertainty = uncertainty;
    this.cell = cell;
    this.patience = patience;
    bounded =
        cell.slacks().stream().map(RobustCertificate.Slack::parameter).collect(Collectors.toSet());
    Region box = cell.box();
    variables = new int[box.axes()];
    coordinates = new Multinomial[box.axes()];
    for (int axis = 0, next = 0; axis < box.axes(); axis++) {
      variables[axis] = bounded.contains(axis - 1) ? Multinomial.VARIABLES - 1 : next++;
      Multinomial own =
          Multinomial.line(
              variables[axis],
              Dyadic.of(box.low()[axis]),
              Dyadic.difference(box.high()[axis], box.low()[axis]));
      coordinates[axis] = axis == 0 || absolute ? own : own.times(coordinates[0]);
    }
  }

  /** What stands in the way of proving a cell within some patience, or null if it holds. */
  public static @Nullable Doubt check(
      Subject subject,
      Uncertainty uncertainty,
      List<Channel> channels,
      boolean absolute,
      RobustCertificate.Cell cell,
      Patience patience) {
    RobustShapes.check(cell, subject, uncertainty, channels);
    String failure =
        Stream.of(
                cell.w().stream()
                    .flatMap(List::stream)
                    .map(block -> Inequality.checkDefinite(block.matrix(), "a block of W", true)),
                cell.slacks().stream()
                    .map(slack -> Inequality.checkSymmetric(slack.matrix(), "a slack")),
                cell.multipliers().stream()
                    .map(z -> Inequality.checkSymmetric(z.matrix(), "a multiplier")))
            .flatMap(failures -> failures)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return failure != null
        ? new Doubt(failure, new double[cell.box().axes()])
        : new CellInequality(subject, uncertainty, absolute, cell, patience).check(channels);
  }

  private @Nullable Doubt check(List<Channel> channels) {
    PolynomialMatrix w = lyapunovMatrix();
    PolynomialMatrix e = withTerms(nominal(subject.e()), uncertainty.e().stream());
    // Independent links stand in their channels instead.
    PolynomialMatrix a =
        withTerms(
            nominal(uncertainty.hasLinks() ? subject.a().subList(0, 1) : subject.a()),
            uncertainty.a().stream()
                .filter(term -> !uncertainty.isOfLink(term))
                .filter(term -> term.deviations().factors().noneMatch(bounded::contains)));
    List<int[]> degrees = List.of(a.degrees(), w.degrees(), e.degrees());
    int[] total =
        IntStream.range(0, Multinomial.VARIABLES)
            .map(k -> degrees.stream().mapToInt(own -> own[k]).sum())
            .toArray();
    if (BernsteinTensor.numbers(total, a.entryCount() / 2) > Limits.BERNSTEIN_NUMBERS) {
      return new Doubt(
          "the Lyapunov inequality has too many coefficients to be formed",
          new double[variables.length]);
    }
    PolynomialMatrix weighted = w.times(e.transposed());
    PolynomialMatrix m = new PolynomialMatrix();
    if (subject.isDiscrete()) {
      Dyadic radius = Dyadic.of(subject.radius());
      m.add(radius.times(radius), e.times(weighted), 0, 0)
          .add(Dyadic.ONE, w, subject.order(), subject.order());
    } else if (subject.decay() != 0) {
      a.add(Dyadic.of(subject.decay()), e, 0, 0);
    }
    addPart(m, a, w, weighted);
    int order = (subject.isDiscrete() ? 2 : 1) * subject.order();
    for (RobustCertificate.Slack slack : cell.slacks()) {
      m.add(Multinomial.of(Dyadic.MINUS_ONE), slack.matrix(), 0, 0);
      PolynomialMatrix own = new PolynomialMatrix().add(ONE, slack.matrix(), 0, 0);
      addPart(
          own,
          withTerms(
              new PolynomialMatrix(),
              uncertainty.a().stream()
                  .filter(term -> term.deviations().powerOf(slack.parameter()) > 0)),
          w,
          weighted);
      Doubt doubt =
          doubt(
              own, order, "the slack of " + uncertainty.parameters().get(slack.parameter()).name());
      if (doubt != null) {
        return doubt;
      }
    }
    for (int k = 0; k < channels.size(); k++) {
      addChannel(
          m,
          channels.get(k),
          cell.multipliers().get(k),
          subject.isDiscrete() ? w : weighted,
          order);
      order += channels.get(k).c().height();
    }
    return doubt(m, order, "the Lyapunov inequality");
  }

  /** Adds what a part of A gives. Takes W Eᵀ too. */
  private void addPart(
      PolynomialMatrix m, PolynomialMatrix a, PolynomialMatrix w, PolynomialMatrix weighted) {
    if (subject.isDiscrete()) {
      m.addBothWays(Dyadic.ONE, a.times(w), 0, subject.order());
    } else {
      m.addBothWays(Dyadic.MINUS_ONE, a.times(weighted), 0, 0);
    }
  }

  /** Takes W Eᵀ, or in discrete time W. */
  private void addChannel(
      PolynomialMatrix m,
      Channel channel,
      RobustCertificate.Scaled z,
      PolynomialMatrix weighted,
      int first) {
    PolynomialMatrix b = withTerms(new PolynomialMatrix(), channel.b().stream());
    m.add(Dyadic.MINUS_ONE, b.times(repeated(z, channel.inputs())).times(b.transposed()), 0, 0)
        .add(Dyadic.ONE, repeated(z, channel.c().height()), first, first)
        .addBothWays(
            Dyadic.of(channel.rate()),
            new PolynomialMatrix().add(coordinates[0], channel.c()).times(weighted),
            first,
            subject.isDiscrete() ? subject.order() : 0);
  }

  /** A multiplier, as often along the diagonal as fills an order. */
  private static PolynomialMatrix repeated(RobustCertificate.Scaled z, int order) {
    PolynomialMatrix matrix = new PolynomialMatrix();
    for (int first = 0; first < order; first += z.matrix().length) {
      matrix.add(ONE, z.matrix(), z.exponent(), first);
    }
    return matrix;
  }

  private PolynomialMatrix lyapunovMatrix() {
    PolynomialMatrix w = new PolynomialMatrix();
    for (int corner = 0; corner < cell.w().size(); corner++) {
      Multinomial share = ONE;
      for (int k = 0; k < cell.moves().length; k++) {
        int variable = variables[cell.moves()[k]];
        share =
            share.times(
                (corner >> k & 1) == 1
                    ? Multinomial.line(variable, Dyadic.ZERO, Dyadic.ONE)
                    : Multinomial.line(variable, Dyadic.ONE, Dyadic.MINUS_ONE));
      }
      int first = 0;
      for (RobustCertificate.Scaled block : cell.w().get(corner)) {
        w.add(share, block.matrix(), block.exponent(), first);
        first += block.matrix().length;
      }
    }
    return w;
  }

  private Multinomial factor(int power, Monomial deviations) {
    return Stream.concat(
            Collections.nCopies(power, coordinates[0]).stream(),
            deviations.factors().mapToObj(k -> coordinates[k + 1]))
        .reduce(
            power % 2 == 0 ? ONE : Multinomial.of(Dyadic.of(uncertainty.side())),
            Multinomial::times);
  }

  private PolynomialMatrix nominal(List<CompressedMatrix> coefficients) {
    return withTerms(new PolynomialMatrix(), CompressedMatrix.terms(coefficients));
  }

  private PolynomialMatrix withTerms(PolynomialMatrix sum, Stream<Uncertainty.Term> terms) {
    terms.forEach(term -> sum.add(factor(term.power(), term.deviations()), term.matrix()));
    return sum;
  }

  private @Nullable Doubt doubt(PolynomialMatrix matrix, int order, String what) {
    List<int[]> parts = matrix.parts(order);
    return Parallel.map(
            parts.size(),
            ENTRY_WORK * matrix.entryCount(),
            k -> Optional.ofNullable(new BernsteinTensor(matrix, parts.get(k)).doubt(patience)))
        .stream()
        .flatMap(Optional::stream)
        .findFirst()
        .map(
            point ->
                new Doubt(
                    what + " does not hold, or too narrowly to be proved",
                    Arrays.stream(variables).mapToDouble(variable -> point[variable]).toArray()))
        .orElse(null);
  }
}
