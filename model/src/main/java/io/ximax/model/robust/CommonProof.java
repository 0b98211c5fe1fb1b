package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;

/** One W, and the cell over which the exact check has confirmed it. */
public record CommonProof(Roots w, RobustCertificate.Cell cell) {
  /** The magnitude of ξ at which it ends. */
  public double end() {
    return cell.box().high()[0];
  }
}
