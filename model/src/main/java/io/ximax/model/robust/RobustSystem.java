package io.ximax.model.robust;

import io.ximax.climb.Bisection;
import io.ximax.model.Limits;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.Witness;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.inequality.CommonFunction;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.inequality.IntervalSearch;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.stability.Stretch;
import io.ximax.model.stability.Subjects;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.Point;
import io.ximax.work.Once;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A system with uncertain parameters or cones, taken as a whole at its decay rate. Each result is
 * worked out once. Safe to share.
 */
public final class RobustSystem {

  /** The relative accuracy of the end of what one W can prove. */
  private static final double COMMON_GAP = 2e-4;

  /**
   * A worst case is confirmed at these relative distances beyond its estimate, in a geometric
   * series.
   */
  private static final double NEAREST = 1e-9;

  private static final double FARTHER = 10;
  private static final double FARTHEST = 2e-2;

  /**
   * Constant values at which the system is exactly shown to be unstable.
   *
   * @param sensitivities for each parameter, the share by which the coupling falls for each share
   *     that its range is widened by
   */
  public record Worst(Witness witness, double frequency, double[] sensitivities) {}

  /**
   * What the cells prove from ξ = 0.
   *
   * @param unstable the worst point that is known after that search
   * @param ending what ended it, if it falls short of that
   */
  public record Cover(
      Optional<RobustCertificate> certificate, Optional<double[]> unstable, Ending ending) {}

  /** Why cells end: their budget, the clock, what varies in time, or rounding. */
  public enum Ending {
    SPENT,
    STOPPED,
    VARIATION,
    PRECISION
  }

  private final CoupledSystem system;
  private final Uncertainty uncertainty;
  private final Subject subject;
  private final StateMatrices family;
  private final double nominal;
  private final boolean absolute;
  private final Supplier<Formulation> form;
  private final Supplier<Optional<double[]>> unstable = new Once<>(this::findUnstable);
  private final Supplier<Cover> fromZero = new Once<>(this::cover);

  /** Takes the system, and its description for the evidence. */
  public RobustSystem(CoupledSystem system, Subject subject) {
    this.system = system;
    this.subject = subject;
    uncertainty = system.uncertainty();
    family = new StateMatrices(Family.whole(system));
    nominal = Math.abs(system.coupling().nominal());
    // Where only the ranges grow with ξ, each box holds all the smaller ones, and ξ needs no axis.
    absolute = !family.family().isCoupled() && !needsCommonFunction();
    form = new Once<>(() -> Formulation.of(family.family()));
  }

  /** Takes a system that needs no labels. */
  public static RobustSystem of(CoupledSystem system) {
    return new RobustSystem(system, Subjects.of(system));
  }

  private boolean needsCommonFunction() {
    return uncertainty.varies() || uncertainty.parameters().size() > Limits.FULL_PARAMETERS;
  }

  /**
   * Whether it has cells, which take no independent links, and the work on one is within its
   * limits.
   */
  public boolean fits() {
    return !uncertainty.hasLinks()
        && (needsCommonFunction()
            ? form.get().fits()
            : corners().coefficients() <= Limits.BERNSTEIN_NUMBERS);
  }

  private CornerProver corners() {
    return new CornerProver(subject, uncertainty, family, system.time(), absolute, common());
  }

  private LmiProver common() {
    return new LmiProver(form.get(), family, system.time(), absolute);
  }

  private CellSearch cells(double from, double to, LongAdder work) {
    return needsCommonFunction()
        ? new CellSearch(common(), uncertainty, false, from, to, COMMON_GAP, work)
        : new CellSearch(corners(), uncertainty, absolute, from, to, 0, work);
  }

  private GrowthRate growth() {
    return new GrowthRate(family, system.time(), uncertainty.side());
  }

  private WorstSearch worstSearch() {
    return new WorstSearch(
        growth(), Region.of(uncertainty, 0, system.coupling().limit(), false), uncertainty);
  }

  private Optional<double[]> findUnstable() {
    Stretch stretch = family.family().isCoupled() ? WholeSystem.of(system).fromZero() : null;
    return worstSearch()
        .least(nominal, stretch == null ? OptionalDouble.empty() : stretch.estimatedBoundary());
  }

  /**
   * The unstable point with the least coupling that a local search finds, in the coordinates of a
   * {@link Region}.
   */
  public Optional<double[]> unstable() {
    return unstable.get();
  }

  /** About the margin of {@link #fromZero()}, for a small part of its work. */
  public double estimate() {
    double end = unstable().map(point -> point[0]).orElse(system.coupling().limit());
    if (!uncertainty.varies() || end == 0) {
      return end;
    }
    double proved =
        firstInterval(end, search -> search.narrow(COMMON_GAP))
            .map(CommonFunction::margin)
            .orElse(0.0);
    if (proved == 0 || oneFunctionServes()) {
      return proved;
    }
    LmiProver prover = common();
    DoublePredicate holds =
        log ->
            prover
                .prove(
                    Region.of(uncertainty, StrictMath.exp(log), StrictMath.exp(log), false),
                    new LongAdder())
                .isPresent();
    return StrictMath.exp(
        new Bisection(StrictMath.log(proved), StrictMath.log(end))
            .narrowed(holds, 0, 10 * COMMON_GAP)
            .passing());
  }

  /** The best function that some work finds for an interval from 0, however that work ends. */
  private Optional<CommonFunction> firstInterval(double end, Consumer<IntervalSearch> work) {
    CommonFunction start = common().reference(new double[uncertainty.parameters().size() + 1]);
    if (start == null) {
      return Optional.empty();
    }
    IntervalSearch search =
        new IntervalSearch(family.family(), form.get(), start, nominal).upTo(end);
    try {
      work.accept(search);
    } catch (Stopped | ArithmeticException ended) {
      return Optional.of(search.best());
    }
    return Optional.of(search.best());
  }

  public Cover fromZero() {
    return fromZero.get();
  }

  private Cover cover() {
    Coverage coverage =
        new Coverage(
            subject,
            uncertainty,
            absolute,
            system.coupling(),
            this::cells,
            point -> worstSearch().improved(point));
    Work.regardless(this::unstable).ifPresent(coverage::heed);
    if (needsCommonFunction() && coverage.target() > 0) {
      firstInterval(coverage.target(), search -> search.confirm(COMMON_GAP))
          .map(CommonFunction::cell)
          .flatMap(cell -> Work.regardless(cell::confirmed))
          .ifPresent(cell -> coverage.keep(cell.box().high()[0], List.of(cell)));
    }
    if (!oneFunctionServes()) {
      coverage.extend();
    }
    Ending ending =
        coverage.isSpent()
            ? Ending.SPENT
            : uncertainty.varies() ? Ending.VARIATION : Ending.PRECISION;
    return new Cover(
        coverage.certificate(),
        coverage.worst(),
        Work.isOver() && !coverage.isComplete() ? Ending.STOPPED : ending);
  }

  /** Whether there is nothing that W could move with. */
  private boolean oneFunctionServes() {
    return !family.family().isCoupled()
        && uncertainty.parameters().stream().allMatch(Uncertainty.Parameter::varying);
  }

  /**
   * A verified witness within the stated ranges at the nominal coupling, if a local search finds
   * one.
   */
  public Optional<Witness> witnessAtNominal() {
    return uncertainty.parameters().isEmpty()
        ? Optional.empty()
        : worstSearch().at(nominal).flatMap(this::witness);
  }

  /**
   * A verified proof for the stated ranges at the nominal coupling, or a verified witness that its
   * cells meet, or neither.
   */
  public Optional<Evidence> atNominal() {
    List<double[]> met = new ArrayList<>();
    CellSearch search = cells(nominal, nominal, new LongAdder());
    double end =
        search.run(
            Coverage.BUDGET / 2,
            point -> {
              met.add(point);
              return 0;
            });
    return end == nominal
        ? Optional.of(
            Coverage.certificate(subject, uncertainty, absolute, nominal, nominal, search.cells()))
        : met.stream().<Evidence>flatMap(point -> witness(point).stream()).findFirst();
  }

  /** The unstable point with the least coupling that a local search finds from a witness. */
  public double[] unstableNear(Witness witness) {
    Region ranges = Region.of(uncertainty, 0, 1, false);
    double[] point = new double[ranges.axes()];
    double coupling = Math.abs(witness.end());
    Arrays.setAll(
        point,
        k ->
            k == 0
                ? coupling
                : Math.max(
                    ranges.low()[k],
                    Math.min(
                        ranges.high()[k],
                        (witness.values()[k - 1] - uncertainty.parameters().get(k - 1).nominal())
                            / coupling)));
    return worstSearch().improved(point);
  }

  /** The worst case just beyond an unstable point, if the exact check confirms one. */
  public Optional<Worst> confirm(double[] point) {
    for (double excess = NEAREST; excess < FARTHEST; excess *= FARTHER) {
      double[] beyond = GrowthRate.at(point, 0, point[0] * (1 + excess));
      Optional<Witness> witness = witness(beyond);
      if (witness.isPresent()) {
        WorstSearch search = worstSearch();
        return Optional.of(
            new Worst(
                witness.get(),
                growth().frequency(beyond),
                IntStream.range(1, point.length)
                    .mapToDouble(axis -> search.sensitivity(point, axis))
                    .toArray()));
      }
    }
    return Optional.empty();
  }

  private Optional<Witness> witness(double[] coordinates) {
    Point point = Point.of(coordinates, uncertainty.side(), false);
    Subject there =
        new Subject(
            "",
            List.of(),
            Map.of(),
            List.of(CompressedMatrix.of(Matrices.toRows(family.e(point)))),
            List.of(CompressedMatrix.of(Matrices.toRows(family.a(point)))),
            subject.decay(),
            subject.period(),
            subject.radius(),
            null);
    double[] values =
        IntStream.range(0, point.deviations().length)
            .mapToDouble(k -> value(k, point.deviations()[k], coordinates[0]))
            .toArray();
    return WholeSystem.witness(
            there, system.time(), subject.pattern(uncertainty).loops(), point.xi())
        .map(found -> found.about(subject, uncertainty, values))
        .filter(found -> Verifier.verifyQuickly(found).verified());
  }

  /** A parameter's value, rounded so that it stays within its range. */
  private double value(int k, double deviation, double coupling) {
    Uncertainty.Parameter p = uncertainty.parameters().get(k);
    if (coupling == nominal || deviation == 0) {
      return Math.max(p.min(), Math.min(p.max(), p.nominal() + deviation));
    }
    double value = p.nominal() + deviation * (1 - 8 * Matrices.EPSILON);
    return Math.nextAfter(value, p.nominal());
  }
}
