package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.inequality.ClaimedCell;
import io.ximax.model.inequality.CommonFunction;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.BlockPencil;
import io.ximax.model.lyapunov.Levelling;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Interaction;
import io.ximax.model.system.TypicalPerturbation;
import io.ximax.work.Once;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** One Lyapunov function x_iᵀ H_i x_i for each subsystem of a system. Immutable. */
public final class LyapunovFunctions {
  /** While every H_i lies within this power of two of 1, none needs an exponent. */
  private static final int RANGE = 300;

  private final CoupledSystem system;
  private final List<SubsystemFunction> parts;

  private final int[] exponents;
  private final Supplier<Optional<RobustCertificate.Cell>> cell;

  LyapunovFunctions(CoupledSystem system, List<SubsystemFunction> parts) {
    this(system, parts, new int[parts.size()]);
  }

  private LyapunovFunctions(CoupledSystem system, List<SubsystemFunction> parts, int[] exponents) {
    this(system, parts, exponents, null);
  }

  private LyapunovFunctions(
      CoupledSystem system,
      List<SubsystemFunction> parts,
      int[] exponents,
      @Nullable Supplier<Optional<RobustCertificate.Cell>> cell) {
    this.cell = cell != null ? cell : new Once<>(() -> QuadraticSearch.cellOf(this));
    this.system = system;
    this.parts = List.copyOf(parts);
    this.exponents = exponents;
  }

  /**
   * Takes the H_i as they are, and derives the G_i.
   *
   * @throws ArithmeticException if an H_i is not positive definite
   */
  @Internal
  public static LyapunovFunctions ofH(CoupledSystem system, List<DMatrixRMaj> h) {
    List<SubsystemFunction> parts = new ArrayList<>();
    for (int i = 0; i < h.size(); i++) {
      DMatrixRMaj p = system.subsystem(i);
      parts.add(
          new SubsystemFunction(
              p, system.time().dissipation(p, h.get(i)), h.get(i), system.time()));
    }
    return new LyapunovFunctions(system, parts);
  }

  public CoupledSystem system() {
    return system;
  }

  /** Copies of the G_i. */
  public List<DMatrixRMaj> g() {
    return parts.stream().map(part -> part.g().copy()).toList();
  }

  /** Copies of the H_i. */
  public List<DMatrixRMaj> h() {
    return parts.stream().map(part -> part.h().copy()).toList();
  }

  /**
   * For each subsystem the power of two that its G_i and H_i are to be multiplied by. All are 0
   * unless those would leave the range of doubles, as they do along a long chain. Only the
   * quadratic criterion feels them.
   */
  public int[] exponents() {
    return exponents.clone();
  }

  /** The four η of a subsystem: √λ(H), √Λ(H), λ(G)/(2√Λ(H)) and Λ(H)/√λ(H). */
  public double[] eta(int subsystem) {
    return parts.get(subsystem).eta();
  }

  /** The eigenvalues of a subsystem's H, in rising order. */
  @Internal
  public double[] eigenvalues(int subsystem) {
    return Matrices.eigenvalues(parts.get(subsystem).h());
  }

  @Internal
  public List<SubsystemFunction> parts() {
    return parts;
  }

  /** The functions d_i H_i. */
  @Internal
  public LyapunovFunctions weighted(double[] weights) {
    List<SubsystemFunction> scaled = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      scaled.add(parts.get(i).scaled(weights[i]));
    }
    return new LyapunovFunctions(system, scaled, exponents);
  }

  /** The same for d_i of any size, given by their base-2 logarithms. */
  @Internal
  public LyapunovFunctions raised(double[] logarithms) {
    double[] totals = new double[parts.size()];
    Arrays.setAll(totals, i -> exponents[i] + logarithms[i]);
    double[] sizes = new double[parts.size()];
    Arrays.setAll(sizes, i -> totals[i] + parts.get(i).magnitude());
    var range = Arrays.stream(sizes).summaryStatistics();
    if (!(range.getMax() - range.getMin() < Limits.EXPONENT)) {
      throw new ArithmeticException("the subsystems' weights are out of range");
    }
    double middle =
        Math.max(-range.getMin(), range.getMax()) <= RANGE
            ? 0
            : Math.rint(0.5 * (range.getMin() + range.getMax()));
    boolean fits = range.getMax() - range.getMin() <= 2 * RANGE;
    int[] kept = new int[parts.size()];
    Arrays.setAll(kept, i -> fits ? 0 : 2 * (int) Math.round(0.5 * (sizes[i] - middle)));
    List<SubsystemFunction> scaled = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      double rest = totals[i] - middle - kept[i];
      scaled.add(rest == 0 ? parts.get(i) : parts.get(i).scaled(StrictMath.pow(2, rest)));
    }
    return new LyapunovFunctions(system, scaled, kept);
  }

  /** The same with each H_i times a power of two. */
  @Internal
  public LyapunovFunctions raised(int[] powers) {
    return Arrays.stream(powers).allMatch(power -> power == 0)
        ? this
        : raised(Arrays.stream(powers).asDoubleStream().toArray());
  }

  /** The d_i H_i between which the links are smallest at a magnitude of ξ, whatever the units. */
  @Internal
  public LyapunovFunctions levelled(double xi) {
    List<DMatrixRMaj> whitening = new ArrayList<>();
    for (DMatrixRMaj own : normalizedSubsystems()) {
      DMatrixRMaj factor =
          Matrices.cholesky(
              system.time().dissipation(Matrices.transpose(own), Matrices.identity(own.numRows)));
      whitening.add(factor == null ? Matrices.identity(own.numRows) : Matrices.invertUpper(factor));
    }
    LyapunovFunctions plain = new LyapunovFunctions(system, parts);
    Blocks links = plain.normalizedInteraction().at(xi);
    if (links == null) {
      return this;
    }
    if (!system.uncertainty().isEmpty()) {
      links =
          links.plus(
              1,
              Blocks.diagonal(parts.stream().map(SubsystemFunction::forward).toList())
                  .times(TypicalPerturbation.of(system, xi))
                  .times(Blocks.diagonal(parts.stream().map(SubsystemFunction::back).toList())));
    }
    Blocks right = Blocks.diagonal(whitening);
    Blocks whitened = right.transposed().times(links).times(right);
    return plain.raised(
        Levelling.of(whitened.graph(), whitened.layout().norms(whitened.values(0))));
  }

  /** For each subsystem its own function or another's, whichever the classic test rates higher. */
  @Internal
  public LyapunovFunctions moreRobust(LyapunovFunctions other) {
    return new LyapunovFunctions(
        system,
        IntStream.range(0, parts.size())
            .mapToObj(
                i ->
                    (other.parts.get(i).robustness() > parts.get(i).robustness() ? other : this)
                        .parts.get(i))
            .toList());
  }

  /** The same functions, with another allowance for rounding. */
  @Internal
  public LyapunovFunctions withAllowance(SubsystemFunction.Allowance allowance) {
    return new LyapunovFunctions(
        system, parts.stream().map(part -> part.with(allowance)).toList(), exponents, cell);
  }

  /**
   * How far their sum serves a system with uncertain parameters, cones or links. It is worked out
   * once.
   */
  Optional<RobustCertificate.Cell> cell() {
    return cell.get();
  }

  /** Their sum, with a margin that it is known to have. */
  @Internal
  public CommonFunction asCommon(double margin) {
    return new CommonFunction(parts, exponents, margin, null);
  }

  /** Those of a sum. Its cell spares the search for one, if the exact check confirms it. */
  @Internal
  public static LyapunovFunctions of(CoupledSystem system, CommonFunction sum) {
    ClaimedCell claimed = sum.cell();
    if (claimed == null) {
      return new LyapunovFunctions(system, sum.parts(), sum.exponents());
    }
    LyapunovFunctions plain = new LyapunovFunctions(system, sum.parts()).raised(sum.exponents());
    return new LyapunovFunctions(
        system, plain.parts, plain.exponents, () -> claimed.confirmed().or(plain::cell));
  }

  /** The system in the coordinates in which every H_i is I, with the given form of each block. */
  @Internal
  public BlockPencil pencil(Function<SubsystemFunction, DMatrixRMaj> block) {
    Interaction interaction = normalizedInteraction();
    return BlockPencil.of(
        system.time(),
        interaction.blockE(),
        interaction.blockA(parts.stream().map(block).toList()));
  }

  /** The interaction in the coordinates in which every H_i is I. */
  @Internal
  public Interaction normalizedInteraction() {
    return normalizedInteraction(system);
  }

  /**
   * The blocks of another system's P(0) + σI in those coordinates, with no allowance for rounding.
   */
  @Internal
  public List<DMatrixRMaj> normalizedSubsystems(CoupledSystem other) {
    return IntStream.range(0, parts.size())
        .mapToObj(
            i -> Matrices.times(parts.get(i).forward(), other.subsystem(i), parts.get(i).back()))
        .toList();
  }

  /** The interaction of another system, with the same subsystems, in those coordinates. */
  @Internal
  public Interaction normalizedInteraction(CoupledSystem other) {
    return other
        .interaction()
        .transformed(
            parts.stream().map(SubsystemFunction::forward).toList(),
            parts.stream().map(SubsystemFunction::back).toList())
        .raised(exponents);
  }

  /** The blocks of P(0) + σI in those coordinates. */
  @Internal
  public List<DMatrixRMaj> normalizedSubsystems() {
    return parts.stream().map(SubsystemFunction::normalized).toList();
  }
}
