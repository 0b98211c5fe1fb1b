package io.ximax.model.certificate.format;

import io.ximax.model.Monomial;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.subject.Shapes;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The fields of a file that declare uncertain parameters, cones and links. */
public final class UncertaintyFormat {
  /** Any of these makes a file one about an uncertain system. */
  public static final List<String> KEYS =
      List.of("uncertain", "deltaE", "deltaA", "cones", "links", "cells");

  private UncertaintyFormat() {}

  public static Uncertainty read(JsonObject in) {
    return new Uncertainty(
        in.number("nominal"),
        in.eachIfAny("uncertain", UncertaintyFormat::parameter),
        in.eachIfAny("deltaE", UncertaintyFormat::term),
        in.eachIfAny("deltaA", UncertaintyFormat::term),
        in.eachIfAny("cones", UncertaintyFormat::cone),
        in.has("links") ? Arrays.stream(in.wholeNumbers("links")).boxed().toList() : List.of());
  }

  public static void write(JsonWriter out, Uncertainty uncertainty) throws IOException {
    out.number("nominal", uncertainty.nominal());
    out.each("uncertain", uncertainty.parameters(), UncertaintyFormat::parameter);
    out.each("deltaE", uncertainty.e(), UncertaintyFormat::term);
    out.each("deltaA", uncertainty.a(), UncertaintyFormat::term);
    out.each("cones", uncertainty.cones(), UncertaintyFormat::cone);
    if (uncertainty.hasLinks()) {
      out.wholeNumbers("links", uncertainty.linked().stream().mapToInt(size -> size).toArray());
    }
  }

  private static Uncertainty.Parameter parameter(JsonObject in) {
    return new Uncertainty.Parameter(
        String.valueOf(in.label("name")),
        in.number("nominal"),
        in.number("min"),
        in.number("max"),
        in.flag("varying"));
  }

  private static void parameter(JsonWriter out, Uncertainty.Parameter parameter)
      throws IOException {
    out.string("name", parameter.name());
    out.number("nominal", parameter.nominal());
    out.number("min", parameter.min());
    out.number("max", parameter.max());
    out.flag("varying", parameter.varying());
  }

  private static Uncertainty.Term term(JsonObject in) {
    return new Uncertainty.Term(
        in.whole("power"), Monomial.of(Arrays.stream(in.indices("parameters"))), triplets(in));
  }

  private static void term(JsonWriter out, Uncertainty.Term term) throws IOException {
    out.whole("power", term.power());
    out.indices("parameters", term.deviations().factors());
    triplets(out, term.matrix());
  }

  private static Uncertainty.Cone cone(JsonObject in) {
    return new Uncertainty.Cone(
        in.number("bound"), in.eachIfAny("B", UncertaintyFormat::term), triplets(in.object("C")));
  }

  private static void cone(JsonWriter out, Uncertainty.Cone cone) throws IOException {
    out.number("bound", cone.bound());
    out.each("B", cone.b(), UncertaintyFormat::term);
    out.object("C", cone.c(), UncertaintyFormat::triplets);
  }

  private static Triplets triplets(JsonObject in) {
    List<Triplets.Entry> entries = in.entries();
    Triplets read = Triplets.summed(in.whole("height"), in.whole("width"), entries);
    Shapes.require(
        read.entries().size() == entries.size(),
        "a sparse matrix gives an entry twice, or one outside it");
    return read;
  }

  private static void triplets(JsonWriter out, Triplets matrix) throws IOException {
    out.whole("height", matrix.height());
    out.whole("width", matrix.width());
    out.entries(matrix);
  }
}
