package io.ximax.model.certificate;

import static io.ximax.model.certificate.Parsed.index;
import static io.ximax.model.certificate.Parsed.indices;
import static io.ximax.model.certificate.Parsed.list;
import static io.ximax.model.certificate.Parsed.matrices;
import static io.ximax.model.certificate.Parsed.matrix;
import static io.ximax.model.certificate.Parsed.named;
import static io.ximax.model.certificate.Parsed.number;
import static io.ximax.model.certificate.Parsed.object;
import static io.ximax.model.certificate.Parsed.texts;
import static io.ximax.model.certificate.Parsed.vector;
import static io.ximax.model.certificate.Parsed.wholeNumbers;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.Reduction;
import io.ximax.model.Triplets;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes evidence of a parsed file. */
final class EvidenceReader {
  private static final int NEWEST_FORMAT = 3;

  private EvidenceReader() {}

  static CertificateFile.Contents read(Object file) {
    Map<?, ?> root = object(file, "the file");
    double format = number(root.get("format"), "format");
    if (format > NEWEST_FORMAT) {
      throw new InputException(Fields.newerFormat(Numbers.format(format), NEWEST_FORMAT));
    }
    Shapes.require(format == 1 || format == 2 || format == 3, "format must be 1, 2 or 3");
    Evidence evidence = format == 1 ? formatOne(root) : laterFormat(root);
    Shapes.require(evidence.format() <= format, "what it holds needs format " + evidence.format());
    return new CertificateFile.Contents(
        evidence,
        root.get("set") instanceof Map<?, ?> ? named(root.get("set"), "set") : null,
        root.get("subsystems") instanceof double[] sizes
            ? Arrays.stream(sizes).mapToInt(size -> (int) size).toArray()
            : new int[0]);
  }

  private static Evidence laterFormat(Map<?, ?> root) {
    if (!RobustReader.isUncertain(root)) {
      return root.containsKey("pieces") ? pieces(root, true) : grouped(root);
    }
    Shapes.require(
        !root.containsKey("pieces") && root.containsKey("cells") != root.containsKey("witness"),
        "a file with uncertain parameters, cones or links has either cells or a witness");
    return root.containsKey("cells")
        ? RobustReader.certificate(root, subject(root, true))
        : RobustReader.witness(root, (Witness) grouped(root));
  }

  private static Subject subject(Map<?, ?> root, boolean newer) {
    boolean discrete = root.containsKey("dt") || root.containsKey("radius");
    double period = discrete ? number(root.get("dt"), "dt") : 0;
    Shapes.require(!discrete || period > 0, "dt must be a finite number above 0");
    return new Subject(
        Objects.toString(root.get("model"), ""),
        root.containsKey("states") ? texts(root.get("states"), "states") : List.of(),
        root.containsKey("gains") ? named(root.get("gains"), "gains") : Map.of(),
        coefficients(root.get("E"), "E", newer),
        coefficients(root.get("A"), "A", newer),
        number(root.get("decay"), "decay"),
        period,
        discrete ? number(root.get("radius"), "radius") : 1,
        root.containsKey("neutral") ? reduction(object(root.get("neutral"), "neutral")) : null);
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

  private static List<CompressedMatrix> coefficients(
      @Nullable Object value, String key, boolean newer) {
    return list(value, key).stream()
        .map(
            c ->
                newer && c instanceof Map<?, ?> sparse
                    ? sparse(sparse, key)
                    : CompressedMatrix.of(matrix(c, key)))
        .toList();
  }

  private static CompressedMatrix sparse(Map<?, ?> matrix, String key) {
    double order = number(matrix.get("order"), "the order of a sparse matrix of " + key);
    Shapes.require(
        order >= 1 && order <= Limits.STATES && order == (int) order,
        "the order of a sparse matrix must be a whole number from 1 to " + Limits.STATES);
    List<Triplets.Entry> entries = ExactNumbers.entries(matrix);
    Shapes.require(
        entries.stream()
            .allMatch(
                e -> Math.min(e.row(), e.column()) >= 0 && Math.max(e.row(), e.column()) < order),
        "an entry lies outside its sparse matrix");
    return CompressedMatrix.of(new Triplets((int) order, (int) order, entries));
  }

  /** A key of a later format would change what is claimed, so it is not passed over. */
  private static Certificate formatOne(Map<?, ?> root) {
    Stream.concat(
            Stream.of("dt", "radius", "neutral", "groups", "witness"), RobustReader.KEYS.stream())
        .forEach(
            key -> Shapes.require(!root.containsKey(key), "format 1 has no '%s'".formatted(key)));
    return pieces(root, false)
        .inFormatOne()
        .orElseThrow(
            () ->
                Shapes.malformed(
                    "there are more states than the limit of " + Limits.FORCED_STATES));
  }

  private static BlockCertificate pieces(Map<?, ?> root, boolean newer) {
    Shapes.require(
        !(root.containsKey("groups") || root.containsKey("witness")),
        "a file has either pieces or groups");
    List<BlockCertificate.Piece> pieces = new ArrayList<>();
    for (Object item : list(root.get("pieces"), "pieces")) {
      Map<?, ?> piece = object(item, "each of pieces");
      CellCertificate.Cell cell = cell(piece);
      Shapes.require(newer || !piece.containsKey("exponents"), "format 1 has no 'exponents'");
      int[] exponents =
          piece.containsKey("exponents")
              ? wholeNumbers(piece.get("exponents"), "exponents")
              : new int[cell.w().size()];
      pieces.add(new BlockCertificate.Piece(cell.from(), cell.to(), cell.w(), exponents));
    }
    return new BlockCertificate(subject(root, newer), pieces);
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
        witness.containsKey("X") ? matrix(witness.get("X"), "X") : new double[0][],
        witness.containsKey("v") ? vector(witness.get("v"), "v") : new double[0]);
  }

  private static int[] states(Map<?, ?> group) {
    return indices(group.get("states"), "the states of a group");
  }

  private static List<CellCertificate.Cell> cells(@Nullable Object value, String key) {
    return list(value, key).stream().map(item -> cell(object(item, "each of " + key))).toList();
  }

  private static CellCertificate.Cell cell(Map<?, ?> cell) {
    return new CellCertificate.Cell(
        number(cell.get("from"), "from"),
        number(cell.get("to"), "to"),
        matrices(cell.get("W"), "W"));
  }
}
