package io.ximax.model.stability;

import io.ximax.model.certificate.CellCertificate;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.Witness;
import io.ximax.model.certificate.exact.Routh;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.lyapunov.EigenvalueSweep;
import io.ximax.model.lyapunov.Pencil;
import io.ximax.model.lyapunov.StabilityMarch;
import io.ximax.model.lyapunov.WorkingUnits;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Work;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/**
 * One group of states that all act on each other. Values of ξ are magnitudes on the nominal side.
 */
final class Loop {
  /** Where a witness is sought, as shares of the way from the boundary to the worst mode. */
  private static final double[] LEVELS = {0, 0.4142, 0.7321, 0.1397};

  /** A boundary is confirmed at these relative distances beyond it, in a geometric series. */
  private static final double NEAREST = 1e-12;

  private static final double FARTHER = 10;
  private static final double FARTHEST = 0.011;

  /** A confirmed boundary farther than this from its estimate is narrowed exactly, if it can be. */
  private static final double CLOSE = 1e-9;

  /** A mode may touch the boundary without crossing it, at a value this near a march's end. */
  private static final double TOUCH = 1e-2;

  /** Routh's test tells a mode from the axis if it grows at the system's size over 2 to this. */
  private static final int SLOWEST_GROWTH = 160;

  /** A sum below this share of its terms' sizes has lost more than a step allows for. */
  private static final double CANCELLED = 1e-4;

  private final Subject subject;
  private final TimeBase time;
  private final double side;
  private final List<int[]> groups;
  private final int group;
  private final int[] states;
  private final MatrixPolynomial e;
  private final MatrixPolynomial a;
  private final Pencil pencil;

  Loop(Subject subject, TimeBase time, double side, List<int[]> groups, int group) {
    this.subject = subject;
    this.time = time;
    this.side = side;
    this.groups = groups;
    this.group = group;
    states = groups.get(group);
    e = part(subject.e());
    a = part(subject.a());
    pencil = pencil(subject.boundary());
  }

  private MatrixPolynomial part(List<CompressedMatrix> coefficients) {
    return new MatrixPolynomial(
            coefficients.stream().map(c -> new DMatrixRMaj(c.part(states, states))).toList())
        .substitute(0, side);
  }

  /** The system whose stability means that all modes lie within a level. */
  private Pencil pencil(double level) {
    return new Pencil(time.isDiscrete() ? a.plus(level, e) : e, a.plus(-level, e));
  }

  int[] states() {
    return states;
  }

  /**
   * Steps that shrink to almost nothing and recover may have crossed, by rounding, a point where a
   * mode touches the boundary. So those are checked exactly, as are steps on which powers of ξ
   * cancel.
   */
  StabilityMarch march(double start, double end, double mark) {
    StabilityMarch march = StabilityMarch.of(pencil, start, end, mark);
    List<StabilityMarch.Step> pinched = march.pinched();
    List<StabilityMarch.Step> doubtful =
        march.steps().stream()
            .filter(step -> pinched.contains(step) || cancels(e, step) || cancels(a, step))
            .toList();
    int holding = Work.regardless(() -> countHolding(doubtful));
    return holding == doubtful.size() ? march : march.endingBefore(doubtful.get(holding));
  }

  /**
   * Whether an entry all but vanishes at an end, as (ξ − 1)⁴ does. One of degree 1 cannot touch 0
   * and turn back.
   */
  private static boolean cancels(MatrixPolynomial matrix, StabilityMarch.Step step) {
    return matrix.degree() > 1
        && DoubleStream.of(step.from(), step.to())
            .anyMatch(
                xi -> {
                  double[] values = matrix.at(xi).data;
                  double[] sizes = matrix.map(Matrices::abs).at(xi).data;
                  return IntStream.range(0, sizes.length)
                      .anyMatch(k -> Math.abs(values[k]) < CANCELLED * sizes[k]);
                });
  }

  /** How many of some steps the exact check confirms, from the first on. */
  int countHolding(List<StabilityMarch.Step> steps) {
    return steps.isEmpty()
        ? 0
        : Verifier.countHolding(
            subject,
            states,
            steps.stream().takeWhile(StabilityMarch.Step::isFinite).map(this::cell).toList());
  }

  CellCertificate.Cell cell(StabilityMarch.Step step) {
    return step.to() >= step.from()
        ? new CellCertificate.Cell(
            side * step.from() + 0.0, side * step.to(), List.of(step.first(), step.last()))
        : new CellCertificate.Cell(
            side * step.to() + 0.0, side * step.from(), List.of(step.last(), step.first()));
  }

  private boolean looksStable(double xi) {
    Pencil.Point point = pencil.at(xi);
    return point != null && point.schur().abscissa() < 0;
  }

  /** Where eigenvalues say that stability ends after a march. */
  OptionalDouble estimateBoundary(StabilityMarch march, double end) {
    return EigenvalueSweep.firstFailure(march, end, this::looksStable);
  }

  /** A value just beyond the end of stability, at which that is exactly confirmed. */
  OptionalDouble boundary(StabilityMarch march, double end) {
    double direction = end >= march.reached() ? 1 : -1;
    OptionalDouble found =
        march.steps().isEmpty() && isRefuted(march.reached())
            ? OptionalDouble.of(march.reached())
            : OptionalDouble.empty();
    OptionalDouble estimate =
        found.isPresent() ? OptionalDouble.empty() : estimateBoundary(march, end);
    if (estimate.isPresent()) {
      found = confirm(estimate.getAsDouble(), march.reached(), direction);
    }
    boolean far =
        found.isEmpty()
            || Math.abs(found.getAsDouble() - march.reached()) > TOUCH * march.reached();
    OptionalDouble touch = far ? touch(march.reached(), direction) : OptionalDouble.empty();
    return touch.isPresent() ? touch : found;
  }

  private OptionalDouble confirm(double estimate, double stable, double direction) {
    for (double excess = NEAREST; excess < FARTHEST; excess *= FARTHER) {
      double xi = estimate * (1 + direction * excess);
      if (isRefuted(xi)) {
        boolean loose =
            isSmall() && (excess > CLOSE || !isExactlyStable(estimate * (1 - direction * CLOSE)));
        return OptionalDouble.of(
            loose ? EigenvalueSweep.bisect(stable, xi, this::isExactlyStable) : xi);
      }
    }
    return OptionalDouble.empty();
  }

  /** Such a value can be hit only if it has few digits, as it has in a model made up by hand. */
  private OptionalDouble touch(double reached, double direction) {
    return IntStream.rangeClosed(1, isSmall() ? 7 : 0)
        .mapToDouble(
            digits ->
                new BigDecimal(reached)
                    .round(
                        new MathContext(
                            digits, direction > 0 ? RoundingMode.UP : RoundingMode.DOWN))
                    .doubleValue())
        .filter(xi -> Math.abs(xi - reached) <= TOUCH * reached)
        .distinct()
        .filter(xi -> !isExactlyStable(xi))
        .reduce((coarse, fine) -> fine);
  }

  private boolean isSmall() {
    return states.length <= Routh.MOST_STATES;
  }

  private boolean isExactlyStable(double xi) {
    return Verifier.isStable(subject, states, side * xi, time.outerBoundary());
  }

  /** Whether it is exactly shown not to be stable at a value. */
  boolean isRefuted(double xi) {
    return isSmall() ? !isExactlyStable(xi) : witness(xi).isPresent();
  }

  /** A verified Lyapunov matrix for one value. */
  Optional<CellCertificate.Cell> proof(double xi) {

    return solutions(pencil, xi, /* stable= */ true)
        .filter(solution -> Matrices.cholesky(solution.x()) != null)
        .map(
            solution ->
                new CellCertificate.Cell(
                    side * xi, side * xi, Collections.singletonList(solution.restored())))
        .filter(cell -> Verifier.holds(subject, states, cell))
        .findFirst();
  }

  /** For a small loop whose Lyapunov matrices are too ill-conditioned for doubles: Routh's test. */
  Optional<CellCertificate.Cell> proofWithoutMatrix(double xi) {
    return isSmall() && Verifier.isStable(subject, states, side * xi, subject.boundary())
        ? Optional.of(new CellCertificate.Cell(side * xi, side * xi, List.of()))
        : Optional.empty();
  }

  /**
   * How many of its modes lie exactly on the boundary, if all the others are shown to be stable.
   */
  OptionalInt modesOnBoundary(double xi) {
    if (!isSmall()) {
      return proof(xi).isPresent() ? OptionalInt.of(0) : OptionalInt.empty();
    }
    BigInteger[] polynomial = Verifier.polynomial(subject, states, side * xi);
    // Each power that is missing is a mode at −1, or in continuous time a singular E.
    int missing =
        (int)
            IntStream.iterate(states.length, k -> k >= 0 && polynomial[k].signum() == 0, k -> k - 1)
                .count();
    return AxisModes.of(polynomial).stream()
        .filter(count -> missing == 0 || time.isDiscrete())
        .map(count -> count + missing)
        .findFirst();
  }

  /** A verified witness for one value. Modes that mirror each other call for a shifted level. */
  Optional<Witness> witness(double xi) {
    DMatrixRMaj inverse = Matrices.inverse(e.at(xi));
    if (inverse == null) {
      return Optional.empty();
    }
    Complex_F64 mode = time.modes(Matrices.times(inverse, a.at(xi))).get(0);
    double boundary = time.outerBoundary();
    double excess = time.extent(mode) - boundary;
    for (int k = 0; k < (excess > 0 ? LEVELS.length : 0); k++) {
      double level = boundary + LEVELS[k] * excess;
      Optional<Witness> found =
          solutions(pencil(level), xi, /* stable= */ false)
              .flatMap(
                  solution ->
                      solution
                          .negativeDirection()
                          .map(
                              v ->
                                  new Witness(
                                      subject,
                                      side * xi,
                                      groups,
                                      group,
                                      level,
                                      solution.restored(),
                                      v))
                          .stream())
              .filter(witness -> Verifier.verifyQuickly(witness).verified())
              .findFirst();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /**
   * For a small loop that doubles hold no witness against: Routh's test, just beyond the boundary.
   */
  Optional<Witness> witnessWithoutMatrix(double xi) {
    double boundary = time.outerBoundary();
    double size = Matrices.frobenius(a.at(xi)) / Matrices.frobenius(e.at(xi));
    double level =
        boundary == 0
            ? Math.scalb(1.0, Math.getExponent(size) - SLOWEST_GROWTH)
            : Math.nextUp(boundary);
    return isSmall()
        ? Optional.of(
                new Witness(
                    subject, side * xi, groups, group, level, new double[0][], new double[0]))
            .filter(witness -> Verifier.verifyQuickly(witness).verified())
        : Optional.empty();
  }

  /** The solution of the Lyapunov equation in balanced units, and then in evened ones. */
  private static Stream<Solution> solutions(Pencil pencil, double xi, boolean stable) {
    WorkingUnits working = WorkingUnits.at(pencil, xi, xi);
    Pencil.Point point = working == null ? null : working.pencil().at(xi);
    if (working == null || point == null || (stable && !point.schur().mayBeStable())) {
      return Stream.empty();
    }
    DMatrixRMaj first = point.w();
    return Stream.of(false, true)
        .map(evened -> new Solution(working, evened ? working.evenOut(xi, point, first) : first))
        .filter(
            solution ->
                solution.isFinite()
                    && working
                        .pencil()
                        .dissipation(xi, solution.x(), xi, solution.x())
                        .holdsOn(0, 1, 0));
  }

  /** It must be used before its units change again. */
  private record Solution(WorkingUnits units, DMatrixRMaj x) {
    double[][] restored() {
      return units.restored(x);
    }

    boolean isFinite() {
      return Matrices.isFinite(new DMatrixRMaj(restored()));
    }

    Optional<double[]> negativeDirection() {
      return Optional.ofNullable(Matrices.negativeDirection(x)).map(units::restoredDual);
    }
  }
}
