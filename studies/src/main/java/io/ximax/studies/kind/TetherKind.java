package io.ximax.studies.kind;

import io.ximax.model.document.Fields;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** The quickest settling of the tethered station. */
final class TetherKind implements Kind {
  @Override
  public String name() {
    return "tether";
  }

  @Override
  public List<String> keys() {
    return List.of("model", "parameters", "initial", "limits", "gains");
  }

  @Override
  public Plan read(Fields fields, Path folder) {
    return new TetherPlan(fields);
  }

  @Override
  public Merit merit() {
    return new Merit("settlingTime", "settling time", false);
  }

  @Override
  public List<Column> columns() {
    return List.of(
        new Column("baselinePeakElongation", "", "/baseline/peakElongation"),
        new Column("peakElongation", "peak elongation", "/optimized/peakElongation"));
  }

  @Override
  public String answer(Row row) {
    String limit = percent(row, "/elongationLimit");
    if (!row.isDone()) {
      return "No gain was found that settles the station within the horizon and keeps the cable"
          + " below its breaking limit of "
          + limit
          + ".";
    }
    String before =
        Double.isNaN(row.number("/baseline/settlingTime"))
            ? "does not settle"
            : "takes " + row.cell("/baseline/settlingTime") + " s";
    return "With "
        + row.cell("/optimized/gains")
        + ", the station settles in "
        + row.cell("/optimized/settlingTime")
        + " s. The baseline, "
        + row.cell("/baseline/gains")
        + ", "
        + before
        + (row.number("/baseline/peakElongation") > row.number("/elongationLimit")
            ? " and breaks the cable"
            : "")
        + ". The cable stretches by at most "
        + percent(row, "/optimized/peakElongation")
        + ", and breaks above "
        + limit
        + ".";
  }

  private static String percent(Row row, String pointer) {
    return Numbers.format(100 * row.number(pointer), 4) + "%";
  }

  @Override
  public List<Chart> charts(Summary summary) {
    Map<String, Row> best =
        summary.bestOf(
            summary.rows().stream()
                .filter(row -> row.result().hasNonNull("baseline"))
                .sorted(Comparator.comparing(row -> !row.isDone()))
                .toList(),
            s -> !s.isOneOf("optimizer", "seed"));
    return List.of(
        new Chart("Radius", "The station has settled once r stays within the band.")
            .axis("x", "time, s", false)
            .axis("y", "r, m", false)
            .views(
                best,
                (view, row) ->
                    draw(view, row, "r", value -> value)
                        .mark("y", row.number("/radius") + row.number("/band"), "band")
                        .mark("y", row.number("/radius") - row.number("/band"), "")),
        new Chart(
                "Cable elongation",
                "A slack cable is drawn at 0. The curve is sampled, and can miss the tip of a sharp"
                    + " peak.")
            .axis("x", "time, s", false)
            .axis("y", "elongation, %", false)
            .views(
                best,
                (view, row) ->
                    draw(view, row, "elongation", value -> 100 * Math.max(0, value))
                        .mark("y", 100 * row.number("/elongationLimit"), "breaking limit")));
  }

  /** Both trajectories, until a little after the slower one has settled. */
  private static Chart.View draw(
      Chart.View view, Row row, String column, DoubleUnaryOperator shown) {
    double end =
        1.25
            * Math.max(row.number("/baseline/settlingTime"), row.number("/optimized/settlingTime"));
    for (String design : List.of("baseline", "optimized")) {
      List<double[]> points =
          Csv.points(row.folder().resolve(TetherPlan.trajectoryFile(design)), "t", column).stream()
              .filter(point -> !(end > 0 && point[0] > end))
              .map(point -> new double[] {point[0], shown.applyAsDouble(point[1])})
              .toList();
      view.add(design, Chart.Style.LINE, design.equals("baseline") ? 0 : 1, points);
    }
    return view;
  }
}
