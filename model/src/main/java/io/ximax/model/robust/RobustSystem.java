package io.ximax.model.robust;

import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.Witness;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.stability.Stretch;
import io.ximax.model.stability.Subjects;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.Point;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A system with uncertain parameters or cones, taken as a whole at its decay rate. Each result is
 * worked out once. Safe to share.
 */
public final class RobustSystem {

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
  public record Cover(Optional<Evidence> certificate, Optional<double[]> unstable, Ending ending) {}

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
  private final Radial radial;
  private final Supplier<List<StateGroup>> groups;
  private final Supplier<LyapunovMethod> lyapunov;
  private final Supplier<List<CoverMethod>> methods;
  private final Supplier<Optional<double[]>> unstable = new Once<>(this::findUnstable);
  private final Supplier<Cover> fromZero = new Once<>(this::cover);

  /** Takes the system, and its description for the evidence. */
  public RobustSystem(CoupledSystem system, Subject subject) {
    this(system, subject, new ProofJournal());
  }

  /** The same with a journal, from which its cover goes on, and to which it adds. */
  public RobustSystem(CoupledSystem system, Subject subject, ProofJournal journal) {
    this.system = system;
    this.subject = subject;
    uncertainty = system.uncertainty();
    family = new StateMatrices(Family.whole(system));
    nominal = Math.abs(system.coupling().nominal());
    radial = new Radial(uncertainty);
    groups = new Once<>(() -> StateGroup.of(subject, uncertainty, system.time()));
    lyapunov = new Once<>(() -> new LyapunovMethod(system, subject, family));
    methods =
        new Once<>(
            () ->
                List.of(
                    new FrequencyMethod(system, subject, groups.get(), journal), lyapunov.get()));
  }

  /** Takes a system that needs no labels. */
  public static RobustSystem of(CoupledSystem system) {
    return new RobustSystem(system, Subjects.of(system));
  }

  /** The methods whose cells are within the limits on their work, cheapest first. */
  private List<CoverMethod> affordable() {
    return methods.get().stream()
        .filter(method -> Double.isFinite(method.cost()))
        .sorted(Comparator.comparingDouble(CoverMethod::cost))
        .toList();
  }

  /** Whether it has cells that are within the limits on their work. */
  public boolean fits() {
    return methods.get().stream().anyMatch(method -> Double.isFinite(method.cost()));
  }

  private GrowthRate growth() {
    return new GrowthRate(family, system.time(), radial, uncertainty.side());
  }

  WorstSearch worstSearch() {
    return worstSearch(radial);
  }

  private WorstSearch worstSearch(Radial coordinates) {
    return new WorstSearch(
        new GrowthRate(family, system.time(), coordinates, uncertainty.side()),
        new ModalSearch(() -> groups.get().stream().map(StateGroup::ascent).toList(), coordinates),
        Region.of(uncertainty, 0, system.coupling().limit(), false),
        uncertainty);
  }

  /**
   * A mode may touch the boundary just where a range meets its limit, as at a damping of 0. No
   * climb would find that, but without the limit it crosses there.
   */
  private Optional<double[]> findUnstable() {
    Stretch stretch = family.family().isCoupled() ? WholeSystem.of(system).fromZero() : null;
    OptionalDouble boundary =
        stretch == null ? OptionalDouble.empty() : stretch.estimatedBoundary();
    Optional<double[]> crossing = worstSearch().least(nominal, boundary);
    double end = crossing.map(point -> point[0]).orElse(system.coupling().limit());
    return !uncertainty.isLimitedAt(end)
        ? crossing
        : worstSearch(new Radial(uncertainty.unlimited()))
            .least(nominal, boundary)
            .filter(
                point ->
                    point[0] < (1 - Aim.GAP) * end
                        && !radial.isLimited(GrowthRate.at(point, 0, (1 - Aim.GAP / 2) * point[0])))
            .or(() -> crossing);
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
    return uncertainty.varies() && end > 0 ? lyapunov.get().estimate(end) : end;
  }

  public Cover fromZero() {
    return fromZero.get();
  }

  /** Where one method stalls, the next has its turn. */
  private Cover cover() {
    Aim aim = new Aim(system.coupling(), this::worstSearch);
    Work.regardless(this::unstable).ifPresent(aim::heed);
    CoverMethod.Proof best = CoverMethod.Proof.NONE;
    for (CoverMethod method : affordable()) {
      if (best.reached() < (1 - Aim.GAP) * aim.target()
          && (best.reached() == 0 || !Work.isOver())) {
        CoverMethod.Proof proof = method.fromZero(aim);
        best = proof.reached() >= best.reached() ? proof : best;
      }
    }
    Ending ending =
        best.spent() ? Ending.SPENT : uncertainty.varies() ? Ending.VARIATION : Ending.PRECISION;
    return new Cover(
        best.certificate(),
        aim.worst(),
        Work.isOver() && best.reached() < aim.target() ? Ending.STOPPED : ending);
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
    for (CoverMethod method : affordable()) {
      List<double[]> met = new ArrayList<>();
      Optional<Evidence> found =
          method
              .atNominal(met::add)
              .or(() -> met.stream().flatMap(point -> witness(point).stream()).findFirst());
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** The unstable point with the least coupling that a local search finds from a witness. */
  public double[] unstableNear(Witness witness) {
    double[] point = new double[uncertainty.parameters().size() + 1];
    Arrays.setAll(
        point,
        k -> k == 0 ? 0 : witness.values()[k - 1] - uncertainty.parameters().get(k - 1).nominal());
    return worstSearch().improved(radial.at(point, Math.abs(witness.end())));
  }

  /** The worst case just beyond an unstable point, if the exact check confirms one. */
  public Optional<Worst> confirm(double[] point) {
    for (double excess = NEAREST; excess < FARTHEST; excess *= FARTHER) {
      double[] beyond = GrowthRate.at(point, 0, point[0] * (1 + excess));
      Optional<Witness> witness = witness(beyond);
      if (witness.isPresent()) {
        return Optional.of(
            new Worst(
                witness.get(), growth().frequency(beyond), worstSearch().sensitivities(point)));
      }
    }
    return Optional.empty();
  }

  private Optional<Witness> witness(double[] coordinates) {
    Point point = Point.of(radial.absolute(coordinates), uncertainty.side(), true);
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
    return Math.max(p.floor(), Math.min(p.ceiling(), Math.nextAfter(value, p.nominal())));
  }
}
