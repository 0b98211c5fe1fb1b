package io.ximax.studies.kind.margin;

import io.ximax.model.declared.Uncertainty;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Summary;
import io.ximax.studies.results.Worst;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The proved region and the worst case, in the plane of two uncertain parameters, or of one and the
 * coupling.
 */
final class RegionChart {
  /** Each run gets the pairs of this many parameters, from the one that matters most. */
  private static final int LEADING = 3;

  /** One view. Without a second parameter, the other axis is the coupling. */
  private record Plane(
      MarginResult result, Uncertainty.Parameter x, Optional<Uncertainty.Parameter> y) {}

  private RegionChart() {}

  static Chart of(Summary summary) {
    Map<String, Plane> planes = new LinkedHashMap<>();
    summary
        .bestOfSearches(summary.ranked(summary.done()))
        .forEach(
            (label, row) ->
                planes(MarginResult.of(row))
                    .forEach(
                        plane ->
                            planes.put(
                                (label.isEmpty() ? "" : label + ": ")
                                    + plane.x.name()
                                    + plane.y.map(y -> " and " + y.name()).orElse(""),
                                plane)));
    return new Chart(
            "Uncertain parameters",
            "Every point of the shaded region is proved, for any values of the other parameters"
                + " within their proved ranges. At the worst case those have their own worst"
                + " values.")
        .axis("x", "", false)
        .axis("y", "", false)
        .views(planes, RegionChart::draw);
  }

  private static List<Plane> planes(MarginResult result) {
    List<String> ranking = result.robustness().worst().map(Worst::ranked).orElse(List.of());
    List<Uncertainty.Parameter> leading =
        result.robustness().parameters().stream()
            .filter(p -> !p.isFixedDelay() && p.kind() != Uncertainty.Kind.DYNAMIC)
            .sorted(Comparator.comparingInt(p -> ranking.indexOf(p.name())))
            .limit(LEADING)
            .toList();
    List<Plane> planes = new ArrayList<>();
    for (int j = 1; j < leading.size(); j++) {
      for (int i = 0; i < j; i++) {
        planes.add(new Plane(result, leading.get(i), Optional.of(leading.get(j))));
      }
    }
    return !result.hasMargin()
        ? List.of()
        : leading.size() == 1
            ? List.of(new Plane(result, leading.get(0), Optional.empty()))
            : planes;
  }

  private static void draw(Chart.View view, Plane plane) {
    MarginResult result = plane.result;
    double nominal = Math.abs(result.nominal());
    view.axes(
            plane.x.name(), plane.y.map(Uncertainty.Parameter::name).orElse(result.reach().axis()))
        .add("proved", Chart.Style.AREA, 1, outline(plane, result.optimizedMerit() / nominal))
        .add("stated ranges", Chart.Style.DASHED, 0, outline(plane, 1))
        .add(
            "nominal",
            Chart.Style.RINGS,
            0,
            List.of(
                new double[] {
                  plane.x.nominal(), plane.y.map(Uncertainty.Parameter::nominal).orElse(nominal)
                }));
    result
        .robustness()
        .worst()
        .ifPresent(
            worst ->
                view.add(
                    "worst case",
                    Chart.Style.CROSSES,
                    5,
                    List.of(
                        new double[] {
                          worst.parameters().getOrDefault(plane.x.name(), Double.NaN),
                          plane
                              .y
                              .map(y -> worst.parameters().getOrDefault(y.name(), Double.NaN))
                              .orElse(worst.margin())
                        })));
  }

  /**
   * The ranges at some multiple of their stated sizes. Against the coupling they grow from a point.
   */
  private static List<double[]> outline(Plane plane, double scale) {
    double left = plane.x.scaled(plane.x.min(), scale);
    double right = plane.x.scaled(plane.x.max(), scale);
    if (plane.y.isEmpty()) {
      double top = scale * Math.abs(plane.result.nominal());
      double[] tip = {plane.x.nominal(), 0};
      return List.of(tip, new double[] {right, top}, new double[] {left, top}, tip);
    }
    Uncertainty.Parameter y = plane.y.get();
    double bottom = y.scaled(y.min(), scale);
    double top = y.scaled(y.max(), scale);
    double[] first = {left, bottom};
    return List.of(
        first,
        new double[] {right, bottom},
        new double[] {right, top},
        new double[] {left, top},
        first);
  }
}
