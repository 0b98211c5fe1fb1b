package io.ximax.model.certificate;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.exact.ExactComplex;
import io.ximax.model.certificate.exact.ExactNumber;
import io.ximax.model.certificate.exact.TaylorModel;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides a {@link RootWitness}, whose system is block triangular in its groups. */
final class RootCheck {
  private final RootWitness witness;
  private final Uncertainty uncertainty;
  private final Dyadic boundary;
  private final TaylorModel lambda;

  private RootCheck(RootWitness witness) {
    this.witness = witness;
    uncertainty = witness.uncertainty();
    boundary = Dyadic.of(witness.subject().boundary());
    Enclosure.Disc circle = witness.circle();
    lambda =
        new TaylorModel(
            ExactNumber.of(circle.re(), circle.im()),
            ExactNumber.of(circle.radius(), 0),
            Dyadic.ZERO);
  }

  static void check(RootWitness witness) {
    WitnessCheck.checkValues(witness.uncertainty(), witness.at(), witness.values());
    new RootCheck(witness).check();
  }

  private void check() {
    Dyadic beyond = boundary.plus(lambda.slope().re());
    Rejection.unless(
        witness.subject().isDiscrete()
            ? !lambda.value().isWithin(beyond)
            : lambda.value().re().minus(beyond).signum() > 0,
        "the circle around its root does not lie on the unstable side");
    TaylorModel[][] m = matrix();
    int n = m.length;
    ExactComplex u = FrequencyInequality.exact(witness.u());
    ExactComplex v = FrequencyInequality.exact(witness.v());
    ExactComplex value = u.times(ExactComplex.of(n, n, (i, j) -> m[i][j].value()).times(v));
    ExactComplex slope = u.times(ExactComplex.of(n, n, (i, j) -> m[i][j].slope()).times(v));
    Dyadic[] ones = new Dyadic[n];
    Arrays.fill(ones, Dyadic.ONE);
    Dyadic[] sums =
        FrequencyInequality.times(
            n,
            u::bound,
            FrequencyInequality.times(
                n, (i, j) -> m[i][j].error(), FrequencyInequality.times(n, v::bound, ones)));
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        sums[i] =
            sums[i]
                .plus(distance(value.at(i, j), i == j && i > 0))
                .plus(distance(slope.at(i, j), i == 0 && j == 0));
      }
      Rejection.unless(
          sums[i].minus(Dyadic.ONE).signum() < 0, "U M V does not show a root within its circle");
    }
  }

  private static Dyadic distance(ExactNumber entry, boolean fromOne) {
    return (fromOne ? entry.plus(ExactNumber.ONE.negated()) : entry).bound();
  }

  private TaylorModel[][] matrix() {
    LoopEquations loop =
        LoopEquations.of(witness.subject(), uncertainty, witness.groups().get(witness.group()));
    int n = loop.order();
    List<TaylorModel> variables =
        Stream.concat(
                Stream.of(TaylorModel.of(Dyadic.of(Math.abs(witness.at())))),
                IntStream.range(0, witness.values().length).mapToObj(this::variable))
            .toList();
    TaylorModel[][] m = new TaylorModel[n][n];
    Arrays.stream(m).forEach(row -> Arrays.fill(row, TaylorModel.of(Dyadic.ZERO)));
    loop.terms()
        .forEach(
            (product, term) -> {
              TaylorModel ofX =
                  product
                      .factors()
                      .mapToObj(variables::get)
                      .reduce(TaylorModel.of(Dyadic.ONE), TaylorModel::times);
              TaylorModel ofY = ofX.times(lambda);
              for (Triplets.Entry entry : term.entries()) {
                TaylorModel[] row = m[entry.row()];
                row[entry.column() % n] =
                    row[entry.column() % n].plus(
                        (entry.column() < n ? ofX : ofY).times(entry.exact()));
              }
            });
    return m;
  }

  /** The q of a parameter around the root. */
  private TaylorModel variable(int k) {
    Uncertainty.Parameter p = uncertainty.parameters().get(k);
    Dyadic value = Dyadic.of(witness.values()[k]);
    Optional<TaylorModel> q =
        switch (p.kind()) {
          case DELAY ->
              lambda
                  .times(value.negated())
                  .exp()
                  .map(delay -> delay.plus(TaylorModel.of(Dyadic.MINUS_ONE)));
          case DYNAMIC -> allPass(witness.corners()[k]).map(pass -> pass.times(value));
          default -> Optional.of(TaylorModel.of(value.minus(Dyadic.of(p.nominal()))));
        };
    return q.orElseThrow(
        () ->
            new Rejection(
                "%s is no stable system, or cannot be bounded around the root", p.name()));
  }

  /** (c − μ)/(c + μ), where μ is jω at the point of the boundary that has the frequency ω. */
  private Optional<TaylorModel> allPass(double corner) {
    TaylorModel above = lambda.plus(TaylorModel.of(boundary.negated()));
    TaylorModel below =
        (witness.subject().isDiscrete()
                ? lambda.plus(TaylorModel.of(boundary))
                : TaylorModel.of(Dyadic.ONE))
            .times(Dyadic.of(corner));
    return below
        .plus(above)
        .reciprocal()
        .filter(found -> corner > 0)
        .map(below.plus(above.times(Dyadic.MINUS_ONE))::times);
  }
}
