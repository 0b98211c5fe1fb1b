package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.QuadraticSearch;
import io.ximax.model.criteria.UnstableSubsystemException;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The verdict on a system with all that it declares, at the nominal coupling. */
final class RobustVerdict {
  /** Independent links are tried all alike, at so many steps down from their full strength. */
  private static final int LINK_STEPS = 8;

  private final Model model;
  private final CoupledSystem system;
  private final Subject subject;
  private final SizeGates gates;

  /** Takes the system without a decay rate. */
  RobustVerdict(Model model, CoupledSystem system, Subject subject, SizeGates gates) {
    this.model = model;
    this.system = system;
    this.subject = subject;
    this.gates = gates;
  }

  /**
   * Takes the verdict on the system without what it declares, which can refute it and not prove it.
   */
  StabilityVerdict decide(StabilityVerdict bare) {
    if (bare.verdict() == Stability.UNSTABLE) {
      return bare;
    }
    StabilityVerdict open = new StabilityVerdict(Optional.empty(), bare.notes());
    try {
      return Work.inPhase("deciding stability", this::evidence)
          .map(open::decidedBy)
          .orElseGet(
              () ->
                  bare.verdict() == Stability.UNDECIDED
                      ? open
                      : open.with(
                          Note.Code.VERDICT_UNDECIDED.note(
                              "stability is undecided: the system is stable without what it"
                                  + " declares, but with that no proof was found, and"
                                  + " no %s",
                              system.uncertainty().varies()
                                  ? "unstable case either. Instability through a cone, or through"
                                      + " variation in time, is not looked for"
                                  : "unstable values either")));
    } catch (Stopped stopped) {
      return open.with(Note.Code.VERDICT_UNDECIDED.note("stability is undecided: the time ran out"))
          .with(Certification.outOfTime("the verdict"));
    }
  }

  private Optional<Evidence> evidence() {
    Optional<RobustSystem> whole =
        gates.onWorstCase(model).isPresent()
            ? Optional.empty()
            : Optional.of(new RobustSystem(system, subject));
    return whole
        .flatMap(RobustSystem::witnessAtNominal)
        .or(
            () -> {
              Optional<Evidence> found =
                  whole
                      .filter(RobustSystem::fits)
                      .map(RobustSystem::atNominal)
                      .orElseGet(this::byBlocks);
              Work.check();
              return found;
            })
        .or(this::weakerLinks);
  }

  private Optional<Evidence> byBlocks() {
    try {
      return Method.of(Criteria.QUADRATIC, model).obstacle(gates).isPresent()
              || system.coupling().nominal() == 0
          ? Optional.empty()
          : QuadraticSearch.upToNominal(Analysis.of(system), subject).map(Evidence.class::cast);
    } catch (UnstableSubsystemException | ArithmeticException none) {
      return Optional.empty();
    }
  }

  private Optional<Evidence> weakerLinks() {
    if (!system.uncertainty().hasLinks()
        || system.uncertainty().isDelayed()
        || gates.onExactMargin(model).isPresent()) {
      return Optional.empty();
    }
    List<int[]> groups = subject.pattern().loops();
    return IntStream.range(0, LINK_STEPS)
        .mapToObj(
            k ->
                WholeSystem.witness(
                    subject, system.time(), groups, system.coupling().nominal() * k / LINK_STEPS))
        .<Evidence>flatMap(Optional::stream)
        .findFirst();
  }
}
