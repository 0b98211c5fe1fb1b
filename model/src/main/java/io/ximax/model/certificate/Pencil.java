package io.ximax.model.certificate;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.exact.BlockMatrix;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.exact.Routh;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The exact E and A of some states on a box, and the level that their modes are held against.
 *
 * @param deltaE the terms that are added to the subject's E
 * @param states a group in which the system is block triangular. In a layout that splits them, they
 *     must be all states in order
 * @param coordinates the signed ξ, and then each parameter's deviation, in the box's variables
 * @param level a real part, or in discrete time a magnitude
 */
record Pencil(
    Subject subject,
    List<Uncertainty.Term> deltaE,
    List<Uncertainty.Term> deltaA,
    int[] states,
    List<Polynomial> coordinates,
    double level) {
  /** With nothing uncertain, as the first variable takes ξ from one value to another. */
  static Pencil on(Subject subject, int[] states, double from, double to, double level) {
    return new Pencil(
        subject, List.of(), List.of(), states, List.of(Polynomial.between(0, from, to)), level);
  }

  /** The layout with the given sizes of blocks. */
  static BlockLayout layout(int... sizes) {
    return new BlockLayout(sizes, Graph.diagonal(sizes.length));
  }

  BlockMatrix e(BlockLayout rows) {
    return matrix(rows, subject.e(), deltaE);
  }

  BlockMatrix a(BlockLayout rows) {
    return matrix(rows, subject.a(), deltaA);
  }

  /** L = A − cE. */
  BlockMatrix left(BlockMatrix e, BlockMatrix a) {
    return a.plus(-level, e);
  }

  /** R = E, or in discrete time A + cE, which maps the disc of radius c to the left half-plane. */
  BlockMatrix right(BlockMatrix e, BlockMatrix a) {
    return subject.isDiscrete() ? a.plus(level, e) : e;
  }

  /** At a single point, whether E is regular and every mode lies within the level. */
  boolean passesRouth() {
    BlockMatrix e = e(layout(states.length));
    BlockMatrix a = a(layout(states.length));
    return Routh.isStable(left(e, a).constant(), right(e, a).constant());
  }

  /** At a single point, the polynomial that Routh's test is made on. */
  BigInteger[] polynomial() {
    BlockMatrix e = e(layout(states.length));
    BlockMatrix a = a(layout(states.length));
    return Routh.polynomial(left(e, a).constant(), right(e, a).constant());
  }

  /** What a term's matrix is multiplied by. */
  Polynomial factor(Uncertainty.Term term) {
    return Stream.concat(
            Collections.nCopies(term.power(), coordinates.get(0)).stream(),
            term.deviations().factors().mapToObj(k -> coordinates.get(k + 1)))
        .reduce(Polynomial.ONE, Polynomial::times);
  }

  /** The sum of some terms, in the rows and columns of the states. */
  BlockMatrix sum(BlockLayout rows, List<Uncertainty.Term> terms) {
    int[] places = new int[subject.order()];
    Arrays.fill(places, -1);
    IntStream.range(0, states.length).forEach(k -> places[states[k]] = k);
    BlockMatrix.Builder sum = new BlockMatrix.Builder(rows);
    for (Uncertainty.Term term : terms) {
      Polynomial factor = factor(term);
      for (Triplets.Entry entry : term.matrix().entries()) {
        if (places[entry.row()] >= 0 && places[entry.column()] >= 0) {
          sum.add(factor, places[entry.row()], places[entry.column()], entry.exact());
        }
      }
    }
    return sum.build();
  }

  private BlockMatrix matrix(
      BlockLayout rows, List<CompressedMatrix> coefficients, List<Uncertainty.Term> terms) {
    Polynomial power = Polynomial.ONE;
    BlockMatrix matrix = matrix(rows, power, coefficients.get(0));
    for (CompressedMatrix coefficient : coefficients.subList(1, coefficients.size())) {
      power = power.times(coordinates.get(0));
      matrix = matrix.plus(matrix(rows, power, coefficient));
    }
    return terms.isEmpty() ? matrix : matrix.plus(sum(rows, terms));
  }

  private BlockMatrix matrix(BlockLayout rows, Polynomial factor, CompressedMatrix matrix) {
    int[] owners = rows.owners();
    Consumer<Graph.Edges> places =
        rows.size(0) == states.length
            ? edges -> edges.add(0, 0)
            : edges -> matrix.graph().forEach((i, j) -> edges.add(owners[i], owners[j]));
    Graph pattern = Graph.of(rows.graph().size(), places);
    return BlockMatrix.of(rows, factor, pattern, (i, j) -> matrix.exact(states[i], states[j]));
  }
}
