package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.Optional;

/** What {@link Verifier} can decide: a proof of stability, or a witness of instability. */
public sealed interface Evidence
    permits Certificate,
        BlockCertificate,
        CellCertificate,
        Witness,
        RootWitness,
        RobustCertificate,
        FrequencyCertificate {
  /** The signed ξ at which its claim begins. */
  double start();

  /** The signed ξ at which its claim ends. */
  double end();

  @Internal
  Subject subject();

  /** The same claim and the same proof, about another system of its size. It is not verified. */
  @Internal
  Evidence about(Subject other, Uncertainty declared);

  /** What its claim allows for beside the coupling. */
  @Internal
  default Uncertainty uncertainty() {
    return Uncertainty.NONE;
  }

  /** The oldest format of a file that can express it. */
  @Internal
  default int format() {
    if (this instanceof Certificate) {
      return 1;
    }
    Uncertainty declared = uncertainty();
    boolean composed =
        (subject().isDiscrete() && (declared.hasLinks() || !declared.cones().isEmpty()))
            || (declared.hasLinks() && !declared.parameters().isEmpty());
    boolean doubles = subject().fitsDoubles() && declared.fitsDoubles();
    return !composed
            && !declared.isLimited()
            && doubles
            && !(this instanceof Witness witness && !witness.hasMatrix())
        ? 2
        : 3;
  }

  /** The witness that it is, unless it is a proof of stability. */
  @Internal
  default Optional<Refutation> refutation() {
    return this instanceof Refutation witness ? Optional.of(witness) : Optional.empty();
  }
}
