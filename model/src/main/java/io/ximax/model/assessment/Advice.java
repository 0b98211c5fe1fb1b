package io.ximax.model.assessment;

import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.criteria.UnstableSubsystemException;
import io.ximax.model.declared.Reduction;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Names;
import io.ximax.model.structure.Links;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** Notes on the model itself, whatever the criterion. */
final class Advice {
  private Advice() {}

  /** Suggests the neighbours with which an unstable subsystem would be stable. */
  static Note onUnstable(Model model, CoupledSystem system, UnstableSubsystemException unstable) {
    Partition partition = system.partition();
    if (partition.count() == 1) {
      return Note.Code.UNSTABLE_SUBSYSTEM.note(
          "%s the system %s: it has %s",
          model.isCouplingImplied()
              ? "with nominal values"
              : "at %s = 0, where a margin begins,".formatted(model.coupling().name()),
          system.decay() > 0 ? "does not decay at the required rate" : "is not stable",
          unstable.eigenvalue());
    }
    boolean mergeable =
        model.isCouplingImplied() && partition.stateCount() <= Limits.VERDICT_STATES;
    DMatrixRMaj p = mergeable ? system.stateMatrix(system.coupling().nominal()) : null;
    List<Integer> partners =
        p == null
            ? List.of()
            : new Links(p, system.time())
                .partnersOf(
                    unstable.subsystem(),
                    IntStream.range(0, partition.count()).mapToObj(partition::positionsOf).toList())
                .orElse(List.of());
    return partners.isEmpty()
        ? Note.Code.UNSTABLE_SUBSYSTEM.note("%s", unstable.getMessage())
        : Note.Code.UNSTABLE_SUBSYSTEM.note(
            "%s; merged with %s, it would do",
            unstable.getMessage(),
            partners.stream().map(partition.names()::get).collect(Collectors.joining(" and ")));
  }

  /** All that concerns the model, at some decay rate. */
  static List<Note> onModel(Model model, double decay) {
    return Stream.concat(
            onParameters(model).stream(),
            Stream.of(
                    onCascade(model),
                    onLinks(model),
                    onHiddenPoles(model),
                    onDynamics(model, decay),
                    onReduction(model))
                .flatMap(Optional::stream))
        .toList();
  }

  private static List<Note> onParameters(Model model) {
    Uncertainty uncertainty = model.uncertainty();
    return IntStream.range(0, uncertainty.parameters().size())
        .filter(k -> !uncertainty.uses(k))
        .mapToObj(
            k ->
                Note.Code.IDLE_PARAMETER.note(
                    "uncertain parameter %s appears nowhere in the dynamics",
                    uncertainty.parameters().get(k).name()))
        .toList();
  }

  private static Optional<Note> onCascade(Model model) {
    int count = model.partition().count();
    Uncertainty declared = model.uncertainty();
    boolean cascade =
        model.isCouplingImplied()
            && count > 1
            && declared.parameters().isEmpty()
            && declared.cones().isEmpty()
            && model.pattern().left().loops().size() == count;
    return cascade
        ? Optional.of(
            Note.Code.CASCADE.note(
                "it is a cascade, so it is stable at any coupling of its subsystems if each of them"
                    + " is"))
        : Optional.empty();
  }

  private static Optional<Note> onLinks(Model model) {
    return Optional.of(model.uncertainty())
        .filter(Uncertainty::hasLinks)
        .map(
            links ->
                Note.Code.LINKS_KEEP_DIAGONAL.note(
                    "a link that fails takes away only its block between two subsystems. In a"
                        + " consensus or power network a link such as k*(x2 - x1) stands on the"
                        + " diagonal too, and this proves nothing about cutting it. For that,"
                        + " remove 'links', and multiply the whole term by an uncertain parameter"
                        + " such as {nominal: 1, min: 0, max: 1, varying: true}"));
  }

  private static Optional<Note> onHiddenPoles(Model model) {
    return Optional.of(model.loops().hidden())
        .filter(poles -> !poles.isEmpty())
        .map(
            poles ->
                Note.Code.HIDDEN_POLE.note(
                    "a pole at %s lies under a zero, and is not cancelled. If it is not meant, as"
                        + " in G/(1 + G), cancel it yourself, or write that inner loop as"
                        + " equations",
                    Names.some(poles)));
  }

  private static Optional<Note> onDynamics(Model model, double decay) {
    return model.uncertainty().parameters().stream()
        .filter(p -> decay > 0 && p.kind() == Uncertainty.Kind.DYNAMIC)
        .findFirst()
        .map(
            p ->
                Note.Code.SLOW_DYNAMICS.note(
                    "with a decay rate, a dynamic block such as %s stands only for systems that"
                        + " decay that fast themselves, and its weight must too. Slower ones are"
                        + " not covered",
                    p.name()));
  }

  private static Optional<Note> onReduction(Model model) {
    Reduction reduction = model.reduction();
    if (reduction == null) {
      return Optional.empty();
    }
    return Optional.of(
        Note.Code.NEUTRAL_REMOVED.note(
            reduction.conserved()
                ? "%s are set aside: they are conserved sums, which eliminate %s"
                : "%s are set aside: the other states are measured against %s",
            SetAside.of(model).orElseThrow().described(),
            String.join(", ", reduction.removed())));
  }
}
