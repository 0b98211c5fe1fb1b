package io.ximax.model.certificate.subject;

import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.declared.Reduction;
import io.ximax.model.declared.Uncertainty;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The system that some evidence is about. Only E, A, the decay rate and the radius are verified.
 *
 * @param e the coefficients of E, lowest power of ξ first
 * @param decay σ. In discrete time it is only a label, and the radius counts
 * @param period the sampling period, or 0 in continuous time
 * @param radius in discrete time, the circle that the modes are claimed to lie within
 * @param reduction what was taken out of the model to give E and A
 */
public record Subject(
    String model,
    List<String> states,
    Map<String, Double> gains,
    List<CompressedMatrix> e,
    List<CompressedMatrix> a,
    double decay,
    double period,
    double radius,
    @Nullable Reduction reduction) {
  /** Checks the shape alone. */
  public Subject {
    Shapes.require(!e.isEmpty() && !a.isEmpty(), "E and A must not be empty");
    Shapes.require(
        Math.max(e.size(), a.size()) <= Limits.DEGREE + 1,
        "the degree in the coupling is above the limit of " + Limits.DEGREE);
    Shapes.require(decay >= 0 && Double.isFinite(decay), "decay must be a finite number from 0 up");
    Shapes.require(period >= 0 && Double.isFinite(period), "dt must be a finite number above 0");
    Shapes.require(radius > 0 && radius <= 1, "radius must be above 0 and at most 1");
    int n = a.get(0).order();
    Shapes.require(
        states.isEmpty() || states.size() == n, "states must name each of the " + n + " rows of A");
    Shapes.require(
        Stream.concat(e.stream(), a.stream()).allMatch(c -> c.order() == n),
        "the coefficients of E and A differ in size");
  }

  /** Each entry that some coefficient of E or A has. */
  public Graph pattern() {
    return pattern(Uncertainty.NONE);
  }

  /** The same with the entries that uncertain parameters stand in. */
  public Graph pattern(Uncertainty uncertainty) {
    return Graph.of(
        order(),
        edges -> {
          Stream.concat(e.stream(), a.stream()).forEach(c -> c.graph().forEach(edges));
          Stream.concat(uncertainty.e().stream(), uncertainty.a().stream())
              .flatMap(term -> term.matrix().entries().stream())
              .forEach(entry -> edges.add(entry.row(), entry.column()));
        });
  }

  /** Whether every coefficient of E and A is a double. */
  public boolean fitsDoubles() {
    return Stream.concat(e.stream(), a.stream()).allMatch(c -> c.unrounded().isEmpty());
  }

  /** The same labels and time, with other matrices. */
  public Subject with(List<CompressedMatrix> otherE, List<CompressedMatrix> otherA) {
    return new Subject(model, states, gains, otherE, otherA, decay, period, radius, reduction);
  }

  public int order() {
    return a.get(0).order();
  }

  public boolean isDiscrete() {
    return period > 0;
  }

  /** The real part, or in discrete time the magnitude, that modes are claimed to stay below. */
  public double boundary() {
    return isDiscrete() ? radius : -decay;
  }
}
