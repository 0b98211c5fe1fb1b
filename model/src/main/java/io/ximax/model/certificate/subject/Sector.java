package io.ximax.model.certificate.subject;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.List;
import java.util.stream.Stream;

/**
 * A cone: h is any vector within its bound. Only a multiple of I keeps that bound for every such h,
 * so its multiplier is a number.
 */
public record Sector(double rate, List<Uncertainty.Term> b, Triplets c) implements Channel {
  /** Each rate is rounded up. */
  static Stream<Sector> all(Uncertainty uncertainty) {
    return uncertainty.cones().stream()
        .map(
            cone ->
                new Sector(
                    Dyadic.of(cone.bound()).quotientAbove(Math.abs(uncertainty.nominal())),
                    cone.b(),
                    cone.c()));
  }

  static void checkShape(Subject subject, Uncertainty uncertainty) {
    for (Uncertainty.Cone cone : uncertainty.cones()) {
      Shapes.require(
          cone.bound() >= 0 && Double.isFinite(cone.bound()) && !cone.b().isEmpty(),
          "a cone needs a B, and a finite bound from 0 up");
      cone.b().forEach(term -> Shapes.check(term, subject.order(), cone.inputs(), uncertainty));
      Shapes.check(cone.c(), cone.c().height(), subject.order());
    }
  }

  @Override
  public int order() {
    return 1;
  }
}
