package io.ximax.model.certificate.subject;

import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.List;
import java.util.stream.Stream;

/**
 * An uncertain block, as an input B h with ‖h‖ ≤ rate · |ξ| · ‖C x‖. Each kind says what it stands
 * for, which multipliers Z it admits, and what shape a system must have to declare it.
 */
public sealed interface Channel permits Sector, Link {
  /** The cones, and then the links by rows, which is the order of a cell's multipliers. */
  static List<Channel> of(Subject subject, Uncertainty uncertainty) {
    return Stream.<Channel>concat(Sector.all(uncertainty), Link.all(subject, uncertainty)).toList();
  }

  double rate();

  /** The terms of B. */
  List<Uncertainty.Term> b();

  Triplets c();

  /** The order of its multiplier, which is repeated along the diagonal to fill h, and C x. */
  int order();

  /** The length of h. */
  default int inputs() {
    return b().get(0).matrix().width();
  }
}
