package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * E x' = A x + Σ B h at one {@link Point}, by blocks, with its decay rate taken in. A change of
 * coordinates acts on all of it.
 *
 * @param coupling the magnitude of ξ, with which the channels' bounds grow
 */
@Internal
public record FrozenSystem(double coupling, Blocks e, Blocks a, List<Channel> channels) {
  public FrozenSystem with(List<Channel> others) {
    return new FrozenSystem(coupling, e, a, others);
  }

  private FrozenSystem map(UnaryOperator<Blocks> ofMatrix, UnaryOperator<Channel> ofChannel) {
    return new FrozenSystem(
        coupling, ofMatrix.apply(e), ofMatrix.apply(a), channels.stream().map(ofChannel).toList());
  }

  /** The same with a multiple of another's E and A added. */
  public FrozenSystem plus(double factor, FrozenSystem other) {
    return new FrozenSystem(coupling, e.plus(factor, other.e), a.plus(factor, other.a), channels);
  }

  /** The same with its equations multiplied by a matrix. */
  public FrozenSystem after(Blocks left) {
    return map(left::times, channel -> channel.after(left));
  }

  /** The same for the states R⁻¹x too. Both matrices are block diagonal. */
  public FrozenSystem transformed(Blocks left, Blocks right) {
    Blocks turned = channels.isEmpty() ? right : right.transposed();
    return map(
        matrix -> left.times(matrix).times(right), channel -> channel.transformed(left, turned));
  }

  /**
   * The same with the states and the equations of each subsystem multiplied by 2 to the half of its
   * exponent.
   */
  public FrozenSystem raised(int[] exponents) {
    return Arrays.stream(exponents).allMatch(exponent -> exponent == 0)
        ? this
        : map(matrix -> matrix.raised(exponents), channel -> channel.raised(exponents));
  }

  /**
   * The rows and columns of some subsystems, given rising, with the channels that both leave and
   * enter them.
   */
  public FrozenSystem part(int[] subsystems) {
    if (subsystems.length == a.graph().size()) {
      return this;
    }
    Predicate<Port> touched =
        port ->
            port.bySubsystem().keySet().stream()
                .anyMatch(i -> Arrays.binarySearch(subsystems, i) >= 0);
    return with(channels.stream()
            .filter(own -> touched.test(own.into()) && touched.test(own.from()))
            .toList())
        .map(
            matrix -> matrix.part(subsystems),
            channel ->
                channel.with(channel.into().part(subsystems), channel.from().part(subsystems)));
  }

  /** The same with only the diagonal blocks of E and A. */
  public FrozenSystem uncoupled() {
    return map(matrix -> Blocks.diagonal(matrix.diagonalBlocks()), channel -> channel);
  }

  /** The same with all that joins two subsystems multiplied by a factor. */
  public FrozenSystem withLinksTimes(double factor) {
    return map(
        matrix -> matrix.scaled((i, j) -> i == j ? 1 : factor),
        channel -> {
          Set<Integer> read = channel.from().bySubsystem().keySet();
          return channel.with(
              channel.into().map((i, b) -> read.equals(Set.of(i)) ? b : Matrices.scaled(factor, b)),
              channel.from());
        });
  }
}
