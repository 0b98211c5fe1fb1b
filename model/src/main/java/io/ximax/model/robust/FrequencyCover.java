package io.ximax.model.robust;

import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.FrequencyInequality;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.FrequencyProver;
import io.ximax.model.frequency.GroupBlocks;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.TimeBase;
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
      Anchors anchors,
      Interconnection channels,
      FrequencyInequality test,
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

  /** There is none unless every group has channels, and may be stable where the cover begins. */
  static Optional<FrequencyCover> of(
      CoupledSystem system,
      Subject subject,
      List<StateGroup> groups,
      double from,
      ProofJournal journal) {
    FrequencyCover cover = new FrequencyCover(subject, system.uncertainty(), from);
    for (StateGroup group : groups) {
      Optional<Part> part =
          group.channels().flatMap(channels -> cover.part(group, channels, system.time(), journal));
      if (part.isEmpty()) {
        return Optional.empty();
      }
      cover.parts.add(part.get());
    }
    return Optional.of(cover);
  }

  private Optional<Part> part(
      StateGroup group, Interconnection channels, TimeBase time, ProofJournal journal) {
    Anchors anchors = new Anchors(subject, uncertainty, time, group, channels, from);
    int key = Objects.hash(subject.boundary(), group.states()[0], Map.copyOf(subject.gains()));
    GroupBlocks blocks = new GroupBlocks(subject, uncertainty, group.loop(), channels);
    return FrequencyInequality.of(subject, uncertainty, group.whole(), channels)
        .filter(test -> anchors.mayExist())
        .map(
            test ->
                new Part(
                    group,
                    anchors,
                    channels,
                    test,
                    group.loop().isConstant()
                        ? null
                        : new BandSearch(
                            group,
                            blocks,
                            new FrequencyProver(blocks, anchors.frame(), test),
                            uncertainty,
                            journal,
                            key)));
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
              ? new BandSearch.Covered(List.of(), GroupBlocks.NO_PORTS)
              : part.search.cover(
                  from,
                  to,
                  budget,
                  (closed, open) ->
                      progress.accept(
                          "%s cells closed and %s open%s".formatted(closed, open, where)));
      if (result instanceof BandSearch.Unstable unstable) {
        part.group.ascent().remember(unstable.mode());
      }
      if (!(result instanceof BandSearch.Covered covered)) {
        return Optional.of(result);
      }
      Optional<FrequencyCertificate.Anchor> anchor = part.anchors.of(covered, part.test);
      if (anchor.isEmpty()) {
        return Optional.of(new BandSearch.Bounded(0));
      }
      covers.add(
          new FrequencyCertificate.Cover(
              part.group.states(),
              anchor.get(),
              part.channels,
              covered.shared().scalings(),
              covered.cells()));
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
