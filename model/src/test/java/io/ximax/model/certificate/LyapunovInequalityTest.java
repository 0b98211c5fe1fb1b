package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.RobustCertificate.Scaled;
import io.ximax.model.certificate.exact.BlockMatrix;
import io.ximax.model.certificate.exact.Plain;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Link;
import io.ximax.model.certificate.subject.Sector;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The builder against the formulas of the manual. All numbers are short, so floating point
 * evaluates those without rounding, and the two must be equal.
 */
class LyapunovInequalityTest {
  private static final int N = 5;
  private static final int[] ALL = {0, 1, 2, 3, 4};

  /** ξ goes from 1 to 3 and q from −1 to 1, so at this point of the box they are 1.5 and 0.5. */
  private static final double[] POINT = {0.25, 0.75};

  private static final double XI = 1.5;
  private static final double Q = 0.5;
  private static final double LEVEL = 0.5;

  private final Random random = new Random(1);

  private Plain sparse(int height, int width) {
    return Plain.of(height, width, (i, j) -> random.nextInt(3) == 0 ? random.nextInt(9) - 4 : 0);
  }

  private Scaled symmetric(int order) {
    Plain ones = Plain.of(order, order, (i, j) -> 1);
    return new Scaled(sparse(order, order).he().plus(1, ones).rows(), random.nextInt(5) - 2);
  }

  private static Plain diagonal(List<Scaled> blocks) {
    Plain matrix = Plain.of(1, 1, (i, j) -> 0);
    int first = 0;
    for (Scaled block : blocks) {
      matrix =
          matrix.plus(
              Math.scalb(1.0, block.exponent()), new Plain(block.matrix()).moved(first, first));
      first += block.matrix().length;
    }
    return matrix;
  }

  private static Triplets triplets(Plain matrix) {
    int width = matrix.width();
    return new Triplets(
        matrix.height(),
        width,
        IntStream.range(0, matrix.height() * width)
            .mapToObj(
                k -> new Triplets.Entry(k / width, k % width, matrix.get(k / width, k % width)))
            .toList());
  }

  /** A matrix times ξ q. */
  private static List<Uncertainty.Term> term(Plain matrix) {
    return List.of(new Uncertainty.Term(1, Monomial.of(IntStream.of(0)), triplets(matrix)));
  }

  /** A random system, with its E and A at the point. */
  private record Sample(Pencil pencil, Plain e, Plain a) {}

  private Sample sample(boolean discrete, int[] states) {
    List<Plain> e = Stream.generate(() -> sparse(N, N)).limit(4).toList();
    List<Plain> a = Stream.generate(() -> sparse(N, N)).limit(4).toList();
    Subject subject =
        new Subject("", List.of(), Map.of(), nominal(e), nominal(a), 0, discrete ? 1 : 0, 1, null);
    List<Polynomial> coordinates =
        List.of(Polynomial.between(0, 1, 3), Polynomial.between(1, -1, 1));
    return new Sample(
        new Pencil(subject, term(e.get(3)), term(a.get(3)), states, coordinates, LEVEL),
        value(e, states),
        value(a, states));
  }

  private static List<CompressedMatrix> nominal(List<Plain> parts) {
    return parts.subList(0, 3).stream().map(c -> CompressedMatrix.of(c.rows())).toList();
  }

  private static Plain value(List<Plain> parts, int[] states) {
    Plain whole =
        parts.get(0).plus(XI, parts.get(1)).plus(XI * XI, parts.get(2)).plus(XI * Q, parts.get(3));
    return Plain.of(states.length, states.length, (i, j) -> whole.get(states[i], states[j]));
  }

  private static void assertEqual(BlockMatrix found, Plain expected) {
    assertThat(Plain.of(found, POINT).rows()).isDeepEqualTo(expected.rows());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGroupHasTheDenseInequalityOfItsOwnRowsAndColumns(boolean discrete) {
    for (int trial = 0; trial < 20; trial++) {
      Sample system = sample(discrete, new int[] {4, 0, 2});
      List<double[][]> ends = List.of(symmetric(3).matrix(), symmetric(3).matrix());
      Plain w = new Plain(ends.get(0)).times(0.75).plus(0.25, new Plain(ends.get(1)));
      Plain right = discrete ? system.a.plus(LEVEL, system.e) : system.e;

      assertEqual(
          LyapunovInequality.dense(
              system.pencil, ends.stream().map(end -> List.of(new Scaled(end, 0))).toList()),
          system.a.plus(-LEVEL, system.e).times(w).times(right.transposed()).he().times(-1));
    }
  }

  /**
   * The corners of W are split into blocks in different ways, and move along the axes in reverse.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void channelsAndSlacksEnterAsTheManualSays(boolean discrete) {
    for (int trial = 0; trial < 20; trial++) {
      Sample system = sample(discrete, ALL);
      List<List<Scaled>> corners =
          List.of(
              List.of(symmetric(2), symmetric(1), symmetric(2)), List.of(symmetric(N)),
              List.of(symmetric(1), symmetric(4)), List.of(symmetric(3), symmetric(2)));
      Plain w =
          diagonal(corners.get(0))
              .times(0.25 * 0.75)
              .plus(0.75 * 0.75, diagonal(corners.get(1)))
              .plus(0.25 * 0.25, diagonal(corners.get(2)))
              .plus(0.75 * 0.25, diagonal(corners.get(3)));
      List<Plain> b = List.of(sparse(N, 3), sparse(N, 2));
      List<Plain> c = List.of(sparse(2, N), sparse(2, N));
      List<Channel> channels =
          List.of(
              new Sector(2, term(b.get(0)), triplets(c.get(0))),
              new Link(term(b.get(1)), triplets(c.get(1)), 0, 1));
      Scaled number = symmetric(1);
      Scaled full = symmetric(2);
      int order = discrete ? 2 * N : N;
      var slack = new RobustCertificate.Slack(0, symmetric(order).matrix());
      Plain bounded = sparse(N, N);

      LyapunovInequality inequality =
          LyapunovInequality.inBlocks(
              system.pencil, corners, new int[] {1, 0}, channels, List.of(number, full));

      Plain g = discrete ? w.moved(0, N) : w.times(system.e.transposed()).times(-1);
      Plain own =
          discrete
              ? w.moved(N, N)
                  .plus(LEVEL * LEVEL, system.e.times(w).times(system.e.transposed()))
                  .plus(1, system.a.times(g).he())
              : system.a.plus(-LEVEL, system.e).times(g).he();
      Plain inputs = b.get(0).plus(1, b.get(1).moved(0, 3)).times(XI * Q);
      Plain outputs = c.get(0).times(2).plus(1, c.get(1).moved(2, 0)).times(XI);
      assertEqual(
          inequality.less(List.of(slack)),
          own.plus(-1, new Plain(slack.matrix()))
              .plus(
                  -1,
                  inputs
                      .times(diagonal(List.of(number, number, number, full)))
                      .times(inputs.transposed()))
              .plus(1, outputs.times(g).moved(order, 0).he())
              .plus(1, diagonal(List.of(number, number, full)).moved(order, order)));
      assertEqual(
          inequality.slackWith(slack, term(bounded)),
          new Plain(slack.matrix()).plus(XI * Q, bounded.times(g).he()));
    }
  }
}
