package io.ximax.studies.verification;

import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Reduction;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Gain;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code verify} prints. */
public final class VerificationText {
  private static final String ROUNDED =
      " Its coefficients are the model's rounded to doubles, and its proof was checked for the"
          + " model as it is written too.";

  private VerificationText() {}

  public static String of(Verification check) {
    if (!check.holds()) {
      return "NOT verified: %s: %s.".formatted(check.file(), explanation(check));
    }
    Subject subject = check.evidence().subject();
    Reduction reduction = subject.reduction();
    String name =
        (subject.model().isBlank() ? "the system" : subject.model())
            + (reduction == null
                ? ""
                : " without the neutral modes at " + Numbers.pairs(reduction.eigenvalues()));
    String values =
        Stream.of(listed("the gains", subject.gains()), listed("the set values", check.set()))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" and "));
    return "Verified: %s%s is %s, as %s proves.%s"
        .formatted(
            name,
            values.isEmpty() ? "" : ", with " + values + ",",
            explanation(check),
            check.file(),
            check
                .comparison()
                .map(found -> onModel(check, found) + (found.match().rounded() ? ROUNDED : ""))
                .orElse(""));
  }

  static String explanation(Verification check) {
    return check
        .comparison()
        .filter(found -> check.verdict().verified())
        .flatMap(
            found ->
                found
                    .difference()
                    .map(
                        difference ->
                            "it is not about %s: %s".formatted(found.model(), difference)))
        .orElse(check.verdict().explanation());
  }

  /** Every digit is given, since the proof is about these values and no rounding of them. */
  private static Optional<String> listed(String what, Map<String, Double> values) {
    return values.isEmpty() ? Optional.empty() : Optional.of(what + " " + Gain.listed(values));
  }

  private static String onModel(Verification check, Verification.Comparison found) {
    if (check.evidence().refutation().isPresent()) {
      return " It is about %s.".formatted(found.model());
    }
    Probe probe = check.evidence().uncertainty().probe();
    if (probe != null) {
      return " It is about %s%s%s."
          .formatted(
              found.model(),
              found.declares() && !probe.worst() ? " WITHOUT what that declares uncertain" : "",
              check
                  .requirement()
                  .map(own -> ", and proves its required " + own.name())
                  .orElse(
                      found.requirements().isEmpty()
                          ? ""
                          : ", and proves NONE of its requirements"));
    }
    boolean covered =
        Math.abs(check.evidence().start()) <= Math.abs(found.nominal())
            && Math.abs(check.evidence().end()) >= Math.abs(found.nominal());
    return " It is about %s, whose nominal coupling of %s it %s."
        .formatted(
            found.model(), Numbers.format(found.nominal()), covered ? "covers" : "does not cover");
  }
}
