package io.ximax.studies.kind.margin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.graph.Graph;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LinkShares;
import io.ximax.model.criteria.Margin;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.studies.results.Json;
import io.ximax.work.Stopped;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a design's margin is lost.
 *
 * @param count how many pairs of subsystems are linked, or 0 if nothing is known of them
 * @param tightest all of those that a drawing could hold, or else the first few, from the greatest
 *     share
 * @param pairs where there are no shares, all of them with a share of 0, if a drawing could hold
 *     them
 */
record Links(int count, List<Link> tightest, List<Link> pairs) {
  static final Links NONE = new Links(0, List.of(), List.of());
  static final int MOST_DRAWN = 150;
  static final int MOST_LISTED = 15;

  /** Two subsystems by name, and the share of what joins them in what ends the margin. */
  record Link(String first, String second, double share) {}

  /**
   * With two subsystems there is no choice of link, and a margin of 0 or at the limit is lost on
   * none.
   */
  static Links of(Criterion criterion, MarginDesign design, Margin margin) {
    List<String> names = design.system().partition().names();
    if (names.size() <= 2) {
      return NONE;
    }
    Links shared =
        margin.value() == 0 || margin.atLimit()
            ? NONE
            : withShares(criterion, design, margin, names);
    return shared.count > 0 ? shared : plain(design.system().neighbours(), names);
  }

  private static Links plain(Graph graph, List<String> names) {
    List<Link> pairs =
        IntStream.range(0, graph.edgeCount())
            .filter(edge -> graph.row(edge) < graph.column(edge))
            .limit(MOST_DRAWN + 1L)
            .mapToObj(
                edge -> new Link(names.get(graph.row(edge)), names.get(graph.column(edge)), 0))
            .toList();
    return pairs.size() > MOST_DRAWN ? NONE : new Links(0, List.of(), pairs);
  }

  /** All the links, or none if they are too many to draw. */
  List<Link> all() {
    return tightest.isEmpty() ? pairs : tightest.size() == count ? tightest : List.of();
  }

  private static Links withShares(
      Criterion criterion, MarginDesign design, Margin margin, List<String> names) {
    try {
      return LinkShares.of(
              criterion, design.system(), design.functions().orElse(null), margin.value())
          .map(
              shares ->
                  new Links(
                      shares.count(),
                      shares
                          .tightest(shares.count() <= MOST_DRAWN ? MOST_DRAWN : MOST_LISTED)
                          .stream()
                          .map(
                              link ->
                                  new Link(
                                      names.get(link.first()),
                                      names.get(link.second()),
                                      link.share()))
                          .toList(),
                      List.of()))
          .orElse(NONE);
    } catch (Stopped outOfTime) {
      return NONE;
    }
  }

  static Links fromJson(JsonNode design) {
    return new Links(
        design.path("linkCount").asInt(),
        design
            .path("tightestLinks")
            .valueStream()
            .map(
                link ->
                    new Link(
                        link.path("between").path(0).asText(),
                        link.path("between").path(1).asText(),
                        Json.value(link.path("share"))))
            .toList(),
        design
            .path("linkedPairs")
            .valueStream()
            .map(pair -> new Link(pair.path(0).asText(), pair.path(1).asText(), 0))
            .toList());
  }

  void addTo(ObjectNode design) {
    if (!pairs.isEmpty()) {
      design
          .putArray("linkedPairs")
          .addAll(
              pairs.stream().map(link -> Json.texts(List.of(link.first, link.second))).toList());
    }
    if (!tightest.isEmpty()) {
      ArrayNode list = design.put("linkCount", count).putArray("tightestLinks");
      tightest.forEach(
          link ->
              list.addObject()
                  .<ObjectNode>set("between", Json.texts(List.of(link.first, link.second)))
                  .put("share", link.share));
    }
  }
}
