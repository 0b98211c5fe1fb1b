package io.ximax.model.certificate;

import io.ximax.model.InputException;
import io.ximax.model.Reduction;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Numbers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes evidence of the maps, lists, numbers and texts of a parsed file. */
final class EvidenceReader {
  private static final int NEWEST_FORMAT = 2;

  private EvidenceReader() {}

  static CertificateFile.Contents read(Object file) {
    Map<?, ?> root = object(file, "the file");
    double format = number(root.get("format"), "format");
    if (format > NEWEST_FORMAT) {
      throw new InputException(Fields.newerFormat(Numbers.format(format), NEWEST_FORMAT));
    }
    Shapes.require(format == 1 || format == 2, "format must be 1 or 2");
    return new CertificateFile.Contents(
        format == 1 ? pieces(root) : grouped(root),
        root.get("set") instanceof Map<?, ?> ? named(root.get("set"), "set") : null);
  }

  private static Subject subject(Map<?, ?> root, boolean newer) {
    boolean discrete = newer && (root.containsKey("dt") || root.containsKey("radius"));
    double period = discrete ? number(root.get("dt"), "dt") : 0;
    Shapes.require(!discrete || period > 0, "dt must be a finite number above 0");
    return new Subject(
        Objects.toString(root.get("model"), ""),
        root.containsKey("states") ? texts(root.get("states"), "states") : List.of(),
        root.containsKey("gains") ? named(root.get("gains"), "gains") : Map.of(),
        matrices(root.get("E"), "E"),
        matrices(root.get("A"), "A"),
        number(root.get("decay"), "decay"),
        period,
        discrete ? number(root.get("radius"), "radius") : 1,
        newer && root.containsKey("neutral")
            ? reduction(object(root.get("neutral"), "neutral"))
            : null);
  }

  private static Reduction reduction(Map<?, ?> neutral) {
    double[][] eigenvalues = matrix(neutral.get("eigenvalues"), "eigenvalues");
    Shapes.require(
        Arrays.stream(eigenvalues).allMatch(parts -> parts.length == 2),
        "each neutral eigenvalue has a real and an imaginary part");
    return new Reduction(
        "true".equals(neutral.get("conserved")),
        texts(neutral.get("states"), "states"),
        texts(neutral.get("removed"), "removed"),
        eigenvalues,
        matrix(neutral.get("vectors"), "vectors"));
  }

  private static Certificate pieces(Map<?, ?> root) {
    List<Certificate.Piece> pieces =
        cells(root.get("pieces"), "pieces").stream()
            .map(cell -> new Certificate.Piece(cell.from(), cell.to(), cell.w()))
            .toList();
    return subject(root, false).provedBy(pieces);
  }

  private static Evidence grouped(Map<?, ?> root) {
    Subject subject = subject(root, true);
    List<Map<?, ?>> groups =
        list(root.get("groups"), "groups").stream()
            .<Map<?, ?>>map(group -> object(group, "a group"))
            .toList();
    if (!root.containsKey("witness")) {
      return new CellCertificate(
          subject,
          groups.stream()
              .map(
                  group ->
                      new CellCertificate.Group(states(group), cells(group.get("cells"), "cells")))
              .toList());
    }
    Map<?, ?> witness = object(root.get("witness"), "witness");
    return new Witness(
        subject,
        number(witness.get("at"), "at"),
        groups.stream().map(EvidenceReader::states).toList(),
        index(number(witness.get("group"), "group")),
        number(witness.get("level"), "level"),
        matrix(witness.get("X"), "X"),
        vector(witness.get("v"), "v"));
  }

  private static int[] states(Map<?, ?> group) {
    return Arrays.stream(vector(group.get("states"), "the states of a group"))
        .mapToInt(EvidenceReader::index)
        .toArray();
  }

  /** Files count from 1. */
  private static int index(double number) {
    Shapes.require(number == (int) number, "states and groups are named by whole numbers");
    return (int) number - 1;
  }

  private static List<CellCertificate.Cell> cells(@Nullable Object value, String key) {
    return list(value, key).stream()
        .map(item -> object(item, "each of " + key))
        .map(
            cell ->
                new CellCertificate.Cell(
                    number(cell.get("from"), "from"),
                    number(cell.get("to"), "to"),
                    matrices(cell.get("W"), "W")))
        .toList();
  }

  private static List<String> texts(@Nullable Object value, String key) {
    return list(value, key).stream().map(Object::toString).toList();
  }

  private static Map<String, Double> named(@Nullable Object value, String key) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    object(value, key)
        .forEach(
            (name, number) -> numbers.put(name.toString(), number(number, "each value of " + key)));
    return numbers;
  }

  private static List<double[][]> matrices(@Nullable Object value, String key) {
    return list(value, key).stream().map(matrix -> matrix(matrix, key)).toList();
  }

  private static double[][] matrix(@Nullable Object value, String key) {
    return list(value, "each matrix of " + key).stream()
        .map(row -> vector(row, key))
        .toArray(double[][]::new);
  }

  private static double[] vector(@Nullable Object value, String key) {
    String entry = "each entry of " + key;
    return list(value, "each row of " + key).stream().mapToDouble(x -> number(x, entry)).toArray();
  }

  private static Map<?, ?> object(@Nullable Object value, String what) {
    if (value instanceof Map<?, ?> object) {
      return object;
    }
    throw Shapes.malformed(what + " must be a JSON object");
  }

  private static List<?> list(@Nullable Object value, String what) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw Shapes.malformed(what + (value == null ? " is missing" : " must be a list"));
  }

  private static double number(@Nullable Object value, String what) {
    if (value instanceof Double number) {
      return number;
    }
    throw Shapes.malformed(what + (value == null ? " is missing" : " must be a number"));
  }
}
