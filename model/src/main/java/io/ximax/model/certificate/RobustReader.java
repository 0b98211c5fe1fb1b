package io.ximax.model.certificate;

import static io.ximax.model.certificate.Parsed.index;
import static io.ximax.model.certificate.Parsed.indices;
import static io.ximax.model.certificate.Parsed.list;
import static io.ximax.model.certificate.Parsed.matrices;
import static io.ximax.model.certificate.Parsed.matrix;
import static io.ximax.model.certificate.Parsed.number;
import static io.ximax.model.certificate.Parsed.object;
import static io.ximax.model.certificate.Parsed.vector;
import static io.ximax.model.certificate.Parsed.wholeNumbers;

import io.ximax.model.Monomial;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads the fields of a file that are about uncertain parameters, cones and links. */
final class RobustReader {
  /** Any of these makes a file one about an uncertain system. */
  static final List<String> KEYS =
      List.of("uncertain", "deltaE", "deltaA", "cones", "links", "cells");

  private RobustReader() {}

  static boolean isUncertain(Map<?, ?> root) {
    return KEYS.stream().anyMatch(root::containsKey);
  }

  static RobustCertificate certificate(Map<?, ?> root, Subject subject) {
    Uncertainty uncertainty = uncertainty(root);
    Shapes.require(!uncertainty.isEmpty(), "cells need uncertain parameters, cones or links");
    return new RobustCertificate(
        subject,
        uncertainty,
        number(root.get("from"), "from"),
        number(root.get("to"), "to"),
        flag(root, "absolute"),
        each(root, "cells", RobustReader::cell));
  }

  static Witness witness(Map<?, ?> root, Witness witness) {
    return witness.about(
        witness.subject(),
        uncertainty(root),
        vector(object(root.get("witness"), "witness").get("values"), "values"));
  }

  /** A list that is absent is empty. */
  private static <T> List<T> each(Map<?, ?> parent, String key, Function<Map<?, ?>, T> read) {
    return parent.containsKey(key)
        ? list(parent.get(key), key).stream()
            .map(item -> read.apply(object(item, "each of " + key)))
            .toList()
        : List.of();
  }

  /** Anything else could be meant for either, and change what is claimed. */
  private static boolean flag(Map<?, ?> parent, String key) {
    Object value = parent.get(key);
    Shapes.require(
        value == null || value.equals("true") || value.equals("false"),
        key + " must be true or false");
    return "true".equals(value);
  }

  private static int whole(Map<?, ?> parent, String key) {
    return wholeNumbers(new double[] {number(parent.get(key), key)}, key)[0];
  }

  private static Uncertainty uncertainty(Map<?, ?> root) {
    return new Uncertainty(
        number(root.get("nominal"), "nominal"),
        each(
            root,
            "uncertain",
            p ->
                new Uncertainty.Parameter(
                    String.valueOf(p.get("name")),
                    number(p.get("nominal"), "nominal"),
                    number(p.get("min"), "min"),
                    number(p.get("max"), "max"),
                    flag(p, "varying"))),
        each(root, "deltaE", RobustReader::term),
        each(root, "deltaA", RobustReader::term),
        each(
            root,
            "cones",
            cone ->
                new Uncertainty.Cone(
                    number(cone.get("bound"), "bound"),
                    each(cone, "B", RobustReader::term),
                    triplets(object(cone.get("C"), "C")))),
        root.containsKey("links")
            ? Arrays.stream(wholeNumbers(root.get("links"), "links")).boxed().toList()
            : List.of());
  }

  private static Uncertainty.Term term(Map<?, ?> term) {
    return new Uncertainty.Term(
        whole(term, "power"),
        Monomial.of(Arrays.stream(indices(term.get("parameters"), "parameters"))),
        triplets(term));
  }

  private static Triplets triplets(Map<?, ?> matrix) {
    List<Triplets.Entry> entries = ExactNumbers.entries(matrix);
    Triplets read = Triplets.summed(whole(matrix, "height"), whole(matrix, "width"), entries);
    Shapes.require(
        read.entries().size() == entries.size(),
        "a sparse matrix gives an entry twice, or one outside it");
    return read;
  }

  private static RobustCertificate.Cell cell(Map<?, ?> cell) {
    return new RobustCertificate.Cell(
        new Region(vector(cell.get("low"), "low"), vector(cell.get("high"), "high")),
        wholeNumbers(cell.get("moves"), "moves"),
        each(cell, "corners", corner -> scaled(corner, "W")),
        each(
            cell,
            "slacks",
            slack ->
                new RobustCertificate.Slack(
                    index(number(slack.get("parameter"), "parameter")),
                    matrix(slack.get("S"), "S"))),
        cell.containsKey("Z") ? scaled(cell, "Z") : List.of());
  }

  private static List<RobustCertificate.Scaled> scaled(Map<?, ?> parent, String key) {
    List<double[][]> blocks = matrices(parent.get(key), key);
    int[] exponents =
        parent.containsKey("exponents")
            ? wholeNumbers(parent.get("exponents"), "exponents")
            : new int[blocks.size()];
    Shapes.require(
        exponents.length == blocks.size(), "there must be an exponent for each matrix of " + key);
    return IntStream.range(0, exponents.length)
        .mapToObj(k -> new RobustCertificate.Scaled(blocks.get(k), exponents[k]))
        .toList();
  }
}
