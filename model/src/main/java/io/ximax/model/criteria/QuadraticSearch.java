package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.RobustCheck;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.inequality.ClaimedCell;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.inequality.IntervalSearch;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import java.util.List;
import java.util.Optional;

/** The searches of the quadratic criterion, in terms of {@link LyapunovFunctions}. */
@Internal
public final class QuadraticSearch {
  /** The relative accuracy of a margin that is reported. */
  private static final double TOLERANCE = 1e-6;

  /** The same where each digit takes many seconds: on a network, and with parameters. */
  private static final double NETWORK_TOLERANCE = 1e-5;

  private static final double SAMPLED_TOLERANCE = 2e-4;

  /** The same for the way to a proof that needs only to reach the nominal coupling. */
  private static final double VERDICT_TOLERANCE = 0.02;

  private QuadraticSearch() {}

  /** The width to which the bracket of a reported margin is narrowed. */
  public static double tolerance(CoupledSystem system, Formulation form) {
    if (form.isLong() && !system.uncertainty().parameters().isEmpty()) {
      return SAMPLED_TOLERANCE;
    }
    return form.isNetwork() && (form.isLong() || !system.uncertainty().isEmpty())
        ? NETWORK_TOLERANCE
        : TOLERANCE;
  }

  /**
   * Functions to search from where their margin would take LMIs of its own. They suit any units.
   *
   * @throws ArithmeticException if a subsystem is too ill-conditioned for them
   */
  public static LyapunovFunctions start(Analysis analysis) {
    return analysis.modal().levelled(Math.abs(analysis.system().coupling().typical()));
  }

  /** The search for the best functions, from some that have a margin, or 0 if that is not known. */
  public static IntervalSearch from(
      Analysis analysis, Formulation form, LyapunovFunctions start, double margin) {
    IntervalSearch search = search(analysis.system().family(), form, start, margin);
    return !analysis.system().uncertainty().isEmpty()
        ? search
        : search.measuredBy(
            (h, exponents) -> {
              try {
                LyapunovFunctions functions = analysis.throughG(h).raised(exponents);
                return functions.asCommon(Criteria.QUADRATIC.margin(functions).value());
              } catch (ArithmeticException | InputException illConditioned) {
                return null;
              }
            });
  }

  /**
   * What functions prove with nominal parameters and no cones is a guess at what they prove with
   * them. Independent links take no factorization for that.
   */
  private static IntervalSearch search(
      Family family, Formulation form, LyapunovFunctions start, double margin) {
    double typical = Math.abs(start.system().coupling().typical());
    double bare =
        margin > 0
            ? margin
            : start.system().uncertainty().hasLinks()
                ? WeightedCriterion.nominalTest(start).reach(typical)
                : QuadraticCriterion.bareMargin(start);
    return new IntervalSearch(
        family, form, start.asCommon(margin), bare > 0 ? Math.min(bare, typical) : typical);
  }

  /** The longest confirmed cell for given functions, with the best slacks and multipliers. */
  static Optional<RobustCertificate.Cell> cellOf(LyapunovFunctions functions) {
    Family family = functions.system().family();
    Formulation form = Formulation.of(family.system());
    if (!form.fits()) {
      throw new InputException(
          "with what the model declares, the LMIs of the quadratic criterion are above the limit on"
              + " their work");
    }
    try {
      return Optional.ofNullable(
              search(family, form, functions, 0)
                  .keepingW()
                  .confirm(tolerance(functions.system(), form))
                  .best()
                  .cell())
          .flatMap(ClaimedCell::confirmed);
    } catch (ArithmeticException illConditioned) {
      return Optional.empty();
    }
  }

  /** A certificate for all couplings up to the nominal one, if the best functions give one. */
  public static Optional<RobustCertificate> upToNominal(Analysis analysis, Subject subject) {
    CoupledSystem system = analysis.system();
    Family family = system.family();
    return search(family, Formulation.of(family.system()), start(analysis), 0)
        .upTo(Math.abs(system.coupling().nominal()))
        .reachLimit(VERDICT_TOLERANCE)
        .map(cell -> certificate(subject, system, cell));
  }

  static RobustCertificate certificate(
      Subject subject, CoupledSystem system, RobustCertificate.Cell cell) {
    RobustCertificate certificate =
        new RobustCertificate(
            subject, system.uncertainty(), 0, cell.box().high()[0], false, List.of(cell));
    RobustCheck.requireCover(certificate);
    return certificate;
  }
}
