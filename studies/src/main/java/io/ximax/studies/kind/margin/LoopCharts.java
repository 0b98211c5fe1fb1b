package io.ximax.studies.kind.margin;

import io.ximax.model.document.Digits;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.LoopFigures;
import io.ximax.studies.results.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * Bode's and Nyquist's charts of a run's loops with their proved margins, and their step responses.
 */
final class LoopCharts {
  private static final String CURVES =
      "The worst case has the least disk margin that was found within the stated ranges.";

  /** Nyquist's chart shows this far around its centre, and Bode's so many dB either way. */
  private static final double NYQUIST_REACH = 2;

  private static final double NYQUIST_CENTRE = -1;
  private static final double MOST_DECIBELS = 80;

  /** One loop of one run. */
  private record Loop(MarginResult result, LoopFigures figures, LoopCurves curves) {
    /** Those of the nominal curve, which is the one that they are marked on. */
    LoopFigures.Figures margins() {
      return figures.nominal();
    }
  }

  private LoopCharts() {}

  static List<Chart> of(Summary summary) {
    Map<String, Loop> loops = new LinkedHashMap<>();
    summary
        .bestOfSearches(
            summary.ranked(
                summary.rows().stream().filter(row -> row.answer().isPresent()).toList()))
        .forEach(
            (label, row) -> {
              List<LoopFigures> own = MarginResult.of(row).robustness().signOff().loops();
              for (int k = 0; k < Math.min(LoopCurves.MOST, own.size()); k++) {
                loops.put(
                    (label.isEmpty() ? "at " : label + ": at ")
                        + String.join(" and ", own.get(k).at()),
                    new Loop(MarginResult.of(row), own.get(k), new LoopCurves(row.folder(), k)));
              }
            });
    return List.of(
        new Chart(
                "Bode: gain",
                "The gain of the loop, broken at that signal. The lines mark the proved nominal"
                    + " margins.")
            .axis("x", "frequency", true)
            .axis("y", "dB", false)
            .views(loops, LoopCharts::gain),
        new Chart(
                "Bode: phase",
                "The phase of the same loop. A margin is its distance from an odd multiple of 180°"
                    + " at a crossover.")
            .axis("x", "frequency", true)
            .axis("y", "degrees", false)
            .views(loops, LoopCharts::phase),
        new Chart(
                "Nyquist",
                "The same loop near -1. The nominal curve is proved to stay out of the shaded"
                    + " disk.")
            .axis("x", "real part", false)
            .axis("y", "imaginary part", false)
            .views(loops, LoopCharts::nyquist),
        new Chart(
                "Step response",
                "Of L/(1 + L), which takes the reference of a single loop to its output. An"
                    + " unstable loop is left out.")
            .axis("x", "time", false)
            .axis("y", "response", false)
            .views(loops, (view, loop) -> draw(view, loop, loop.curves::step)));
  }

  /** The samples lie below, and the design on top. Returns whether there is any curve. */
  private static boolean draw(Chart.View view, Loop loop, Function<String, List<double[]>> points) {
    LoopCurves.SAMPLES.forEach(
        curve -> view.add("samples", Chart.Style.THIN, 6, points.apply(curve)));
    List<double[]> worst = points.apply(LoopCurves.WORST);
    List<double[]> nominal = points.apply(LoopCurves.NOMINAL);
    view.add("before tuning", Chart.Style.DASHED, 0, points.apply(LoopCurves.BEFORE))
        .add("worst case", Chart.Style.LINE, 5, worst)
        .add(loop.result.isTuned() ? "after tuning" : "nominal", Chart.Style.LINE, 1, nominal)
        .remark(worst.isEmpty() ? "" : CURVES);
    return !nominal.isEmpty();
  }

  private static double decibels(double gain) {
    return 20 * Math.log10(gain);
  }

  private static void gain(Chart.View view, Loop loop) {
    Function<String, List<double[]>> points =
        curve ->
            loop.curves.response(curve).stream()
                .map(own -> new double[] {own[0], decibels(Math.hypot(own[1], own[2]))})
                .toList();
    if (!draw(view, loop, points)) {
      return;
    }
    DoubleSummaryStatistics levels =
        points.apply(LoopCurves.NOMINAL).stream().mapToDouble(own -> own[1]).summaryStatistics();
    double bottom =
        Math.max(-MOST_DECIBELS, 20 * Math.floor(Math.min(0, levels.getMin()) / 20 - 0.2));
    double top = Math.min(MOST_DECIBELS, 20 * Math.ceil(Math.max(0, levels.getMax()) / 20 + 0.2));
    view.window("y", bottom, top).mark("y", 0, "");
    for (double factor : new double[] {loop.margins().upper(), loop.margins().lower()}) {
      if (-decibels(factor) > bottom && -decibels(factor) < top) {
        view.mark(
            "y",
            -decibels(factor),
            "gain margin %s%s dB"
                .formatted(factor > 1 ? "+" : "-", Digits.down(Math.abs(decibels(factor)))));
      }
    }
    crossover(loop).ifPresent(own -> view.mark("x", own[0], "crossover"));
  }

  /** The point of the nominal curve nearest to the crossover that has the least phase margin. */
  private static Optional<double[]> crossover(Loop loop) {
    List<double[]> points = loop.curves.response(LoopCurves.NOMINAL);
    return loop.figures.crossovers().stream()
        .flatMap(
            frequency ->
                points.stream()
                    .min(Comparator.comparingDouble(own -> Math.abs(Math.log(own[0] / frequency))))
                    .stream())
        .min(Comparator.comparingDouble(own -> Math.abs(Math.atan2(own[2], -own[1]))));
  }

  /**
   * Unwrapped from a first value between −315° and 45°. A step of half a turn, as at an undamped
   * pole, goes down.
   */
  private static List<double[]> phases(List<double[]> response) {
    List<double[]> points = new ArrayList<>();
    double last = -135;
    for (double[] own : response) {
      double angle = Math.toDegrees(Math.atan2(own[2], own[1]));
      last = angle + 360 * Math.rint((last - angle) / 360 - 1e-6);
      points.add(new double[] {own[0], last});
    }
    return points;
  }

  private static void phase(Chart.View view, Loop loop) {
    if (!draw(view, loop, curve -> phases(loop.curves.response(curve)))) {
      return;
    }
    Optional<double[]> crossover = crossover(loop);
    double there =
        phases(loop.curves.response(LoopCurves.NOMINAL)).stream()
            .filter(own -> crossover.filter(point -> point[0] == own[0]).isPresent())
            .mapToDouble(own -> own[1])
            .findFirst()
            .orElse(-180);
    double critical = 360 * Math.rint((there + 180) / 360) - 180;
    view.window("y", critical - 270, critical + 360).mark("y", critical, "");
    crossover.ifPresent(own -> view.mark("x", own[0], "crossover"));
    double margin = loop.margins().phase();
    view.mark(
        "y",
        margin < 180 ? critical + Math.copySign(margin, there - critical) : Double.NaN,
        "phase margin %s°".formatted(Digits.down(margin)));
  }

  private static void nyquist(Chart.View view, Loop loop) {
    if (!draw(
        view,
        loop,
        curve ->
            loop.curves.response(curve).stream()
                .map(own -> new double[] {own[1], own[2]})
                .toList())) {
      return;
    }
    LoopFigures.Figures margins = loop.margins();
    // The factors of a disk margin d take L to −1 if it lies between −g and −1/g, for g = (2 +
    // d)/(2 − d).
    double size = Math.min(margins.disk(), 1.9);
    double far = (2 + size) / (2 - size);
    double angle =
        Math.toRadians(margins.phase())
            * crossover(loop).map(own -> Math.signum(own[2])).orElse(-1.0);
    view.add(
            "disk margin",
            Chart.Style.AREA,
            3,
            Double.isNaN(size)
                ? List.of()
                : Chart.circle(-0.5 * (far + 1 / far), 0.5 * (far - 1 / far)))
        .add("unit circle", Chart.Style.THIN, 0, Chart.circle(0, 1))
        .add(
            "gain margin",
            Chart.Style.DOTS,
            2,
            DoubleStream.of(margins.upper(), margins.lower())
                .filter(factor -> factor > 0)
                .mapToObj(factor -> new double[] {-1 / factor, 0})
                .toList())
        .add(
            "phase margin",
            Chart.Style.DOTS,
            4,
            margins.phase() < 180
                ? List.of(new double[] {-Math.cos(angle), Math.sin(angle)})
                : List.of())
        .add("-1", Chart.Style.CROSSES, 7, List.of(new double[] {-1, 0}))
        .window("x", NYQUIST_CENTRE - NYQUIST_REACH, NYQUIST_CENTRE + NYQUIST_REACH)
        .window("y", -NYQUIST_REACH, NYQUIST_REACH)
        .square();
  }
}
