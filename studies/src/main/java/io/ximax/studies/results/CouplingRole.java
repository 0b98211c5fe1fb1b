package io.ximax.studies.results;

import io.ximax.model.Note;
import io.ximax.model.system.Model;
import java.util.Locale;
import java.util.stream.Stream;

/** What ξ stands for in a model, which decides how a margin is put into words. */
public enum CouplingRole {
  /**
   * The model names it, or the user has set it. Results up to release 1.1.0 do not say, and count
   * as this.
   */
  STATED,
  /** It multiplies whatever joins the subsystems. */
  LINKS,
  /** It only widens what is uncertain. */
  RANGES,
  /** It changes nothing. */
  NONE;

  public static CouplingRole of(Model model) {
    if (!model.isCouplingImplied() || model.coupling().nominal() != 1) {
      return STATED;
    }
    return model.partition().count() > 1 ? LINKS : model.uncertainty().isCertain() ? NONE : RANGES;
  }

  /**
   * Whether a note tells a reader anything that the lines of an answer do not, and is in the
   * model's terms.
   */
  public boolean isNews(Note note) {
    return switch (note.code()) {
      case BOUND_NOT_OFFERED, AT_LIMIT, CASCADE, STABLE_ELSEWHERE -> false;
      case EXACT_MARGIN_SKIPPED, EXACT_MARGIN_NOT_KNOWN, STABLE_RANGE_NOT_KNOWN, BOUNDARY_SWEPT ->
          this == STATED || this == LINKS;
      case PARTITION_FOUND -> this != RANGES;
      default -> true;
    };
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static CouplingRole labelled(String label) {
    return Stream.of(values())
        .filter(role -> role.label().equals(label))
        .findFirst()
        .orElse(STATED);
  }
}
