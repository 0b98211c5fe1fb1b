package io.ximax.studies.results;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All the runs of a study, present or missing. */
public final class Summary {
  private final Merit merit;
  private final List<Column> columns = new ArrayList<>();
  private final List<Column> added;
  private final List<Row> rows;
  private final BitSet varying = new BitSet();

  /** Takes the columns that are particular to the kind of study. The rows have like settings. */
  public Summary(Merit merit, List<Column> own, List<Column> added, List<Row> rows) {
    this.added = added;
    this.merit = merit;
    this.rows = List.copyOf(rows);
    columns.add(Column.BASELINE);
    columns.add(Column.OPTIMIZED);
    columns.add(
        new Column(
            "improvement",
            "ratio",
            row -> Cell.of(merit.improvement(row.baseline(), row.optimized()), 4)));
    columns.addAll(own);
    for (Row row : rows) {
      for (int k = 0; k < row.settings().size(); k++) {
        if (!row.settings().get(k).label().equals(rows.get(0).settings().get(k).label())) {
          varying.set(k);
        }
      }
    }
  }

  public Merit merit() {
    return merit;
  }

  public List<Row> rows() {
    return rows;
  }

  public List<Row> done() {
    return rows.stream().filter(Row::isDone).toList();
  }

  /** The columns of results that are shown to readers. */
  public List<Column> shownColumns() {
    return Stream.concat(columns.stream(), added.stream())
        .filter(column -> !column.heading().isEmpty())
        .toList();
  }

  /** The rows from the best optimized value to the worst. */
  public List<Row> ranked(List<Row> some) {
    return some.stream().sorted(Comparator.comparing(Row::optimized, merit.bestFirst())).toList();
  }

  /** A row's settings that differ, or else that do not differ, among the runs of the study. */
  public List<Setting> settings(Row row, boolean differing) {
    return IntStream.range(0, row.settings().size())
        .filter(k -> varying.get(k) == differing)
        .mapToObj(row.settings()::get)
        .toList();
  }

  /** Names the settings that all runs have in common. It may be empty. */
  public String sharedLabel() {
    return settings(rows.get(0), false).stream()
        .map(Setting::label)
        .collect(Collectors.joining(", "));
  }

  /** Names a row by those of the chosen settings that differ among the runs. It may be empty. */
  public String label(Row row, Predicate<Setting> chosen) {
    return settings(row, true).stream()
        .filter(chosen)
        .map(Setting::label)
        .collect(Collectors.joining(", "));
  }

  /** Groups the rows that agree in the chosen settings, under their label and in their order. */
  public Map<String, List<Row>> group(List<Row> some, Predicate<Setting> chosen) {
    return some.stream()
        .collect(
            Collectors.groupingBy(
                row -> label(row, chosen), LinkedHashMap::new, Collectors.toList()));
  }

  /** Each model's groups in the order of their best rows, so a chart opens on the first answer. */
  public Map<String, List<Row>> bestFirst(Map<String, List<Row>> groups) {
    Map<String, List<Row>> ordered = new LinkedHashMap<>();
    Predicate<Setting> model = setting -> setting.isOneOf("model");
    List<String> models = List.copyOf(group(rows, model).keySet());
    groups.entrySet().stream()
        .sorted(
            Map.Entry.comparingByValue(
                Comparator.comparingInt((List<Row> own) -> models.indexOf(label(own.get(0), model)))
                    .thenComparing(own -> ranked(own).get(0).optimized(), merit.bestFirst())))
        .forEach(group -> ordered.put(group.getKey(), group.getValue()));
    return ordered;
  }

  /** A warning if runs that differ only in their seed were stopped by unlike budgets. */
  public Optional<String> budgetWarning() {
    boolean mixed =
        group(done(), setting -> !setting.isOneOf("seed")).values().stream()
            .anyMatch(
                seeds ->
                    seeds.stream()
                            .flatMap(row -> row.answer().stream())
                            .filter(answer -> answer.effort().stop().isBudget())
                            .map(Result.Answered::budget)
                            .distinct()
                            .count()
                        > 1);
    return mixed
        ? Optional.of(
            "Some seeds had a larger budget than others, so their spread is not the seeds' alone."
                + " Resume with the larger one to even them out.")
        : Optional.empty();
  }

  /** The best row of each such group. */
  public Map<String, Row> bestOf(List<Row> some, Predicate<Setting> chosen) {
    Map<String, Row> best = new LinkedHashMap<>();
    group(some, chosen).forEach((label, members) -> best.put(label, ranked(members).get(0)));
    return best;
  }

  /** The best of each group of rows that differ only in their optimizer and their seed. */
  public Map<String, Row> bestOfSearches(List<Row> some) {
    return bestOf(some, setting -> !setting.isOneOf("optimizer", "seed"));
  }

  /** {@code summary.csv}, with a row for each run. */
  public byte[] toCsv() {
    List<Column> all = new ArrayList<>(List.of(Column.STATUS));
    all.addAll(columns);
    all.addAll(List.of(Column.EVALUATIONS, Column.STOP, Column.SECONDS, Column.ERROR));
    rows.stream()
        .flatMap(row -> row.gains().keySet().stream())
        .distinct()
        .forEach(
            name ->
                all.add(
                    new Column(
                        "gain." + name,
                        "",
                        row -> Cell.of(row.gains().getOrDefault(name, Double.NaN)))));
    all.addAll(added);
    List<String> header = new ArrayList<>(List.of("id"));
    rows.get(0)
        .settings()
        .forEach(setting -> header.add((setting.swept() ? "sweep." : "") + setting.name()));
    all.forEach(column -> header.add(column.name()));
    Csv csv = new Csv(header);
    for (Row row : rows) {
      List<Cell> cells = new ArrayList<>(List.of(new Cell.Text(row.id())));
      row.settings().forEach(setting -> cells.add(setting.value()));
      all.forEach(column -> cells.add(column.at(row)));
      csv.add(cells);
    }
    return csv.toBytes();
  }
}
