package io.ximax.model.inequality;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.declared.Block;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.work.Once;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/**
 * A cell of a certificate that floating point has found. Its exact check is made once, when it is
 * first asked for. Safe to share.
 */
public final class ClaimedCell {
  /** Up to this power of two, a matrix needs no exponent of its own. */
  private static final int RANGE = 300;

  private final RobustCertificate.Cell cell;
  private final Supplier<Optional<double[]>> doubt;

  /** Takes the check, which gives a point near which a cell fails. */
  ClaimedCell(
      RobustCertificate.Cell cell, Function<RobustCertificate.Cell, Optional<double[]>> check) {
    this.cell = cell;
    doubt = new Once<>(() -> check.apply(cell));
  }

  /** A matrix times 2 to any power, as a cell holds it. */
  public static RobustCertificate.Scaled scaled(DMatrixRMaj matrix, double power) {
    int exponent = Math.abs(power) <= RANGE ? 0 : (int) power;
    return new RobustCertificate.Scaled(
        Matrices.toRows(Matrices.scaled(StrictMath.pow(2, power - exponent), matrix)), exponent);
  }

  /** The same for a block's multiplier, unless a certificate leaves that block out. */
  public static Optional<RobustCertificate.Scaled> multiplier(
      Block block, DMatrixRMaj z, double power) {
    return Optional.of(block.certifiedRows())
        .filter(rows -> rows.length > 0)
        .map(rows -> scaled(IrreducibleBlocks.part(z, rows), power));
  }

  /** The cell, if the exact check confirms it. */
  public Optional<RobustCertificate.Cell> confirmed() {
    return Optional.of(cell).filter(own -> doubt.get().isEmpty());
  }

  /** Where it does not, as a share of the way along each axis. */
  Optional<double[]> doubt() {
    return doubt.get();
  }
}
