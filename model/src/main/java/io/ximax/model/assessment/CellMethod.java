package io.ximax.model.assessment;

import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.subject.Ports;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.Margin;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The full criterion with uncertain parameters or cones: cells that cover their ranges, each
 * checked as it comes.
 */
final class CellMethod extends Method {
  /**
   * What the cells get once the time has run out. Without them, a search by eigenvalues would have
   * proved nothing.
   */
  private static final double LAST_SECONDS = 1;

  CellMethod(Criterion criterion, Model model) {
    super(criterion, model);
  }

  @Override
  Optional<String> unsupported() {
    Uncertainty declared = model.uncertainty();
    return unless(!declared.hasLinks(), "it takes no independent links")
        .or(
            () ->
                unless(
                    !declared.needsFrequencies() || Ports.canTake(declared),
                    "beside a delay or a dynamic block, it takes no product of parameters that vary"
                        + " in time, and none in a cone"));
  }

  @Override
  Optional<String> excessCost(SizeGates gates) {
    return gates
        .onRanges(model)
        .map(limit -> "with what the model declares, " + limit)
        .or(
            () ->
                unless(
                    RobustSystem.of(model.system()).fits(),
                    "with what the model declares, one of its cells is above the limits of %s multiply-adds and %s channels; declare fewer parameters, or ones that stand in fewer entries"
                        .formatted(Numbers.format(Limits.FREQUENCY_CELL_WORK), Limits.CHANNELS)));
  }

  /** Cells are costly, and the assessor keeps them. */
  @Override
  public Claim plain(Assessor assessor) {
    return Claim.withoutFunctions(
        criterion,
        Work.allowing(LAST_SECONDS, () -> assessor.marginOf(Claim.empty(criterion, List.of()))));
  }

  @Override
  public double estimate(Claim claim, CoupledSystem other) {
    return RobustSystem.of(other).estimate();
  }

  @Override
  public double shortfall() {
    return 1 - Certification.USUAL_COVERAGE;
  }

  @Override
  Margin marginOf(Claim claim, Certification certification) {
    return certification.covered(model.coupling());
  }

  /** The cells miss no pocket that a local search may. */
  @Override
  Finding<WorstCase> worstCase(Question question) {
    return Work.regardless(
        () ->
            WorstCases.of(
                model, question.gates(), question.robust(), own -> own.fromZero().unstable()));
  }

  @Override
  Certification certify(Claim claim, Question question) {
    RobustSystem.Cover cover =
        Work.inPhase("covering the ranges with cells", () -> question.robust().get().fromZero());
    Coupling coupling = model.coupling();
    double covered = cover.certificate().map(proof -> Math.abs(proof.end())).orElse(0.0);
    double ceiling = cover.unstable().map(point -> point[0]).orElse(coupling.limit());
    List<Note> notes = new ArrayList<>();
    if (cover.ending() == RobustSystem.Ending.STOPPED) {
      notes.add(Certification.outOfTime("the full criterion's certificate"));
    }
    if (covered < Certification.USUAL_COVERAGE * ceiling) {
      notes.add(
          Note.Code.GAP_OPEN.note(
              "the full criterion ends at %s%s: %s",
              Numbers.format(covered),
              cover.unstable().isPresent()
                  ? ", %s%% short of the worst constant case, %s"
                      .formatted(
                          Numbers.format(100 * (1 - covered / ceiling), 3), Numbers.format(ceiling))
                  : "",
              switch (cover.ending()) {
                case SPENT -> "its budget of cells is spent";
                case STOPPED -> "the time ran out";
                case VARIATION ->
                    "beyond that, no one quadratic function or scaling was found for all that may"
                        + " vary in time";
                case PRECISION ->
                    "a denominator or E turns singular there, a mode touches the boundary, or the"
                        + " system is too ill-conditioned";
              }));
    }
    return new Certification(
        cover.certificate().<Finding<Evidence>>map(Finding.Found::new).orElseGet(Finding.None::new),
        covered >= Math.abs(coupling.nominal()),
        notes);
  }
}
