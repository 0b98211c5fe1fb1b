package io.ximax.studies.kind.boom;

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

/** The least spillover of the pinhole boom's regulator. */
public final class BoomKind implements Kind {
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
        Column.of(
            "baselineDecayRate",
            "",
            BoomResult.class,
            result -> Cell.of(result.baseline().decayRate())),
        Column.of(
            "decayRate",
            "decay rate",
            BoomResult.class,
            result -> Cell.of(result.optimized().decayRate())));
  }

  @Override
  public Findings findings(JsonNode result) {
    return BoomResult.fromJson(result);
  }

  @Override
  public Answer answer(List<Row> ranked) {
    Row row = ranked.get(0);
    return new Answer(
        row, BoomWording.answer(row.findings(BoomResult.class).orElseThrow(), row.isDone()));
  }

  @Override
  public List<Chart> charts(Summary summary) {
    return List.of(BoomCharts.tracking(summary));
  }
}
