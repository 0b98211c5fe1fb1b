package io.ximax.model.boom;

import io.ximax.model.InputException;
import java.util.List;

/**
 * A flexible mode q'' + 2ζωq' + ω²q = b·u. It adds q to the tip along b's largest entry.
 *
 * @param omega ω
 * @param zeta ζ
 * @param b how each axis of the base acceleration drives it
 */
public record Mode(double omega, double zeta, List<Double> b) {
  public Mode {
    b = List.copyOf(b);
    if (!(omega > 0 && zeta >= 0 && Double.isFinite(omega + zeta))
        || b.isEmpty()
        || !b.stream().allMatch(Double::isFinite)) {
      throw new InputException(
          "a mode needs omega above 0, zeta from 0 up, and a finite b for each axis");
    }
  }

  int tipAxis() {
    int axis = 0;
    for (int k = 1; k < b.size(); k++) {
      axis = Math.abs(b.get(k)) > Math.abs(b.get(axis)) ? k : axis;
    }
    return axis;
  }
}
