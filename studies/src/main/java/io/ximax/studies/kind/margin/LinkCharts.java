package io.ximax.studies.kind.margin;

import io.ximax.studies.results.Chart;
import io.ximax.studies.results.CouplingRole;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where the margin of a network is lost. */
final class LinkCharts {
  private static final int MOST_DRAWN = 60;

  /** Only a whole result tells whether it has links, so no more than so many are read. */
  private static final int MOST_READ = 50;

  /** A link is marked from these shares of the greatest share. */
  private static final double TIGHTEST = 0.5;

  private static final double TIGHT = 0.1;

  private LinkCharts() {}

  static Chart network(Summary summary) {
    return new Chart(
            "Network",
            "The subsystems and their links. If something ends the margin, a tight link has at"
                + " least a tenth of the greatest share in that, and a tightest one at least half.")
        .axis("x", "", false)
        .axis("y", "", false)
        .views(
            summary.bestOfSearches(
                summary.ranked(summary.done()).stream()
                    .filter(row -> MarginResult.of(row).question().role() != CouplingRole.NONE)
                    .limit(MOST_READ)
                    .toList()),
            (view, row) -> draw(view, links(row)));
  }

  static Chart tightest(Summary summary) {
    return new Chart(
            "Tightest links",
            "Each link's share in what ends the margin. A link with a share of 30% that is made 10%"
                + " weaker, in both directions, raises the margin by about 3%.")
        .axis("x", "share, %", false)
        .axis("y", "", false)
        .views(
            runs(summary),
            (view, row) -> {
              List<Links.Link> links =
                  links(row).tightest().stream().limit(Links.MOST_LISTED).toList();
              view.categories(
                      links.stream().map(link -> link.first() + " – " + link.second()).toList())
                  .add(
                      "share",
                      Chart.Style.LENGTHS,
                      5,
                      IntStream.range(0, links.size())
                          .mapToObj(k -> new double[] {100 * links.get(k).share(), k})
                          .toList());
            });
  }

  private static Map<String, Row> runs(Summary summary) {
    return summary.bestOfSearches(
        summary.ranked(summary.done()).stream()
            .filter(row -> MarginResult.of(row).optimized().links().count() > 1)
            .toList());
  }

  private static Links links(Row row) {
    return row.inFull()
        .findings(MarginResult.class)
        .map(result -> result.optimized().links())
        .orElse(Links.NONE);
  }

  private static void draw(Chart.View view, Links links) {
    List<Links.Link> all = links.all();
    List<String> names =
        all.stream()
            .flatMap(link -> Stream.of(link.first(), link.second()))
            .distinct()
            .sorted(
                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
            .toList();
    if (all.isEmpty() || names.size() > MOST_DRAWN) {
      return;
    }
    List<double[]> places =
        NetworkLayout.of(
            names.size(),
            all.stream()
                .map(link -> new int[] {names.indexOf(link.first()), names.indexOf(link.second())})
                .toList());
    double greatest = all.get(0).share() > 0 ? all.get(0).share() : 1;
    BiFunction<Double, Double, List<double[]>> lines =
        (from, below) ->
            all.stream()
                .filter(link -> link.share() >= from * greatest && link.share() < below * greatest)
                .flatMap(
                    link ->
                        Stream.of(
                            places.get(names.indexOf(link.first())),
                            places.get(names.indexOf(link.second())),
                            new double[] {0, Double.NaN}))
                .toList();
    view.bare()
        .add("link", Chart.Style.LINE, 0, lines.apply(Double.NEGATIVE_INFINITY, TIGHT))
        .add("tight", Chart.Style.THICK, 2, lines.apply(TIGHT, TIGHTEST))
        .add("tightest", Chart.Style.THICK, 5, lines.apply(TIGHTEST, Double.POSITIVE_INFINITY))
        .add("subsystem", Chart.Style.DOTS, 1, places)
        .labels(names);
  }
}
