package io.ximax.model.inequality;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The function Σ 2^e_i x_iᵀ H_i x_i of a whole system, with the magnitude of ξ up to which it
 * serves.
 *
 * @param cell where the system declares anything, the rest of the proof of that
 */
public record CommonFunction(
    List<SubsystemFunction> parts, int[] exponents, double margin, @Nullable ClaimedCell cell) {
  private static final double LITTLE = 1e-3;

  /** One of which nothing is known. */
  public CommonFunction(List<SubsystemFunction> parts, int[] exponents) {
    this(parts, exponents, 0, null);
  }

  /** The H_i for blocks of W in its own coordinates, or null unless each is positive definite. */
  @Nullable List<DMatrixRMaj> hOf(List<DMatrixRMaj> w) {
    List<DMatrixRMaj> h = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      DMatrixRMaj factor = Matrices.cholesky(w.get(i));
      if (factor == null) {
        return null;
      }
      h.add(
          Matrices.gram(
              Matrices.times(
                  Matrices.transpose(Matrices.invertUpper(factor)), parts.get(i).forward())));
    }
    return h;
  }

  /**
   * The same with other H_i.
   *
   * @throws ArithmeticException if one is not positive definite
   */
  CommonFunction with(List<DMatrixRMaj> h, double otherMargin, @Nullable ClaimedCell otherCell) {
    return new CommonFunction(
        IntStream.range(0, h.size()).mapToObj(i -> parts.get(i).withH(h.get(i))).toList(),
        exponents,
        otherMargin,
        otherCell);
  }

  /**
   * Near to it, but with a G as far from singular as a little of another makes it. That suits it
   * for a reference.
   */
  public CommonFunction towards(CommonFunction other) {
    List<DMatrixRMaj> h = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      double size =
          Math.pow(
              Matrices.norm(Matrices.times(other.parts.get(i).forward(), parts.get(i).back())), 2);
      h.add(Matrices.plus(parts.get(i).h(), LITTLE / size, other.parts.get(i).h()));
    }
    return with(h, margin, null);
  }

  CommonFunction with(SubsystemFunction.Allowance allowance) {
    return new CommonFunction(
        parts.stream().map(part -> part.with(allowance)).toList(), exponents, margin, cell);
  }
}
