package io.ximax.model.certificate;

import io.ximax.model.Dyadic;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.exact.Regularity;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides a witness, whose system is block triangular in its groups. */
final class WitnessCheck {
  private WitnessCheck() {}

  /** Returns why it fails, or null if it holds. */
  static @Nullable String check(Witness witness, boolean thorough) {
    if (Math.signum(witness.at()) * Math.signum(witness.uncertainty().nominal()) < 0) {
      return "the witness's coupling lies on the other side of 0 than the nominal one";
    }
    if (!IntStream.range(0, witness.values().length).allMatch(k -> isWithinRange(witness, k))) {
      return "a value of the witness lies outside its parameter's range at that coupling";
    }
    double boundary = witness.subject().boundary();
    if (witness.hasMatrix() ? witness.level() < boundary : witness.level() <= boundary) {
      return "the witness's level does not lie on the unstable side";
    }
    Pencil pencil = pencil(witness);
    // In continuous time the inequality itself shows that.
    if ((witness.subject().isDiscrete() || !witness.hasMatrix())
        && !Regularity.isShown(pencil.e(Pencil.layout(pencil.states().length)).constant())) {
      return "E is singular at the witness, so the equations give the system no such mode";
    }
    if (!witness.hasMatrix()) {
      return pencil.passesRouth()
          ? "Routh's test shows every mode to lie within the witness's level"
          : null;
    }
    String failure =
        form(witness.x(), witness.v()).signum() < 0
            ? Symmetric.check(witness.x(), "X")
            : "the witness's X is not negative along its v";
    return failure != null
        ? failure
        : new IntervalCheck(witness.subject(), thorough)
            .checkDensely(
                pencil,
                LyapunovInequality.Multilinear.between(Collections.singletonList(witness.x())),
                witness.at(),
                witness.at());
  }

  private static Pencil pencil(Witness witness) {
    return new Pencil(
        witness.subject(),
        witness.uncertainty().e(),
        witness.uncertainty().a(),
        witness.groups().get(witness.group()),
        Stream.concat(
                Stream.of(Dyadic.of(witness.at())),
                IntStream.range(0, witness.values().length).mapToObj(k -> deviation(witness, k)))
            .map(Polynomial::of)
            .toList(),
        witness.level());
  }

  private static Dyadic deviation(Witness witness, int parameter) {
    return Dyadic.difference(
        witness.values()[parameter], witness.uncertainty().parameters().get(parameter).nominal());
  }

  /** Whether |ξ| (min − nominal) ≤ |ν| q ≤ |ξ| (max − nominal), for the nominal coupling ν. */
  private static boolean isWithinRange(Witness witness, int parameter) {
    Uncertainty.Parameter p = witness.uncertainty().parameters().get(parameter);
    Dyadic q =
        deviation(witness, parameter).times(Dyadic.of(Math.abs(witness.uncertainty().nominal())));
    Dyadic xi = Dyadic.of(Math.abs(witness.at()));
    return q.plus(Dyadic.difference(p.nominal(), p.min()).times(xi)).signum() >= 0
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
