package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * What the coupling adds to the subsystems: P − P(0) = E⁻¹Δ, with Δ(0) = 0 and E(0) = I. The
 * variable is the magnitude of ξ on the nominal side. Keeping P(0) out avoids the cancellation that
 * would swamp a coupling of 1e-7.
 *
 * @param delta Δ, with every diagonal block
 * @param e the dense E, or null where it is constant
 * @param cones with E⁻¹B at ξ = 0 for their B
 */
@Internal
public record Interaction(Blocks delta, @Nullable MatrixPolynomial e, List<Channel> cones) {
  /** The same in the coordinates z_i = T_i x_i. */
  public Interaction transformed(List<DMatrixRMaj> forward, List<DMatrixRMaj> back) {
    Blocks left = Blocks.diagonal(forward);
    Blocks right = Blocks.diagonal(back);
    Blocks turned = cones.isEmpty() ? right : right.transposed();
    return map(matrix -> left.times(matrix).times(right), cone -> cone.transformed(left, turned));
  }

  /** The same with the states of each subsystem multiplied by 2 to the half of its exponent. */
  public Interaction raised(int[] exponents) {
    return Arrays.stream(exponents).allMatch(exponent -> exponent == 0)
        ? this
        : map(matrix -> matrix.raised(exponents), cone -> cone.raised(exponents));
  }

  /** Takes a similarity, which leaves E(0) alone. */
  private Interaction map(UnaryOperator<Blocks> similarity, UnaryOperator<Channel> ofCone) {
    List<Channel> changed = cones.isEmpty() ? cones : cones.stream().map(ofCone).toList();
    if (e == null) {
      return new Interaction(similarity.apply(delta), null, changed);
    }
    List<DMatrixRMaj> coefficients =
        new ArrayList<>(similarity.apply(blockE()).toDense().coefficients());
    coefficients.set(0, e.coefficient(0));
    return new Interaction(similarity.apply(delta), new MatrixPolynomial(coefficients), changed);
  }

  Interaction scaled(double factor) {
    return new Interaction(
        delta.scaled((i, j) -> factor),
        e,
        cones.stream().map(cone -> cone.with(cone.into().scaled(factor), cone.from())).toList());
  }

  /** The cones with their E⁻¹B at a magnitude of ξ at which E is regular. */
  public List<Channel> conesAt(double xi) {
    if (e == null || cones.isEmpty()) {
      return cones;
    }
    Blocks inverse =
        Blocks.ofDense(
            MatrixPolynomial.of(Objects.requireNonNull(Matrices.inverse(e.at(xi)))),
            delta.layout());
    return cones.stream().map(cone -> cone.after(inverse)).toList();
  }

  public Blocks blockE() {
    return e == null
        ? Blocks.diagonal(
            Arrays.stream(delta.layout().sizes()).mapToObj(Matrices::identity).toList())
        : Blocks.ofDense(e, delta.layout());
  }

  /** The A = E P(0) + Δ that goes with that, for the given blocks of P(0). */
  public Blocks blockA(List<DMatrixRMaj> subsystems) {
    Blocks atZero = Blocks.diagonal(subsystems);
    return delta.plus(1, e == null ? atZero : blockE().times(atZero));
  }

  /** P − P(0) at a magnitude of ξ, or null where E is singular. */
  public @Nullable Blocks at(double xi) {
    if (e == null) {
      return delta.at(xi);
    }
    DMatrixRMaj change = Matrices.quotient(e.at(xi), delta.toDense().at(xi));
    return change == null ? null : Blocks.ofDense(MatrixPolynomial.of(change), delta.layout());
  }

  /** P − P(0) as a power series, cut after the given power where it is infinite. */
  public Blocks series(int order) {
    if (e == null) {
      return delta;
    }
    MatrixPolynomial dense = delta.toDense();
    List<DMatrixRMaj> terms = new ArrayList<>();
    for (int k = 0; k <= order; k++) {
      DMatrixRMaj term = dense.coefficient(k).copy();
      for (int m = 1; m <= Math.min(k, e.degree()); m++) {
        CommonOps_DDRM.multAdd(-1, e.coefficient(m), terms.get(k - m), term);
      }
      terms.add(term);
    }
    return Blocks.ofDense(new MatrixPolynomial(terms), delta.layout());
  }
}
