package io.ximax.studies.kind;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The largest provable margin of a coupled system. */
final class MarginKind implements Kind {
  @Override
  public String name() {
    return "margin";
  }

  @Override
  public List<String> keys() {
    return List.of("models", "criteria", "fixGains", "decay", "force");
  }

  @Override
  public Plan read(Fields fields, Path folder) {
    return new MarginPlan(fields, folder);
  }

  @Override
  public Merit merit() {
    return new Merit("margin", "margin", true);
  }

  @Override
  public List<Column> columns() {
    return List.of(
        Column.of("upperBound", "bound over G"),
        Column.of("exactMargin", "exact"),
        Column.of("nominal", "nominal"),
        Column.of("nominalCertified", "nominal certified"),
        Column.of("atLimit", ""),
        Column.of("verified", ""),
        Column.of("certificate", ""));
  }

  @Override
  public String answer(Row row) {
    boolean decays = row.number("/decay") > 0;
    if (!row.isDone()) {
      return "No design was found that makes every subsystem stable"
          + (decays ? " at the decay rate " + row.cell("/decay") : "")
          + ", so nothing is certified.";
    }
    String gains = row.cell("/optimized/gains");
    return "With the "
        + row.cell("/criterion")
        + " criterion, the provable margin "
        + (row.number("/optimized/margin") > row.number("/baseline/margin")
            ? "rises from " + row.cell("/baseline/margin") + " to "
            : "stays at ")
        + row.cell("/optimized/margin")
        + ". "
        + (gains.equals("-")
            ? ""
            : (row.result().path("fixGains").asBoolean() ? "The gains stay at " : "Use the gains ")
                + gains
                + ". ")
        + "The nominal coupling, "
        + row.cell("/nominal")
        + ", is "
        + (row.result().path("nominalCertified").asBoolean()
            ? "certified stable" + (decays ? " with a decay rate of " + row.cell("/decay") : "")
            : "not certified"
                + (row.number("/optimized/decayRate") < 0
                    ? ", and the system is in fact unstable there"
                    : ""))
        + ". "
        + (row.result().path("verified").asBoolean()
            ? "The margin's certificate was verified in exact arithmetic."
            : "There is no exactly verified certificate.")
        + ceiling(row)
        + slowdown(row);
  }

  @Override
  public List<Chart> charts(Summary summary) {
    Chart ladder =
        new Chart(
                "Margins",
                "A coupling left of a dot is proved stable. The bound holds over all G at the"
                    + " optimized gains, and no proof can pass the exact margin.")
            .axis("x", "magnitude of the coupling", true)
            .axis("y", "", false)
            .views(
                summary.bestFirst(
                    summary.group(
                        summary.done(),
                        s -> !s.isOneOf("criterion", "fixGains", "optimizer", "seed"))),
                (view, rows) -> drawLadder(view, summary, rows));
    Chart eigenvalues =
        new Chart(
                "Eigenvalues",
                "Of the whole system at the nominal coupling, with the model's own gains and with"
                    + " the optimized ones.")
            .axis("x", "real part", false)
            .axis("y", "imaginary part", false)
            .views(
                freeGainsFirst(summary),
                (view, row) -> {
                  JsonNode result = row.wholeResult();
                  view.add(
                          "before",
                          Chart.Style.RINGS,
                          0,
                          points(result.at("/baseline/eigenvalues")))
                      .add(
                          "after", Chart.Style.DOTS, 1, points(result.at("/optimized/eigenvalues")))
                      .mark(
                          "x",
                          0 - row.number("/decay"),
                          row.number("/decay") > 0 ? "required decay" : "stability boundary");
                });
    return List.of(ladder, eigenvalues);
  }

  /** An exact margin that was skipped or is not known has a note of its own. */
  private static String ceiling(Row row) {
    if (!Double.isNaN(row.number("/exactMargin"))) {
      return " No proof can pass the exact margin of " + row.cell("/exactMargin") + ".";
    }
    return row.remarks().stream().anyMatch(note -> note.startsWith("the exact margin"))
        ? ""
        : " There is no exact margin below the coupling's limit.";
  }

  /**
   * The margin alone is a poor goal: the search will trade away damping for the last few percent.
   */
  private static String slowdown(Row row) {
    double before = row.number("/baseline/decayRate");
    double after = row.number("/optimized/decayRate");
    return after > 0 && after < 0.5 * before
        ? " These gains slow the slowest mode from a decay rate of "
            + Numbers.format(before, 3)
            + " to "
            + Numbers.format(after, 3)
            + "; set decay to require more."
        : "";
  }

  /** Only a change of gains moves the eigenvalues, so those runs lead. */
  private static Map<String, Row> freeGainsFirst(Summary summary) {
    List<Row> rows =
        summary.ranked(summary.done()).stream()
            .sorted(Comparator.comparing(row -> row.result().path("fixGains").asBoolean()))
            .toList();
    return summary.bestOf(rows, s -> !s.isOneOf("optimizer", "seed"));
  }

  private static void drawLadder(Chart.View view, Summary summary, List<Row> rows) {
    List<Row> best =
        List.copyOf(summary.bestOf(rows, s -> s.isOneOf("criterion", "fixGains")).values());
    Function<String, List<double[]>> at =
        pointer ->
            IntStream.range(0, best.size())
                .mapToObj(k -> new double[] {best.get(k).number(pointer), k})
                .filter(point -> point[0] > 0)
                .toList();
    double nominal = Math.abs(best.get(0).number("/nominal"));
    view.categories(
            best.stream()
                .map(
                    row ->
                        row.cell("/criterion")
                            + (row.result().path("fixGains").asBoolean()
                                ? ", G only"
                                : ", G and gains"))
                .toList())
        .add("baseline", Chart.Style.RINGS, 0, at.apply("/baseline/margin"))
        .add("optimized", Chart.Style.DOTS, 1, at.apply("/optimized/margin"))
        .add("upper bound", Chart.Style.BOUNDS, 2, at.apply("/upperBound"))
        .add("exact margin", Chart.Style.BARS, 3, at.apply("/exactMargin"))
        .mark("x", nominal > 0 ? nominal : Double.NaN, "nominal " + Numbers.format(nominal, 4));
  }

  private static List<double[]> points(JsonNode pairs) {
    return pairs
        .valueStream()
        .map(pair -> new double[] {Json.value(pair.path(0)), Json.value(pair.path(1))})
        .toList();
  }
}
