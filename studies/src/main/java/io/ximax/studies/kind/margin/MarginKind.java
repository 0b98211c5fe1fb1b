package io.ximax.studies.kind.margin;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.StableRange;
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
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The largest provable margin of a coupled system. */
public final class MarginKind implements Kind {
  @Override
  public String name() {
    return "margin";
  }

  @Override
  public List<String> keys() {
    return List.of(
        "models",
        "criteria",
        "fixGains",
        "decay",
        "goal",
        "include",
        "global",
        "force",
        "readings");
  }

  @Override
  public Plan read(Fields fields, Path folder) {
    return new MarginPlan(fields, folder);
  }

  @Override
  public Merit merit() {
    return Goal.MARGIN.merit();
  }

  @Override
  public List<Column> columns() {
    return List.of(
        column(
            "upperBound",
            "bound over G",
            result -> Cell.of(result.upperBound(), RoundingMode.CEILING)),
        column(
            "exactMargin", "exact", result -> Cell.of(result.exactValue(), RoundingMode.CEILING)),
        Column.NOMINAL,
        column("nominalCertified", "certified", result -> new Cell.Flag(result.nominalCertified())),
        column("atLimit", "", result -> new Cell.Flag(result.atLimit())),
        column("verified", "", result -> new Cell.Flag(result.verified())),
        column("certificate", "", result -> new Cell.Text(result.certificate().orElse(""))));
  }

  @Override
  public List<Column> addedColumns() {
    return List.of(
        column(
            "verdict",
            "verdict",
            result -> new Cell.Text(result.whole().verdict().map(Stability::label).orElse(""))),
        column(
            "stableFrom",
            "",
            result ->
                Cell.of(result.whole().stableRange().map(StableRange::from).orElse(Double.NaN))),
        column(
            "stableTo",
            "",
            result ->
                Cell.of(result.whole().stableRange().map(StableRange::to).orElse(Double.NaN))),
        column(
            "worstCase",
            "worst case",
            result -> Cell.of(result.worstValue(), RoundingMode.CEILING)),
        column(
            "globalBound",
            "bound over gains",
            result -> Cell.of(result.globalBound(), RoundingMode.CEILING)),
        column(
            "requirementsMet",
            "requirements met",
            result ->
                result.robustness().signOff().requirements().isEmpty()
                    ? Cell.empty()
                    : new Cell.Flag(result.robustness().signOff().isMet())));
  }

  private static Column column(String name, String heading, Function<MarginResult, Cell> cell) {
    return Column.of(name, heading, MarginResult.class, cell);
  }

  @Override
  public Findings findings(JsonNode result) {
    return MarginResult.fromJson(result);
  }

  @Override
  public Answer answer(List<Row> ranked) {
    return new Recommendation(ranked).answer();
  }

  @Override
  public List<Chart> charts(Summary summary) {
    return Stream.of(
            List.of(MarginCharts.ladder(summary)),
            LoopCharts.of(summary),
            List.of(
                RegionChart.of(summary),
                TightFrequencies.chart(summary),
                DampingCurve.chart(summary),
                LinkCharts.network(summary),
                LinkCharts.tightest(summary),
                MarginCharts.eigenvalues(summary)))
        .flatMap(List::stream)
        .toList();
  }
}
