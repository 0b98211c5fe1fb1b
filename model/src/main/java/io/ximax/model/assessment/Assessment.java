package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.Margin;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What may be said of one design under one criterion. Immutable. */
public final class Assessment {
  private final Criterion criterion;
  private final Finding<Margin> margin;
  private final Certification certification;
  private final OptionalDouble upperBound;
  private final Ceilings ceilings;
  private final StabilityVerdict wholeVerdict;
  private final Finding<WorstCase> worstCase;
  private final List<Note> notes;

  Assessment(
      Criterion criterion,
      Finding<Margin> margin,
      Certification certification,
      OptionalDouble upperBound,
      Ceilings ceilings,
      StabilityVerdict wholeVerdict,
      Finding<WorstCase> worstCase,
      List<Note> notes) {
    this.worstCase = worstCase;
    this.criterion = criterion;
    this.margin = margin;
    this.certification = certification;
    this.upperBound = upperBound;
    this.ceilings = ceilings;
    this.wholeVerdict = wholeVerdict;
    this.notes = List.copyOf(notes);
  }

  public Criterion criterion() {
    return criterion;
  }

  /**
   * Whether the nominal system is stable, with all that the model declares, and whatever the
   * criterion and the subsystems do.
   */
  public Stability verdict() {
    return wholeVerdict.verdict();
  }

  /** The verified proof or witness that the verdict rests on, unless it is undecided. */
  public Optional<Evidence> verdictEvidence() {
    return wholeVerdict.evidence();
  }

  /** The stable couplings around the nominal one. There are none if that is not stable itself. */
  public Finding<StableRange> stableRange() {
    return ceilings.stableRange();
  }

  /** How far the criterion holds from ξ = 0. It is 0 if a subsystem is unstable. */
  public Finding<Margin> margin() {
    return margin;
  }

  /** Whether an exactly verified certificate covers the nominal coupling. */
  public boolean nominalCertified() {
    return certification.coversNominal();
  }

  /**
   * The certificate, already verified in exact arithmetic. It is not known if the exact check does
   * not confirm the margin. A margin of 0 has none, except that {@code full} then certifies the
   * stable range.
   */
  public Finding<Evidence> certificate() {
    return certification.certificate();
  }

  /** A margin that no G_i can pass at these gains, where a search established one. */
  public OptionalDouble upperBound() {
    return upperBound;
  }

  /**
   * The worst constant values of the uncertain parameters. There is none without those, or if none
   * was found below the limit.
   */
  public Finding<WorstCase> worstCase() {
    return worstCase;
  }

  /**
   * Where stability ends, which no criterion can pass. There may be none below the limit. Like the
   * stable range, it takes nominal parameters, no cones, and all links alike.
   */
  public Finding<Double> exactMargin() {
    return ceilings.exactMargin();
  }

  /** Whatever else the user should know, including why anything is skipped or not known. */
  public List<Note> notes() {
    return notes;
  }
}
