package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Uncertainty;
import java.util.Optional;

/** What {@link Verifier} can decide: a proof of stability, or a witness of instability. */
public sealed interface Evidence
    permits Certificate,
        BlockCertificate,
        CellCertificate,
        Witness,
        RobustCertificate,
        RobustWitness {
  /** The signed ξ at which its claim begins. */
  double start();

  /** The signed ξ at which its claim ends. */
  double end();

  @Internal
  Subject subject();

  /** What its claim allows for beside the coupling. */
  @Internal
  default Uncertainty uncertainty() {
    return Uncertainty.NONE;
  }

  /** The witness that it is or holds, unless it is a proof of stability. */
  @Internal
  default Optional<Witness> refutation() {
    return this instanceof RobustWitness robust
        ? Optional.of(robust.witness())
        : Optional.of(this).filter(Witness.class::isInstance).map(Witness.class::cast);
  }
}
