package io.ximax.studies.kind;

import io.ximax.model.document.Fields;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.nio.file.Path;
import java.util.List;

/** The least spillover of the pinhole boom's regulator. */
final class BoomKind implements Kind {
  @Override
  public String name() {
    return "boom";
  }

  @Override
  public List<String> keys() {
    return List.of("modes", "parameters", "limits", "weights", "tracking");
  }

  @Override
  public Plan read(Fields fields, Path folder) {
    return new BoomPlan(fields);
  }

  @Override
  public Merit merit() {
    return new Merit("spillover", "spillover", false);
  }

  @Override
  public List<Column> columns() {
    return List.of(
        new Column("baselineDecayRate", "", "/baseline/decayRate"),
        new Column("decayRate", "decay rate", "/optimized/decayRate"));
  }

  @Override
  public String answer(Row row) {
    if (!row.isDone()) {
      return "No weights were found within the bounds that reach the decay rate of "
          + row.cell("/decay")
          + ".";
    }
    return "The spillover goes from "
        + row.cell("/baseline/spillover")
        + " to "
        + row.cell("/optimized/spillover")
        + ", at a decay rate of "
        + row.cell("/optimized/decayRate")
        + " where "
        + row.cell("/decay")
        + " is required. Use the weights "
        + row.cell("/optimized/gains")
        + ".";
  }

  @Override
  public List<Chart> charts(Summary summary) {
    return List.of(
        new Chart(
                "Tracking error",
                "The size of the error while following a parabola. That of the rigid response Y_ss"
                    + " dies out. The whole tip keeps a static bend.")
            .axis("x", "time, s", false)
            .axis("y", "error", false)
            .views(
                summary.bestOf(summary.done(), s -> !s.isOneOf("optimizer", "seed")),
                (view, row) -> {
                  for (String design : List.of("baseline", "optimized")) {
                    Path file = row.folder().resolve(BoomPlan.trackingFile(design));
                    int colour = design.equals("baseline") ? 0 : 1;
                    view.add(
                            design + ", Y_ss",
                            Chart.Style.DASHED,
                            colour,
                            Csv.points(file, "t", "steadyError"))
                        .add(
                            design + ", whole tip",
                            Chart.Style.LINE,
                            colour,
                            Csv.points(file, "t", "tipError"));
                  }
                }));
  }
}
