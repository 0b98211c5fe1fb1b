package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.InputException;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verdict;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.Witness;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Whether a certificate is about a given model, at the gains that it records.
 *
 * @param difference why it says nothing of the model
 * @param rounded whether its system is the model's with rounded coefficients, as releases up to
 *     1.1.0 wrote it. There is then no difference if its proof holds for the model itself too
 */
@Internal
public record ModelMatch(Optional<String> difference, boolean rounded) {
  public static ModelMatch of(Evidence evidence, Model whole) {
    Probe probe = evidence.uncertainty().probe();
    Model model;
    try {
      model = probe == null ? whole : whole.loops().probed().apply(probe, 1.0);
    } catch (InputException none) {
      return new ModelMatch(
          Optional.of("the model has no such margin: " + none.getMessage()), false);
    }
    Optional<String> difference = differenceInKind(evidence, model);
    if (difference.isPresent()) {
      return new ModelMatch(difference, false);
    }
    Subject certificate = evidence.subject();
    CoupledSystem system = model.system(Gain.ordered(model.gains(), certificate.gains()));
    Subject own = Subjects.of(system);
    // What refutes the system at the nominal values refutes it with any ranges and cones.
    Uncertainty declared =
        evidence instanceof Witness
                && evidence.uncertainty().isEmpty()
                && !system.uncertainty().isDelayed()
            ? Uncertainty.NONE
            : declaredFor(evidence, system.uncertainty());
    Optional<String> inDeclarations = differenceInDeclarations(evidence.uncertainty(), declared);
    difference =
        difference("A", certificate.a(), own.a(), own.states())
            .or(() -> difference("E", certificate.e(), own.e(), own.states()))
            .or(() -> inDeclarations)
            .or(() -> differenceInTerms(evidence.uncertainty(), declared));
    Optional<Evidence> restated =
        difference.isPresent()
                && inDeclarations.isEmpty()
                && model.isExpanded()
                && !declared.needsFrequencies()
                && evidence.format() < 3
            ? new RoundedSystem(evidence, own, declared, model.coupling()).restated()
            : Optional.empty();
    if (restated.isEmpty()) {
      return new ModelMatch(difference, false);
    }
    Verdict verdict = Verifier.verify(restated.get());
    return new ModelMatch(
        verdict.verified()
            ? Optional.empty()
            : Optional.of(
                "its coefficients are the model's as release 1.1.0 or an earlier one rounded them,"
                    + " which made another system. For the model as it is written, "
                    + verdict.explanation()
                    + ". Run the model again"),
        true);
  }

  /** A proof of stability that knows no limits of the ranges proves more than was asked. */
  private static Uncertainty declaredFor(Evidence evidence, Uncertainty own) {
    return evidence.refutation().isPresent() || evidence.uncertainty().isLimited()
        ? own
        : own.unlimited();
  }

  private static Optional<String> differenceInKind(Evidence evidence, Model model) {
    Subject certificate = evidence.subject();
    List<String> names = model.gains().stream().map(Gain::name).toList();
    if (!certificate.gains().keySet().equals(Set.copyOf(names))) {
      return Optional.of(
          "it has the gains %s, and the model has %s"
              .formatted(certificate.gains().keySet(), names));
    }
    int states = certificate.order();
    if (states != model.partition().stateCount()) {
      return Optional.of(
          "it has %s states, and the model has %s"
              .formatted(states, model.partition().stateCount()));
    }
    if (certificate.period() != model.period()) {
      return Optional.of(
          "it has a sampling period of %s, and the model has %s, where 0 is continuous time"
              .formatted(certificate.period(), model.period()));
    }
    if (evidence.end() * model.coupling().side() < 0) {
      return Optional.of("it covers couplings of the other sign than the model's nominal one");
    }
    return Optional.empty();
  }

  private static Optional<String> differenceInDeclarations(Uncertainty proved, Uncertainty own) {
    if (!proved.parameters().equals(own.parameters())) {
      return Optional.of("it has %s, and the model has %s".formatted(listed(proved), listed(own)));
    }
    if (!proved.linked().equals(own.linked())) {
      return Optional.of(
          own.hasLinks()
              ? "it is not about the model's independent links"
              : "it has independent links, and the model has none");
    }
    if (!bounds(proved).equals(bounds(own))) {
      return Optional.of("its cones are not the model's");
    }
    return proved.nominal() == own.nominal()
        ? Optional.empty()
        : Optional.of("its nominal coupling is not the model's");
  }

  private static List<List<?>> bounds(Uncertainty uncertainty) {
    return uncertainty.cones().stream()
        .<List<?>>map(cone -> List.of(cone.bound(), cone.inputs(), cone.c()))
        .toList();
  }

  private static Optional<String> differenceInTerms(Uncertainty proved, Uncertainty own) {
    if (!proved.cones().equals(own.cones())) {
      return Optional.of("its cones are not the model's");
    }
    return proved.equals(own)
        ? Optional.empty()
        : Optional.of("the way that its uncertain parameters enter is not the model's");
  }

  private static String listed(Uncertainty uncertainty) {
    return uncertainty.parameters().stream()
        .map(
            p ->
                "%s %s = %s from %s to %s%s"
                    .formatted(
                        p.varying()
                            ? "varying"
                            : p.kind() == Uncertainty.Kind.REAL
                                ? "constant"
                                : p.kind().name().toLowerCase(Locale.ROOT),
                        p.name(),
                        Numbers.exact(p.nominal()),
                        Numbers.exact(p.min()),
                        Numbers.exact(p.max()),
                        p.isLimited() ? " within [%s, %s]".formatted(p.floor(), p.ceiling()) : ""))
        .reduce((first, second) -> first + ", " + second)
        .orElse("no uncertain parameters");
  }

  private static Optional<String> difference(
      String key, List<CompressedMatrix> proved, List<CompressedMatrix> own, List<String> states) {
    CompressedMatrix zero = CompressedMatrix.of(states.size(), entries -> {});
    for (int power = 0; power < Math.max(proved.size(), own.size()); power++) {
      CompressedMatrix there = power < proved.size() ? proved.get(power) : zero;
      CompressedMatrix here = power < own.size() ? own.get(power) : zero;
      Graph both = there.graph().plus(here.graph());
      for (int i = 0; i < states.size(); i++) {
        for (int j : both.neighbours(i)) {
          if (!there.exact(i, j).equals(here.exact(i, j))) {
            return Optional.of(
                "in the row of %s and the column of %s, the coefficient of power %s of %s is %s, and the model's is %s"
                    .formatted(
                        states.get(i),
                        states.get(j),
                        power,
                        key,
                        Numbers.exact(there.get(i, j)),
                        Numbers.exact(here.get(i, j))
                            + (there.get(i, j) == here.get(i, j)
                                ? " only to the nearest double"
                                : "")));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Whether it was made from the model, even if rounding has spoilt it. */
  public boolean isRelated() {
    return rounded || difference.isEmpty();
  }
}
