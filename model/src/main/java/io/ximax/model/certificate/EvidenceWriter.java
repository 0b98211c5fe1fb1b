package io.ximax.model.certificate;

import io.ximax.model.certificate.format.JsonWriter;
import io.ximax.model.certificate.format.SubjectFormat;
import io.ximax.model.certificate.format.UncertaintyFormat;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Writes evidence as JSON, in the oldest format that can express it. */
final class EvidenceWriter {
  private EvidenceWriter() {}

  static void write(JsonWriter out, CertificateFile.Contents contents) throws IOException {
    Evidence evidence = contents.evidence();
    out.whole("format", evidence.format());
    if (contents.subsystems().length > 0) {
      out.wholeNumbers("subsystems", contents.subsystems());
    }
    SubjectFormat.write(out, evidence.subject(), contents.set(), evidence instanceof Certificate);
    if (!evidence.uncertainty().isEmpty()) {
      UncertaintyFormat.write(out, evidence.uncertainty());
    }
    if (evidence instanceof Certificate certificate) {
      out.each("pieces", certificate.general().pieces(), EvidenceWriter::piece);
    } else if (evidence instanceof BlockCertificate certificate) {
      out.each("pieces", certificate.pieces(), EvidenceWriter::piece);
    } else if (evidence instanceof CellCertificate certificate) {
      out.each("groups", certificate.groups(), EvidenceWriter::group);
    } else if (evidence instanceof RobustCertificate certificate) {
      out.number("from", certificate.from());
      out.number("to", certificate.to());
      out.flag("absolute", certificate.absolute());
      out.each("cells", certificate.cells(), EvidenceWriter::cell);
    } else {
      Witness witness = (Witness) evidence;
      out.each("groups", witness.groups(), EvidenceWriter::states);
      out.object("witness", witness, EvidenceWriter::witness);
    }
  }

  private static void piece(JsonWriter out, BlockCertificate.Piece piece) throws IOException {
    out.number("from", piece.from());
    out.number("to", piece.to());
    scaled(out, "W", piece.blocks());
  }

  private static void states(JsonWriter out, int[] states) throws IOException {
    out.indices("states", Arrays.stream(states));
  }

  private static void group(JsonWriter out, CellCertificate.Group group) throws IOException {
    states(out, group.states());
    out.each("cells", group.cells(), EvidenceWriter::interval);
  }

  private static void interval(JsonWriter out, CellCertificate.Cell cell) throws IOException {
    out.number("from", cell.from());
    out.number("to", cell.to());
    out.matrices("W", cell.w());
  }

  private static void witness(JsonWriter out, Witness witness) throws IOException {
    out.number("at", witness.at());
    out.whole("group", witness.group() + 1);
    out.number("level", witness.level());
    if (witness.hasMatrix()) {
      out.matrix("X", witness.x());
      out.vector("v", witness.v());
    }
    if (!witness.uncertainty().isEmpty()) {
      out.vector("values", witness.values());
    }
  }

  private static void cell(JsonWriter out, RobustCertificate.Cell cell) throws IOException {
    out.vector("low", cell.box().low());
    out.vector("high", cell.box().high());
    out.wholeNumbers("moves", cell.moves());
    out.each("corners", cell.w(), (same, blocks) -> scaled(out, "W", blocks));
    out.each("slacks", cell.slacks(), EvidenceWriter::slack);
    if (!cell.multipliers().isEmpty()) {
      scaled(out, "Z", cell.multipliers());
    }
  }

  private static void slack(JsonWriter out, RobustCertificate.Slack slack) throws IOException {
    out.whole("parameter", slack.parameter() + 1);
    out.matrix("S", slack.matrix());
  }

  private static void scaled(JsonWriter out, String key, List<RobustCertificate.Scaled> matrices)
      throws IOException {
    out.matrices(key, matrices.stream().map(RobustCertificate.Scaled::matrix).toList());
    if (matrices.stream().anyMatch(matrix -> matrix.exponent() != 0)) {
      out.wholeNumbers(
          "exponents", matrices.stream().mapToInt(RobustCertificate.Scaled::exponent).toArray());
    }
  }
}
