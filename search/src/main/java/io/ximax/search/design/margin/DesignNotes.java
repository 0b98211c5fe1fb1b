package io.ximax.search.design.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.criteria.UnstableSubsystemException;
import io.ximax.model.system.Gain;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What an engineer should be told about the gains that a search ends at. */
final class DesignNotes {
  /** A gain this near a bound, as a share of its range, is held back by it. */
  private static final double AT_BOUND = 1e-4;

  private DesignNotes() {}

  /** Names the free gains that do nothing, and those that their bounds hold back. */
  static List<Note> onGains(MarginProblem problem, double[] values) {
    List<Note> notes = new ArrayList<>();
    List<Gain> gains = problem.fixGains() ? List.of() : problem.model().gains();
    for (int k = 0; k < gains.size(); k++) {
      Gain gain = gains.get(k);
      double range = gain.max() - gain.min();
      if (range > 0 && !problem.model().dependsOn(k)) {
        notes.add(
            Note.Code.IDLE_GAIN.note(
                "gain %s appears nowhere in the dynamics, so its value means nothing",
                gain.name()));
      } else if (Math.min(values[k] - gain.min(), gain.max() - values[k]) < AT_BOUND * range) {
        notes.add(Note.Code.GAIN_AT_BOUND.note("gain %s ends at a bound", gain.name()));
      }
    }
    return notes;
  }

  /**
   * Says why a design has no Lyapunov functions.
   *
   * @throws ArithmeticException if its subsystems are stable, so that the cause is numerical
   */
  static Optional<Note> onInfeasible(MarginProblem problem, Assessor assessor) {
    try {
      assessor.baselineFunctions();
      return Optional.empty();
    } catch (UnstableSubsystemException e) {
      return Optional.of(
          Note.Code.UNSTABLE_SUBSYSTEM.note(
              problem.fixGains()
                  ? "%s"
                  : "no stabilizing gains were found within the bounds; at the best ones, %s",
              e.getMessage()));
    }
  }
}
