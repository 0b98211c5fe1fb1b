package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * What is known of one requirement at some gains.
 *
 * @param proved its figure, which is NaN if there is none or it has no limit
 * @param met empty where it is neither proved, nor a change within it found to be unstable
 */
@Internal
public record RequirementCheck(
    Requirement requirement,
    double proved,
    Optional<Evidence> certificate,
    Optional<Boolean> met,
    List<Note> notes) {
  /**
   * Takes the verdict for all that is declared, and the loop's margins, which may prove it already.
   */
  static RequirementCheck of(
      Requirement requirement, Stability verdict, List<LoopMargins> loops, LoopProver prover) {
    if (verdict != Stability.STABLE) {
      return new RequirementCheck(
          requirement,
          Double.NaN,
          Optional.empty(),
          Optional.of(false).filter(met -> verdict == Stability.UNSTABLE),
          List.of());
    }
    Probe probe = requirement.probe();
    List<Note> notes = new ArrayList<>();
    LoopMargins.Proved proved =
        loops.stream()
            .filter(loop -> loop.at().equals(probe.at()))
            .map(loop -> loop.worst().orElse(loop.nominal()).margins().get(probe.margin()))
            .filter(Objects::nonNull)
            // A margin that counts as endless was still proved only so far.
            .filter(
                own ->
                    Double.isFinite(own.size())
                        || own.certificate()
                            .filter(proof -> proof.end() >= requirement.size())
                            .isPresent())
            .findFirst()
            .orElseGet(() -> prover.prove(requirement, notes::add));
    boolean met = proved.certificate().filter(own -> own.end() >= requirement.size()).isPresent();
    double figure = probe.margin().figure(proved.size());
    return new RequirementCheck(
        requirement,
        Double.isFinite(figure) ? figure : Double.NaN,
        proved.certificate(),
        Optional.of(met).filter(own -> met || proved.unstable() <= requirement.size()),
        notes);
  }
}
