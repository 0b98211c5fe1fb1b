package io.ximax.model.assessment;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.subject.Ports;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Requirement;
import io.ximax.model.document.PlacedException;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Parallel;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import org.ejml.data.Complex_F64;
import org.jspecify.annotations.Nullable;

/** Proves the margins at one break point, each as the margin of a model with one more block. */
final class LoopProver {
  /** A gain, a disk, or a delay in units of the slowest mode, is sought up to this. */
  private static final double ENDLESS = 1e6;

  private static final double LONGEST = 1e15;

  /**
   * A gain margin that is required both ways is sought up to this, or to twice what is required.
   */
  private static final double MOST_BOTH_WAYS = 1000;

  /** A search goes this far beyond what the margin is known to lie below. */
  private static final double BEYOND = 1.01;

  /** A margin below this share of the change that was found to be unstable gets a note. */
  private static final double CLOSE = 0.99;

  /** What the margins at one signal get once the time has run out. */
  private static final double LAST_SECONDS = 3;

  /** What a margin is worth in multiply-adds, so that idle threads take one each. */
  private static final double WORK = 1e9;

  /**
   * What one search found.
   *
   * @param frequency that of the mode at which it seems to end, or 0
   */
  private record Found(LoopMargins.Proved proved, double frequency, List<Note> notes) {}

  private final Model model;
  private final double[] gains;
  private final List<String> at;
  private final SizeGates gates;
  private final List<Note> notes = new ArrayList<>();

  LoopProver(Model model, double[] gains, List<String> at, SizeGates gates) {
    this.model = model;
    this.gains = gains;
    this.at = at;
    this.gates = gates;
  }

  /** Takes the verdict for all that is declared. */
  LoopMargins margins(Stability verdict) {
    return Work.allowing(LAST_SECONDS, () -> inPhase(verdict));
  }

  private LoopMargins inPhase(Stability verdict) {
    return Work.inPhase(
        "proving the margins at " + place(),
        () -> {
          LoopMargins.Figures nominal =
              model.uncertainty().isCertain() && verdict != Stability.STABLE
                  ? LoopMargins.Figures.NONE
                  : figures(null);
          Optional<LoopMargins.Figures> worst =
              model.uncertainty().isCertain()
                  ? Optional.empty()
                  : Optional.of(
                      nominal.isStable() && verdict == Stability.STABLE
                          ? figures(nominal)
                          : nominal.skipped() ? nominal : LoopMargins.Figures.NONE);
          double[] crossovers =
              nominal.isStable() && at.size() == 1
                  ? Work.regardless(
                      () ->
                          system(new Probe(at, Probe.Margin.UPPER_GAIN, false), 1)
                              .loopGain()
                              .crossovers())
                  : new double[0];
          return new LoopMargins(
              at, nominal, worst, Arrays.stream(crossovers).boxed().toList(), List.copyOf(notes));
        });
  }

  private String place() {
    return String.join(" and ", at);
  }

  /** The nominal ones, or given those, the worst. */
  private LoopMargins.Figures figures(LoopMargins.@Nullable Figures nominal) {
    List<Probe.Margin> first =
        at.size() > 1
            ? List.of(Probe.Margin.DISK)
            : List.of(
                Probe.Margin.PHASE,
                Probe.Margin.DISK,
                Probe.Margin.UPPER_GAIN,
                Probe.Margin.LOWER_GAIN);
    Map<Probe.Margin, Found> found = new ConcurrentSkipListMap<>();
    try {
      Parallel.forEach(
          first.size(),
          WORK,
          k -> {
            Found own =
                prove(
                    first.get(k),
                    nominal,
                    first.get(k) == Probe.Margin.PHASE ? Math.nextUp(Math.PI) : ENDLESS,
                    true);
            found.put(first.get(k), own);
            if (first.get(k) == Probe.Margin.PHASE && model.period() == 0) {
              found.put(
                  Probe.Margin.DELAY,
                  own.frequency > 0
                      ? prove(
                          Probe.Margin.DELAY,
                          nominal,
                          Math.min(LONGEST, BEYOND * 2 * Math.PI / own.frequency),
                          false)
                      : prove(Probe.Margin.DELAY, nominal, longest(), true));
            }
          });
    } catch (InputException | Stopped obstacle) {
      notes.add(
          Note.Code.LOOP_SKIPPED.note(
              "the %smargins at %s are skipped: %s",
              nominal == null ? "" : "worst ", place(), reason(obstacle)));
      return LoopMargins.Figures.SKIPPED;
    }
    if (found.values().stream().allMatch(own -> own.proved.certificate().isEmpty())) {
      return LoopMargins.Figures.NONE;
    }
    Map<Probe.Margin, LoopMargins.Proved> margins = new EnumMap<>(Probe.Margin.class);
    found.forEach((margin, own) -> margins.put(margin, own.proved));
    found.values().forEach(own -> notes.addAll(own.notes));
    return new LoopMargins.Figures(margins, /* skipped= */ false);
  }

  private double longest() {
    double slowest =
        Modes.of(model.system(gains)).value().stream()
            .flatMap(modes -> modes.eigenvalues().stream())
            .mapToDouble(Complex_F64::getMagnitude)
            .min()
            .orElse(1);
    return Math.min(LONGEST, ENDLESS / slowest);
  }

  private RobustSystem system(Probe probe, double limit) {
    gates
        .onRanges(model)
        .ifPresent(
            why -> {
              throw new InputException(why);
            });
    Model probed = model.loops().probed().apply(probe, limit);
    CoupledSystem system = probed.system(gains);
    RobustSystem whole = new RobustSystem(system, Subjects.of(probed, gains, system));
    if (!whole.fits()) {
      throw new InputException(
          Ports.canTake(system.uncertainty())
              ? "one of their cells is above the limit on its work"
              : "they take no product of parameters that vary in time, and none in a cone");
    }
    return whole;
  }

  /** Takes the end of the search, and whether a margin that reaches it counts as having none. */
  private Found prove(
      Probe.Margin margin, LoopMargins.@Nullable Figures nominal, double end, boolean endless) {
    LoopMargins.Proved ceiling = nominal == null ? null : nominal.margins().get(margin);
    double limit = ceiling == null ? end : Math.min(end, BEYOND * ceiling.size());
    if (limit == 0) {
      return new Found(
          new LoopMargins.Proved(0, Optional.empty(), Objects.requireNonNull(ceiling).unstable()),
          0,
          List.of());
    }
    return prove(new Probe(at, margin, nominal != null), limit, endless && limit == end);
  }

  /** Proves a requirement that none of the loop's own margins is about, as far as it holds. */
  LoopMargins.Proved prove(Requirement requirement, Consumer<Note> remarks) {
    double limit =
        requirement.probe().margin() == Probe.Margin.GAIN
            ? Math.max(requirement.size(2), Probe.Margin.GAIN.size(MOST_BOTH_WAYS))
            : requirement.size(ENDLESS);
    try {
      Found found =
          Work.allowing(
              LAST_SECONDS,
              () ->
                  Work.inPhase(
                      "proving a requirement at " + place(),
                      () -> prove(requirement.probe(), limit, false)));
      found.notes.forEach(remarks);
      return found.proved;
    } catch (InputException | Stopped obstacle) {
      remarks.accept(
          Note.Code.LOOP_SKIPPED.note(
              "%s at %s is skipped: %s", requirement.name(), place(), reason(obstacle)));
      return new LoopMargins.Proved(0, Optional.empty(), Double.POSITIVE_INFINITY);
    }
  }

  private static String reason(RuntimeException obstacle) {
    return obstacle instanceof PlacedException placed
        ? placed.problem()
        : obstacle instanceof Stopped ? "the time ran out" : String.valueOf(obstacle.getMessage());
  }

  private Found prove(Probe probe, double limit, boolean endless) {
    RobustSystem system = system(probe, limit);
    double required =
        model.loops().requirements().stream().mapToDouble(own -> own.sizeOf(probe)).max().orElse(0);
    // A cover reports its progress in terms of a coupling, which here is the size of the block.
    Work terms = Work.current();
    RobustSystem.Cover cover =
        new Work(terms.mustStop(), phase -> {}, terms.left()).get(() -> system.cover(required));
    double size = cover.certificate().map(Evidence::end).orElse(0.0);
    double aim = cover.unstable().map(point -> point[0]).orElse(limit);
    List<Note> own =
        size >= CLOSE * aim
            ? List.of()
            : List.of(
                Note.Code.LOOP_OPEN.note(
                    "the %s%s at %s is proved, but the true one may be better: %s",
                    probe.worst() ? "worst " : "",
                    probe.margin().label().replace('-', ' ')
                        + (probe.margin() == Probe.Margin.PEAK ? " gain" : " margin"),
                    place(),
                    switch (cover.ending()) {
                      case SPENT -> "the budget of cells is spent";
                      case STOPPED -> "the time ran out";
                      case VARIATION ->
                          "beyond it, no one scaling was found for what varies in time";
                      case PRECISION ->
                          "the loop's gain is 1 or more at infinite frequency, a mode touches the"
                              + " boundary, or the system is too ill-conditioned";
                    }));
    return new Found(
        new LoopMargins.Proved(
            endless && size == limit ? Double.POSITIVE_INFINITY : size,
            cover.certificate(),
            cover.unstable().map(point -> point[0]).orElse(Double.POSITIVE_INFINITY)),
        cover
            .unstable()
            .filter(point -> point[0] > 0)
            .map(point -> new TimeBase(model.period(), 0).frequency(system.mode(point)))
            .orElse(0.0),
        own);
  }
}
