package io.ximax.search.design.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Finding;
import io.ximax.model.system.Controller;
import io.ximax.model.system.Gain;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What an engineer should be told about the gains that a search ends at. */
final class DesignNotes {
  /** A gain this near a bound, as a share of its range, may be held back by it. */
  private static final double NEAR = 1e-4;

  /** It is, if the margin at the bound itself is at least this share of its own. */
  private static final double AS_GOOD = 0.99;

  /** More gains than this share one note. */
  private static final int MOST_NAMED = 6;

  private DesignNotes() {}

  static Finding<Double> noBound(String search) {
    return new Finding.Skipped<>(
        Note.Code.BOUND_NOT_OFFERED.note("%s gives no upper bound", search));
  }

  /** Names the free gains that do nothing, and those that their bounds hold back. */
  static List<Note> onGains(
      MarginProblem problem, double[] values, ToDoubleFunction<double[]> margin) {
    List<String> idle = new ArrayList<>();
    List<String> held = new ArrayList<>();
    List<String> ideal = new ArrayList<>();
    boolean isPid =
        problem
            .model()
            .loops()
            .controller()
            .filter(own -> own.order() == Controller.PID)
            .isPresent();
    List<Gain> gains = problem.fixGains() ? List.of() : problem.model().gains();
    for (int k = 0; k < gains.size(); k++) {
      Gain gain = gains.get(k);
      double range = gain.max() - gain.min();
      if (range > 0 && !problem.model().dependsOn(k)) {
        idle.add(gain.name());
      } else if (isHeldBack(gain, k, values, margin)) {
        boolean unfiltered =
            isPid && gain.name().equals("tf") && values[k] - gain.min() < gain.max() - values[k];
        (unfiltered ? ideal : held).add(gain.name());
      }
    }
    return Stream.of(
            notes(
                Note.Code.IDLE_GAIN,
                idle,
                "appears nowhere in the dynamics, so its value means nothing",
                "appear nowhere in the dynamics"),
            notes(Note.Code.GAIN_AT_BOUND, held, "ends at a bound", "end at a bound"),
            notes(
                Note.Code.UNFILTERED_DERIVATIVE,
                ideal,
                "ends at its least value, so the derivative has all but no filter. To limit its"
                    + " gain on noise, require a peak from y to u",
                ""))
        .flatMap(own -> own)
        .toList();
  }

  private static Stream<Note> notes(
      Note.Code code, List<String> names, String ofOne, String ofMany) {
    return names.size() <= MOST_NAMED
        ? names.stream().map(name -> code.note("gain %s %s", name, ofOne))
        : Stream.of(
            code.note(
                "%s gains %s: %s and others",
                names.size(), ofMany, String.join(", ", names.subList(0, MOST_NAMED))));
  }

  /** In a range far wider than the gain needs, being near a bound says nothing by itself. */
  private static boolean isHeldBack(
      Gain gain, int index, double[] values, ToDoubleFunction<double[]> margin) {
    double value = values[index];
    double bound = value - gain.min() < gain.max() - value ? gain.min() : gain.max();
    double distance = Math.abs(value - bound);
    if (!(distance < NEAR * (gain.max() - gain.min()))) {
      return false;
    }
    if (distance <= NEAR * Math.max(Math.abs(bound), Math.abs(value - gain.value()))) {
      return true;
    }
    double[] moved = values.clone();
    moved[index] = bound;
    return margin.applyAsDouble(moved) > AS_GOOD * margin.applyAsDouble(values);
  }
}
