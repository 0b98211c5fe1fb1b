package io.ximax.studies.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.document.Numbers;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** A chart of the report, as the data that the page draws. The reader picks one of its views. */
public final class Chart {
  /** More views, or more series in one, would not be legible. The page says what was left out. */
  private static final int MOST_VIEWS = 24;

  private static final int MOST_SERIES = 20;

  private static final int CIRCLE_POINTS = 120;

  /** How a series is drawn. */
  public enum Style {
    LINE,
    THIN,
    DASHED,
    STEPS,
    LINKED_DOTS,
    DOTS,
    RINGS,
    BOUNDS,
    BARS,
    AREA,
    CROSSES,
    THICK,
    LENGTHS
  }

  /** One set of axes with its series. */
  public static final class View {
    private final ObjectNode node;
    private final ArrayNode series;

    private View(ObjectNode node) {
      this.node = node;
      series = node.putArray("series");
    }

    /**
     * Adds points (x, y) to six digits. A y of NaN leaves a gap. Series of one colour number share
     * a colour.
     */
    public View add(String name, Style style, int colour, List<double[]> points) {
      if (series.size() == MOST_SERIES) {
        node.put("omitted", node.path("omitted").asInt() + 1);
        return this;
      }
      ArrayNode data = Json.array();
      for (double[] point : points) {
        data.add(
            Json.numbers(
                Numbers.parse(Numbers.format(point[0], 6)),
                Numbers.parse(Numbers.format(point[1], 6))));
      }
      if (points.stream().anyMatch(point -> Double.isFinite(point[1]))) {
        series
            .addObject()
            .put("name", name)
            .put("style", style.name())
            .put("colour", colour)
            .set("points", data);
      }
      return this;
    }

    /** Draws a labelled line across the chart at a value of the axis "x" or "y". */
    public View mark(String axis, double value, String label) {
      if (Double.isFinite(value)) {
        node.withArray("marks")
            .addObject()
            .put("axis", axis)
            .put("value", value)
            .put("label", label);
      }
      return this;
    }

    /** Names the axes, where they differ from view to view. */
    public View axes(String x, String y) {
      node.putObject("names").put("x", x).put("y", y);
      return this;
    }

    /** Shades a range of x, unless it is empty. */
    public View span(double from, double to, String label) {
      if (from < to) {
        node.putObject("span").put("from", from).put("to", to).put("label", label);
      }
      return this;
    }

    /** Cuts the axis y off at a value, unless that is NaN. */
    public View upTo(double top) {
      node.set("top", Json.number(top));
      return this;
    }

    /** Shows only a range of the axis "x" or "y". */
    public View window(String axis, double from, double to) {
      node.withObjectProperty("window").set(axis, Json.numbers(from, to));
      return this;
    }

    /** Adds a sentence to the caption while it is shown. */
    public View remark(String sentence) {
      node.put("remark", sentence);
      return this;
    }

    /** Whether it shows more than one dot. */
    private boolean isWorthDrawing() {
      return series
              .valueStream()
              .flatMap(own -> own.path("points").valueStream())
              .filter(point -> point.path(1).isNumber())
              .distinct()
              .limit(2)
              .count()
          > 1;
    }

    /** Makes it a drawing: both axes have one scale, and neither is shown. */
    public View bare() {
      node.put("bare", true);
      return this;
    }

    /** Names the points of the series that was added last. */
    public View labels(Collection<String> names) {
      ((ObjectNode) series.get(series.size() - 1)).set("labels", Json.texts(names));
      return this;
    }

    /** Gives both axes one scale, so that a circle is round. */
    public View square() {
      node.put("square", true);
      return this;
    }

    /** Makes y the position in a list of names. */
    public View categories(Collection<String> names) {
      node.set("categories", Json.texts(names));
      return this;
    }
  }

  private final ObjectNode node = Json.object();

  public Chart(String title, String caption) {
    node.put("title", title).put("caption", caption).putArray("views");
  }

  /** Names the axis "x" or "y". One that may be logarithmic is so where its values span decades. */
  public Chart axis(String axis, String name, boolean logarithmic) {
    node.putObject(axis).put("name", name).put("log", logarithmic);
    return this;
  }

  /** Adds a view for each of some labelled items, unless it would show only one dot. */
  public <T> Chart views(Map<String, T> items, BiConsumer<View, T> draw) {
    ArrayNode views = node.withArray("views");
    items.forEach(
        (label, item) -> {
          if (views.size() == MOST_VIEWS) {
            node.put("omitted", node.path("omitted").asInt() + 1);
            return;
          }
          View view = new View(Json.object().put("label", label));
          draw.accept(view, item);
          if (view.isWorthDrawing()) {
            views.add(view.node);
          }
        });
    return this;
  }

  /** The points of a circle around a point of the axis x. */
  public static List<double[]> circle(double centre, double radius) {
    return IntStream.rangeClosed(0, CIRCLE_POINTS)
        .mapToDouble(k -> 2 * Math.PI * k / CIRCLE_POINTS)
        .mapToObj(
            angle -> new double[] {centre + radius * Math.cos(angle), radius * Math.sin(angle)})
        .toList();
  }

  public boolean isEmpty() {
    return node.get("views").isEmpty();
  }

  public JsonNode toJson() {
    return node;
  }
}
