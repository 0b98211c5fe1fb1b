package io.ximax.studies.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Status;
import io.ximax.studies.results.Summary;
import io.ximax.studies.study.Study;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Fills the page's template. Users' text goes in escaped, or as data that is only set as text. */
public final class ReportPage {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
  private static final int MOST_LISTED = 20;
  private static final int COLUMNS = 100;

  private final Study study;
  private final Summary summary;

  public ReportPage(Study study, Summary summary) {
    this.study = study;
    this.summary = summary;
  }

  public String toHtml() {
    ObjectNode data = Json.object();
    List<Chart> charts = new ArrayList<>(study.kind().charts(summary));
    charts.addAll(Math.min(1, charts.size()), CommonCharts.sweeps(summary));
    charts.add(CommonCharts.convergence(summary));
    data.putArray("charts")
        .addAll(charts.stream().filter(chart -> !chart.isEmpty()).map(Chart::toJson).toList());
    data.set("table", table());
    Map<String, String> slots =
        Map.of(
            "name", escape(study.name()),
            "description", escape(study.description()),
            "answer", answer(),
            "shared", escape(summary.sharedLabel()),
            "style", resource("report.css"),
            "echarts", resource(ECHARTS),
            "script", resource("charts.js") + resource("table.js"),
            "data", data.toString().replace("<", "\\u003c"));
    return SLOT.matcher(resource("report.html"))
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
  }

  private String answer() {
    StringBuilder html = new StringBuilder();
    long pending = summary.rows().stream().filter(Row::isPending).count();
    long failed = summary.rows().stream().filter(row -> row.status() == Status.FAILED).count();
    if (pending > 0) {
      html.append(
          "<p class=\"warning\">This study is unfinished: "
              + pending
              + " of its "
              + summary.rows().size()
              + " runs are missing or interrupted. <code>ximax resume</code> finishes it.</p>\n");
    }
    if (failed > 0) {
      html.append(
          "<p class=\"warning\">"
              + failed
              + " of "
              + summary.rows().size()
              + " runs failed. The table gives the reasons.</p>\n");
    }

    Answers.of(study, summary).entrySet().stream()
        .limit(MOST_LISTED)
        .forEach(
            answer ->
                html.append(
                    "<div class=\"answer\"><h3>"
                        + escape(answer.getKey())
                        + "</h3><p>"
                        + escape(answer.getValue().text())
                        + "</p>"
                        + preformatted(answer.getValue().below().apply(COLUMNS))
                        + "</div>\n"));
    Stream.concat(study.notes().stream(), summary.budgetWarning().stream())
        .forEach(note -> html.append("<p class=\"warning\">" + escape(note) + "</p>\n"));
    return html.toString();
  }

  private static String preformatted(String text) {
    return text.isEmpty() ? "" : "<pre>" + escape(text) + "</pre>";
  }

  /** Each cell is its text, with the number that it sorts by if it has one. */
  private JsonNode table() {
    List<Column> columns = new ArrayList<>(List.of(Column.STATUS));
    columns.addAll(summary.shownColumns());
    columns.addAll(List.of(Column.EVALUATIONS, Column.STOP, Column.GAINS));
    columns.removeIf(
        column ->
            List.of(Column.STATUS, Column.NOMINAL).contains(column)
                && summary.done().size() == summary.rows().size()
                && summary.rows().stream().map(row -> column.at(row).shown()).distinct().count()
                    == 1);
    ObjectNode table = Json.object();
    ArrayNode headings = table.putArray("headings");
    summary
        .settings(summary.rows().get(0), true)
        .forEach(setting -> headings.add(setting.heading()));
    columns.forEach(column -> headings.add(column.heading()));
    ArrayNode rows = table.putArray("rows");
    for (Row row : summary.rows()) {
      ArrayNode cells =
          rows.addObject()
              .put("id", row.id())
              .put("remarks", String.join("; ", row.remarks()))
              .putArray("cells");
      Stream.concat(
              summary.settings(row, true).stream().map(Setting::value),
              columns.stream().map(column -> column.at(row)))
          .forEach(cell -> cells.addArray().add(cell.shown()).add(Json.number(cell.number())));
    }
    return table;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
