package io.ximax.studies.kind.margin;

import io.ximax.model.document.Numbers;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The charts of a margin study. */
final class MarginCharts {
  private static final int CIRCLE_POINTS = 180;

  private MarginCharts() {}

  static Chart ladder(Summary summary) {
    return new Chart(
            "Margins",
            "A coupling left of a dot is proved stable. The bound holds over all G at the optimized"
                + " gains, and no proof can pass the exact margin.")
        .axis("x", "magnitude of the coupling", true)
        .axis("y", "", false)
        .views(
            summary.bestFirst(
                summary.group(
                    summary.done(), s -> !s.isOneOf("criterion", "fixGains", "optimizer", "seed"))),
            (view, rows) ->
                drawLadder(
                    view,
                    summary.bestOf(rows, s -> s.isOneOf("criterion", "fixGains")).values().stream()
                        .map(MarginResult::of)
                        .toList()));
  }

  private static void drawLadder(Chart.View view, List<MarginResult> rungs) {
    double nominal = Math.abs(rungs.get(0).nominal());
    view.categories(
            rungs.stream().map(rung -> rung.question().criterion() + freedom(rung)).toList())
        .add("baseline", Chart.Style.RINGS, 0, along(rungs, MarginResult::baselineMerit))
        .add("optimized", Chart.Style.DOTS, 1, along(rungs, MarginResult::optimizedMerit))
        .add("upper bound", Chart.Style.BOUNDS, 2, along(rungs, MarginResult::upperBound))
        .add(
            "bound over all gains", Chart.Style.CROSSES, 4, along(rungs, MarginResult::globalBound))
        .add("exact margin", Chart.Style.BARS, 3, along(rungs, MarginResult::exactValue))
        .add("worst case", Chart.Style.BARS, 5, along(rungs, MarginResult::worstValue))
        .mark("x", nominal > 0 ? nominal : Double.NaN, "nominal " + Numbers.format(nominal, 4));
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
    return new Chart(
            "Eigenvalues",
            "Of the whole system at the nominal coupling, with the model's own gains and with the"
                + " optimized ones.")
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
    view.add("before", Chart.Style.RINGS, 0, points(result.baseline()))
        .add("after", Chart.Style.DOTS, 1, points(result.optimized()));
    if (result.question().period() == 0) {
      view.mark("x", 0 - decay, boundary);
      return;
    }
    double radius = Math.exp(-decay * result.question().period());
    view.square()
        .add(
            boundary,
            Chart.Style.DASHED,
            5,
            IntStream.rangeClosed(0, CIRCLE_POINTS)
                .mapToDouble(k -> 2 * Math.PI * k / CIRCLE_POINTS)
                .mapToObj(
                    angle -> new double[] {radius * Math.cos(angle), radius * Math.sin(angle)})
                .toList());
  }

  private static List<double[]> points(MarginResult.Design design) {
    return design.eigenvalues().stream()
        .map(value -> new double[] {value.real, value.imaginary})
        .toList();
  }
}
