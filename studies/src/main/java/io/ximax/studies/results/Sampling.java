package io.ximax.studies.results;

import io.ximax.model.Note;
import io.ximax.model.document.Numbers;
import java.util.List;

/** What a verdict says where a matrix file, and not its user, made the system a discrete one. */
public final class Sampling {
  private Sampling() {}

  /** Takes the notes on how the model was read. It is empty for any other model. */
  public static String words(List<Note> notes, double period) {
    return notes.stream().anyMatch(note -> note.code() == Note.Code.SAMPLE_TIME_READ)
        ? " in discrete time (its file gives a sample time of %s)".formatted(Numbers.format(period))
        : "";
  }
}
