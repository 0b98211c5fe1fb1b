package io.ximax.studies.report;

import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Summary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The charts that every kind of study has: the merit against each swept value, and convergence. */
final class CommonCharts {
  private static final int HISTORY_POINTS = 120;

  private CommonCharts() {}

  /** One chart for each numeric setting that varies, the required decay rate among them. */
  static List<Chart> sweeps(Summary summary) {
    return summary.settings(summary.rows().get(0), true).stream()
        .filter(setting -> setting.value() instanceof Cell.Real)
        .map(axis -> sweep(summary, axis))
        .toList();
  }

  /** Baselines would flatten the trade-off against the decay rate, so that chart goes without. */
  private static Chart sweep(Summary summary, Setting axis) {
    Predicate<Setting> isAxis =
        setting -> setting.name().equals(axis.name()) && setting.swept() == axis.swept();
    String name = axis.swept() ? axis.name() : "required decay rate";
    String merit = summary.merit().label();
    return new Chart(
            capitalized(merit) + " against " + (axis.swept() ? "" : "the ") + name,
            "The best over optimizers and seeds."
                + (axis.swept() ? " Dashed lines are the baselines." : "")
                + " There is a gap where a run has no result.")
        .axis("x", name, false)
        .axis("y", merit, true)
        .views(
            summary.group(
                summary.rows(),
                isAxis.negate().and(s -> !s.isOneOf("criterion", "fixGains", "optimizer", "seed"))),
            (view, rows) -> {
              int colour = 0;
              for (var line :
                  summary.group(rows, s -> s.isOneOf("criterion", "fixGains")).entrySet()) {
                Collection<Row> best = summary.bestOf(line.getValue(), isAxis).values();
                if (best.size() < 2) {
                  continue;
                }
                boolean alone = line.getKey().isEmpty();
                view.add(
                    alone ? "optimized" : line.getKey(),
                    Chart.Style.LINKED_DOTS,
                    ++colour,
                    along(best, isAxis, Row::optimized));
                if (axis.swept()) {
                  view.add(
                      alone ? "baseline" : line.getKey(),
                      Chart.Style.DASHED,
                      alone ? 0 : colour,
                      along(best, isAxis, Row::baseline));
                }
              }
              ToDoubleFunction<Row> nominal =
                  row -> row.findings(Findings.class).map(Findings::mark).orElse(Double.NaN);
              double[] values =
                  rows.stream()
                      .mapToDouble(nominal)
                      .filter(value -> value > 0)
                      .distinct()
                      .toArray();
              if (values.length == 1) {
                view.mark("y", values[0], "as stated");
              } else {
                view.add(
                    "as stated",
                    Chart.Style.LINE,
                    7,
                    along(summary.bestOf(rows, isAxis).values(), isAxis, nominal));
              }
            });
  }

  private static List<double[]> along(
      Collection<Row> rows, Predicate<Setting> isAxis, ToDoubleFunction<Row> value) {
    return rows.stream()
        .map(
            row ->
                new double[] {
                  row.settings().stream().filter(isAxis).findFirst().orElseThrow().value().number(),
                  row.isDone() ? value.applyAsDouble(row) : Double.NaN
                })
        .sorted(Comparator.comparingDouble(point -> point[0]))
        .toList();
  }

  static Chart convergence(Summary summary) {
    List<Row> searched =
        summary.ranked(summary.done()).stream()
            .filter(row -> Column.EVALUATIONS.at(row).number() > 1)
            .filter(row -> row.findings(Findings.class).filter(Findings::isSearched).isPresent())
            .toList();
    return new Chart(
            "Convergence",
            "The best " + summary.merit().label() + " found so far, by optimizer and seed.")
        .axis("x", "evaluations", true)
        .axis("y", summary.merit().label(), true)
        .views(
            summary.group(searched, s -> !s.isOneOf("optimizer", "seed")),
            (view, rows) -> {
              List<String> optimizers =
                  rows.stream().map(CommonCharts::optimizer).distinct().sorted().toList();
              List<Row> bySeed =
                  rows.stream()
                      .sorted(
                          Comparator.comparingDouble((Row row) -> row.setting("seed").number())
                              .thenComparing(CommonCharts::optimizer))
                      .toList();
              for (int k = 0; k < bySeed.size(); k++) {
                Row row = bySeed.get(k);
                int colour = 1 + (optimizers.size() > 1 ? optimizers.indexOf(optimizer(row)) : k);
                view.add(
                    optimizer(row) + ", seed " + row.setting("seed").shown(),
                    Chart.Style.STEPS,
                    colour,
                    history(row, summary.merit()));
              }
            });
  }

  private static String optimizer(Row row) {
    return row.setting("optimizer").shown();
  }

  private static List<double[]> history(Row row, Merit merit) {
    List<double[]> all =
        Csv.points(row.folder().resolve("history.csv"), "evaluations", merit.field());
    int stride = 1 + all.size() / HISTORY_POINTS;
    List<double[]> points =
        IntStream.range(0, all.size())
            .filter(k -> k % stride == 0)
            .mapToObj(all::get)
            .collect(Collectors.toCollection(ArrayList::new));
    if (!all.isEmpty()) {
      points.add(new double[] {Column.EVALUATIONS.at(row).number(), all.get(all.size() - 1)[1]});
    }
    return points;
  }

  private static String capitalized(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
