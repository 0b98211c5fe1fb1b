package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;

/**
 * A {@link Block} in numbers: the input B h, with ‖h‖ ≤ rate · |ξ| · ‖C x‖.
 *
 * @param into B
 * @param from the transpose of C
 */
@Internal
public record Channel(double rate, int multiplierOrder, Port into, Port from) {
  public Channel with(Port otherInto, Port otherFrom) {
    return new Channel(rate, multiplierOrder, otherInto, otherFrom);
  }

  /** The same once the equations are multiplied by a matrix. */
  Channel after(Blocks left) {
    return with(into.after(left), from);
  }

  /** The same for the states R⁻¹x too. Takes the transpose of R. */
  Channel transformed(Blocks left, Blocks turnedRight) {
    return with(into.after(left), from.after(turnedRight));
  }

  /** The first subsystem that it reads. */
  public int source() {
    return from.groups().get(0).firstKey();
  }

  /**
   * The same with the states of each subsystem multiplied by 2 to the half of its exponent, and h
   * and C x by that of its {@link #source()}.
   */
  Channel raised(int[] exponents) {
    int own = exponents[source()];
    return with(
        into.map((i, b) -> Matrices.scaled(Math.scalb(1.0, (exponents[i] - own) / 2), b)),
        from.map((j, c) -> Matrices.scaled(Math.scalb(1.0, (own - exponents[j]) / 2), c)));
  }
}
