package io.ximax.model.assessment;

import io.ximax.model.Note;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;
import java.util.List;

/** The one decision of what is called certified. */
record Certification(Finding<Certificate> certificate, boolean coversNominal, List<Note> notes) {
  /** A certificate that covers less of its margin than this gets a note. */
  private static final double USUAL_COVERAGE = 0.999;

  /** Of a claim that proves nothing. */
  static final Certification NONE = new Certification(new Finding.None<>(), false, List.of());

  /** Of a margin that ends before the nominal coupling, where nobody asked for its proof. */
  static final Certification UNASKED =
      new Certification(
          new Finding.Skipped<>(Note.Code.CERTIFICATE_SKIPPED.note("no certificate was asked for")),
          false,
          List.of());

  static Certification of(Model model, double[] gains, Claim claim, SizeGates gates) {
    LyapunovFunctions functions = claim.functions();
    Margin margin = claim.margin();
    if (functions == null || margin.value() == 0) {
      return NONE;
    }
    boolean reaches = margin.reaches(model.coupling());
    Note skipped = gates.onCertificate(model.partition()).orElse(null);
    if (skipped != null) {
      return new Certification(new Finding.Skipped<>(skipped), reaches, List.of(skipped));
    }
    Certificate certificate;
    try {
      certificate = Certifier.certify(model, gains, claim.criterion(), functions, margin);
    } catch (ArithmeticException e) {
      Note failure =
          Note.Code.CERTIFICATE_FAILED.note(
              "the %s margin is not certified: %s", claim.criterion().name(), e.getMessage());
      return new Certification(new Finding.NotKnown<>(failure), false, List.of(failure));
    }
    double covered = Math.abs(certificate.end());
    return new Certification(
        new Finding.Found<>(certificate),
        reaches && covered >= Math.abs(model.coupling().nominal()),
        covered >= USUAL_COVERAGE * margin.value()
            ? List.of()
            : List.of(
                Note.Code.CERTIFICATE_SHORT.note(
                    "the certificate covers the %s margin only up to %s, beyond which its weights"
                        + " leave the range of doubles",
                    claim.criterion().name(), Numbers.format(covered))));
  }

  /** The margin, calling the nominal coupling certified only if this does. */
  Margin applyTo(Margin margin) {
    return new Margin(margin.value(), margin.atLimit(), coversNominal);
  }
}
