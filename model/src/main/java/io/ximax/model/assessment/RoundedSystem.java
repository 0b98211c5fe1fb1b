package io.ximax.model.assessment;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.system.Coupling;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Recognizes a certificate whose system is a model's but for rounding. Releases up to 1.1.0
 * expanded in doubles, and scaled each row so that its denominators were 1 at the nominal values.
 * No claim rests on this: the restated certificate is verified anew.
 */
final class RoundedSystem {
  /** Of the largest term of its row, what rounding may have done to a term. */
  private static final double ROUNDING = 1e-13;

  private record Position(int power, Monomial deviations, int row, int column) {}

  private final Evidence evidence;
  private final Subject own;
  private final Uncertainty declared;
  private final double typicalCoupling;

  /** What takes each row of the model to the size of the certificate's. */
  private final double[] scales;

  /** Takes a model's system, which has the certificate's size, ranges and bounds. */
  RoundedSystem(Evidence evidence, Subject own, Uncertainty declared, Coupling coupling) {
    this.evidence = evidence;
    this.own = own;
    this.declared = declared;
    typicalCoupling = coupling.typical();
    scales = new double[own.order()];
    double[] largest = new double[own.order()];
    for (Triplets.Entry entry : own.e().get(0).triplets().entries()) {
      if (Math.abs(entry.value()) > largest[entry.row()]) {
        largest[entry.row()] = Math.abs(entry.value());
        double scale =
            evidence.subject().e().get(0).get(entry.row(), entry.column()) / entry.value();
        scales[entry.row()] = Math.abs(scale - 1) <= ROUNDING ? 1 : scale;
      }
    }
  }

  /** The same proof as one about the model's exact system, if only rounding parts the two. */
  Optional<Evidence> restated() {
    if (!Arrays.stream(scales).allMatch(scale -> scale != 0 && Double.isFinite(scale))) {
      return Optional.empty();
    }
    Subject subject =
        evidence.subject().with(scaledCoefficients(own.e()), scaledCoefficients(own.a()));
    Uncertainty uncertainty =
        new Uncertainty(
            declared.nominal(),
            declared.parameters(),
            scaled(declared.e()),
            scaled(declared.a()),
            declared.cones().stream()
                .map(cone -> new Uncertainty.Cone(cone.bound(), scaled(cone.b()), cone.c()))
                .toList(),
            declared.linked());
    List<List<Uncertainty.Term>> proved = matrices(evidence.subject(), evidence.uncertainty());
    List<List<Uncertainty.Term>> exact = matrices(subject, uncertainty);
    return IntStream.range(0, exact.size()).allMatch(k -> isNear(proved.get(k), exact.get(k)))
        ? Optional.of(evidence.about(subject, uncertainty))
        : Optional.empty();
  }

  private Triplets scaled(Triplets matrix) {
    return new Triplets(
        matrix.height(),
        matrix.width(),
        matrix.entries().stream()
            .map(
                e ->
                    Triplets.Entry.of(
                        e.row(), e.column(), e.exact().times(Dyadic.of(scales[e.row()]))))
            .toList());
  }

  private List<Uncertainty.Term> scaled(List<Uncertainty.Term> terms) {
    return terms.stream()
        .map(term -> new Uncertainty.Term(term.power(), term.deviations(), scaled(term.matrix())))
        .toList();
  }

  private List<CompressedMatrix> scaledCoefficients(List<CompressedMatrix> coefficients) {
    return coefficients.stream().map(c -> CompressedMatrix.of(scaled(c.triplets()))).toList();
  }

  /** All the terms of E, of A, and of each cone's B. */
  private static List<List<Uncertainty.Term>> matrices(Subject subject, Uncertainty uncertainty) {
    return Stream.concat(
            Stream.of(
                Stream.concat(CompressedMatrix.terms(subject.e()), uncertainty.e().stream())
                    .toList(),
                Stream.concat(CompressedMatrix.terms(subject.a()), uncertainty.a().stream())
                    .toList()),
            uncertainty.cones().stream().map(Uncertainty.Cone::b))
        .toList();
  }

  /** Terms are weighed by their sizes at typical values, so that units do not matter. */
  private boolean isNear(List<Uncertainty.Term> proved, List<Uncertainty.Term> exact) {
    double[] typical =
        declared.parameters().stream()
            .mapToDouble(p -> Math.max(Math.abs(p.nominal()), p.max() - p.min()))
            .toArray();
    double[] largest = new double[scales.length];
    Map<Position, Double> differences = new HashMap<>();
    for (int sign : new int[] {-1, 1}) {
      for (Uncertainty.Term term : sign < 0 ? proved : exact) {
        double weight = term.factorAt(typicalCoupling, typical);
        for (Triplets.Entry e : term.matrix().entries()) {
          largest[e.row()] = Math.max(largest[e.row()], Math.abs(weight * e.value()));
          differences.merge(
              new Position(term.power(), term.deviations(), e.row(), e.column()),
              sign * weight * e.value(),
              Double::sum);
        }
      }
    }
    return differences.entrySet().stream()
        .allMatch(
            difference ->
                Math.abs(difference.getValue()) <= ROUNDING * largest[difference.getKey().row]);
  }
}
