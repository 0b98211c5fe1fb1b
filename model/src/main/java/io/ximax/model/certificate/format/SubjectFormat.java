package io.ximax.model.certificate.format;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Reduction;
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
      JsonWriter out, Subject subject, @Nullable Map<String, Double> set, boolean dense) {
    Reduction reduction = subject.reduction();
    out.put("model", subject.model())
        .put("states", subject.states())
        .put("gains", subject.gains())
        .put("set", set)
        .put("neutral", reduction == null ? null : reduction(reduction))
        .put("decay", subject.decay())
        .put("dt", subject.isDiscrete() ? subject.period() : null)
        .put("radius", subject.isDiscrete() ? subject.radius() : null)
        .put("E", subject.e().stream().map(c -> coefficient(c, dense)))
        .put("A", subject.a().stream().map(c -> coefficient(c, dense)));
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

  private static JsonWriter reduction(Reduction reduction) {
    return new JsonWriter()
        .put("conserved", reduction.conserved())
        .put("states", reduction.states())
        .put("removed", reduction.removed())
        .put("eigenvalues", reduction.eigenvalues())
        .put("vectors", reduction.vectors());
  }

  private static Object coefficient(CompressedMatrix c, boolean dense) {
    boolean full = 2.0 * c.values().length > (double) c.order() * c.order();
    return c.unrounded().isEmpty()
            && (dense || full || c.order() <= Limits.DENSE_CERTIFICATE_STATES)
        ? c.toRows()
        : new JsonWriter().put("order", c.order()).entries(c.triplets());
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
}
