package io.ximax.model.inequality;

import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Channel;
import io.ximax.model.system.Port;
import org.apache.commons.math3.util.FastMath;
import org.ejml.data.DMatrixRMaj;

/**
 * A channel's multiplier is 2^size · U Z Uᵀ for the unknown Z, so that with Z = I its two ends take
 * like shares of what a {@link Frame} dissipates.
 *
 * @param root U, which is lower triangular
 */
record ChannelScale(double size, DMatrixRMaj root) {
  /** The share that its input takes at least, where its output needs next to nothing. */
  private static final double LOG_OF_LITTLE = -10;

  /**
   * Takes a channel at the anchor, the matrix that whitens the equations, and the greatest
   * magnitude of ξ.
   */
  static ChannelScale of(Channel channel, Blocks whitening, double end) {
    Port seen = channel.from().after(whitening);
    DMatrixRMaj factor =
        channel.multiplierOrder() == 1
            ? null
            : Matrices.cholesky(Matrices.gram(seen.bySubsystem().values().iterator().next()));
    DMatrixRMaj root =
        factor == null
            ? Matrices.scaled(norm(seen), Matrices.identity(channel.multiplierOrder()))
            : Matrices.transpose(factor);
    ChannelScale shape =
        new ChannelScale(0, Matrices.isZero(root) ? Matrices.identity(root.numRows) : root);
    double out = FastMath.log(2, end * channel.rate());
    double in = FastMath.log(2, norm(shape.appliedTo(channel).into()));
    double size =
        Double.isFinite(in) ? Math.max(out - in, LOG_OF_LITTLE - 2 * in) : 2 * out - LOG_OF_LITTLE;
    return new ChannelScale(Double.isFinite(size) ? size : 0, shape.root);
  }

  private static double norm(Port port) {
    return port.bySubsystem().values().stream().mapToDouble(Matrices::norm).max().orElseThrow();
  }

  /** The channel whose multiplier is Z. */
  Channel appliedTo(Channel channel) {
    DMatrixRMaj factor = Matrices.scaled(StrictMath.pow(2, 0.5 * size), root);
    return channel.with(
        times(channel.into(), factor),
        times(channel.from(), Matrices.invertUpper(Matrices.transpose(factor))));
  }

  private static Port times(Port port, DMatrixRMaj factor) {
    return factor.numRows == 1
        ? port.scaled(factor.get(0))
        : port.map((i, block) -> Matrices.times(block, factor));
  }

  /** U Z Uᵀ. */
  DMatrixRMaj shaped(DMatrixRMaj z) {
    return Matrices.congruence(z, Matrices.transpose(root));
  }
}
