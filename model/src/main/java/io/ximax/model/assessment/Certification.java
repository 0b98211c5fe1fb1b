package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.criteria.Margin;
import io.ximax.model.system.Coupling;
import java.util.List;

/** What a {@link Method} has certified of a claim. */
record Certification(Finding<Evidence> certificate, boolean coversNominal, List<Note> notes) {
  /** A certificate that covers less of its margin than this gets a note. */
  static final double USUAL_COVERAGE = 0.999;

  /** Of a claim that proves nothing. */
  static final Certification NONE = new Certification(new Finding.None<>(), false, List.of());

  /** Of a margin that ends before the nominal coupling, where nobody asked for its proof. */
  static final Certification UNASKED =
      new Certification(
          new Finding.Skipped<>(Note.Code.CERTIFICATE_SKIPPED.note("no certificate was asked for")),
          false,
          List.of());

  static Note outOfTime(String work) {
    return Note.Code.OUT_OF_TIME.note("the time ran out before %s was finished", work);
  }

  /** The margin that the certificate covers from 0. */
  Margin covered(Coupling coupling) {
    return applyTo(
        Margin.of(
            certificate
                .value()
                .filter(proof -> proof.start() == 0)
                .map(proof -> Math.abs(proof.end()))
                .orElse(0.0),
            coupling));
  }

  /** The margin, calling the nominal coupling certified only if this does. */
  Margin applyTo(Margin margin) {
    return new Margin(margin.value(), margin.atLimit(), coversNominal);
  }
}
