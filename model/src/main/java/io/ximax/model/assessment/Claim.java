package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Note;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a design offers for assessment, all of it from floating point.
 *
 * @param criterion the test
 * @param functions the Lyapunov functions, or null if the design has none
 * @param margin what the criterion gives them
 * @param upperBound a margin that no other functions can pass. It is none where no search was made
 * @param notes what the search has to say of it
 */
@Internal
public record Claim(
    Criterion criterion,
    @Nullable LyapunovFunctions functions,
    Margin margin,
    Finding<Double> upperBound,
    List<Note> notes) {
  static Claim of(Criterion criterion, LyapunovFunctions functions) {
    return new Claim(
        criterion, functions, criterion.margin(functions), new Finding.None<>(), List.of());
  }

  /** That of a design that is its gains alone. */
  public static Claim withoutFunctions(Criterion criterion, Margin margin) {
    return new Claim(criterion, null, margin, new Finding.None<>(), List.of());
  }

  static Claim empty(Criterion criterion, List<Note> notes) {
    return new Claim(criterion, null, Margin.NONE, new Finding.None<>(), notes);
  }
}
