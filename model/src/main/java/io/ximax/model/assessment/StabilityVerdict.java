package io.ximax.model.assessment;

import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.declared.Reduction;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.KnownDigits;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.structure.NeutralModes;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/**
 * The verdict with what it rests on.
 *
 * @param evidence a proof or a witness, unless it is undecided
 * @param notes why it is undecided, and what the model may lack
 */
record StabilityVerdict(Optional<Evidence> evidence, List<Note> notes) {
  /** A stable mode may be a neutral one that noise has moved, if this share of each entry can. */
  private static final double NOISE = 1e-4;

  /** Beside the largest, modes nearer to rest than this differ by rounding alone. */
  private static final double ROUNDING = 1e-12;

  private static final int MOST_NEUTRAL = 6;

  /** A mode lies on the boundary if it is this near to it, beside the largest. */
  private static final double ON_THE_BOUNDARY = 1e-7;

  /** Takes the system without a decay rate, and the way to its verdict. */
  static StabilityVerdict of(
      Model model, CoupledSystem system, Supplier<WholeSystem> whole, SizeGates gates) {
    Note skipped =
        system.uncertainty().isDelayed()
            ? Note.Code.VERDICT_UNDECIDED.note(
                "stability is undecided: neither a proof nor an unstable root was found. A root may"
                    + " lie on the imaginary axis, or a loop through a delay may have a gain of 1"
                    + " or more at infinite frequency")
            : gates.onVerdict(model).orElse(null);
    if (skipped != null) {
      return new StabilityVerdict(Optional.empty(), List.of(skipped));
    }
    try {
      return Work.inPhase("deciding stability", () -> of(model, system, whole.get()));
    } catch (Stopped stopped) {
      return new StabilityVerdict(
          Optional.empty(),
          List.of(
              Note.Code.VERDICT_UNDECIDED.note("stability is undecided: the time ran out"),
              Certification.outOfTime("the verdict")));
    }
  }

  private static StabilityVerdict of(Model model, CoupledSystem system, WholeSystem whole) {
    StabilityVerdict bare = new StabilityVerdict(whole.atNominal(), List.of());
    if (bare.verdict() == Stability.STABLE && SizeGates.onModes(system.partition()).isPresent()) {
      return bare;
    }
    if (system.partition().stateCount() > Math.max(Limits.VERDICT_STATES, whole.largestLoop())) {
      // Only its loops are within reach of eigenvalues, and the system as a whole is not.
      return bare.verdict() == Stability.UNSTABLE
          ? bare
          : new StabilityVerdict(
              bare.evidence(),
              List.of(
                  Note.Code.VERDICT_UNDECIDED.note(
                      "stability is undecided: a mode lies on the boundary, or too near it to"
                          + " tell")));
    }
    DMatrixRMaj p = system.stateMatrix(system.coupling().nominal());
    if (bare.verdict() == Stability.STABLE && (p == null || !isNearRest(p, system.time()))) {
      return new StabilityVerdict(bare.evidence(), List.of());
    }
    List<Complex_F64> modes = p == null ? List.of() : NeutralModes.nearestFirst(p, system.time());
    List<Note> notes = new ArrayList<>();
    if (bare.verdict() == Stability.UNDECIDED) {
      notes.add(
          Note.Code.VERDICT_UNDECIDED.note(
              "stability is undecided: %s",
              whyUndecided(
                  p == null ? modes : KnownDigits.of(p, modes),
                  system.time(),
                  whole.modesOnBoundary().orElse(0))));
    }
    if (p != null) {
      neutralHint(model, p, modes, system.time()).ifPresent(notes::add);
    }
    if (bare.verdict() == Stability.UNSTABLE
        && !system.time().isDiscrete()
        && modes.stream().allMatch(mode -> mode.getMagnitude() < 1 - ON_THE_BOUNDARY)) {
      notes.add(
          Note.Code.TRY_DT.note(
              "every eigenvalue lies in the unit disk; if this is a system in discrete time, give"
                  + " its sampling period as dt in a model file"));
    }
    return new StabilityVerdict(bare.evidence(), notes);
  }

  /** Takes how many modes lie exactly on the boundary while the rest is stable, or 0. */
  private static String whyUndecided(List<Complex_F64> modes, TimeBase time, int exactly) {
    if (modes.isEmpty()) {
      return "E is singular at the nominal values";
    }
    String boundary = time.isDiscrete() ? "unit circle" : "imaginary axis";
    if (exactly > 0) {
      return "%s exactly on the %s, at %s%s"
          .formatted(
              exactly == 1
                  ? "one mode lies"
                  : exactly == 2 ? "two modes lie" : exactly + " modes lie",
              boundary,
              NeutralModes.listed(
                  modes.stream()
                      .sorted(Comparator.comparingDouble(time::rateOf))
                      .limit(exactly)
                      .toList()),
              exactly < modes.size() ? ", and the rest is stable" : "");
    }
    Complex_F64 worst = Collections.min(modes, Comparator.comparingDouble(time::rateOf));
    double distance = Math.abs(time.extent(worst) - time.rest());
    String mode = Numbers.pair(worst.real, worst.imaginary);
    return distance
            <= ON_THE_BOUNDARY
                * modes.stream().mapToDouble(Complex_F64::getMagnitude).max().orElseThrow()
        ? "the mode at %s lies on the %s, or too near it to tell".formatted(mode, boundary)
        : "the worst mode seems to lie at %s, but the system is too ill-conditioned to confirm that"
            .formatted(mode);
  }

  /** By Bauer's condition number, which tells this from mere stiffness, in any units. */
  private static boolean isNearRest(DMatrixRMaj p, TimeBase time) {
    DMatrixRMaj balanced = Balancing.similar(p, Balancing.scales(p));
    DMatrixRMaj inverse =
        Matrices.inverse(Matrices.plus(balanced, -time.rest(), Matrices.identity(p.numRows)));
    return inverse == null
        || IrreducibleBlocks.eigenvalues(
                Matrices.times(Matrices.abs(inverse), Matrices.abs(balanced)))
            .stream()
            .anyMatch(value -> NOISE * value.getMagnitude() > 1);
  }

  /** It names only a count that the model file would be accepted with. */
  private static Optional<Note> neutralHint(
      Model model, DMatrixRMaj p, List<Complex_F64> modes, TimeBase time) {
    Reduction reduction = model.reduction();
    int already = reduction == null ? 0 : reduction.removed().size();
    // Rounding splits a multiple mode at rest, so the last gap that is clear counts.
    return IntStream.rangeClosed(1, Math.min(MOST_NEUTRAL, modes.size() - 1))
        .filter(count -> NeutralModes.isApart(modes, count, time))
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                count ->
                    -time.distanceFromRest(modes.get(count))
                        / Math.max(
                            time.distanceFromRest(modes.get(count - 1)),
                            ROUNDING * time.distanceFromRest(modes.get(modes.size() - 1)))))
        .filter(count -> model.takesNeutral(already + count))
        .findFirst()
        .map(
            count ->
                Note.Code.TRY_NEUTRAL.note(
                    "%s all but at rest, at %s. If that is meant, as for a common angle or a"
                        + " conserved sum, add 'neutral: %s' to the model file",
                    count == 1 ? "a mode is" : count + " modes are",
                    NeutralModes.listed(KnownDigits.of(p, modes.subList(0, count))),
                    already + count));
  }

  Stability verdict() {
    return evidence
        .map(found -> found.refutation().isPresent() ? Stability.UNSTABLE : Stability.STABLE)
        .orElse(Stability.UNDECIDED);
  }

  /** A criterion's certificate decides too, if it covers the nominal coupling. */
  StabilityVerdict orBy(Certification certification) {
    Optional<Evidence> proof = certification.certificate().value();
    return evidence.isEmpty() && certification.coversNominal() && proof.isPresent()
        ? decidedBy(proof.get())
        : this;
  }

  StabilityVerdict decidedBy(Evidence found) {
    return new StabilityVerdict(
        Optional.of(found),
        notes.stream().filter(note -> note.code() != Note.Code.VERDICT_UNDECIDED).toList());
  }

  StabilityVerdict with(Note note) {
    return new StabilityVerdict(evidence, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }
}
