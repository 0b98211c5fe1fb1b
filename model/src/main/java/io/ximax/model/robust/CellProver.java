package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.subject.Region;
import java.util.concurrent.atomic.LongAdder;

/** Tries to prove a system stable over one box. Threads may try different boxes at once. */
interface CellProver {
  /** What came of a box. */
  sealed interface Outcome {}

  /** The exact check has confirmed this cell. */
  record Proved(RobustCertificate.Cell cell) implements Outcome {}

  /** The halves along this axis may do. */
  record Halve(int axis) implements Outcome {}

  /** Eigenvalues say that the system is unstable at these coordinates. */
  record Unstable(double[] point) implements Outcome {}

  /** No smaller box would do. */
  record Hopeless() implements Outcome {}

  /** Adds about its multiply-adds to the work. */
  Outcome attempt(Region box, LongAdder work);

  /** The numbers that a certificate stores for one cell. */
  double numbers();
}
