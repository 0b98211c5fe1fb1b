package io.ximax.model.inequality;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.lmi.MatrixVariable;
import io.ximax.model.Limits;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Lyapunov;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.Channel;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.FrozenSystem;
import io.ximax.model.system.Point;
import io.ximax.work.Once;
import io.ximax.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A system around a reference function: in coordinates in which that W is I, and with its equations
 * combined such that its F at one point, the anchor, is I too. Units and stiffness then cost the
 * solver nothing. The subsystems at the anchor are the reference's own, with their allowance for
 * rounding. Immutable.
 */
public final class Frame {
  private final Family family;
  private final CommonFunction reference;
  private final int[] subsystems;
  private final int[] exponents;
  private final FrozenSystem origin;

  /**
   * E⁻¹ at the anchor, if that joins subsystems. Otherwise it is part of the matrix on the left.
   */
  private final @Nullable Blocks inverse;

  private final Blocks left;
  private final Blocks right;

  /** The subsystems at the anchor, as the frame has them. Its E whitens the equations. */
  private final FrozenSystem anchor;

  /** For each subsystem, the matrix that has its Lyapunov functions in continuous time. */
  private final List<DMatrixRMaj> continuous = new ArrayList<>();

  private final Supplier<List<List<DMatrixRMaj>>> bases = new Once<>(this::formBases);

  /**
   * Takes a reference for the subsystems at a point at which nothing else joins them.
   *
   * @throws ArithmeticException if it does not prove them stable
   */
  public Frame(Family family, Point point, CommonFunction reference) {
    this(
        family,
        family.at(point),
        reference,
        IntStream.range(0, reference.parts().size()).toArray());
  }

  private Frame(Family family, FrozenSystem origin, CommonFunction reference, int[] subsystems) {
    this.family = family;
    this.origin = origin;
    this.reference = reference;
    this.subsystems = subsystems;
    exponents = Arrays.stream(subsystems).map(i -> reference.exponents()[i]).toArray();
    inverse =
        joinsSubsystems(family)
            ? Blocks.ofDense(
                MatrixPolynomial.of(inverse(origin.e().toDense().coefficient(0))), family.sizes())
            : null;
    List<DMatrixRMaj> whitenings = new ArrayList<>();
    List<DMatrixRMaj> own = new ArrayList<>();
    List<DMatrixRMaj> rows = new ArrayList<>();
    for (int i : subsystems) {
      SubsystemFunction function = reference.parts().get(i);
      DMatrixRMaj p = function.graded();
      DMatrixRMaj identity = Matrices.identity(p.numRows);
      // Cayley's transform turns E W Eᵀ − A W Aᵀ into the form of continuous time.
      DMatrixRMaj cayley =
          isDiscrete() ? inverse(Matrices.scaled(0.5, Matrices.plus(p, 1, identity))) : identity;
      DMatrixRMaj m = isDiscrete() ? Matrices.times(cayley, Matrices.plus(p, -1, identity)) : p;
      DMatrixRMaj whitening = Matrices.times(whitening(m), cayley);
      continuous.add(m);
      whitenings.add(whitening);
      own.add(Matrices.times(whitening, p));
      rows.add(
          Matrices.times(
              whitening,
              function.forward(),
              inverse == null ? inverse(origin.e().block(0, i, i)) : identity));
    }
    left = Blocks.diagonal(rows);
    right =
        Blocks.diagonal(
            Arrays.stream(subsystems).mapToObj(i -> reference.parts().get(i).back()).toList());
    anchor =
        new FrozenSystem(
            origin.coupling(), Blocks.diagonal(whitenings), Blocks.diagonal(own), List.of());
  }

  private static boolean joinsSubsystems(Family family) {
    CoupledSystem system = family.system();
    return family.sizes().length > 1
        && !system.blockE().graph().isDiagonal()
        && system.partition().stateCount() <= Limits.DENSE_STATES;
  }

  /** A system with the blocks that a family has in any frame. */
  static FrozenSystem pattern(Family family) {
    FrozenSystem origin = family.at(Point.ORIGIN);
    if (!joinsSubsystems(family)) {
      return origin;
    }
    BlockLayout dense = origin.e().layout().with(Graph.complete(family.sizes().length));
    return origin.after(Blocks.of(dense, new double[dense.length()]));
  }

  private boolean isDiscrete() {
    return family.system().time().isDiscrete();
  }

  private static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj inverse =
        MatrixFeatures_DDRM.isIdentity(matrix, 0) ? matrix : Matrices.inverse(matrix);
    if (inverse == null) {
      throw unproved();
    }
    return inverse;
  }

  private static ArithmeticException unproved() {
    return new ArithmeticException("the reference functions do not prove a subsystem stable");
  }

  /** A D with D (−M − Mᵀ) Dᵀ = I. */
  public static DMatrixRMaj whitening(DMatrixRMaj m) {
    return Matrices.transpose(Matrices.invertUpper(dissipationFactor(m)));
  }

  private static DMatrixRMaj dissipationFactor(DMatrixRMaj m) {
    DMatrixRMaj factor = Matrices.cholesky(Matrices.scaled(-2, Matrices.symmetricPart(m)));
    if (factor == null) {
      throw unproved();
    }
    return factor;
  }

  /** That of some subsystems alone, given rising. */
  Frame part(int[] chosen) {
    return new Frame(family, origin, reference, chosen);
  }

  Family family() {
    return family;
  }

  CommonFunction reference() {
    return reference;
  }

  /** The system at the anchor, without its channels. */
  FrozenSystem anchor() {
    return anchor;
  }

  /**
   * What a system of the family, or of one with other gains, has in place of that at the anchor.
   */
  FrozenSystem of(FrozenSystem system) {
    return ofPart(system.plus(-1, origin)).plus(1, anchor);
  }

  /**
   * A system in the frame's coordinates and with its equations, but with no more than rounding
   * allowed for.
   */
  FrozenSystem ofPart(FrozenSystem system) {
    return (inverse == null ? system : system.after(inverse))
        .part(subsystems)
        .transformed(left, right)
        .raised(exponents);
  }

  /** The channels at the anchor. */
  List<Channel> channels() {
    return origin.channels().isEmpty() ? List.of() : ofPart(origin).channels();
  }

  /**
   * For each subsystem, the blocks of W that each give F a single entry at the anchor. Unlike W's
   * own entries, those do not cancel on lightly damped modes.
   */
  List<List<DMatrixRMaj>> bases() {
    return bases.get();
  }

  private List<List<DMatrixRMaj>> formBases() {
    return Parallel.map(
        continuous.size(),
        2e4 * continuous.size(),
        i -> {
          Schur schur = Schur.of(continuous.get(i)).transposed();
          DMatrixRMaj factor = dissipationFactor(continuous.get(i));
          return MatrixVariable.units(factor.numRows).stream()
              .map(unit -> schur.solveLyapunov(Matrices.congruence(unit, factor)))
              .toList();
        });
  }

  /** The C for which ⟨C, W⟩ is a fixed multiple of the trace of a subsystem's F at the anchor. */
  DMatrixRMaj traceWeights(int subsystem) {
    DMatrixRMaj whitening = whitening(continuous.get(subsystem));
    return Matrices.times(
        Matrices.transpose(Matrices.times(whitening, continuous.get(subsystem))),
        Matrices.scaled(-1, whitening));
  }

  /**
   * Whether ⟨Z, W⟩ &gt; 0 for every block W that passes at the anchor: the Y of MᵀY + YM = −Z is
   * definite.
   */
  boolean isPositiveOn(int subsystem, DMatrixRMaj z) {
    DMatrixRMaj m = continuous.get(subsystem);
    DMatrixRMaj y =
        Matrices.congruence(new Lyapunov(m).solve(z), Matrices.transpose(dissipationFactor(m)));
    return Matrices.leastEigenvalue(y) > 1e-12 * Matrices.frobenius(y);
  }

  /** A block of W in the model's own coordinates. */
  RobustCertificate.Scaled restored(int subsystem, DMatrixRMaj w) {
    return new RobustCertificate.Scaled(
        Matrices.toRows(
            Matrices.congruence(w, Matrices.transpose(reference.parts().get(subsystem).back()))),
        -exponents[subsystem]);
  }

  /** The same for a slack, which a certificate has beside the A that no radius has divided. */
  DMatrixRMaj restoredSlack(DMatrixRMaj slack) {
    DMatrixRMaj back =
        Matrices.blockDiagonal(
            IntStream.range(0, exponents.length)
                .mapToObj(
                    i ->
                        Matrices.scaled(
                            StrictMath.pow(2, -0.5 * exponents[i]),
                            reference.parts().get(i).back()))
                .toList());
    DMatrixRMaj rows =
        Matrices.times(
            Matrices.scaled(family.system().time().radius(), origin.e().toDense().coefficient(0)),
            back,
            Matrices.blockDiagonal(
                anchor.e().diagonalBlocks().stream().map(Frame::inverse).toList()));
    if (!isDiscrete()) {
      return Matrices.congruence(slack, Matrices.transpose(rows));
    }
    DMatrixRMaj lifted = Matrices.blockDiagonal(List.of(rows, back));
    CommonOps_DDRM.insert(
        Matrices.times(rows, anchor.a().toDense().coefficient(0)), lifted, 0, rows.numCols);
    return Matrices.congruence(slack, Matrices.transpose(lifted));
  }
}
