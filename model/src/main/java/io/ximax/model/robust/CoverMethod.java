package io.ximax.model.robust;

import io.ximax.model.certificate.Evidence;
import java.util.Optional;
import java.util.function.Consumer;

/** A way to prove a system stable over its ranges, by cells that are each checked exactly. */
interface CoverMethod {
  /**
   * What it proves from ξ = 0.
   *
   * @param spent whether its budget ended it
   */
  record Proof(Optional<Evidence> certificate, boolean spent) {
    static final Proof NONE = new Proof(Optional.empty(), false);

    double reached() {
      return certificate.map(found -> Math.abs(found.end())).orElse(0.0);
    }
  }

  /**
   * About the multiply-adds of a cover. It is infinite if a cell is above the limit on its work.
   */
  double cost();

  /** Goes as far towards an aim as it can, and tells that of each unstable point. */
  Proof fromZero(Aim aim);

  /**
   * A proof for the stated ranges at the nominal coupling. It tells of unstable radial points, and
   * has some share of the usual budget.
   */
  Optional<Evidence> atNominal(Consumer<double[]> unstable, double effort);
}
