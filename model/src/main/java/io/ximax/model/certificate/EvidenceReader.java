package io.ximax.model.certificate;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.certificate.BlockCertificate.Piece;
import io.ximax.model.certificate.RobustCertificate.Slack;
import io.ximax.model.certificate.format.JsonObject;
import io.ximax.model.certificate.format.SubjectFormat;
import io.ximax.model.certificate.format.UncertaintyFormat;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes evidence of a parsed file. */
final class EvidenceReader {
  private static final int NEWEST_FORMAT = 3;

  private EvidenceReader() {}

  static CertificateFile.Contents read(JsonObject root) {
    double format = root.number("format");
    if (format > NEWEST_FORMAT) {
      throw new InputException(Fields.newerFormat(Numbers.format(format), NEWEST_FORMAT));
    }
    Shapes.require(format == 1 || format == 2 || format == 3, "format must be 1, 2 or 3");
    Evidence evidence = format == 1 ? formatOne(root) : laterFormat(root);
    Shapes.require(evidence.format() <= format, "what it holds needs format " + evidence.format());
    return new CertificateFile.Contents(
        evidence,
        root.label("set") instanceof Map<?, ?> ? root.named("set") : null,
        root.label("subsystems") instanceof double[] sizes
            ? Arrays.stream(sizes).mapToInt(size -> (int) size).toArray()
            : new int[0]);
  }

  /** A key of a later format would change what is claimed, so it is not passed over. */
  private static Certificate formatOne(JsonObject root) {
    List<String> later = new ArrayList<>(List.of("dt", "radius", "neutral", "groups", "witness"));
    later.addAll(UncertaintyFormat.KEYS);
    later.forEach(key -> Shapes.require(!root.has(key), "format 1 has no '%s'".formatted(key)));
    String tooLarge = "there are more states than the limit of " + Limits.FORCED_STATES;
    return pieces(root, true).inFormatOne().orElseThrow(() -> Shapes.malformed(tooLarge));
  }

  private static Evidence laterFormat(JsonObject root) {
    boolean uncertain = UncertaintyFormat.KEYS.stream().anyMatch(root::has);
    Shapes.require(
        !uncertain
            || (!root.has("pieces")
                && Stream.of("cells", "covers", "witness", "root").filter(root::has).count() == 1),
        "a file with uncertain parameters, cones or links has either cells or a witness, or in"
            + " format 3 covers or a root");
    if (root.has("pieces")) {
      return pieces(root, false);
    }
    Subject subject = SubjectFormat.read(root, /* dense= */ false);
    if (root.has("witness")) {
      return witness(root, subject, uncertain);
    }
    if (!uncertain) {
      return new CellCertificate(subject, root.each("groups", EvidenceReader::group));
    }
    Uncertainty uncertainty = UncertaintyFormat.read(root);
    if (root.has("root")) {
      JsonObject in = root.object("root");
      return new RootWitness(
          subject,
          uncertainty,
          in.number("at"),
          root.each("groups", group -> group.indices("states")),
          in.whole("group") - 1,
          in.vector("values"),
          in.vector("corners"),
          disc(in),
          parts(in.object("U")),
          parts(in.object("V")));
    }
    if (root.has("covers")) {
      Shapes.require(!root.has("groups"), "a file has either covers or groups");
      return new FrequencyCertificate(
          subject,
          uncertainty,
          root.number("from"),
          root.number("to"),
          root.each("covers", EvidenceReader::cover));
    }
    Shapes.require(!uncertainty.isEmpty(), "cells need uncertain parameters, cones or links");
    return new RobustCertificate(
        subject,
        uncertainty,
        root.number("from"),
        root.number("to"),
        root.flag("absolute"),
        root.each("cells", EvidenceReader::cell));
  }

  private static BlockCertificate pieces(JsonObject root, boolean formatOne) {
    Shapes.require(
        !(root.has("groups") || root.has("witness")), "a file has either pieces or groups");
    Shapes.require(
        !formatOne || !root.each("pieces", in -> in.has("exponents")).contains(true),
        "format 1 has no 'exponents'");
    List<Piece> pieces =
        root.each("pieces", in -> new Piece(in.number("from"), in.number("to"), scaled(in, "W")));
    return new BlockCertificate(SubjectFormat.read(root, formatOne), pieces);
  }

  private static CellCertificate.Group group(JsonObject group) {
    return new CellCertificate.Group(
        group.indices("states"),
        group.each(
            "cells",
            in -> new CellCertificate.Cell(in.number("from"), in.number("to"), in.matrices("W"))));
  }

  private static Witness witness(JsonObject root, Subject subject, boolean uncertain) {
    JsonObject in = root.object("witness");
    return new Witness(
        subject,
        in.number("at"),
        root.each("groups", group -> group.indices("states")),
        in.whole("group") - 1,
        in.number("level"),
        in.has("X") ? in.matrix("X") : new double[0][],
        in.has("v") ? in.vector("v") : new double[0],
        uncertain ? UncertaintyFormat.read(root) : Uncertainty.NONE,
        uncertain ? in.vector("values") : new double[0]);
  }

  private static RobustCertificate.Cell cell(JsonObject in) {
    return new RobustCertificate.Cell(
        new Region(in.vector("low"), in.vector("high")),
        in.wholeNumbers("moves"),
        in.eachIfAny("corners", corner -> scaled(corner, "W")),
        in.eachIfAny("slacks", s -> new Slack(s.whole("parameter") - 1, s.matrix("S"))),
        in.has("Z") ? scaled(in, "Z") : List.of());
  }

  private static List<RobustCertificate.Scaled> scaled(JsonObject in, String key) {
    List<double[][]> blocks = in.matrices(key);
    int[] exponents = in.has("exponents") ? in.wholeNumbers("exponents") : new int[blocks.size()];
    return RobustCertificate.Scaled.all(blocks, exponents, "block of " + key);
  }

  private static FrequencyCertificate.Cover cover(JsonObject in) {
    return new FrequencyCertificate.Cover(
        in.indices("states"),
        new FrequencyCertificate.Anchor(
            in.matrices("anchor"),
            in.eachIfAny(
                "approximants",
                own ->
                    new Approximant(
                        own.whole("parameter") - 1, own.whole("order"), own.number("gain")))),
        UncertaintyFormat.channels(in.object("channels")),
        in.has("common") ? in.matrices("common") : List.of(),
        in.eachIfAny("cells", EvidenceReader::band));
  }

  private static FrequencyCertificate.Cell band(JsonObject in) {
    return new FrequencyCertificate.Cell(
        new Region(in.vector("low"), in.vector("high")),
        in.number("from"),
        in.has("to") ? in.number("to") : Double.POSITIVE_INFINITY,
        in.eachIfAny("Xfrom", EvidenceReader::parts),
        in.eachIfAny("Xto", EvidenceReader::parts),
        in.eachIfAny("enclosures", own -> own.has("radius") ? disc(own) : arc(own)),
        parts(in.object("V")),
        parts(in.object("Y")));
  }

  private static FrequencyCertificate.Parts parts(JsonObject in) {
    return new FrequencyCertificate.Parts(in.matrix("re"), in.matrix("im"));
  }

  private static double[] pair(JsonObject in, String key) {
    double[] pair = in.vector(key);
    Shapes.require(pair.length == 2, "'%s' needs a real and an imaginary part".formatted(key));
    return pair;
  }

  private static Enclosure.Disc disc(JsonObject in) {
    return new Enclosure.Disc(pair(in, "centre")[0], pair(in, "centre")[1], in.number("radius"));
  }

  private static Enclosure arc(JsonObject in) {
    return new Enclosure.Arc(
        pair(in, "first")[0], pair(in, "first")[1], pair(in, "last")[0], pair(in, "last")[1]);
  }
}
