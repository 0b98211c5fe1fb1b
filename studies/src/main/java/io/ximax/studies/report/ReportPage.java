package io.ximax.studies.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Note;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Lines;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Standing;
import io.ximax.studies.results.Status;
import io.ximax.studies.results.Summary;
import io.ximax.studies.study.Study;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

  /** The notes that every run has, which are said once. */
  private final Set<Note> common = new LinkedHashSet<>();

  public ReportPage(Study study, Summary summary) {
    this.study = study;
    this.summary = summary;
    List<List<Note>> notes =
        summary.rows().stream()
            .flatMap(
                row ->
                    row.answer().stream()
                        .map(answer -> answer.notes().stream().filter(row::isNews).toList()))
            .toList();
    notes.stream().findFirst().ifPresent(common::addAll);
    notes.forEach(common::retainAll);
    common.removeAll(study.readings());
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
        .forEach(answer -> html.append(answer(answer.getKey(), answer.getValue())));
    summary.budgetWarning().ifPresent(text -> html.append(element("p", "warning", escape(text))));
    List<Note> notes = Stream.concat(common.stream(), study.notes().stream()).toList();
    notes.stream()
        .filter(note -> note.code().isWarning())
        .forEach(
            note -> html.append(element("p", "warning", escape(Lines.sentences(Stream.of(note))))));
    String plain =
        notes.stream()
            .filter(note -> !note.code().isWarning())
            .map(note -> element("li", "", escape(note.text())))
            .collect(Collectors.joining());
    return html + (plain.isEmpty() ? "" : element("ul", "notes", plain));
  }

  private static String element(String tag, String type, String content) {
    return "<%1$s%2$s>%3$s</%1$s>\n"
        .formatted(tag, type.isEmpty() ? "" : " class=\"" + type + "\"", content);
  }

  private static String answer(String subject, Answer answer) {
    String badge =
        answer
            .standing()
            .map(own -> " " + element("span", "badge", own.words()).strip())
            .orElse("");
    String lines =
        answer.lines().stream()
            .map(
                line ->
                    element(
                            "dt",
                            line.label().matches("[A-Z ]+") ? "alert" : "",
                            escape(line.label()))
                        + element("dd", "", escape(line.text())))
            .collect(Collectors.joining());
    String below = answer.below().apply(COLUMNS);
    return element(
            "div",
            ("answer " + answer.standing().map(Standing::label).orElse("")).strip(),
            element("h3", "", escape(subject) + badge)
                + element("dl", "", lines)
                + (below.isEmpty() ? "" : element("pre", "", escape(below))))
        + answer.tables().stream().map(ReportPage::table).collect(Collectors.joining());
  }

  private static String table(Answer.Table table) {
    BiFunction<String, List<String>, String> row =
        (tag, cells) ->
            element(
                "tr",
                "",
                cells.stream()
                    .map(cell -> element(tag, "", escape(cell)))
                    .collect(Collectors.joining()));
    return element(
            "div",
            "scroll",
            element(
                "table",
                "values",
                row.apply("th", table.headings())
                    + table.rows().stream()
                        .map(cells -> row.apply("td", cells))
                        .collect(Collectors.joining())))
        + element("p", "caption", escape(table.caption()));
  }

  /** Each cell is its text, with the number that it sorts by if it has one. */
  private JsonNode table() {
    List<Column> columns = new ArrayList<>(List.of(Column.STATUS));
    columns.addAll(summary.shownColumns());
    columns.addAll(List.of(Column.EVALUATIONS, Column.STOP, Column.GAINS));
    if (summary.rows().stream().allMatch(row -> Column.NOMINAL.at(row).number() == 1)) {
      columns.remove(Column.NOMINAL);
    }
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
    Set<Note> readings = study.readings();
    for (Row row : summary.rows()) {
      ArrayNode cells =
          rows.addObject()
              .put("id", row.id())
              .put(
                  "remarks",
                  String.join(
                      "; ",
                      row.remarks(
                          note ->
                              row.isNews(note)
                                  && !common.contains(note)
                                  && !readings.contains(note))))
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
