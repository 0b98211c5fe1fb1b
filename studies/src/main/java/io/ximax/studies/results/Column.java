package io.ximax.studies.results;

import java.util.function.Function;

/**
 * A value of a run that tables show.
 *
 * @param name its column in {@code summary.csv}
 * @param heading its column for a reader, or empty if only that file has it
 * @param cell takes it from a run
 */
public record Column(String name, String heading, Function<Row, Cell> cell) {
  /** More gains than this do not go into a table. */
  private static final int FEW_GAINS = 12;

  public static final Column STATUS =
      new Column("status", "status", row -> new Cell.Text(row.status().label()));
  public static final Column BASELINE =
      of("baseline", "baseline", Findings.class, found -> found.cell(found.baselineMerit()));
  public static final Column OPTIMIZED =
      of("optimized", "optimized", Findings.class, found -> found.cell(found.optimizedMerit()));
  public static final Column GAINS =
      new Column(
          "gains",
          "gains",
          row -> row.gains().size() <= FEW_GAINS ? Cell.of(row.gains()) : Cell.empty());
  public static final Column EVALUATIONS =
      ofEffort("evaluations", "evaluations", effort -> new Cell.Whole(effort.evaluations()));
  public static final Column STOP =
      ofEffort("stopReason", "stop", effort -> new Cell.Text(effort.stop().label()));

  static final Column SECONDS = ofEffort("seconds", "", effort -> Cell.of(effort.seconds()));
  static final Column ERROR =
      new Column(
          "error",
          "",
          row ->
              row.result() instanceof Result.Failed failed
                  ? new Cell.Text(failed.error())
                  : Cell.empty());

  /** The nominal coupling, for the kinds that have one. */
  public static final Column NOMINAL =
      of("nominal", "nominal", Findings.class, findings -> Cell.of(findings.nominal()));

  /** A value of one kind's findings, which is empty for a run that has none. */
  public static <F extends Findings> Column of(
      String name, String heading, Class<F> kind, Function<F, Cell> cell) {
    return new Column(name, heading, row -> row.findings(kind).map(cell).orElse(Cell.empty()));
  }

  private static Column ofEffort(String name, String heading, Function<Effort, Cell> cell) {
    return new Column(name, heading, row -> row.effort().map(cell).orElse(Cell.empty()));
  }

  public Cell at(Row row) {
    return cell.apply(row);
  }
}
