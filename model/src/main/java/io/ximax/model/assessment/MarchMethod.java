package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.CellCertificate;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.FullCriterion;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Numbers;
import io.ximax.model.stability.Stretch;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The full criterion where nothing is declared: steps along ξ, whose margin is as much of them as
 * the exact check confirms.
 */
final class MarchMethod extends Method {
  /** A boundary this near the end of the proved steps is the estimate, free of their pattern. */
  private static final double NEAR = 1.001;

  MarchMethod(Criterion criterion, Model model) {
    super(criterion, model);
  }

  @Override
  Optional<String> unsupported() {
    return Optional.empty();
  }

  @Override
  Optional<String> excessCost(SizeGates gates) {
    return gates.onMarch(model);
  }

  @Override
  public Claim plain(Assessor assessor) {
    return Claim.withoutFunctions(criterion, FullCriterion.margin(assessor.system()));
  }

  @Override
  public double estimate(Claim claim, CoupledSystem other) {
    Stretch stretch = WholeSystem.of(other).fromZero();
    double boundary =
        stretch.reached() == 0 ? 0 : stretch.estimatedBoundary().orElse(stretch.reached());
    return boundary <= NEAR * stretch.reached() ? boundary : stretch.reached();
  }

  @Override
  Margin marginOf(Claim claim, Certification certification) {
    return certification.covered(model.coupling());
  }

  @Override
  Certification certify(Claim claim, Question question) {
    try {
      return ofSteps(question.whole().get(), question.ceilings(), model.coupling());
    } catch (Stopped stopped) {
      return new Certification(
          new Finding.None<>(),
          false,
          List.of(Certification.outOfTime("the full criterion's certificate")));
    }
  }

  private static Certification ofSteps(
      WholeSystem whole, Supplier<Ceilings> source, Coupling coupling) {
    Optional<CellCertificate> fromZero =
        Work.inPhase("checking the certificate", whole::certificateFromZero);
    boolean hurried = Work.isOver();
    Ceilings ceilings = source.get();
    boolean nominalHolds =
        fromZero.isEmpty()
            && whole.atNominal().filter(CellCertificate.class::isInstance).isPresent();
    Evidence certificate =
        nominalHolds
            ? whole
                .certificateAroundNominal()
                .map(Evidence.class::cast)
                .or(whole::atNominal)
                .orElse(null)
            : fromZero.orElse(null);
    if (certificate == null) {
      Work.check();
      return Certification.NONE;
    }
    double covered = Math.abs(certificate.end());
    double end =
        nominalHolds
            ? ceilings.stableRange().value().map(StableRange::to).orElse(0.0)
            : ceilings.exactMargin().value().orElse(whole.fromZero().reached());
    return new Certification(
        new Finding.Found<>(certificate),
        !nominalHolds && covered >= Math.abs(coupling.nominal()),
        hurried
            ? List.of(Certification.outOfTime("the full criterion's certificate"))
            : covered >= Certification.USUAL_COVERAGE * end
                ? List.of()
                : List.of(
                    Note.Code.CERTIFICATE_SHORT.note(
                        "the full criterion ends at %s, short of %s: the system is too stiff or too"
                            + " lightly damped for it",
                        Numbers.format(covered), Numbers.format(end))));
  }
}
