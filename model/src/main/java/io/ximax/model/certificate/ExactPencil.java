package io.ximax.model.certificate;

import io.ximax.model.Dyadic;

/**
 * A system in the form L W Rᵀ + R W Lᵀ ≺ 0 of its Lyapunov inequality. For modes left of a level, L
 * = A − level · E and R = E. For modes within a radius r, L = A − rE and R = A + rE.
 */
record ExactPencil(ExactPolynomial left, ExactPolynomial right) {
  static ExactPencil of(Subject subject, int[] states, double level) {
    return of(
        subject,
        ExactPolynomial.of(subject.e(), states, states),
        ExactPolynomial.of(subject.a(), states, states),
        level);
  }

  /** That of a witness's group, at its values of the parameters. It holds only at its coupling. */
  static ExactPencil of(RobustWitness robust) {
    Witness witness = robust.witness();
    Subject subject = witness.subject();
    int[] states = witness.groups().get(witness.group());
    return of(
        subject,
        ExactPolynomial.of(subject.e(), states, states)
            .plus(Dyadic.ONE, robust.added(robust.uncertainty().e(), states)),
        ExactPolynomial.of(subject.a(), states, states)
            .plus(Dyadic.ONE, robust.added(robust.uncertainty().a(), states)),
        witness.level());
  }

  private static ExactPencil of(
      Subject subject, ExactPolynomial e, ExactPolynomial a, double level) {
    return new ExactPencil(
        a.plus(Dyadic.of(-level), e), subject.isDiscrete() ? a.plus(Dyadic.of(level), e) : e);
  }

  /** The same as t runs from 0 to 1, and ξ from one value to another. */
  ExactPencil on(double from, double to) {
    Dyadic width = Dyadic.of(to).plus(Dyadic.of(-from));
    return new ExactPencil(
        left.substitute(Dyadic.of(from), width), right.substitute(Dyadic.of(from), width));
  }

  /** −(L W Rᵀ + R W Lᵀ). */
  ExactPolynomial dissipation(ExactPolynomial w) {
    return left.times(w)
        .times(right.map(ExactMatrix::transposed))
        .map(product -> product.plus(Dyadic.ONE, product.transposed()).times(Dyadic.MINUS_ONE));
  }
}
