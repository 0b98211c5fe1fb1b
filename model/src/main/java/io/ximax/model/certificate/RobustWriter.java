package io.ximax.model.certificate;

import com.fasterxml.jackson.core.JsonGenerator;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import java.io.IOException;
import java.util.List;

/** Writes the fields that {@link RobustReader} reads. */
final class RobustWriter {
  private final JsonGenerator out;
  private final EvidenceWriter plain;

  private interface Fields<T> {
    void write(T item) throws IOException;
  }

  RobustWriter(JsonGenerator out, EvidenceWriter plain) {
    this.out = out;
    this.plain = plain;
  }

  /** An empty list is left out. */
  private <T> void each(String key, List<T> items, Fields<T> fields) throws IOException {
    if (!items.isEmpty()) {
      out.writeArrayFieldStart(key);
      for (T item : items) {
        out.writeStartObject();
        fields.write(item);
        out.writeEndObject();
      }
      out.writeEndArray();
    }
  }

  void uncertainty(Uncertainty uncertainty) throws IOException {
    out.writeNumberField("nominal", uncertainty.nominal());
    each("uncertain", uncertainty.parameters(), this::parameter);
    each("deltaE", uncertainty.e(), this::term);
    each("deltaA", uncertainty.a(), this::term);
    each("cones", uncertainty.cones(), this::cone);
    if (uncertainty.hasLinks()) {
      plain.wholeNumbers("links", uncertainty.linked().stream().mapToInt(size -> size).toArray());
    }
  }

  private void parameter(Uncertainty.Parameter parameter) throws IOException {
    out.writeStringField("name", parameter.name());
    out.writeNumberField("nominal", parameter.nominal());
    out.writeNumberField("min", parameter.min());
    out.writeNumberField("max", parameter.max());
    out.writeBooleanField("varying", parameter.varying());
  }

  private void term(Uncertainty.Term term) throws IOException {
    out.writeNumberField("power", term.power());
    plain.wholeNumbers("parameters", term.deviations().factors().map(k -> k + 1).toArray());
    triplets(term.matrix());
  }

  private void triplets(Triplets matrix) throws IOException {
    out.writeNumberField("height", matrix.height());
    out.writeNumberField("width", matrix.width());
    plain.entries(matrix);
  }

  private void cone(Uncertainty.Cone cone) throws IOException {
    out.writeNumberField("bound", cone.bound());
    each("B", cone.b(), this::term);
    out.writeObjectFieldStart("C");
    triplets(cone.c());
    out.writeEndObject();
  }

  void cells(RobustCertificate certificate) throws IOException {
    out.writeNumberField("from", certificate.from());
    out.writeNumberField("to", certificate.to());
    out.writeBooleanField("absolute", certificate.absolute());
    each("cells", certificate.cells(), this::cell);
  }

  private void cell(RobustCertificate.Cell cell) throws IOException {
    plain.vector("low", cell.box().low());
    plain.vector("high", cell.box().high());
    plain.wholeNumbers("moves", cell.moves());
    each("corners", cell.w(), blocks -> scaled("W", blocks));
    each("slacks", cell.slacks(), this::slack);
    if (!cell.multipliers().isEmpty()) {
      scaled("Z", cell.multipliers());
    }
  }

  private void slack(RobustCertificate.Slack slack) throws IOException {
    out.writeNumberField("parameter", slack.parameter() + 1);
    out.writeFieldName("S");
    plain.matrix(slack.matrix());
  }

  private void scaled(String key, List<RobustCertificate.Scaled> matrices) throws IOException {
    plain.matrices(key, matrices.stream().map(RobustCertificate.Scaled::matrix).toList());
    if (matrices.stream().anyMatch(matrix -> matrix.exponent() != 0)) {
      plain.wholeNumbers(
          "exponents", matrices.stream().mapToInt(RobustCertificate.Scaled::exponent).toArray());
    }
  }
}
