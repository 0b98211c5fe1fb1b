package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.document.Digits;
import io.ximax.model.stability.Subjects;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import io.ximax.work.Work;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Looks for the couplings at which a system is stable, if it is at neither 0 nor its nominal one.
 */
final class StableElsewhere {
  /** Couplings are tried in this ratio, outwards from the nominal one, and so many at most. */
  private static final double RATIO = 1.25;

  private static final int MOST_TRIES = 80;

  /** The tries times the states cubed. */
  private static final double WORK = 2e7;

  private StableElsewhere() {}

  /** The range that is nearest to the nominal coupling, with its ends confirmed exactly. */
  static Optional<Note> of(Model model, CoupledSystem system) {
    Coupling coupling = system.coupling();
    double tries = Math.min(MOST_TRIES, WORK / Math.pow(system.partition().stateCount(), 3));
    boolean coupled = system.blockA().degree() + system.blockE().degree() > 0;
    return IntStream.range(0, coupled ? (int) tries : 0)
        .mapToDouble(
            k ->
                Math.abs(coupling.typical())
                    * StrictMath.pow(RATIO, (k % 2 == 0 ? 1 : -1) * (1 + k / 2)))
        .filter(xi -> xi <= coupling.limit() && looksStable(system, xi))
        .limit(1)
        .mapToObj(
            xi ->
                Ceilings.range(
                    new WholeSystem(system, Subjects.of(system), xi),
                    new Finding.Found<>(0.0),
                    new Coupling(coupling.name(), coupling.side() * xi, coupling.limit())))
        .flatMap(range -> range.value().stream())
        .map(range -> note(model, system.decay(), range))
        .findFirst();
  }

  private static boolean looksStable(CoupledSystem system, double xi) {
    Work.check();
    CoupledSystem plain = system.withDecay(0);
    DMatrixRMaj p = plain.stateMatrix(system.coupling().side() * xi);
    return p != null && plain.time().rateOf(plain.time().modes(p).get(0)) > system.decay();
  }

  private static Note note(Model model, double decay, StableRange range) {
    Coupling coupling = model.coupling();
    String span =
        (range.to() < coupling.limit() ? "between %s and %s" : "above %s, up to the limit of %s")
            .formatted(Digits.up(range.from()), Digits.down(range.to()));
    return Note.Code.STABLE_ELSEWHERE.note(
        "%sit %s %s %s",
        model.uncertainty().isEmpty() ? "" : "without what is uncertain, ",
        decay > 0 ? "has the required decay rate" : "is stable",
        model.isCouplingImplied()
            ? "with its links multiplied by a factor"
            : (coupling.side() < 0 ? "for -%s" : "for %s").formatted(coupling.name()),
        span);
  }
}
