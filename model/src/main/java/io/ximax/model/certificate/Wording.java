package io.ximax.model.certificate;

import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Names;
import io.ximax.model.document.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says what verified evidence proves, in words that claim no more than it does. */
final class Wording {
  private Wording() {}

  static String of(Evidence evidence) {
    Probe probe = evidence.uncertainty().probe();
    if (probe != null) {
      return margin(probe, evidence);
    }
    if (evidence instanceof Refutation witness && witness.values().length > 0) {
      return claim(evidence) + values(evidence.uncertainty(), witness.values());
    }
    boolean allows = evidence.refutation().isEmpty() && !evidence.uncertainty().isEmpty();
    return claim(evidence) + (allows ? allowances(evidence) : "");
  }

  private static String margin(Probe probe, Evidence evidence) {
    double size = evidence.end();
    String change =
        switch (probe.margin()) {
          case UPPER_GAIN -> "any factor from 1 to " + inwards(1 + size, 1);
          case LOWER_GAIN -> "any factor from %s to 1".formatted(inwards(1 / (1 + size), 1));
          case PHASE ->
              "any phase of up to %s degrees either way"
                  .formatted(inwards(Math.min(180, Math.toDegrees(size)), 0));
          case DELAY -> "any added delay up to " + inwards(size, 0);
          case DISK -> "any change of gain and phase within a disk margin of " + inwards(size, 0);
          case GAIN ->
              size < 2
                  ? "any factor from 1/%1$s to %1$s"
                      .formatted(inwards(probe.margin().figure(size), 1))
                  : "any factor above 0";
          case PEAK -> peak(Objects.requireNonNull(probe.output()), probe.margin().figure(size));
        };
    List<String> rest =
        parts(
            evidence.uncertainty(),
            1,
            0,
            evidence.uncertainty().parameters().size() - probe.at().size());
    return "stable%s with %s at %s%s"
        .formatted(
            evidence.subject().isDiscrete() ? " in discrete time" : "",
            change,
            String.join(" and ", probe.at()),
            rest.isEmpty() ? "" : ", and " + String.join(", and ", rest));
  }

  private static String peak(Probe.Output output, double peak) {
    return "a peak gain below %s%s to %s from an input"
        .formatted(
            inwards(peak, Double.POSITIVE_INFINITY),
            output.below().isEmpty() ? "" : " times " + Names.quote(output.below()),
            output.to());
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
    List<String> parts = parts(uncertainty, scale, to, uncertainty.parameters().size());
    boolean shrinking =
        Math.abs(certificate.start()) < to
            && !(certificate instanceof RobustCertificate robust && robust.absolute())
            && (!uncertainty.cones().isEmpty()
                || !uncertainty.parameters().stream()
                    .allMatch(Uncertainty.Parameter::isFixedDelay));
    boolean slow =
        certificate.subject().boundary() != (certificate.subject().isDiscrete() ? 1 : 0)
            && uncertainty.parameters().stream()
                .anyMatch(p -> p.kind() == Uncertainty.Kind.DYNAMIC);
    return (shrinking ? ", with ranges that grow in step with it, at the last " : ", with ")
        + String.join(", and ", parts)
        + (slow
            ? ", where each dynamic block decays that fast itself, and its gain is taken on that"
                + " boundary"
            : "");
  }

  /** Takes how far all has grown, the strength of the links, and how many parameters count. */
  private static List<String> parts(Uncertainty uncertainty, double scale, double to, int count) {
    List<String> parts = new ArrayList<>();
    uncertainty.parameters().subList(0, count).forEach(p -> parts.add(range(p, scale)));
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
    return parts;
  }

  private static String range(Uncertainty.Parameter p, double scale) {
    if (p.isFixedDelay()) {
      return "a delay of " + Numbers.exact(p.nominal());
    }
    if (p.kind() == Uncertainty.Kind.DYNAMIC) {
      return "any stable %s of up to %s times the gain of its weight"
          .formatted(p.name(), inwards(scale, 0));
    }
    String what =
        p.varying()
            ? p.name() + " varying in time in any way"
            : "any constant "
                + (p.kind() == Uncertainty.Kind.REAL
                    ? ""
                    : p.kind().name().toLowerCase(Locale.ROOT) + " ")
                + p.name();
    return "%s from %s to %s"
        .formatted(
            what,
            inwards(p.scaled(p.min(), scale), p.nominal()),
            inwards(p.scaled(p.max(), scale), p.nominal()));
  }

  /** Seven digits, rounded towards another value. */
  private static String inwards(double end, double inner) {
    MathContext digits =
        new MathContext(7, end > inner ? RoundingMode.FLOOR : RoundingMode.CEILING);
    return Double.isFinite(end)
        ? Numbers.format(BigDecimal.valueOf(end).round(digits).doubleValue())
        : Double.toString(end);
  }

  private static String values(Uncertainty uncertainty, double[] values) {
    List<Uncertainty.Parameter> all = uncertainty.parameters();
    return IntStream.range(0, all.size())
        .mapToObj(
            k ->
                all.get(k).isFixedDelay()
                    ? range(all.get(k), 1)
                    : all.get(k).name()
                        + (all.get(k).kind() == Uncertainty.Kind.DYNAMIC
                            ? " = its weight times an all-pass of gain "
                            : " = ")
                        + Numbers.exact(values[k]))
        .collect(Collectors.joining(", ", ", with the constant values ", ""));
  }
}
