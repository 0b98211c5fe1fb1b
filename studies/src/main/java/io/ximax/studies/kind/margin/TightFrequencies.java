package io.ximax.studies.kind.margin;

import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import io.ximax.studies.results.Worst;
import java.util.List;

/** Where each mode by itself would end the margin, as a run stores it and the report draws it. */
final class TightFrequencies {
  static final String FILE = "modes.csv";

  private static final String FREQUENCY = "frequency";
  private static final String COUPLING = "coupling";

  private TightFrequencies() {}

  /** Takes the system at its decay rate, and the coupling of its worst case. */
  static byte[] toCsv(CoupledSystem system, double worst) {
    Csv csv = new Csv(List.of(FREQUENCY, COUPLING));
    RobustSystem.of(system).modeLimits(worst).forEach(point -> csv.add(Cell.row(point)));
    return csv.toBytes();
  }

  static Chart chart(Summary summary) {
    return new Chart(
            "Tightest frequencies",
            "Each dot is where a mode would be lost, at its own worst values or at some others. The"
                + " lowest ends the margin. They are estimates, and only the line is proved.")
        .axis("x", "frequency", false)
        .axis("y", "", false)
        .views(
            summary.bestOfSearches(
                summary.ranked(summary.done()).stream()
                    .filter(row -> MarginResult.of(row).worstValue() > 0)
                    .toList()),
            TightFrequencies::draw);
  }

  private static void draw(Chart.View view, Row row) {
    MarginResult result = MarginResult.of(row);
    Worst worst = result.robustness().worst().orElseThrow();
    List<double[]> points = Csv.points(row.folder().resolve(FILE), FREQUENCY, COUPLING);
    if (points.size() > 1) {
      view.axes("frequency", result.reach().axis())
          .add("a mode is lost", Chart.Style.DOTS, 1, points)
          .add(
              "worst case",
              Chart.Style.CROSSES,
              5,
              List.of(new double[] {worst.frequency(), worst.margin()}))
          .mark("y", result.optimizedMerit(), "proved");
    }
  }
}
