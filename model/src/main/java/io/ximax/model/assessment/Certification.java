package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.CellCertificate;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Numbers;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The one decision of what is called certified. */
record Certification(Finding<Evidence> certificate, boolean coversNominal, List<Note> notes) {
  /** A certificate that covers less of its margin than this gets a note. */
  private static final double USUAL_COVERAGE = 0.999;

  /** Of a claim that proves nothing. */
  static final Certification NONE = new Certification(new Finding.None<>(), false, List.of());

  /** Of a margin that ends before the nominal coupling, where nobody asked for its proof. */
  static final Certification UNASKED =
      new Certification(
          new Finding.Skipped<>(Note.Code.CERTIFICATE_SKIPPED.note("no certificate was asked for")),
          false,
          List.of());

  static Certification of(Model model, double[] gains, Claim claim, SizeGates gates) {
    LyapunovFunctions functions = claim.functions();
    Margin margin = claim.margin();
    if (functions == null || margin.value() == 0) {
      return NONE;
    }
    boolean reaches = margin.reaches(model.coupling());

    Evidence certificate;
    try {
      certificate =
          Work.regardless(
              () ->
                  Work.inPhase(
                      "checking the certificate",
                      () ->
                          Certifier.certify(
                              model, gains, claim.criterion(), functions, margin, gates.forced())));
    } catch (ArithmeticException e) {
      Note failure =
          Note.Code.CERTIFICATE_FAILED.note(
              "the %s margin is not certified: %s", claim.criterion().name(), e.getMessage());
      return new Certification(new Finding.NotKnown<>(failure), false, List.of(failure));
    }
    return new Certification(
        new Finding.Found<>(certificate),
        reaches && Math.abs(certificate.end()) >= Math.abs(model.coupling().nominal()),
        List.of());
  }

  /** Of the full criterion, whose margin is as much of its steps as the exact check confirms. */
  static Certification ofWhole(WholeSystem whole, Supplier<Ceilings> ceilings, Coupling coupling) {
    try {
      return ofSteps(whole, ceilings, coupling);
    } catch (Stopped stopped) {
      return new Certification(
          new Finding.None<>(), false, List.of(outOfTime("the full criterion's certificate")));
    }
  }

  /**
   * The same for a system with uncertain parameters or cones, whose cells have each been checked as
   * they came.
   */
  static Certification ofCells(RobustSystem.Cover cover, Coupling coupling) {
    double covered = cover.certificate().map(RobustCertificate::to).orElse(0.0);
    double ceiling = cover.unstable().map(point -> point[0]).orElse(coupling.limit());
    List<Note> notes = new ArrayList<>();
    if (cover.ending() == RobustSystem.Ending.STOPPED) {
      notes.add(outOfTime("the full criterion's certificate"));
    }
    if (covered < USUAL_COVERAGE * ceiling) {
      notes.add(
          Note.Code.GAP_OPEN.note(
              "the full criterion ends at %s, %s%% short of %s, %s: %s",
              Numbers.format(covered),
              Numbers.format(100 * (1 - covered / ceiling), 3),
              cover.unstable().isPresent() ? "the worst constant case" : "the coupling's limit",
              Numbers.format(ceiling),
              switch (cover.ending()) {
                case SPENT -> "its budget of cells is spent";
                case STOPPED -> "the time ran out";
                case VARIATION ->
                    "beyond that, no one quadratic function was found for all that may vary in"
                        + " time";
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

  static Note outOfTime(String work) {
    return Note.Code.OUT_OF_TIME.note("the time ran out before %s was finished", work);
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
      return NONE;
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
            ? List.of(outOfTime("the full criterion's certificate"))
            : covered >= USUAL_COVERAGE * end
                ? List.of()
                : List.of(
                    Note.Code.CERTIFICATE_SHORT.note(
                        "the full criterion ends at %s, short of %s: the system is too stiff or too"
                            + " lightly damped for it",
                        Numbers.format(covered), Numbers.format(end))));
  }

  /** The margin that the certificate covers from 0. */
  Margin covered(Coupling coupling) {
    return applyTo(
        Margin.of(
            certificate
                .value()
                .filter(proof -> proof.start() == 0)
                .map(proof -> Math.abs(proof.end()))
                .orElse(0.0),
            coupling));
  }

  /** The margin, calling the nominal coupling certified only if this does. */
  Margin applyTo(Margin margin) {
    return new Margin(margin.value(), margin.atLimit(), coversNominal);
  }
}
