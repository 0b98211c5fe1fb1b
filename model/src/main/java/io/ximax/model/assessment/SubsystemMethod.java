package io.ximax.model.assessment;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.work.Work;
import java.util.List;
import java.util.Optional;

/**
 * A {@link Criterion} as it is written: a margin from one function for each subsystem, and weights
 * for its certificate.
 */
final class SubsystemMethod extends Method {
  SubsystemMethod(Criterion criterion, Model model) {
    super(criterion, model);
  }

  private boolean hasMultipliers() {
    return criterion.equals(Criteria.QUADRATIC) && !model.uncertainty().isEmpty();
  }

  @Override
  Optional<String> unsupported() {
    Uncertainty uncertainty = model.uncertainty();
    return unless(
            uncertainty.isEmpty() || Criteria.all().contains(criterion),
            "it knows nothing of uncertain parameters, cones or independent links")
        .or(
            () ->
                unless(!uncertainty.needsFrequencies(), "it takes no delays and no dynamic blocks"))
        .or(() -> unless(model.loops().requirements().isEmpty(), "it takes no requirements"))
        .or(
            () ->
                unless(
                    uncertainty.parameters().isEmpty() || hasMultipliers(),
                    "it takes no uncertain parameters"));
  }

  @Override
  Optional<String> excessCost(SizeGates gates) {
    if (!criterion.isDense()) {
      return unless(
          model.uncertainty().cones().isEmpty() || conePairs() <= Limits.CONE_PAIRS,
          "the cones join more pairs of subsystems than its limit of " + Limits.CONE_PAIRS);
    }
    // Independent links leave the inequality in pieces.
    return (model.uncertainty().hasLinks()
            ? Optional.<String>empty()
            : gates.onFactorization(model))
        .or(
            () ->
                unless(
                    !hasMultipliers() || Formulation.of(model.system()).fits(),
                    "with what the model declares, its LMIs or their exact check are above the"
                        + " limit on their work"));
  }

  private double conePairs() {
    return model.system().interaction().cones().stream()
        .mapToDouble(
            cone -> (double) cone.into().bySubsystem().size() * cone.from().bySubsystem().size())
        .sum();
  }

  @Override
  public Claim plain(Assessor assessor) {
    return assessor
        .baselineFunctions()
        .map(functions -> Claim.of(criterion, functions))
        .orElseGet(() -> Claim.empty(criterion, List.of()));
  }

  @Override
  public double estimate(Claim claim, CoupledSystem other) {
    LyapunovFunctions functions = claim.functions();
    try {
      return functions == null
          ? 0
          : criterion.margin(Analysis.of(other).reformed(functions)).value();
    } catch (ArithmeticException | InputException fails) {
      return 0;
    }
  }

  @Override
  Certification certify(Claim claim, Question question) {
    LyapunovFunctions functions = claim.functions();
    boolean reaches = claim.margin().reaches(model.coupling());
    if (!reaches && !question.everyMargin()) {
      return Certification.UNASKED;
    }
    if (functions == null || claim.margin().value() == 0) {
      return Certification.NONE;
    }
    try {
      Evidence certificate =
          Work.regardless(
              () ->
                  Work.inPhase(
                      "checking the certificate",
                      () ->
                          Certifier.certify(
                              model,
                              question.gains(),
                              criterion,
                              functions,
                              claim.margin(),
                              question.gates().forced())));
      return new Certification(
          new Finding.Found<>(certificate),
          reaches && Math.abs(certificate.end()) >= Math.abs(model.coupling().nominal()),
          List.of());
    } catch (ArithmeticException e) {
      Note failure =
          Note.Code.CERTIFICATE_FAILED.note(
              "the %s margin is not certified: %s", criterion.name(), e.getMessage());
      return new Certification(new Finding.NotKnown<>(failure), false, List.of(failure));
    }
  }

  @Override
  Margin marginOf(Claim claim, Certification certification) {
    return certification.applyTo(claim.margin());
  }
}
