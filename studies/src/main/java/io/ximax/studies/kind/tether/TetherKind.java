package io.ximax.studies.kind.tether;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.document.Fields;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.nio.file.Path;
import java.util.List;

/** The quickest settling of the tethered station. */
public final class TetherKind implements Kind {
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
        Column.of(
            "baselinePeakElongation",
            "",
            TetherResult.class,
            result -> Cell.of(result.baseline().peakElongation())),
        Column.of(
            "peakElongation",
            "peak elongation",
            TetherResult.class,
            result -> Cell.of(result.optimized().peakElongation())));
  }

  @Override
  public Findings findings(JsonNode result) {
    return TetherResult.fromJson(result);
  }

  @Override
  public Answer answer(List<Row> ranked) {
    Row row = ranked.get(0);
    return new Answer(row, TetherWording.answer(TetherResult.of(row), row.isDone()));
  }

  @Override
  public List<Chart> charts(Summary summary) {
    return TetherCharts.of(summary);
  }
}
