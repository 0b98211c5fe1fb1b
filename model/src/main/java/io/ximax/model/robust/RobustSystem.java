package io.ximax.model.robust;

import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.RootWitness;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.roots.RootProver;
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
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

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
   * @param point those values as an absolute point
   * @param sensitivities for each parameter, the share by which the coupling falls for each share
   *     that its range is widened by
   */
  public record Worst(Evidence witness, double[] point, Complex_F64 mode, double[] sensitivities) {}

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
  private final Supplier<StateMatrices> family;
  private final double nominal;
  private final Radial radial;
  private final Supplier<List<StateGroup>> groups;
  private final Supplier<LyapunovMethod> lyapunov;
  private final Supplier<List<CoverMethod>> methods;
  private final Supplier<Optional<double[]>> unstable = new Once<>(this::findUnstable);
  private final Supplier<Cover> fromZero = new Once<>(() -> cover(0));

  /** Takes the system, and its description for the evidence. */
  public RobustSystem(CoupledSystem system, Subject subject) {
    this(system, subject, new ProofJournal());
  }

  /** The same with a journal, from which its cover goes on, and to which it adds. */
  public RobustSystem(CoupledSystem system, Subject subject, ProofJournal journal) {
    this(system, subject, system.uncertainty(), journal);
  }

  private RobustSystem(
      CoupledSystem system, Subject subject, Uncertainty declared, ProofJournal journal) {
    this.system = system;
    this.subject = subject;
    uncertainty = declared;
    family = new Once<>(() -> new StateMatrices(Family.whole(system)));
    nominal = Math.abs(system.coupling().nominal());
    radial = new Radial(uncertainty);
    groups = new Once<>(() -> StateGroup.of(subject, uncertainty, system.time()));
    lyapunov = new Once<>(() -> new LyapunovMethod(system, subject, family.get()));
    methods =
        new Once<>(
            () ->
                Stream.<CoverMethod>concat(
                        Stream.of(new FrequencyMethod(system, subject, groups.get(), journal)),
                        uncertainty.needsFrequencies() ? Stream.empty() : Stream.of(lyapunov.get()))
                    .toList());
  }

  /** Takes a system that needs no labels. */
  public static RobustSystem of(CoupledSystem system) {
    return new RobustSystem(system, Subjects.of(system));
  }

  /** The same with each dynamic block at 0, for its {@link #modes} alone. */
  public static RobustSystem withoutDynamics(CoupledSystem system) {
    Uncertainty all = system.uncertainty();
    List<Uncertainty.Parameter> parameters =
        all.parameters().stream()
            .map(p -> p.kind() == Uncertainty.Kind.DYNAMIC ? p.frozen() : p)
            .toList();
    return new RobustSystem(
        system,
        Subjects.of(system),
        new Uncertainty(all.nominal(), parameters, all.e(), all.a(), List.of(), List.of()),
        new ProofJournal());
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

  /**
   * The modes at an absolute point, slowest to die out first. There are none where E is singular.
   * With a delay they are only the rightmost, and one of each conjugate pair.
   */
  public List<Complex_F64> modes(double[] point) {
    if (system.uncertainty().needsFrequencies()) {
      List<List<ModeAscent.Mode>> all =
          groups.get().stream().map(group -> group.ascent().modes(point)).toList();
      return all.contains(List.<ModeAscent.Mode>of())
          ? List.of()
          : all.stream()
              .flatMap(List::stream)
              .map(ModeAscent.Mode::value)
              .sorted(Comparator.comparingDouble(system.time()::rateOf))
              .toList();
    }
    DMatrixRMaj p = family.get().stateMatrix(Point.of(point, uncertainty.side(), true));
    try {
      return p == null ? List.of() : system.time().modes(p);
    } catch (ArithmeticException unconverged) {
      return List.of();
    }
  }

  /*That of the loop through its last parameter, which is a gain. */
  public LoopGain loopGain() {
    return new LoopGain(groups.get(), this::modes, new Symbols(uncertainty), system.time());
  }

  /**
   * For its most endangered modes, the frequency and about the coupling at which each crosses.
   * Takes the least of those.
   */
  public List<double[]> modeLimits(double least) {
    return new ModeLimits(groups.get(), radial, system.time())
        .from(least, system.coupling().limit());
  }

  WorstSearch worstSearch() {
    return worstSearch(radial);
  }

  private WorstSearch worstSearch(Radial coordinates) {
    return new WorstSearch(
        new GrowthRate(this::modes, subject.order(), system.time(), coordinates),
        new ModalSearch(() -> groups.get().stream().map(StateGroup::ascent).toList(), coordinates),
        coordinates,
        system.coupling().limit(),
        uncertainty);
  }

  /**
   * A mode may touch the boundary just where a range meets its limit, as at a damping of 0. No
   * climb would find that, but without the limit it crosses there.
   */
  private Optional<double[]> findUnstable() {
    Stretch stretch =
        !uncertainty.needsFrequencies() && family.get().family().isCoupled()
            ? WholeSystem.of(system).fromZero()
            : null;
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

  /**
   * The point whose slowest mode is slowest, among those that a local search finds at a coupling.
   */
  public double[] slowest(double coupling) {
    return worstSearch().slowest(coupling);
  }

  /** About the margin of {@link #fromZero()}, for a small part of its work. */
  public double estimate() {
    double end = unstable().map(point -> point[0]).orElse(system.coupling().limit());
    return uncertainty.varies() && !uncertainty.needsFrequencies() && end > 0
        ? lyapunov.get().estimate(end)
        : end;
  }

  public Cover fromZero() {
    return fromZero.get();
  }

  /**
   * The same, made anew for a coupling that is required. Where one method stalls, the next has its
   * turn.
   */
  public Cover cover(double required) {
    Aim aim = new Aim(system, this::worstSearch, required);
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
  public Optional<Evidence> witnessAtNominal() {
    return uncertainty.parameters().isEmpty()
        ? Optional.empty()
        : worstSearch().at(nominal).flatMap(point -> witness(point).or(() -> atItsEdge(point)));
  }

  /**
   * A verified proof for the stated ranges at the nominal coupling, or a verified witness that its
   * cells meet, or neither.
   */
  public Optional<Evidence> atNominal() {
    return atNominal(1);
  }

  /** The same with a share of the usual budget. */
  public Optional<Evidence> atNominal(double effort) {
    for (CoverMethod method : affordable()) {
      List<double[]> met = new ArrayList<>();
      Optional<Evidence> found =
          method
              .atNominal(met::add, effort)
              .or(() -> met.stream().flatMap(point -> witness(point).stream()).findFirst());
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** An all-pass is sure to act like a constant lag only near the boundary. */
  private Optional<Evidence> atItsEdge(double[] point) {
    return Optional.of(point)
        .filter(own -> uncertainty.needsFrequencies())
        .flatMap(own -> confirm(worstSearch().improved(own)))
        .map(Worst::witness)
        .filter(found -> Math.abs(found.end()) <= nominal)
        .flatMap(
            found ->
                found instanceof RootWitness root
                    ? Optional.<Evidence>of(root.at(system.coupling().nominal()))
                    : Optional.empty())
        .filter(found -> Verifier.verifyQuickly(found).verified());
  }

  /** The unstable point with the least coupling that a local search finds from a witness. */
  public double[] unstableNear(Evidence witness) {
    double[] values = witness.refutation().orElseThrow().values();
    double[] point = new double[values.length + 1];
    Arrays.setAll(
        point,
        axis ->
            axis == 0
                ? 0
                : witness instanceof RootWitness root && radial.isLag(axis)
                    ? RootProver.lag(root, axis - 1)
                    : values[axis - 1] - uncertainty.parameters().get(axis - 1).nominal());
    return worstSearch().improved(radial.at(point, Math.abs(witness.end())));
  }

  /** The worst case just beyond an unstable point, if the exact check confirms one. */
  public Optional<Worst> confirm(double[] point) {
    for (double excess = NEAREST; excess < FARTHEST; excess *= FARTHER) {
      double[] beyond = GrowthRate.at(point, 0, point[0] * (1 + excess));
      Optional<Evidence> witness = witness(beyond);
      if (witness.isPresent()) {
        return Optional.of(
            new Worst(
                witness.get(),
                radial.absolute(beyond),
                mode(beyond),
                worstSearch().sensitivities(point)));
      }
    }
    return Optional.empty();
  }

  /** The slowest at a radial point. Where E is singular it counts as one at rest. */
  public Complex_F64 mode(double[] point) {
    return modes(radial.absolute(point)).stream()
        .findFirst()
        .orElse(new Complex_F64(system.time().rest(), 0));
  }

  private Optional<Evidence> witness(double[] coordinates) {
    Witnesses at = new Witnesses(subject, uncertainty, system.time(), radial.absolute(coordinates));
    return uncertainty.needsFrequencies() ? at.byRoot(groups.get()) : at.byInertia(family.get());
  }
}
