package io.ximax.model.certificate;

import com.fasterxml.jackson.core.JsonGenerator;
import io.ximax.model.Limits;
import io.ximax.model.Reduction;
import io.ximax.model.Triplets;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes evidence as JSON, in the oldest format that can express it. */
final class EvidenceWriter {
  private final JsonGenerator out;

  EvidenceWriter(JsonGenerator out) {
    this.out = out;
  }

  void write(CertificateFile.Contents contents) throws IOException {
    Evidence evidence = contents.evidence();
    out.writeStartObject();
    out.writeNumberField("format", evidence.format());
    if (contents.subsystems().length > 0) {
      wholeNumbers("subsystems", contents.subsystems());
    }
    subject(evidence.subject(), contents.set(), evidence instanceof Certificate);
    if (!evidence.uncertainty().isEmpty()) {
      new RobustWriter(out, this).uncertainty(evidence.uncertainty());
    }
    if (evidence instanceof Certificate certificate) {
      pieces(certificate.general());
    } else if (evidence instanceof BlockCertificate certificate) {
      pieces(certificate);
    } else if (evidence instanceof CellCertificate certificate) {
      cells(certificate);
    } else if (evidence instanceof RobustCertificate certificate) {
      new RobustWriter(out, this).cells(certificate);
    } else {
      witness((Witness) evidence);
    }
    out.writeEndObject();
  }

  private void subject(Subject subject, @Nullable Map<String, Double> set, boolean dense)
      throws IOException {
    out.writeStringField("model", subject.model());
    texts("states", subject.states());
    numbers("gains", subject.gains());
    if (set != null) {
      numbers("set", set);
    }
    Reduction reduction = subject.reduction();
    if (reduction != null) {
      out.writeObjectFieldStart("neutral");
      out.writeBooleanField("conserved", reduction.conserved());
      texts("states", reduction.states());
      texts("removed", reduction.removed());
      out.writeFieldName("eigenvalues");
      matrix(reduction.eigenvalues());
      out.writeFieldName("vectors");
      matrix(reduction.vectors());
      out.writeEndObject();
    }
    out.writeNumberField("decay", subject.decay());
    if (subject.isDiscrete()) {
      out.writeNumberField("dt", subject.period());
      out.writeNumberField("radius", subject.radius());
    }
    coefficients("E", subject.e(), dense);
    coefficients("A", subject.a(), dense);
  }

  private void coefficients(String key, List<CompressedMatrix> coefficients, boolean dense)
      throws IOException {
    out.writeArrayFieldStart(key);
    for (CompressedMatrix c : coefficients) {
      if (c.unrounded().isEmpty()
          && (dense
              || c.order() <= Limits.DENSE_CERTIFICATE_STATES
              || 2.0 * c.values().length > (double) c.order() * c.order())) {
        matrix(c.toRows());
        continue;
      }
      out.writeStartObject();
      out.writeNumberField("order", c.order());
      entries(c.triplets());
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  void entries(Triplets matrix) throws IOException {
    wholeNumbers("rows", matrix.entries().stream().mapToInt(entry -> entry.row() + 1).toArray());
    wholeNumbers(
        "columns", matrix.entries().stream().mapToInt(entry -> entry.column() + 1).toArray());
    out.writeArrayFieldStart("values");
    for (Triplets.Entry entry : matrix.entries()) {
      ExactNumbers.write(out, entry);
    }
    out.writeEndArray();
  }

  void vector(String key, double[] numbers) throws IOException {
    out.writeFieldName(key);
    out.writeArray(numbers, 0, numbers.length);
  }

  void wholeNumbers(String key, int[] numbers) throws IOException {
    out.writeFieldName(key);
    out.writeArray(numbers, 0, numbers.length);
  }

  private void pieces(BlockCertificate certificate) throws IOException {
    out.writeArrayFieldStart("pieces");
    for (BlockCertificate.Piece piece : certificate.pieces()) {
      startInterval(piece.from(), piece.to(), piece.w());
      if (piece.hasExponents()) {
        wholeNumbers("exponents", piece.exponents());
      }
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void cells(CellCertificate certificate) throws IOException {
    out.writeArrayFieldStart("groups");
    for (CellCertificate.Group group : certificate.groups()) {
      startGroup(group.states());
      out.writeArrayFieldStart("cells");
      for (CellCertificate.Cell cell : group.cells()) {
        startInterval(cell.from(), cell.to(), cell.w());
        out.writeEndObject();
      }
      out.writeEndArray();
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void witness(Witness witness) throws IOException {
    out.writeArrayFieldStart("groups");
    for (int[] states : witness.groups()) {
      startGroup(states);
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeObjectFieldStart("witness");
    out.writeNumberField("at", witness.at());
    out.writeNumberField("group", witness.group() + 1);
    out.writeNumberField("level", witness.level());
    if (witness.hasMatrix()) {
      out.writeFieldName("X");
      matrix(witness.x());
      vector("v", witness.v());
    }
    if (!witness.uncertainty().isEmpty()) {
      vector("values", witness.values());
    }
    out.writeEndObject();
  }

  private void startGroup(int[] states) throws IOException {
    out.writeStartObject();
    wholeNumbers("states", Arrays.stream(states).map(state -> state + 1).toArray());
  }

  private void startInterval(double from, double to, List<double[][]> w) throws IOException {
    out.writeStartObject();
    out.writeNumberField("from", from);
    out.writeNumberField("to", to);
    matrices("W", w);
  }

  private void texts(String key, List<String> texts) throws IOException {
    out.writeFieldName(key);
    out.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }

  private void numbers(String key, Map<String, Double> values) throws IOException {
    out.writeObjectFieldStart(key);
    for (var value : values.entrySet()) {
      out.writeNumberField(value.getKey(), value.getValue());
    }
    out.writeEndObject();
  }

  void matrices(String key, List<double[][]> matrices) throws IOException {
    out.writeArrayFieldStart(key);
    for (double[][] matrix : matrices) {
      matrix(matrix);
    }
    out.writeEndArray();
  }

  void matrix(double[][] rows) throws IOException {
    out.writeStartArray();
    for (double[] row : rows) {
      out.writeArray(row, 0, row.length);
    }
    out.writeEndArray();
  }
}
