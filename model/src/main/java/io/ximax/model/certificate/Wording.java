package io.ximax.model.certificate;

import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says what verified evidence proves, in words that claim no more than it does. */
final class Wording {
  private Wording() {}

  static String of(Evidence evidence) {
    if (evidence instanceof Witness witness && witness.values().length > 0) {
      return claim(evidence) + values(witness);
    }
    boolean allows = evidence.refutation().isEmpty() && !evidence.uncertainty().isEmpty();
    return claim(evidence) + (allows ? allowances(evidence) : "");
  }

  private static String claim(Evidence evidence) {
    Subject subject = evidence.subject();
    boolean plain = subject.boundary() == (subject.isDiscrete() ? 1 : 0);
    String rate =
        subject.isDiscrete()
            ? " with every mode within a radius of " + subject.radius()
            : " with a decay rate above " + subject.decay();
    String stable =
        "stable%s%s".formatted(subject.isDiscrete() ? " in discrete time" : "", plain ? "" : rate);
    if (evidence.refutation().isPresent()) {
      return "%s at a coupling of %s"
          .formatted(plain ? "un" + stable : "not " + stable, evidence.end());
    }
    if (evidence.start() == evidence.end()) {
      return "%s at a coupling of %s".formatted(stable, evidence.end());
    }
    boolean constant = evidence instanceof CellCertificate || !evidence.uncertainty().isEmpty();
    String start = evidence.start() == 0 ? "0" : Double.toString(evidence.start());
    return "%s for every %scoupling from %s to %s"
        .formatted(stable, constant ? "constant " : "", start, evidence.end());
  }

  /** What may vary, how far, and whether in time. It follows the claim about the coupling. */
  private static String allowances(Evidence certificate) {
    double to = Math.abs(certificate.end());
    Uncertainty uncertainty = certificate.uncertainty();
    double scale = uncertainty.nominal() == 0 ? 0 : to / Math.abs(uncertainty.nominal());
    List<String> parts = new ArrayList<>();
    for (Uncertainty.Parameter p : uncertainty.parameters()) {
      String what =
          p.varying() ? p.name() + " varying in time in any way" : "any constant " + p.name();
      String low = inwards(p.scaled(p.min(), scale), p.nominal());
      parts.add(what + " from " + low + " to " + inwards(p.scaled(p.max(), scale), p.nominal()));
    }
    var bounds =
        uncertainty.cones().stream().mapToDouble(cone -> scale * cone.bound()).summaryStatistics();
    if (bounds.getCount() > 0) {
      parts.add(
          "any nonlinear or time-varying input within "
              + (bounds.getCount() == 1
                  ? "its cone, of bound " + inwards(bounds.getMax(), 0)
                  : "each of its %s cones, of %s times the stated bounds"
                      .formatted(bounds.getCount(), inwards(scale, 0))));
    }
    if (uncertainty.hasLinks()) {
      parts.add(
          "each link failing or varying in time by itself, at any factor from -%1$s to %1$s, while each subsystem's own block stays as it is"
              .formatted(inwards(to, 0)));
    }
    boolean shrinking =
        Math.abs(certificate.start()) < to
            && !(certificate instanceof RobustCertificate robust && robust.absolute())
            && (bounds.getCount() > 0 || !uncertainty.parameters().isEmpty());
    return (shrinking ? ", with ranges that grow in step with it, at the last " : ", with ")
        + String.join(", and ", parts);
  }

  /** Seven digits, rounded towards another value. */
  private static String inwards(double end, double inner) {
    MathContext digits =
        new MathContext(7, end > inner ? RoundingMode.FLOOR : RoundingMode.CEILING);
    return Double.isFinite(end)
        ? Numbers.format(BigDecimal.valueOf(end).round(digits).doubleValue())
        : Double.toString(end);
  }

  private static String values(Witness witness) {
    List<Uncertainty.Parameter> all = witness.uncertainty().parameters();
    return IntStream.range(0, all.size())
        .mapToObj(k -> all.get(k).name() + " = " + Numbers.exact(witness.values()[k]))
        .collect(Collectors.joining(", ", ", with the constant values ", ""));
  }
}
