package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.RobustCheck;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.robust.CommonForm;
import io.ximax.model.robust.CommonProof;
import io.ximax.model.robust.CommonSearch;
import io.ximax.model.robust.Roots;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Coupling;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/**
 * The quadratic criterion on a system with uncertain parameters, cones or links: one block diagonal
 * W for all of them.
 */
@Internal
public final class CommonFunctions {
  /**
   * The relative accuracy of a margin, and the same where an iteration of the LMI solver takes more
   * than some work.
   */
  private static final double TOLERANCE = 1e-6;

  private static final double LONG_TOLERANCE = 2e-4;
  private static final double LONG_WORK = 2e7;

  private CommonFunctions() {}

  /** What the question looks like, and costs. */
  public static CommonForm form(CoupledSystem system) {
    return new CommonForm(Subjects.of(system), system.uncertainty(), system.partition().sizes());
  }

  private static double tolerance(CommonForm form) {
    return form.work() > LONG_WORK ? LONG_TOLERANCE : TOLERANCE;
  }

  private static double typical(Coupling coupling) {
    return Math.abs(coupling.typical());
  }

  private static Roots roots(LyapunovFunctions functions) {
    return new Roots(
        functions.parts().stream().map(SubsystemFunction::back).toList(),
        Arrays.stream(functions.exponents()).map(e -> -e).toArray());
  }

  /** The longest proof for given functions, with the best slacks and multipliers. */
  static Optional<CommonProof> proofOf(LyapunovFunctions functions) {
    CommonForm form = form(functions.system());
    Coupling coupling = functions.system().coupling();
    return new CommonSearch(form, roots(functions), /* free= */ false, tolerance(form))
        .run(typical(coupling), coupling.limit(), proof -> {});
  }

  /**
   * Functions to search from, which suit any units.
   *
   * @throws ArithmeticException if a subsystem is too ill-conditioned for them
   */
  public static LyapunovFunctions start(Analysis analysis) {
    return analysis.modal().levelled(typical(analysis.system().coupling()));
  }

  /**
   * Searches for the best functions, and passes on each better one. Their margins need no further
   * work.
   *
   * @param accuracy the relative accuracy that is enough, or 0 for all that is affordable
   */
  public static void improve(
      LyapunovFunctions start, double accuracy, Consumer<LyapunovFunctions> listener) {
    CoupledSystem system = start.system();
    CommonForm form = form(system);
    new CommonSearch(form, roots(start), /* free= */ true, Math.max(accuracy, tolerance(form)))
        .run(
            typical(system.coupling()),
            system.coupling().limit(),
            proof -> functions(system, proof).ifPresent(listener));
  }

  private static Optional<LyapunovFunctions> functions(CoupledSystem system, CommonProof proof) {
    try {
      List<DMatrixRMaj> h =
          proof.w().blocks().stream()
              .map(root -> Matrices.gram(Matrices.invertUpper(root)))
              .toList();
      return Optional.of(
          LyapunovFunctions.ofH(system, h)
              .raised(Arrays.stream(proof.w().exponents()).map(e -> -e).toArray())
              .provedBy(proof));
    } catch (ArithmeticException illConditioned) {
      return Optional.empty();
    }
  }

  /** A certificate for all couplings up to the nominal one, if the best functions give one. */
  public static Optional<RobustCertificate> upToNominal(Analysis analysis, Subject subject) {
    CoupledSystem system = analysis.system();
    double nominal = Math.abs(system.coupling().nominal());
    return new CommonSearch(
            form(system), roots(start(analysis)), /* free= */ true, 100 * LONG_TOLERANCE)
        .upTo(nominal)
        .map(proof -> certificate(subject, system, proof));
  }

  static RobustCertificate certificate(Subject subject, CoupledSystem system, CommonProof proof) {
    RobustCertificate certificate =
        new RobustCertificate(
            subject, system.uncertainty(), 0, proof.end(), false, List.of(proof.cell()));
    RobustCheck.requireCover(certificate);
    return certificate;
  }
}
