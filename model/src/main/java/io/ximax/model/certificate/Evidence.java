package io.ximax.model.certificate;

import io.ximax.Internal;

/** What {@link Verifier} can decide: a proof of stability, or a witness of instability. */
public sealed interface Evidence permits Certificate, BlockCertificate, CellCertificate, Witness {
  /** The signed ξ at which its claim begins. */
  double start();

  /** The signed ξ at which its claim ends. */
  double end();

  @Internal
  Subject subject();
}
