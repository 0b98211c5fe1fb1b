package io.ximax.model.robust;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.FrequencyInequality;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.FrequencyProver;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The proofs over frequency of a whole system, from one coupling on. One thread's. */
final class FrequencyCover {
  private record Part(
      StateGroup group,
      List<double[][]> anchor,
      Interconnection channels,
      @Nullable BandSearch search) {}

  private final Subject subject;
  private final Uncertainty uncertainty;
  private final double from;
  private final List<Part> parts = new ArrayList<>();
  private @Nullable FrequencyCertificate farthest;

  private FrequencyCover(Subject subject, Uncertainty uncertainty, double from) {
    this.subject = subject;
    this.uncertainty = uncertainty;
    this.from = from;
  }

  /** There is none unless every group has channels, and is proved stable where the cover begins. */
  static Optional<FrequencyCover> of(
      CoupledSystem system,
      Subject subject,
      List<StateGroup> groups,
      double from,
      ProofJournal journal) {
    FrequencyCover cover = new FrequencyCover(subject, system.uncertainty(), from);
    for (StateGroup group : groups) {
      Optional<Part> part =
          WholeSystem.proof(subject, system.time(), group.states(), system.coupling().side() * from)
              .flatMap(anchor -> cover.part(group, anchor, journal));
      if (part.isEmpty()) {
        return Optional.empty();
      }
      cover.parts.add(part.get());
    }
    return Optional.of(cover);
  }

  private Optional<Part> part(StateGroup group, List<double[][]> anchor, ProofJournal journal) {
    Interconnection channels = group.channels().orElse(null);
    if (channels == null || group.loop().isConstant()) {
      return Optional.ofNullable(channels).map(none -> new Part(group, anchor, none, null));
    }
    LoopEquations exact = LoopEquations.of(subject, uncertainty, group.states());
    int key = Objects.hash(subject.boundary(), group.states()[0], Map.copyOf(subject.gains()));
    return FrequencyInequality.quickTest(subject, exact, channels)
        .map(test -> new FrequencyProver(subject, group.loop(), channels, anchor, test))
        .map(prover -> new BandSearch(group, prover, uncertainty, journal, key))
        .map(search -> new Part(group, anchor, channels, search));
  }

  /**
   * Covers the couplings up to a magnitude, and returns what stood in the way if it does not.
   *
   * @param progress hears how far it has come, in words for the user
   */
  Optional<BandSearch.Result> cover(double to, WorkBudget budget, Consumer<String> progress) {
    List<FrequencyCertificate.Cover> covers = new ArrayList<>();
    for (Part part : parts) {
      String where =
          parts.size() == 1 ? "" : " in group %s of %s".formatted(covers.size() + 1, parts.size());
      BandSearch.Result result =
          part.search == null
              ? new BandSearch.Covered(List.of())
              : part.search.cover(
                  from,
                  to,
                  budget,
                  (closed, open) ->
                      progress.accept(
                          "%s cells closed and %s open%s".formatted(closed, open, where)));
      if (!(result instanceof BandSearch.Covered covered)) {
        return Optional.of(result);
      }
      covers.add(
          new FrequencyCertificate.Cover(
              part.group.states(), part.anchor, part.channels, covered.cells()));
    }
    if (to >= reached()) {
      farthest = new FrequencyCertificate(subject, uncertainty, from, to, covers);
    }
    return Optional.empty();
  }

  /** Whether the cells up to a coupling are all known, and at most need checking. */
  boolean isTiled(double to) {
    return parts.stream().allMatch(part -> part.search == null || part.search.isTiled(from, to));
  }

  /** The proof that reaches farthest. */
  Optional<FrequencyCertificate> certificate() {
    return Optional.ofNullable(farthest);
  }

  /** The coupling that it reaches, or 0. */
  double reached() {
    return certificate().map(FrequencyCertificate::to).orElse(0.0);
  }
}
