package io.ximax.studies.results;

import io.ximax.model.system.Model;
import java.util.Locale;
import java.util.stream.Stream;

/** What ξ stands for in a model, which decides how a margin is put into words. */
public enum CouplingRole {
  /** The model names it. Results up to release 1.1.0 do not say, and count as this. */
  STATED,
  /** It multiplies whatever joins the subsystems. */
  LINKS,
  /** It only widens what is uncertain. */
  RANGES,
  /** It changes nothing. */
  NONE;

  public static CouplingRole of(Model model) {
    if (!model.isCouplingImplied()) {
      return STATED;
    }
    return model.partition().count() > 1 ? LINKS : model.uncertainty().isCertain() ? NONE : RANGES;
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
