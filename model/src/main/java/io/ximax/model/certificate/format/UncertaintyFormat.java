package io.ximax.model.certificate.format;

import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The fields of a file that declare uncertain parameters, cones and links. */
public final class UncertaintyFormat {
  /** Any of these makes a file one about an uncertain system. */
  public static final List<String> KEYS =
      List.of("uncertain", "deltaE", "deltaA", "cones", "links", "cells", "covers", "root", "loop");

  private UncertaintyFormat() {}

  public static Uncertainty read(JsonObject in) {
    return new Uncertainty(
        in.number("nominal"),
        in.eachIfAny("uncertain", UncertaintyFormat::parameter),
        in.eachIfAny("deltaE", UncertaintyFormat::term),
        in.eachIfAny("deltaA", UncertaintyFormat::term),
        in.eachIfAny("cones", UncertaintyFormat::cone),
        in.has("links") ? Arrays.stream(in.wholeNumbers("links")).boxed().toList() : List.of(),
        in.has("loop") ? probe(in.object("loop")) : null);
  }

  public static void write(JsonWriter out, Uncertainty uncertainty) {
    out.put("nominal", uncertainty.nominal())
        .each("uncertain", uncertainty.parameters(), UncertaintyFormat::parameter)
        .each("deltaE", uncertainty.e(), UncertaintyFormat::term)
        .each("deltaA", uncertainty.a(), UncertaintyFormat::term)
        .each("cones", uncertainty.cones(), UncertaintyFormat::cone)
        .put("links", uncertainty.hasLinks() ? uncertainty.linked() : null);
    Probe probe = uncertainty.probe();
    if (probe != null) {
      Probe.Output output = probe.output();
      out.put(
          "loop",
          new JsonWriter()
              .put("at", probe.at())
              .put("margin", probe.margin().label())
              .put("worst", probe.worst())
              .put("to", output == null ? null : output.to())
              .put("below", output == null || output.below().isEmpty() ? null : output.below()));
    }
  }

  private static Probe probe(JsonObject in) {
    return new Probe(
        in.label("at") instanceof List<?> names
            ? names.stream().map(String::valueOf).toList()
            : List.of(),
        choice(in, "margin", Probe.Margin.values(), Probe.Margin::label),
        in.flag("worst"),
        in.has("to")
            ? new Probe.Output(
                String.valueOf(in.label("to")),
                in.has("below") ? String.valueOf(in.label("below")) : "")
            : null);
  }

  private static <T> T choice(JsonObject in, String key, T[] choices, Function<T, String> label) {
    return Arrays.stream(choices)
        .filter(choice -> label.apply(choice).equals(in.label(key)))
        .findFirst()
        .orElseThrow(
            () ->
                Shapes.malformed(
                    "'%s' must be one of %s"
                        .formatted(key, Arrays.stream(choices).map(label).toList())));
  }

  private static String label(Uncertainty.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  private static Uncertainty.Parameter parameter(JsonObject in) {
    return new Uncertainty.Parameter(
        String.valueOf(in.label("name")),
        in.number("nominal"),
        in.number("min"),
        in.number("max"),
        in.flag("varying"),
        in.has("floor") ? in.number("floor") : Double.NEGATIVE_INFINITY,
        in.has("ceiling") ? in.number("ceiling") : Double.POSITIVE_INFINITY,
        in.has("kind")
            ? choice(in, "kind", Uncertainty.Kind.values(), UncertaintyFormat::label)
            : Uncertainty.Kind.REAL);
  }

  private static JsonWriter parameter(Uncertainty.Parameter p) {
    return new JsonWriter()
        .put("name", p.name())
        .put("kind", p.kind() == Uncertainty.Kind.REAL ? null : label(p.kind()))
        .put("nominal", p.nominal())
        .put("min", p.min())
        .put("max", p.max())
        .put("varying", p.varying())
        .put("floor", Double.isFinite(p.floor()) ? p.floor() : null)
        .put("ceiling", Double.isFinite(p.ceiling()) ? p.ceiling() : null);
  }

  private static Uncertainty.Term term(JsonObject in) {
    return new Uncertainty.Term(
        in.whole("power"), Monomial.of(Arrays.stream(in.indices("parameters"))), triplets(in));
  }

  private static JsonWriter term(Uncertainty.Term term) {
    JsonWriter out = new JsonWriter().put("power", term.power());
    return triplets(out.indices("parameters", term.deviations().factors()), term.matrix());
  }

  private static Uncertainty.Cone cone(JsonObject in) {
    return new Uncertainty.Cone(
        in.number("bound"), in.eachIfAny("B", UncertaintyFormat::term), triplets(in.object("C")));
  }

  private static JsonWriter cone(Uncertainty.Cone cone) {
    return new JsonWriter()
        .put("bound", cone.bound())
        .each("B", cone.b(), UncertaintyFormat::term)
        .put("C", triplets(new JsonWriter(), cone.c()));
  }

  public static Interconnection channels(JsonObject in) {
    return new Interconnection(
        in.wholeNumbers("axes"), triplets(in.object("reads")), triplets(in.object("feeds")));
  }

  public static JsonWriter channels(Interconnection channels) {
    return new JsonWriter()
        .put("axes", channels.axes())
        .put("reads", triplets(new JsonWriter(), channels.reads()))
        .put("feeds", triplets(new JsonWriter(), channels.feeds()));
  }

  private static Triplets triplets(JsonObject in) {
    List<Triplets.Entry> entries = in.entries();
    Triplets read = Triplets.summed(in.whole("height"), in.whole("width"), entries);
    Shapes.require(
        read.entries().size() == entries.size(),
        "a sparse matrix gives an entry twice, or one outside it");
    return read;
  }

  private static JsonWriter triplets(JsonWriter out, Triplets matrix) {
    return out.put("height", matrix.height()).put("width", matrix.width()).entries(matrix);
  }
}
