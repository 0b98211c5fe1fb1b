package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Witness;
import io.ximax.model.criteria.ExactMargin;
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
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Where stability truly ends, at the required decay rate: seen from 0, and from the nominal ξ.
 *
 * @param elsewhere says where it is stable, if it is at neither of those
 */
record Ceilings(
    Finding<Double> exactMargin,
    Finding<StableRange> stableRange,
    boolean swept,
    Optional<Note> elsewhere) {
  /** A boundary within this share of the steps' end owes nothing to a sweep. */
  private static final double NEAR_STEPS = 1e-2;

  /** Steps that come down to this share of the nominal coupling have reached 0. */
  private static final double NEAR_ZERO = 1e-5;

  /** Steps that stall below this share are taken to have met a boundary at 0. */
  private static final double STALLED_NEAR_ZERO = 1e-2;

  static Ceilings of(
      Model model, CoupledSystem system, Supplier<WholeSystem> whole, SizeGates gates) {
    Note skipped =
        system.uncertainty().isDelayed()
            ? Note.Code.EXACT_MARGIN_SKIPPED.note(
                "with a delay, eigenvalues are approximations of the rightmost roots, and there is"
                    + " no exact margin and no stable range")
            : gates.onExactMargin(model).orElse(null);
    if (skipped == null) {
      try {
        return Work.inPhase("finding the exact margin", () -> of(model, system, whole));
      } catch (Stopped stopped) {
        skipped =
            Note.Code.EXACT_MARGIN_SKIPPED.note("the exact margin is skipped: the time ran out");
        return new Ceilings(
            new Finding.Skipped<>(skipped),
            new Finding.Skipped<>(Certification.outOfTime("the stable range")),
            false,
            Optional.empty());
      }
    }
    return new Ceilings(
        new Finding.Skipped<>(skipped), new Finding.Skipped<>(skipped), false, Optional.empty());
  }

  private static Ceilings of(Model model, CoupledSystem system, Supplier<WholeSystem> whole) {
    Finding<Double> exact = exactMargin(whole.get());
    Finding<StableRange> range = range(whole.get(), exact, system.coupling());
    boolean aroundNominal =
        range.value().isPresent()
            && whole.get().fromZero().reached() <= Math.abs(system.coupling().nominal());
    return new Ceilings(
        exact,
        range,
        isSwept(whole.get().fromZero())
            || (aroundNominal && (isSwept(whole.get().above()) || isSwept(whole.get().below()))),
        range instanceof Finding.None<StableRange> && exact.value().equals(Optional.of(0.0))
            ? StableElsewhere.of(model, system)
            : Optional.empty());
  }

  private static boolean isSwept(Stretch stretch) {
    return stretch.boundary().stream()
        .anyMatch(boundary -> Math.abs(boundary - stretch.reached()) > NEAR_STEPS * boundary);
  }

  private static Finding<Double> exactMargin(WholeSystem whole) {
    try {
      OptionalDouble found = ExactMargin.of(whole);
      return found.isPresent() ? new Finding.Found<>(found.getAsDouble()) : new Finding.None<>();
    } catch (ArithmeticException e) {
      return new Finding.NotKnown<>(
          Note.Code.EXACT_MARGIN_NOT_KNOWN.note(
              "the exact margin is not known: %s", e.getMessage()));
    }
  }

  /** Takes the exact margin too. */
  static Finding<StableRange> range(WholeSystem whole, Finding<Double> exact, Coupling coupling) {
    double nominal = Math.abs(coupling.nominal());
    boolean fromZero = whole.fromZero().reached() > nominal;
    if (fromZero && exact instanceof Finding.NotKnown<Double> unknown) {
      return new Finding.NotKnown<>(unknown.reason());
    }
    if (fromZero) {
      return new Finding.Found<>(new StableRange(0, exact.value().orElse(coupling.limit())));
    }
    Optional<Evidence> evidence = whole.atNominal();
    if (evidence.isEmpty() || evidence.get() instanceof Witness) {
      return evidence.isPresent()
          ? new Finding.None<>()
          : notKnown("the nominal system is at its edge, or too ill-conditioned to tell");
    }
    Stretch above = whole.above();
    OptionalDouble to = above.isComplete() ? OptionalDouble.of(above.reached()) : above.boundary();
    OptionalDouble from = lowerEnd(whole.below(), nominal);
    if (from.isEmpty() || to.isEmpty()) {
      return notKnown(
          "stability is proved from %s to %s, and no boundary beyond can be confirmed"
              .formatted(Numbers.format(whole.below().reached()), Numbers.format(above.reached())));
    }
    return new Finding.Found<>(new StableRange(from.getAsDouble(), to.getAsDouble()));
  }

  private static OptionalDouble lowerEnd(Stretch below, double nominal) {
    if (below.reached() <= NEAR_ZERO * nominal) {
      return OptionalDouble.of(0);
    }
    return below.boundary().isEmpty() && below.reached() <= STALLED_NEAR_ZERO * nominal
        ? OptionalDouble.of(0)
        : below.boundary();
  }

  private static Finding<StableRange> notKnown(String why) {
    return new Finding.NotKnown<>(
        Note.Code.STABLE_RANGE_NOT_KNOWN.note("the stable range is not known: %s", why));
  }

  List<Note> notes() {
    Optional<Note> sweep =
        Optional.of(
                Note.Code.BOUNDARY_SWEPT.note(
                    "the exact margin or the stable range rests in part on a sweep of eigenvalues,"
                        + " which could miss a narrow unstable window"))
            .filter(note -> swept);
    return Stream.of(exactMargin.note(), stableRange.note(), sweep, elsewhere)
        .flatMap(Optional::stream)
        .distinct()
        .toList();
  }
}
