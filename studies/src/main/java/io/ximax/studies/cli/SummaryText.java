package io.ximax.studies.cli;

import io.ximax.model.Note;
import io.ximax.model.document.Numbers;
import io.ximax.search.design.Routes;
import io.ximax.studies.batch.StudyFolder;
import io.ximax.studies.report.Answers;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Summary;
import io.ximax.studies.results.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a study prints: a table of its runs, their remarks, and the answer in words. */
final class SummaryText {
  private static final int MOST_ROWS = 60;
  private static final int MOST_LINES = 10;

  private final Summary summary;
  private final StringBuilder text = new StringBuilder();

  SummaryText(StudyFolder folder, Summary summary) {
    this.summary = summary;
    List<Row> rows = summary.rows();
    String shared = summary.sharedLabel();
    text.append(
        folder.study().name()
            + ": "
            + summary.merit().label()
            + " in "
            + rows.size()
            + (rows.size() == 1 ? " run" : " runs")
            + (shared.isEmpty() ? "" : " with " + shared)
            + "\n");
    List<Row> present = rows.stream().filter(row -> !row.isPending()).toList();
    if (!present.isEmpty()) {
      table(present);
    }
    paragraph(
        present.stream()
            .flatMap(
                row ->
                    Stream.concat(phases(row), row.remarks(SummaryText::isNews).stream())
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
          pending.size()
              + " of "
              + rows.size()
              + " runs are missing or unfinished. To finish them: ximax resume "
              + folder.root()
              + "\n");
    }
    Answers.of(folder.study(), summary).entrySet().stream()
        .limit(MOST_LINES)
        .forEach(answer -> text.append("\n" + wrapped(answer.getKey() + ": " + answer.getValue())));
    text.append(
        "\nResults: "
            + folder.root()
            + "\nReport:  "
            + folder.root().resolve("report.html")
            + "\n");
  }

  /** With several seeds a line stands for all of them, and its other columns are the best one's. */
  private void table(List<Row> present) {
    Predicate<Setting> notSeed = setting -> !setting.isOneOf("seed");
    boolean seeds = !summary.settings(present.get(0), true).stream().allMatch(notSeed);
    List<Column> columns = new ArrayList<>(summary.shownColumns());
    columns.remove(Column.NOMINAL);
    columns.addAll(List.of(Column.STOP, Column.GAINS));
    List<String> headings = new ArrayList<>();
    summary.settings(present.get(0), true).stream()
        .filter(notSeed)
        .forEach(setting -> headings.add(setting.name()));
    headings.add("status");
    columns.forEach(
        column ->
            headings.addAll(
                seeds && column.equals(Column.OPTIMIZED)
                    ? List.of("seeds", "best", "median", "worst")
                    : List.of(column.heading())));
    TextTable table = new TextTable(headings);
    boolean allDone = present.stream().allMatch(Row::isDone);
    for (List<Row> group : summary.group(present, notSeed).values()) {
      List<Row> ranked = summary.ranked(group);
      Row best = ranked.get(0);
      List<String> cells = new ArrayList<>();
      summary.settings(best, true).stream()
          .filter(notSeed)
          .forEach(setting -> cells.add(setting.value().shown()));
      cells.add(
          allDone
              ? "-"
              : group.stream()
                  .map(row -> row.status().label())
                  .distinct()
                  .collect(Collectors.joining("/")));
      columns.forEach(
          column ->
              cells.addAll(
                  seeds && column.equals(Column.OPTIMIZED)
                      ? spread(ranked)
                      : List.of(column.at(best).shown())));
      table.add(cells);
    }
    text.append("\n").append(table.render(MOST_ROWS));
  }

  private static List<String> spread(List<Row> ranked) {
    double[] values =
        ranked.stream().mapToDouble(Row::optimized).filter(Double::isFinite).toArray();
    int n = values.length;
    return n == 0
        ? List.of("0", "-", "-", "-")
        : List.of(
            Integer.toString(n),
            Numbers.format(values[0]),
            Numbers.format(0.5 * (values[(n - 1) / 2] + values[n / 2])),
            Numbers.format(values[n - 1]));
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

  /** The table's dash already says that a search offers no bound. */
  private static boolean isNews(Note note) {
    return note.code() != Note.Code.BOUND_NOT_OFFERED;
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
    lines.stream().limit(MOST_LINES).forEach(line -> text.append(line).append("\n"));
    text.append(
        lines.size() > MOST_LINES
            ? "... and " + (lines.size() - MOST_LINES) + " more, which the report lists\n"
            : "");
  }

  private static String wrapped(String sentence) {
    return sentence.replaceAll("(.{1,99})(?: (?!= )(?<!= )|$)", "$1\n");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
