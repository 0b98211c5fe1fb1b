package io.ximax.model.certificate.format;

import io.ximax.model.Limits;
import io.ximax.model.Reduction;
import io.ximax.model.Triplets;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields of a file that give its system, and its labels. */
public final class SubjectFormat {
  private SubjectFormat() {}

  /** Format 1 has only dense matrices. */
  public static Subject read(JsonObject in, boolean dense) {
    boolean discrete = in.has("dt") || in.has("radius");
    double period = discrete ? in.number("dt") : 0;
    Shapes.require(!discrete || period > 0, "dt must be a finite number above 0");
    return new Subject(
        Objects.toString(in.label("model"), ""),
        in.has("states") ? in.texts("states") : List.of(),
        in.has("gains") ? in.named("gains") : Map.of(),
        in.matrices("E", CompressedMatrix::of, dense ? null : SubjectFormat::sparse),
        in.matrices("A", CompressedMatrix::of, dense ? null : SubjectFormat::sparse),
        in.number("decay"),
        period,
        discrete ? in.number("radius") : 1,
        in.has("neutral") ? reduction(in.object("neutral")) : null);
  }

  /** Takes the values that were set when its model was compiled, if they are known. */
  public static void write(
      JsonWriter out, Subject subject, @Nullable Map<String, Double> set, boolean dense)
      throws IOException {
    out.string("model", subject.model());
    out.texts("states", subject.states());
    out.named("gains", subject.gains());
    if (set != null) {
      out.named("set", set);
    }
    Reduction reduction = subject.reduction();
    if (reduction != null) {
      out.object("neutral", reduction, SubjectFormat::reduction);
    }
    out.number("decay", subject.decay());
    if (subject.isDiscrete()) {
      out.number("dt", subject.period());
      out.number("radius", subject.radius());
    }
    out.list("E", subject.e(), (same, c) -> coefficient(out, c, dense));
    out.list("A", subject.a(), (same, c) -> coefficient(out, c, dense));
  }

  private static Reduction reduction(JsonObject in) {
    double[][] eigenvalues = in.matrix("eigenvalues");
    Shapes.require(
        Arrays.stream(eigenvalues).allMatch(parts -> parts.length == 2),
        "each neutral eigenvalue has a real and an imaginary part");
    return new Reduction(
        "true".equals(in.label("conserved")),
        in.texts("states"),
        in.texts("removed"),
        eigenvalues,
        in.matrix("vectors"));
  }

  private static void reduction(JsonWriter out, Reduction reduction) throws IOException {
    out.flag("conserved", reduction.conserved());
    out.texts("states", reduction.states());
    out.texts("removed", reduction.removed());
    out.matrix("eigenvalues", reduction.eigenvalues());
    out.matrix("vectors", reduction.vectors());
  }

  private static void coefficient(JsonWriter out, CompressedMatrix c, boolean dense)
      throws IOException {
    if (c.unrounded().isEmpty()
        && (dense
            || c.order() <= Limits.DENSE_CERTIFICATE_STATES
            || 2.0 * c.values().length > (double) c.order() * c.order())) {
      out.matrix(c.toRows());
    } else {
      out.object(c, SubjectFormat::sparse);
    }
  }

  private static CompressedMatrix sparse(JsonObject in) {
    double order = in.number("order");
    Shapes.require(
        order >= 1 && order <= Limits.STATES && order == (int) order,
        "the order of a sparse matrix must be a whole number from 1 to " + Limits.STATES);
    List<Triplets.Entry> entries = in.entries();
    Shapes.require(
        entries.stream()
            .allMatch(
                e -> Math.min(e.row(), e.column()) >= 0 && Math.max(e.row(), e.column()) < order),
        "an entry lies outside its sparse matrix");
    return CompressedMatrix.of(new Triplets((int) order, (int) order, entries));
  }

  private static void sparse(JsonWriter out, CompressedMatrix matrix) throws IOException {
    out.whole("order", matrix.order());
    out.entries(matrix.triplets());
  }
}
