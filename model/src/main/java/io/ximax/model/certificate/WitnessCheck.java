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

  static void check(Witness witness, boolean thorough) {
    Rejection.unless(
        Math.signum(witness.at()) * Math.signum(witness.uncertainty().nominal()) >= 0,
        "the witness's coupling lies on the other side of 0 than the nominal one");
    Rejection.unless(
        IntStream.range(0, witness.values().length).allMatch(k -> isWithinRange(witness, k)),
        "a value of the witness lies outside its parameter's range at that coupling");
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
  private static boolean isWithinRange(Witness witness, int parameter) {
    Uncertainty.Parameter p = witness.uncertainty().parameters().get(parameter);
    Dyadic q =
        deviation(witness, parameter).times(Dyadic.of(Math.abs(witness.uncertainty().nominal())));
    Dyadic xi = Dyadic.of(Math.abs(witness.at()));
    return p.floor() <= witness.values()[parameter]
        && witness.values()[parameter] <= p.ceiling()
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
