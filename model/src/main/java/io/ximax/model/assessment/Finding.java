package io.ximax.model.assessment;

import io.ximax.model.Note;
import java.util.Optional;

/**
 * The answer to one question about a design, or the reason that there is none.
 *
 * @param <T> what is looked for
 */
public sealed interface Finding<T> {
  /** It exists, and this is it. */
  record Found<T>(T result) implements Finding<T> {}

  /**
   * It was looked for and does not exist, as an exact margin below the coupling's limit may not.
   */
  record None<T>() implements Finding<T> {}

  /** It was not looked for. */
  record Skipped<T>(Note reason) implements Finding<T> {}

  /** It was looked for, and the arithmetic could not tell. */
  record NotKnown<T>(Note reason) implements Finding<T> {}

  /** What was found, or nothing in each of the other cases. */
  default Optional<T> value() {
    return this instanceof Found<T> found ? Optional.of(found.result()) : Optional.empty();
  }

  /** Why it was skipped or is not known. */
  default Optional<Note> note() {
    if (this instanceof Skipped<T> skipped) {
      return Optional.of(skipped.reason());
    }
    return this instanceof NotKnown<T> unknown ? Optional.of(unknown.reason()) : Optional.empty();
  }
}
