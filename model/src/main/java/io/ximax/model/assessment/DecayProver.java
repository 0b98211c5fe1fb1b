package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.climb.Bisection;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.document.Numbers;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.Subjects;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Proves as much of an estimated decay rate as it can, at fixed gains. Immutable. */
@Internal
public record DecayProver(Model model, double[] gains, boolean forced) {
  /**
   * The shares of an estimate that are tried in turn. Modes that all but meet need the later ones.
   */
  private static final double[] SHARES = {0.999, 0.995, 0.98, 0.95, 0.85, 0.5, 0.1, 0.01};

  /**
   * A try gets this many times its gap of the usual budget, since a little less rate costs far
   * less.
   */
  private static final double EFFORT = 5;

  private static final MathContext DIGITS = new MathContext(4, RoundingMode.FLOOR);

  /**
   * A wider gap is then narrowed to this. Where anything varies in time, that may pass the
   * estimate.
   */
  private static final double NARROW = 0.02;

  /** A rate below this share of its ceiling gets a note. */
  private static final double CLOSE = 0.99;

  /**
   * Takes the rate of the slowest constant values too. The verdict is left open unless a rate is
   * proved.
   */
  public DecayProof prove(double estimate, double ceiling) {
    Work.current().phases().accept("proving the decay rate");
    NavigableMap<Double, Evidence> proofs = new TreeMap<>();
    DoublePredicate holds =
        rate -> {
          double brief = new BigDecimal(rate).round(DIGITS).doubleValue();
          double gap = estimate > 0 ? Math.abs(1 - rate / estimate) : 1;
          proof(brief, Math.min(1, EFFORT * gap)).ifPresent(found -> proofs.put(brief, found));
          return proofs.containsKey(brief);
        };
    double[] tries =
        (estimate > 0
                ? Arrays.stream(SHARES).map(share -> share * estimate)
                : DoubleStream.of(SHARES[SHARES.length - 1] * ceiling))
            .filter(rate -> rate > 0)
            .toArray();
    List<Note> notes = new ArrayList<>();
    try {
      IntStream.range(0, tries.length)
          .filter(k -> holds.test(tries[k]))
          .findFirst()
          .ifPresent(
              k ->
                  Objects.requireNonNull(
                      new Bisection(tries[k], k == 0 ? ceiling : tries[k - 1])
                          .narrowed(holds, NARROW, 0)));
    } catch (Stopped stopped) {
      notes.add(Certification.outOfTime("the proof of the decay rate"));
    }
    double rate = proofs.isEmpty() ? 0 : proofs.lastKey();
    if (rate < CLOSE * ceiling) {
      notes.add(
          Note.Code.GAP_OPEN.note(
              "a decay rate of %s is proved, and the slowest mode that was found has %s",
              Numbers.format(rate), Numbers.format(ceiling, DIGITS.getPrecision())));
    }
    return new DecayProof(
        rate,
        Optional.ofNullable(proofs.get(rate)),
        ceiling,
        proofs.isEmpty() ? Stability.UNDECIDED : Stability.STABLE,
        Optional.empty(),
        notes);
  }

  private Optional<Evidence> proof(double rate, double effort) {
    CoupledSystem system = model.system(gains).withDecay(rate);
    Subject subject = Subjects.of(model, gains, system);
    return (system.uncertainty().isEmpty()
            ? new WholeSystem(system, subject).atNominal()
            : new RobustSystem(system, subject).atNominal(effort))
        .filter(found -> found.refutation().isEmpty());
  }

  /** Such a proof with its verdict, and with the notes on the model. */
  public DecayProof completed(DecayProof proof) {
    StabilityVerdict found =
        proof.certificate().isPresent()
            ? new StabilityVerdict(proof.certificate(), List.of())
            : Assessor.of(model, gains).forced(forced).wholeVerdict();
    return new DecayProof(
        proof.rate(),
        proof.certificate(),
        proof.ceiling(),
        found.verdict(),
        found.evidence().filter(own -> proof.certificate().isEmpty()),
        Stream.of(proof.notes(), found.notes(), Advice.onModel(model, proof.rate()))
            .flatMap(List::stream)
            .toList());
  }
}
