package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.linalg.Matrices;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A block diagonal W, as the upper triangular T_i and the e_i of W_i = T_i T_iᵀ · 2^e_i. */
public record Roots(List<DMatrixRMaj> blocks, int[] exponents) {
  /** The W with one block that is the inverse of an H, or null unless that is positive definite. */
  static @Nullable Roots ofInverse(DMatrixRMaj h) {
    DMatrixRMaj factor = Matrices.cholesky(h);
    return factor == null ? null : new Roots(List.of(Matrices.invertUpper(factor)), new int[1]);
  }

  /** Its blocks as a certificate holds them. */
  public List<RobustCertificate.Scaled> scaled() {
    return IntStream.range(0, exponents.length)
        .mapToObj(
            i ->
                new RobustCertificate.Scaled(
                    Matrices.toRows(Matrices.gram(Matrices.transpose(blocks.get(i)))),
                    exponents[i]))
        .toList();
  }
}
