package io.ximax.studies.cli;

import io.ximax.model.Note;
import io.ximax.search.design.Routes;
import io.ximax.studies.batch.StudyFolder;
import io.ximax.studies.report.Answers;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Summary;
import io.ximax.studies.results.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a study prints: the answer in words, a table of its runs, and their remarks. */
final class SummaryText {
  private static final int MOST_ROWS = 60;
  private static final int MOST_LINES = 10;

  private final Summary summary;
  private final Terminal terminal;
  private final StringBuilder text = new StringBuilder();

  SummaryText(StudyFolder folder, Summary summary, Terminal terminal) {
    this.summary = summary;
    this.terminal = terminal;
    List<Row> rows = summary.rows();
    String shared = summary.sharedLabel();
    text.append(
        terminal.line(
            "%s: %s in %s %s%s\n"
                .formatted(
                    folder.study().name(),
                    summary.merit().label(),
                    rows.size(),
                    rows.size() == 1 ? "run" : "runs",
                    shared.isEmpty() ? "" : " with " + shared)));
    Map<String, Answer> answers = Answers.of(folder.study(), summary);
    answers.entrySet().stream()
        .limit(MOST_LINES)
        .forEach(answer -> answer(answer.getKey(), answer.getValue()));
    List<Row> present = rows.stream().filter(row -> !row.isPending()).toList();
    // The answer of a single run says all that its row would.
    if (!present.isEmpty()
        && (rows.size() > 1
            || answers.values().stream().allMatch(answer -> answer.standing().isEmpty()))) {
      tables(present);
    }
    Set<Note> said = folder.study().readings();
    paragraph(
        present.stream()
            .flatMap(
                row ->
                    Stream.concat(
                            phases(row),
                            row.remarks(note -> row.isNews(note) && !said.contains(note)).stream())
                        .map(remark -> (shared(remark, present) ? "" : subject(row)) + remark))
            .distinct()
            .toList());
    List<String> pending =
        rows.stream()
            .filter(Row::isPending)
            .map(row -> row.status().label() + ": " + row.id())
            .toList();
    paragraph(summary.budgetWarning().stream().toList());
    paragraph(pending);
    if (!pending.isEmpty()) {
      text.append(
          terminal.line(
              "%s of %s runs are missing or unfinished. To finish them: ximax resume %s\n"
                  .formatted(pending.size(), rows.size(), folder.root())));
    }
    text.append(
        "\nResults: %s\nReport:  %s\n"
            .formatted(folder.root(), folder.root().resolve("report.html")));
  }

  private void answer(String subject, Answer answer) {
    String below = answer.below().apply(terminal.tableWidth());
    text.append(
            terminal.paragraph(
                "\n"
                    + subject
                    + ":"
                    + answer.standing().map(own -> " [" + own.words() + "]").orElse("")
                    + "\n"))
        .append(Answer.Line.aligned(answer.lines(), terminal.textWidth()))
        .append(below.isEmpty() ? "" : "\n" + below);
  }

  /**
   * With several seeds a line stands for all of them. Models that have several lines get a table
   * each.
   */
  private void tables(List<Row> present) {
    List<List<Row>> lines =
        List.copyOf(summary.group(present, setting -> !setting.isOneOf("seed")).values());
    Predicate<Setting> model = setting -> setting.isOneOf("model");
    boolean apart = lines.size() >= 2 * summary.group(present, model).size();
    Map<String, List<List<Row>>> tables =
        lines.stream()
            .limit(MOST_ROWS)
            .collect(
                Collectors.groupingBy(
                    line -> apart ? summary.label(line.get(0), model) : "",
                    LinkedHashMap::new,
                    Collectors.toList()));
    Predicate<Setting> key = setting -> !setting.isOneOf("seed") && !(apart && model.test(setting));
    tables.forEach(
        (title, own) ->
            text.append(title.isEmpty() ? "\n" : "\n" + title + "\n")
                .append(table(own, key).render(terminal.tableWidth())));
    text.append(
        lines.size() > MOST_ROWS ? "... and " + (lines.size() - MOST_ROWS) + " more\n" : "");
  }

  /** A line's other columns are those of its best seed. */
  private TextTable table(List<List<Row>> lines, Predicate<Setting> key) {
    List<Setting> varying = summary.settings(lines.get(0).get(0), true);
    boolean seeds = varying.stream().anyMatch(setting -> setting.isOneOf("seed"));
    List<Column> columns = new ArrayList<>(summary.shownColumns());
    columns.remove(Column.NOMINAL);
    columns.add(Column.STOP);
    // A plain yes or no is what a reader looks for first, so it stays beside the result where room
    // is short.
    List<Column> flags =
        columns.stream()
            .filter(
                column ->
                    lines.stream().anyMatch(line -> column.at(line.get(0)) instanceof Cell.Flag))
            .toList();
    columns.removeAll(flags);
    columns.addAll(columns.indexOf(Column.OPTIMIZED) + 1, flags);
    List<String> headings =
        varying.stream()
            .filter(key)
            .map(Setting::heading)
            .collect(Collectors.toCollection(ArrayList::new));
    int keys = headings.size();
    headings.add("status");
    columns.forEach(
        column ->
            headings.addAll(
                seeds && column.equals(Column.OPTIMIZED)
                    ? List.of("seeds", "best", "median", "worst")
                    : List.of(column.heading())));
    headings.add("tuned gains");
    TextTable table = new TextTable(headings).namedBy(keys);
    boolean allDone = lines.stream().flatMap(List::stream).allMatch(Row::isDone);
    for (List<Row> line : lines) {
      List<Row> ranked = summary.ranked(line);
      Row best = ranked.get(0);
      List<String> cells = new ArrayList<>();
      summary.settings(best, true).stream()
          .filter(key)
          .forEach(setting -> cells.add(setting.value().shown()));
      cells.add(
          allDone
              ? "-"
              : line.stream()
                  .map(row -> row.status().label())
                  .distinct()
                  .collect(Collectors.joining("/")));
      columns.forEach(
          column ->
              cells.addAll(
                  seeds && column.equals(Column.OPTIMIZED)
                      ? spread(ranked)
                      : List.of(column.at(best).shown())));
      cells.add(
          best.isDone() && best.findings(Findings.class).filter(Findings::isTuned).isPresent()
              ? Column.GAINS.at(best).shown()
              : "-");
      table.add(cells);
    }
    return table;
  }

  private static List<String> spread(List<Row> ranked) {
    double[] values =
        ranked.stream().mapToDouble(Row::optimized).filter(Double::isFinite).toArray();
    int n = values.length;
    DoubleFunction<String> shown =
        value ->
            ranked
                .get(0)
                .findings(Findings.class)
                .map(found -> found.cell(value))
                .orElse(Cell.of(value))
                .shown();
    return n == 0
        ? List.of("0", "-", "-", "-")
        : List.of(
            Integer.toString(n),
            shown.apply(values[0]),
            shown.apply(0.5 * (values[(n - 1) / 2] + values[n / 2])),
            shown.apply(values[n - 1]));
  }

  /** What each phase reached, for an optimizer that the user chose and that has more than one. */
  private static Stream<String> phases(Row row) {
    List<Result.Phase> phases = row.answer().map(Result.Answered::phases).orElse(List.of());
    if (phases.size() < 3
        || List.of(Routes.AUTO, Routes.CONVEX).contains(row.setting("optimizer").stored())) {
      return Stream.of();
    }
    return Stream.of(
        phases.stream()
            .skip(1)
            .map(
                phase ->
                    "the %s phase reached %s"
                        .formatted(phase.name(), Cell.of(phase.merit()).shown()))
            .collect(Collectors.joining(", and ")));
  }

  /** What holds for every run is said once. */
  private static boolean shared(String remark, List<Row> rows) {
    return rows.size() <= MOST_ROWS
        && rows.stream().allMatch(row -> row.remarks().contains(remark));
  }

  private String subject(Row row) {
    String label = summary.label(row, setting -> true);
    return label.isEmpty() ? "" : label + ": ";
  }

  private void paragraph(List<String> lines) {
    text.append(lines.isEmpty() ? "" : "\n");
    lines.stream().limit(MOST_LINES).forEach(line -> text.append(terminal.line(line)).append("\n"));
    text.append(
        lines.size() > MOST_LINES
            ? "... and " + (lines.size() - MOST_LINES) + " more, which the report lists\n"
            : "");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
