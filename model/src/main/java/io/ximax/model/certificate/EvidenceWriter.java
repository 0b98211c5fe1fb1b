package io.ximax.model.certificate;

import io.ximax.model.certificate.RobustCertificate.Scaled;
import io.ximax.model.certificate.format.JsonWriter;
import io.ximax.model.certificate.format.SubjectFormat;
import io.ximax.model.certificate.format.UncertaintyFormat;
import io.ximax.model.certificate.subject.Enclosure;
import java.util.Arrays;
import java.util.List;

/** Writes evidence as JSON, in the oldest format that can express it. */
final class EvidenceWriter {
  private EvidenceWriter() {}

  static String text(CertificateFile.Contents contents) {
    Evidence evidence = contents.evidence();
    JsonWriter out = new JsonWriter().put("format", evidence.format());
    out.put("subsystems", contents.subsystems().length > 0 ? contents.subsystems() : null);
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
    } else if (evidence instanceof RobustCertificate robust) {
      out.put("from", robust.from()).put("to", robust.to()).put("absolute", robust.absolute());
      out.each("cells", robust.cells(), EvidenceWriter::cell);
    } else if (evidence instanceof FrequencyCertificate covers) {
      out.put("from", covers.from()).put("to", covers.to());
      out.each("covers", covers.covers(), EvidenceWriter::cover);
    } else if (evidence instanceof RootWitness root) {
      out.each("groups", root.groups(), EvidenceWriter::states)
          .put(
              "root",
              enclosure(root.circle())
                  .put("at", root.at())
                  .put("group", root.group() + 1)
                  .put("values", root.values())
                  .put("corners", root.corners())
                  .put("U", parts(root.u()))
                  .put("V", parts(root.v())));
    } else {
      Witness witness = (Witness) evidence;
      out.each("groups", witness.groups(), EvidenceWriter::states).put("witness", witness(witness));
    }
    return out.text();
  }

  private static JsonWriter ends(double from, double to) {
    return new JsonWriter().put("from", from).put("to", to);
  }

  private static JsonWriter piece(BlockCertificate.Piece piece) {
    return scaled(ends(piece.from(), piece.to()), "W", piece.w());
  }

  private static JsonWriter states(int[] states) {
    return new JsonWriter().indices("states", Arrays.stream(states));
  }

  private static JsonWriter group(CellCertificate.Group group) {
    return states(group.states())
        .each("cells", group.cells(), cell -> ends(cell.from(), cell.to()).put("W", cell.w()));
  }

  private static JsonWriter witness(Witness witness) {
    return new JsonWriter()
        .put("at", witness.at())
        .put("group", witness.group() + 1)
        .put("level", witness.level())
        .put("X", witness.hasMatrix() ? witness.x() : null)
        .put("v", witness.hasMatrix() ? witness.v() : null)
        .put("values", witness.uncertainty().isEmpty() ? null : witness.values());
  }

  private static JsonWriter cell(RobustCertificate.Cell cell) {
    JsonWriter out = new JsonWriter().put("low", cell.box().low()).put("high", cell.box().high());
    out.put("moves", cell.moves())
        .each("corners", cell.w(), blocks -> scaled(new JsonWriter(), "W", blocks))
        .each(
            "slacks",
            cell.slacks(),
            slack ->
                new JsonWriter().put("parameter", slack.parameter() + 1).put("S", slack.matrix()));
    return cell.multipliers().isEmpty() ? out : scaled(out, "Z", cell.multipliers());
  }

  private static JsonWriter scaled(JsonWriter out, String key, List<Scaled> matrices) {
    int[] exponents = matrices.stream().mapToInt(Scaled::exponent).toArray();
    return out.put(key, Scaled.matrices(matrices))
        .put("exponents", Scaled.haveExponents(matrices) ? exponents : null);
  }

  private static JsonWriter cover(FrequencyCertificate.Cover cover) {
    return states(cover.states())
        .put("anchor", cover.anchor().w())
        .each(
            "approximants",
            cover.anchor().approximants(),
            own ->
                new JsonWriter()
                    .put("parameter", own.parameter() + 1)
                    .put("order", own.order())
                    .put("gain", own.gain()))
        .put("common", cover.common().isEmpty() ? null : cover.common())
        .put("channels", UncertaintyFormat.channels(cover.channels()))
        .each("cells", cover.cells(), EvidenceWriter::band);
  }

  private static JsonWriter band(FrequencyCertificate.Cell cell) {
    return new JsonWriter()
        .put("low", cell.box().low())
        .put("high", cell.box().high())
        .put("from", cell.from())
        .put("to", Double.isFinite(cell.to()) ? cell.to() : null)
        .each("Xfrom", cell.first(), EvidenceWriter::parts)
        .each("Xto", cell.last(), EvidenceWriter::parts)
        .each("enclosures", cell.enclosures(), EvidenceWriter::enclosure)
        .put("V", parts(cell.v()))
        .put("Y", parts(cell.y()));
  }

  private static JsonWriter parts(FrequencyCertificate.Parts matrix) {
    return new JsonWriter().put("re", matrix.re()).put("im", matrix.im());
  }

  private static JsonWriter enclosure(Enclosure enclosure) {
    if (enclosure instanceof Enclosure.Arc arc) {
      return new JsonWriter()
          .put("first", new double[] {arc.firstRe(), arc.firstIm()})
          .put("last", new double[] {arc.lastRe(), arc.lastIm()});
    }
    Enclosure.Disc disc = (Enclosure.Disc) enclosure;
    return new JsonWriter()
        .put("centre", new double[] {disc.re(), disc.im()})
        .put("radius", disc.radius());
  }
}
