package io.ximax.studies.kind.tether;

import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** The charts of a tether study. */
final class TetherCharts {
  private TetherCharts() {}

  static List<Chart> of(Summary summary) {
    Map<String, Row> best =
        summary.bestOfSearches(
            summary.rows().stream()
                .filter(row -> row.answer().isPresent())
                .sorted(Comparator.comparing(row -> !row.isDone()))
                .toList());
    return List.of(
        new Chart("Radius", "The station has settled once r stays within the band.")
            .axis("x", "time, s", false)
            .axis("y", "r, m", false)
            .views(best, TetherCharts::drawRadius),
        new Chart(
                "Cable elongation",
                "A slack cable is drawn at 0. The curve is sampled, and can miss the tip of a sharp"
                    + " peak.")
            .axis("x", "time, s", false)
            .axis("y", "elongation, %", false)
            .views(best, TetherCharts::drawElongation));
  }

  private static void drawRadius(Chart.View view, Row row) {
    TetherResult result = TetherResult.of(row);
    draw(view, row, "r", value -> value)
        .mark("y", result.radius() + result.band(), "band")
        .mark("y", result.radius() - result.band(), "");
  }

  private static void drawElongation(Chart.View view, Row row) {
    draw(view, row, "elongation", value -> 100 * Math.max(0, value))
        .mark("y", 100 * TetherResult.of(row).elongationLimit(), "breaking limit");
  }

  /** Both trajectories, until a little after the slower one has settled. */
  private static Chart.View draw(
      Chart.View view, Row row, String column, DoubleUnaryOperator shown) {
    double end = 1.25 * Math.max(row.baseline(), row.optimized());
    for (String design : List.of("baseline", "optimized")) {
      List<double[]> points =
          Csv.points(row.folder().resolve(TetherJob.trajectoryFile(design)), "t", column).stream()
              .filter(point -> !(end > 0 && point[0] > end))
              .map(point -> new double[] {point[0], shown.applyAsDouble(point[1])})
              .toList();
      view.add(design, Chart.Style.LINE, design.equals("baseline") ? 0 : 1, points);
    }
    return view;
  }
}
