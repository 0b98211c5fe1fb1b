package io.ximax.model.robust;

import io.ximax.model.Dyadic;
import io.ximax.model.Limits;
import io.ximax.model.Monomial;
import io.ximax.model.Once;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.TimeBase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * E and A of a group of states, as dense matrices at any coupling and any deviations of the
 * parameters. Independent links are left out. Immutable.
 */
final class Family {
  /** A signed ξ, and the parameters' deviations from their nominal values. */
  record Point(double xi, double[] deviations) {
    static final Point ORIGIN = new Point(0, new double[Limits.PARAMETERS]);

    /** Takes the coordinates of a {@link Region}. */
    static Point of(double[] coordinates, double side, boolean absolute) {
      double[] deviations = new double[coordinates.length - 1];
      Arrays.setAll(deviations, k -> coordinates[k + 1] * (absolute ? 1 : coordinates[0]));
      return new Point(side * coordinates[0], deviations);
    }
  }

  /** A sum below this share of its terms' sizes has lost too many digits. */
  private static final double CANCELLED = 1e-6;

  private final int order;
  private final List<Uncertainty.Term> e = new ArrayList<>();
  private final List<Uncertainty.Term> a = new ArrayList<>();

  /** The sign of E's determinant at ξ = 0. */
  private final Supplier<Double> orientation = new Once<>(() -> orientation(Point.ORIGIN));

  private Family(int order) {
    this.order = order;
  }

  static Family whole(Subject subject, Uncertainty uncertainty) {
    return of(
            subject,
            uncertainty,
            new Grouping(List.of(IntStream.range(0, subject.order()).toArray())))
        .get(0);
  }

  /** One for each of some groups that no term joins. */
  static List<Family> of(Subject subject, Uncertainty uncertainty, Grouping grouping) {
    List<Family> families =
        grouping.groups().stream().map(group -> new Family(group.length)).toList();
    Stream.concat(CompressedMatrix.terms(subject.e()), uncertainty.e().stream())
        .forEach(
            term ->
                grouping
                    .split(term, /* square= */ true)
                    .forEach((g, part) -> families.get(g).e.add(part)));
    Stream.concat(
            CompressedMatrix.terms(subject.a()).limit(uncertainty.hasLinks() ? 1 : Long.MAX_VALUE),
            uncertainty.a().stream())
        .forEach(
            term ->
                grouping
                    .split(term, /* square= */ true)
                    .forEach((g, part) -> families.get(g).a.add(part)));
    return families;
  }

  /**
   * Some terms at a point. Far from the nominal values an expansion cancels, as that of k⁴ does
   * near k = 0, so an entry that doubles would lose is summed exactly.
   */
  static DMatrixRMaj sum(
      int rows, int columns, List<Uncertainty.Term> terms, Point point, Predicate<Monomial> taken) {
    DMatrixRMaj sum = new DMatrixRMaj(rows, columns);
    double[] sizes = new double[rows * columns];
    for (Uncertainty.Term term : terms) {
      if (taken.test(term.deviations())) {
        double factor = term.factorAt(point.xi, point.deviations);
        for (Triplets.Entry entry : term.matrix().entries()) {
          sum.data[entry.row() * columns + entry.column()] += factor * entry.value();
          sizes[entry.row() * columns + entry.column()] += Math.abs(factor * entry.value());
        }
      }
    }
    Map<Integer, Dyadic> cancelled = new HashMap<>();
    for (int k = 0; k < sizes.length; k++) {
      if (Math.abs(sum.data[k]) < CANCELLED * sizes[k] && Double.isFinite(sizes[k])) {
        cancelled.put(k, Dyadic.ZERO);
      }
    }
    if (!cancelled.isEmpty()) {
      terms.stream()
          .filter(term -> taken.test(term.deviations()))
          .forEach(term -> addExactly(term, point, cancelled));
      cancelled.forEach((k, value) -> sum.data[k] = value.toDouble());
    }
    return sum;
  }

  private static void addExactly(Uncertainty.Term term, Point point, Map<Integer, Dyadic> sums) {
    Dyadic factor = term.factorAt(Dyadic.of(point.xi), k -> Dyadic.of(point.deviations[k]));
    for (Triplets.Entry entry : term.matrix().entries()) {
      sums.computeIfPresent(
          entry.row() * term.matrix().width() + entry.column(),
          (k, sum) -> sum.plus(factor.times(entry.exact())));
    }
  }

  int order() {
    return order;
  }

  DMatrixRMaj e(Point point) {
    return sum(order, order, e, point, product -> true);
  }

  DMatrixRMaj a(Point point) {
    return a(point, product -> true);
  }

  /** The terms of A that have some products of deviations. */
  DMatrixRMaj a(Point point, Predicate<Monomial> taken) {
    return sum(order, order, a, point, taken);
  }

  private double orientation(Point point) {
    var decomposition = DecompositionFactory_DDRM.lu(order, order);
    if (!decomposition.decompose(e(point))) {
      return 0;
    }
    // The determinant itself could overflow, and an exchange of rows changes its sign.
    double sign = CommonOps_DDRM.det(decomposition.getRowPivot(null));
    DMatrixRMaj upper = decomposition.getUpper(null);
    return IntStream.range(0, order)
        .mapToDouble(k -> Math.signum(upper.get(k, k)))
        .reduce(sign, (x, y) -> x * y);
  }

  /**
   * Whether E has turned singular on the way to a point, as it does where a denominator passes 0.
   * Eigenvalues need not show that.
   */
  private boolean isBeyondSingular(Point point) {
    return e.size() > 1 && orientation(point) != orientation.get();
  }

  /** E⁻¹A, or null where E is singular or has been. */
  @Nullable DMatrixRMaj stateMatrix(Point point) {
    return isBeyondSingular(point) ? null : quotient(e(point), a(point));
  }

  /**
   * A matrix whose Lyapunov functions in continuous time are those of the system at its decay rate.
   * Null if there is none.
   */
  @Nullable DMatrixRMaj equivalent(Point point, TimeBase time) {
    if (isBeyondSingular(point)) {
      return null;
    }
    DMatrixRMaj right = e(point);
    DMatrixRMaj left = a(point);
    return time.isDiscrete()
        ? quotient(
            Matrices.plus(left, time.radius(), right), Matrices.plus(left, -time.radius(), right))
        : quotient(right, Matrices.plus(left, time.decay(), right));
  }

  private static @Nullable DMatrixRMaj quotient(DMatrixRMaj divisor, DMatrixRMaj matrix) {
    DMatrixRMaj p = Matrices.quotient(divisor, matrix);
    return p != null && CommonOps_DDRM.elementSumAbs(p) < Limits.COEFFICIENT ? p : null;
  }

  /** Whether ξ stands in any term, other than through the ranges. */
  boolean isCoupled() {
    return Stream.concat(e.stream(), a.stream()).anyMatch(term -> term.power() > 0);
  }

  /** The degrees of E and of A along an axis of a {@link Region}. */
  int degreeOfE(int axis, boolean absolute) {
    return degree(e, axis, absolute);
  }

  int degreeOfA(int axis, boolean absolute) {
    return degree(a, axis, absolute);
  }

  static int degree(List<Uncertainty.Term> terms, int axis, boolean absolute) {
    int degree = 0;
    for (Uncertainty.Term term : terms) {
      degree =
          Math.max(
              degree,
              axis > 0
                  ? term.deviations().powerOf(axis - 1)
                  : term.power() + (absolute ? 0 : term.deviations().degree()));
    }
    return degree;
  }
}
