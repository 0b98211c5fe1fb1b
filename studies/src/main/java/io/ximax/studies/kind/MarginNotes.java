package io.ximax.studies.kind;

import io.ximax.model.system.Gain;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.search.design.margin.MarginProblem;
import java.util.ArrayList;
import java.util.List;

/** What an engineer should be told about a design, beside its figures. */
public final class MarginNotes {
  /** For a margin of 0 although the subsystems are stable. */
  public static final String ZERO_MARGIN =
      "is 0, because the decay that its G_i prove is lost in rounding; choose units in which the"
          + " states are of like size, or optimize another criterion";

  private MarginNotes() {}

  /** Names the free gains that do nothing, and those that their bounds hold back. */
  static List<String> onGains(MarginProblem problem, MarginDesign design) {
    List<String> notes = new ArrayList<>();
    List<Gain> gains = problem.fixGains() ? List.of() : problem.model().gains();
    double[] values = design.gains().values().stream().mapToDouble(value -> value).toArray();
    for (int k = 0; k < gains.size(); k++) {
      Gain gain = gains.get(k);
      double range = gain.max() - gain.min();
      if (range > 0 && !problem.model().dependsOn(k)) {
        notes.add(
            "gain " + gain.name() + " appears nowhere in the dynamics, so its value means nothing");
      } else if (Math.min(values[k] - gain.min(), gain.max() - values[k]) < 1e-4 * range) {
        notes.add("gain " + gain.name() + " ends at a bound");
      }
    }
    return notes;
  }
}
