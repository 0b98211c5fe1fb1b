package io.ximax.model;

import io.ximax.Internal;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that the user should know beside the figures.
 *
 * @param code what it is about. Programs test this, since the text may be reworded
 * @param text the sentence for a reader
 */
public record Note(Code code, String text) {
  /** The subjects of notes. Later releases add to them. */
  public enum Code {
    VARIABLE_READ,
    VARIABLE_UNUSED,
    LABELS_APPLIED,
    LABELS_IGNORED,
    ROUNDED_INPUT,
    PARTITION_FOUND,
    NEUTRAL_REMOVED,
    SAMPLE_TIME_READ,
    VERDICT_UNDECIDED,
    TRY_NEUTRAL,
    TRY_DT,
    CRITERION_SKIPPED,
    BASELINE_FAILED,
    ZERO_MARGIN,
    AT_LIMIT,
    CASCADE,
    STABLE_ELSEWHERE,
    UNFILTERED_DERIVATIVE,
    UNSTABLE_SUBSYSTEM,
    EXACT_MARGIN_SKIPPED,
    EXACT_MARGIN_NOT_KNOWN,
    STABLE_RANGE_NOT_KNOWN,
    BOUNDARY_SWEPT,
    WORST_CASE_SKIPPED,
    WORST_CASE_NOT_KNOWN,
    GAP_OPEN,
    LOOP_OPEN,
    LOOP_SKIPPED,
    SLOW_DYNAMICS,
    HIDDEN_POLE,
    BOUND_NOT_OFFERED,
    BOUND_MISSING,
    BOUND_LOOSE,
    GLOBAL_BOUND_SKIPPED,
    GLOBAL_BOUND_LOOSE,
    CERTIFICATE_SKIPPED,
    CERTIFICATE_SHORT,
    CERTIFICATE_FAILED,
    MODES_SKIPPED,
    LMIS_SKIPPED,
    LMIS_BY_PAIRS,
    OUT_OF_TIME,
    TUNED_FOR_DECAY,
    DESIGN_UNPROVED,
    IDLE_GAIN,
    IDLE_PARAMETER,
    LINKS_KEEP_DIAGONAL,
    GAIN_AT_BOUND,
    GAIN_IS_START,
    SLOWER_MODE,
    NO_FEASIBLE_DESIGN,
    BASELINE_INFEASIBLE,
    /** Of a stored note that has no code, or one that this release does not know. */
    UNSPECIFIED;

    /** The code as files spell it, such as {@code at-limit}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether it warns that a result falls short or may mislead, and does not just inform. */
    @Internal
    public boolean isWarning() {
      return switch (this) {
        case VARIABLE_UNUSED,
            LABELS_IGNORED,
            ROUNDED_INPUT,
            VERDICT_UNDECIDED,
            BASELINE_FAILED,
            WORST_CASE_NOT_KNOWN,
            GAP_OPEN,
            LOOP_OPEN,
            LOOP_SKIPPED,
            HIDDEN_POLE,
            CERTIFICATE_SHORT,
            CERTIFICATE_FAILED,
            OUT_OF_TIME,
            DESIGN_UNPROVED,
            IDLE_GAIN,
            IDLE_PARAMETER,
            LINKS_KEEP_DIAGONAL,
            SLOWER_MODE,
            NO_FEASIBLE_DESIGN ->
            true;
        default -> false;
      };
    }

    /** The code that a file spells so. */
    public static Code labelled(String label) {
      return Stream.of(values())
          .filter(code -> code.label().equals(label))
          .findFirst()
          .orElse(UNSPECIFIED);
    }

    /** A note of this code, whose text is a format string with its arguments. */
    @Internal
    public Note note(String format, @Nullable Object... arguments) {
      return new Note(this, String.format(Locale.ROOT, format, arguments));
    }
  }
}
