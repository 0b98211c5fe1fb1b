package io.ximax.studies.kind.margin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LinkShares;
import io.ximax.model.criteria.Margin;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.studies.results.Json;
import io.ximax.work.Stopped;
import java.util.List;

/**
 * Where a design's margin is lost.
 *
 * @param count how many pairs of subsystems are linked, or 0 if nothing is known of them
 * @param tightest all of those that a drawing could hold, or else the first few, from the greatest
 *     share
 */
record Links(int count, List<Link> tightest) {
  static final Links NONE = new Links(0, List.of());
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
    if (names.size() <= 2 || margin.value() == 0 || margin.atLimit()) {
      return NONE;
    }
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
                          .toList()))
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
            .toList());
  }

  void addTo(ObjectNode design) {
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
