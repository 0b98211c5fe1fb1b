package io.ximax.studies.kind.boom;

import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.nio.file.Path;
import java.util.List;

/** The chart of a boom study. */
final class BoomCharts {
  private BoomCharts() {}

  static Chart tracking(Summary summary) {
    return new Chart(
            "Tracking error",
            "The size of the error while following a parabola. That of the rigid response Y_ss dies"
                + " out. The whole tip keeps a static bend.")
        .axis("x", "time, s", false)
        .axis("y", "error", false)
        .views(summary.bestOfSearches(summary.done()), BoomCharts::draw);
  }

  private static void draw(Chart.View view, Row row) {
    for (String design : List.of("baseline", "optimized")) {
      Path file = row.folder().resolve(BoomJob.trackingFile(design));
      int colour = design.equals("baseline") ? 0 : 1;
      view.add(design + ", Y_ss", Chart.Style.DASHED, colour, Csv.points(file, "t", "steadyError"))
          .add(design + ", whole tip", Chart.Style.LINE, colour, Csv.points(file, "t", "tipError"));
    }
  }
}
