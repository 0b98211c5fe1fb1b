package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Note;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.LoopMargins;
import io.ximax.model.assessment.RequirementCheck;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.Evidence;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A loop's margins, and what it is required to have. Both are empty for a model that asks for
 * neither.
 */
public record SignOff(List<LoopFigures> loops, List<RequirementFigures> requirements) {
  /**
   * Proves them, given the verdict. Takes a way to keep a proof under a name, which may give its
   * path.
   */
  public static SignOff of(
      Assessor assessor,
      Stability verdict,
      BiFunction<String, Evidence, Optional<String>> shelf,
      Consumer<Note> notes) {
    List<LoopMargins> loops = assessor.loops(verdict);
    List<RequirementCheck> checks = assessor.requirements(verdict, loops);
    loops.forEach(loop -> loop.notes().forEach(notes));
    checks.forEach(check -> check.notes().forEach(notes));
    return new SignOff(LoopFigures.of(loops, shelf), RequirementFigures.of(checks, shelf));
  }

  public static SignOff fromJson(JsonNode result) {
    return new SignOff(
        LoopFigures.fromJson(result.path("loops")),
        RequirementFigures.fromJson(result.path("requirements")));
  }

  public void addTo(ObjectNode result) {
    LoopFigures.addTo(result, loops);
    RequirementFigures.addTo(result, requirements);
  }

  /** Whether every requirement is proved. */
  public boolean isMet() {
    return requirements.stream().allMatch(RequirementFigures::isMet);
  }

  /** Whether one is known to fail. */
  public boolean isRefuted() {
    return requirements.stream().anyMatch(own -> own.met().equals(Optional.of(false)));
  }

  /** A line for the margins at each place, for the worst of those, and for each requirement. */
  public Stream<Answer.Line> lines(boolean discrete) {
    return Stream.concat(
        loops.stream().flatMap(loop -> loop.lines(discrete)),
        requirements.stream().map(RequirementFigures::line));
  }

  /** The paths of the proofs. */
  public Stream<String> certificates() {
    return Stream.concat(
        loops.stream().flatMap(LoopFigures::certificates),
        requirements.stream().flatMap(own -> own.certificate().stream()));
  }
}
