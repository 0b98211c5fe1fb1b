package io.ximax.studies.kind.margin;

import io.ximax.model.assessment.Modes;
import io.ximax.model.assessment.StableRange;
import io.ximax.model.system.Model;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import io.ximax.studies.results.Worst;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The least damped mode along the coupling, as a run under the full criterion stores it and the
 * report draws it.
 */
final class DampingCurve {
  static final String FILE = "damping.csv";
  private static final String COUPLING = "coupling";
  private static final String NOMINAL = "realPart";
  private static final String WORST = "worstRealPart";

  /** It goes this far past what is of interest. */
  private static final double BEYOND = 1.2;

  /**
   * A large system gets fewer points, so that their number times its order cubed stays near this.
   */
  private static final double WORK = 1e8;

  private static final int MOST_POINTS = 240;

  /**
   * A mode can shoot up beyond the boundary. It is drawn up to this multiple of the curve's depth.
   */
  private static final double HEADROOM = 1.5;

  private DampingCurve() {}

  static byte[] toCsv(Model model, MarginResult result) {
    double end =
        BEYOND
            * DoubleStream.of(Math.abs(result.nominal()), proved(result).to(), result.worstValue())
                .filter(Double::isFinite)
                .max()
                .orElseThrow();
    int steps =
        (int) Math.min(MOST_POINTS, Math.ceil(WORK / Math.pow(model.partition().stateCount(), 3)));
    Optional<Worst> worst = result.robustness().worst().filter(found -> found.margin() > 0);
    Csv csv = new Csv(List.of(COUPLING, NOMINAL, WORST));
    DoubleStream.concat(
            IntStream.rangeClosed(0, steps).mapToDouble(k -> end * k / steps),
            DoubleStream.of(proved(result).from(), proved(result).to()))
        .sorted()
        .distinct()
        .forEach(
            xi ->
                csv.add(
                    Cell.row(
                        xi,
                        growth(model, result, xi, new double[0]),
                        worst
                            .map(
                                found ->
                                    growth(
                                        model,
                                        result,
                                        xi,
                                        result.robustness().parameters().stream()
                                            .mapToDouble(
                                                p ->
                                                    (found
                                                                .parameters()
                                                                .getOrDefault(p.name(), p.nominal())
                                                            - p.nominal())
                                                        * xi
                                                        / found.margin())
                                            .toArray()))
                            .orElse(Double.NaN))));
    return csv.toBytes();
  }

  private static double growth(Model model, MarginResult result, double xi, double[] deviations) {
    return Modes.growth(
        model,
        result.gains().values().stream().mapToDouble(value -> value).toArray(),
        xi,
        deviations);
  }

  private static StableRange proved(MarginResult result) {
    return result
        .whole()
        .stableRange()
        .filter(range -> result.optimizedMerit() == 0 && result.verified())
        .orElse(new StableRange(0, result.optimizedMerit()));
  }

  static Chart chart(Summary summary) {
    return new Chart(
            "Least damped mode",
            "The greatest real part of an eigenvalue. The curve is sampled, while all of the shaded"
                + " range is proved.")
        .axis("x", "", false)
        .axis("y", "real part", false)
        .views(
            summary.bestOfSearches(
                summary.done().stream()
                    .filter(
                        row ->
                            !MarginResult.of(row).hasFunctions()
                                && MarginResult.of(row).hasMargin())
                    .toList()),
            DampingCurve::draw);
  }

  private static void draw(Chart.View view, Row row) {
    MarginResult result = MarginResult.of(row);
    List<double[]> nominal = Csv.points(row.folder().resolve(FILE), COUPLING, NOMINAL);
    List<double[]> worst = Csv.points(row.folder().resolve(FILE), COUPLING, WORST);
    if (Stream.concat(nominal.stream(), worst.stream()).map(point -> point[1]).distinct().count()
        < 2) {
      return;
    }
    double boundary = 0 - result.question().decay();
    DoubleSummaryStatistics values =
        Stream.concat(nominal.stream(), worst.stream())
            .mapToDouble(point -> point[1])
            .summaryStatistics();
    double top =
        values.getMin() < boundary
            ? boundary + HEADROOM * (boundary - values.getMin())
            : values.getMax();
    StableRange proved = proved(result);
    view.add(
            result.robustness().parameters().isEmpty()
                ? "least damped mode"
                : "with nominal parameters",
            Chart.Style.LINE,
            1,
            nominal)
        .add("towards the worst case", Chart.Style.LINE, 5, worst)
        .span(proved.from(), proved.to(), "proved")
        .upTo(values.getMax() > top ? top : Double.NaN)
        .mark("y", boundary, boundary < 0 ? "required decay" : "stability boundary")
        .mark("x", Math.abs(result.nominal()), "as stated")
        .axes(
            result.reach().axis(),
            result.question().period() > 0 ? "real part of log(z)/dt" : "real part");
  }
}
