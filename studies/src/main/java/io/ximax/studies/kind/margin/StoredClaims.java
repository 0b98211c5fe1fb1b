package io.ximax.studies.kind.margin;

import io.ximax.model.InputException;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.SetAside;
import io.ximax.model.assessment.StableRange;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.results.Findings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Holds what an earlier release stored in a run's folder to the run's model. */
record StoredClaims(MarginProblem problem, boolean forced, Path folder) {
  /** By this share, a boundary that is found again may differ from the stored one. */
  private static final double SAME_BOUNDARY = 1e-6;

  /** A result is held to its certificate, or without one to the margin of its own gains and G_i. */
  boolean areAboutTheModel(MarginResult stored) {
    Model model = problem.model();
    if (stored.nominal() != model.coupling().nominal()
        || !stored
            .baseline()
            .gains()
            .equals(Gain.named(model.gains(), Gain.values(model.gains())))) {
      return false;
    }
    try {
      return stored.verified()
          ? matchesCertificate(stored, read(Shelf.CERTIFICATE))
          : matchesMargin(stored);
    } catch (InputException | ArithmeticException unfit) {
      return false;
    }
  }

  private Evidence read(String name) {
    return CertificateFile.readEvidence(folder.resolve(name));
  }

  private boolean matchesCertificate(MarginResult stored, Evidence certificate) {
    return certificate.subject().gains().equals(stored.gains())
        && certificate.subject().decay() == problem.decay()
        && (!stored.nominalCertified() || Math.abs(certificate.end()) >= Math.abs(stored.nominal()))
        && ModelMatch.of(certificate, problem.model()).isRelated()
        && Verifier.verify(certificate).verified();
  }

  private Assessor assessor(MarginResult stored) {
    double[] gains = Gain.ordered(problem.model().gains(), stored.gains());
    return Assessor.of(problem.model(), gains).withDecay(problem.decay()).forced(forced);
  }

  private boolean matchesMargin(MarginResult stored) {
    return assessor(stored)
        .assess(problem.criterion(), stored.optimized().g(), stored.optimized().exponents())
        .margin()
        .value()
        .filter(margin -> Findings.agree(stored.optimizedMerit(), margin.value()))
        .isPresent();
  }

  /**
   * Why a result of a release up to 1.1.0 cannot stand, if it cannot. Those rounded what they
   * expanded, and set aside growing modes without saying so.
   */
  Optional<String> doubt(MarginResult stored) {
    Model model = problem.model();
    if (!model.isExpanded()) {
      return Optional.empty();
    }
    Optional<SetAside> growing = SetAside.of(model).filter(modes -> modes.doublingTime() > 0);
    if (growing.isPresent()) {
      return Optional.of(
          "it does not say that one of the neutral modes at %s grows"
              .formatted(Numbers.pairs(growing.get().eigenvalues())));
    }
    List<ModelMatch> matches =
        stored.proofs().stream().map(name -> ModelMatch.of(read(name), model)).toList();
    boolean exact = !matches.isEmpty() && matches.stream().noneMatch(ModelMatch::rounded);
    return matches.stream().allMatch(match -> match.difference().isEmpty())
            && (exact
                || Stream.concat(Stream.of(stored), stored.ownGains().stream())
                    .allMatch(this::keepsItsBoundaries))
        ? Optional.empty()
        : Optional.of(
            "it is about the model's coefficients as an earlier release rounded them, and does not"
                + " hold for the model as it is written");
  }

  /** The exact margin and the stable range have no certificate, so they are found again. */
  private boolean keepsItsBoundaries(MarginResult stored) {
    if (stored.exactMargin().note().isPresent()) {
      return true;
    }
    Assessor assessor = assessor(stored);
    double limit = problem.model().coupling().limit();
    Optional<StableRange> range = assessor.stableRange().value();
    return assessor.exactMargin().note().isEmpty()
        && isSame(
            stored.exactMargin().value().orElse(limit),
            assessor.exactMargin().value().orElse(limit))
        && stored
            .whole()
            .stableRange()
            .map(
                own ->
                    range
                        .filter(now -> isSame(own.from(), now.from()) && isSame(own.to(), now.to()))
                        .isPresent())
            .orElse(true);
  }

  private static boolean isSame(double stored, double found) {
    return Math.abs(stored - found) <= SAME_BOUNDARY * found;
  }
}
