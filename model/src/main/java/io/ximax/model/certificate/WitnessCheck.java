package io.ximax.model.certificate;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.exact.Regularity;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Decides a witness, whose system is block triangular in its groups. */
final class WitnessCheck {
  private WitnessCheck() {}

  /** Checks that a signed ξ and some values are among what is declared. */
  static void checkValues(Uncertainty uncertainty, double at, double[] values) {
    Rejection.unless(
        Math.signum(at) * Math.signum(uncertainty.nominal()) >= 0,
        "the witness's coupling lies on the other side of 0 than the nominal one");
    Rejection.unless(
        IntStream.range(0, values.length)
            .allMatch(
                k ->
                    isWithinRange(
                        uncertainty.parameters().get(k), values[k], uncertainty.nominal(), at)),
        "a value of the witness lies outside its parameter's range at that coupling");
  }

  static void check(Witness witness, boolean thorough) {
    checkValues(witness.uncertainty(), witness.at(), witness.values());
    Subject subject = witness.subject();
    Rejection.unless(
        witness.level() > subject.boundary()
            || (witness.hasMatrix() && witness.level() == subject.boundary()),
        "the witness's level does not lie on the unstable side");
    Pencil pencil = pencil(witness);
    // In continuous time the inequality itself shows that.
    Rejection.unless(
        (witness.hasMatrix() && !subject.isDiscrete())
            || Regularity.isShown(pencil.e(Pencil.layout(pencil.states().length)).constant()),
        "E is singular at the witness, so the equations give the system no such mode");
    if (!witness.hasMatrix()) {
      Rejection.unless(
          !pencil.passesRouth(), "Routh's test shows every mode to lie within the witness's level");
      return;
    }
    Rejection.unless(
        form(witness.x(), witness.v()).signum() < 0, "the witness's X is not negative along its v");
    Rejection.unlessSymmetric(witness.x(), "X");
    var x = List.of(List.of(new RobustCertificate.Scaled(witness.x(), 0)));
    new IntervalCheck(subject, thorough).checkDensely(pencil, x, witness.at(), witness.at());
  }

  private static Pencil pencil(Witness witness) {
    List<Polynomial> point = new ArrayList<>(List.of(Polynomial.of(Dyadic.of(witness.at()))));
    IntStream.range(0, witness.values().length)
        .forEach(k -> point.add(Polynomial.of(deviation(witness, k))));
    Uncertainty terms = witness.uncertainty();
    int[] states = witness.groups().get(witness.group());
    return new Pencil(witness.subject(), terms.e(), terms.a(), states, point, witness.level());
  }

  private static Dyadic deviation(Witness witness, int parameter) {
    return Dyadic.difference(
        witness.values()[parameter], witness.uncertainty().parameters().get(parameter).nominal());
  }

  /**
   * Whether |ξ| (min − nominal) ≤ |ν| q ≤ |ξ| (max − nominal), for the nominal coupling ν, within
   * any limits.
   */
  private static boolean isWithinRange(
      Uncertainty.Parameter p, double value, double nominal, double at) {
    Dyadic q = Dyadic.difference(value, p.nominal()).times(Dyadic.of(Math.abs(nominal)));
    Dyadic xi = Dyadic.of(Math.abs(at));
    if (p.kind() == Uncertainty.Kind.DYNAMIC) {
      return xi.minus(q.abs()).signum() >= 0;
    }
    return p.floor() <= value
        && value <= p.ceiling()
        && q.plus(Dyadic.difference(p.nominal(), p.min()).times(xi)).signum() >= 0
        && q.plus(Dyadic.difference(p.nominal(), p.max()).times(xi)).signum() <= 0;
  }

  /** vᵀX v. */
  private static Dyadic form(double[][] x, double[] v) {
    Dyadic form = Dyadic.ZERO;
    for (int i = 0; i < v.length; i++) {
      for (int j = 0; j < v.length; j++) {
        form = form.plus(Dyadic.of(v[i]).times(Dyadic.of(x[i][j])).times(Dyadic.of(v[j])));
      }
    }
    return form;
  }
}
