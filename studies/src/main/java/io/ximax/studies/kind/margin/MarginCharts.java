package io.ximax.studies.kind.margin;

import io.ximax.model.document.Digits;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.CouplingRole;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;

/** The charts of a margin study. */
final class MarginCharts {
  /** Modes that decay this many times faster than the rest would squash those into a line. */
  private static final double GAP = 6;

  private MarginCharts() {}

  static Chart ladder(Summary summary) {
    return new Chart(
            "Margins",
            "All that lies left of a dot is proved. Its criterion cannot pass a diamond at the"
                + " optimized gains, and no proof can pass a bar.")
        .axis("x", "", true)
        .axis("y", "", false)
        .views(
            summary.bestFirst(
                summary.group(
                    summary.done().stream()
                        .filter(row -> MarginResult.of(row).hasMargin())
                        .toList(),
                    s -> !s.isOneOf("criterion", "fixGains", "optimizer", "seed"))),
            (view, rows) ->
                drawLadder(
                    view,
                    summary.bestOf(rows, s -> s.isOneOf("criterion", "fixGains")).values().stream()
                        .map(MarginResult::of)
                        .toList()));
  }

  private static void drawLadder(Chart.View view, List<MarginResult> rungs) {
    double nominal = Math.abs(rungs.get(0).nominal());
    // One margin beside its ceiling is in the answer.
    if (rungs.size() == 1 && rungs.get(0).baselineMerit() == rungs.get(0).optimizedMerit()) {
      return;
    }
    view.axes(rungs.get(0).reach().axis(), "")
        .categories(
            rungs.stream().map(rung -> rung.question().criterion() + freedom(rung)).toList())
        .add("baseline", Chart.Style.RINGS, 0, along(rungs, MarginResult::baselineMerit))
        .add("optimized", Chart.Style.DOTS, 1, along(rungs, MarginResult::optimizedMerit))
        .add("upper bound", Chart.Style.BOUNDS, 2, along(rungs, MarginResult::upperBound))
        .add(
            "bound over all gains", Chart.Style.CROSSES, 4, along(rungs, MarginResult::globalBound))
        .add("exact margin", Chart.Style.BARS, 3, along(rungs, MarginResult::exactValue))
        .add("worst case", Chart.Style.BARS, 5, along(rungs, MarginResult::worstValue))
        .mark(
            "x",
            nominal > 0 ? nominal : Double.NaN,
            rungs.get(0).question().role() == CouplingRole.STATED
                ? "nominal " + Digits.near(nominal)
                : "as stated");
  }

  private static String freedom(MarginResult result) {
    MarginResult.Question asked = result.question();
    if (!result.hasFunctions()) {
      return asked.fixGains() ? "" : ", free gains";
    }
    return asked.fixGains() ? ", G only" : ", G and gains";
  }

  private static List<double[]> along(
      List<MarginResult> rungs, ToDoubleFunction<MarginResult> value) {
    return IntStream.range(0, rungs.size())
        .mapToObj(k -> new double[] {value.applyAsDouble(rungs.get(k)), k})
        .filter(point -> point[0] > 0)
        .toList();
  }

  static Chart eigenvalues(Summary summary) {
    return new Chart("Eigenvalues", "Of the whole system as it is stated, with nominal values.")
        .axis("x", "real part", false)
        .axis("y", "imaginary part", false)
        .views(
            freeGainsFirst(summary),
            (view, row) ->
                row.inFull()
                    .findings(MarginResult.class)
                    .ifPresent(result -> drawEigenvalues(view, result)));
  }

  /** Only a change of gains moves the eigenvalues, so those runs lead. */
  private static Map<String, Row> freeGainsFirst(Summary summary) {
    List<Row> rows =
        summary.ranked(summary.done()).stream()
            .sorted(Comparator.comparing(row -> MarginResult.of(row).question().fixGains()))
            .toList();
    return summary.bestOfSearches(rows);
  }

  private static void drawEigenvalues(Chart.View view, MarginResult result) {
    double decay = result.question().decay();
    String boundary = decay > 0 ? "required decay" : "stability boundary";
    double reach = result.question().period() > 0 ? Double.POSITIVE_INFINITY : reach(result);
    List<Complex_F64> before = result.isTuned() ? result.baseline().eigenvalues() : List.of();
    view.add("before tuning", Chart.Style.RINGS, 0, points(before, reach))
        .add(
            result.isTuned() ? "after" : "modes",
            Chart.Style.DOTS,
            1,
            points(result.optimized().eigenvalues(), reach));
    DoubleSummaryStatistics fast =
        Stream.concat(before.stream(), result.optimized().eigenvalues().stream())
            .mapToDouble(mode -> -mode.real)
            .filter(rate -> rate > reach)
            .summaryStatistics();
    if (fast.getCount() > 0) {
      view.remark(
          "Left out as too fast to show: %s, from a real part of -%s on."
              .formatted(
                  fast.getCount() == 1 ? "one mode" : fast.getCount() + " modes",
                  Digits.near(fast.getMin())));
    }
    if (result.question().period() == 0) {
      view.mark("x", 0 - decay, boundary);
      if (Stream.concat(before.stream(), result.optimized().eigenvalues().stream())
          .allMatch(Complex_F64::isReal)) {
        view.window("y", -1, 1);
      }
      return;
    }
    double radius = Math.exp(-decay * result.question().period());
    view.square().add(boundary, Chart.Style.DASHED, 5, Chart.circle(0, radius));
  }

  /**
   * The greatest decay rate that is shown: that before the first wide gap in the faster half of the
   * modes, beyond which they are faster than any oscillation before it.
   */
  private static double reach(MarginResult result) {
    List<Complex_F64> modes =
        Stream.of(result.baseline(), result.optimized())
            .flatMap(design -> design.eigenvalues().stream())
            .sorted(Comparator.comparingDouble(mode -> -mode.real))
            .toList();
    double largest = 0;
    for (int k = 1; k < modes.size(); k++) {
      double slower = -modes.get(k - 1).real;
      largest = Math.max(largest, modes.get(k - 1).getMagnitude());
      if (2 * k >= modes.size()
          && slower > 0
          && -modes.get(k).real > Math.max(largest, GAP * Math.max(slower, modes.get(0).real))) {
        return slower;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private static List<double[]> points(List<Complex_F64> modes, double reach) {
    return modes.stream()
        .filter(mode -> -mode.real <= reach)
        .map(mode -> new double[] {mode.real, mode.imaginary})
        .toList();
  }
}
