package io.ximax.model.criteria;

import io.ximax.model.Internal;
import io.ximax.model.certificate.CellCertificate;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Subject;
import io.ximax.model.certificate.Verdict;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** Turns the margin of any criterion into a {@link Certificate}, and has it verified exactly. */
public final class Certifier {
  /** The share of the margin that is covered. At the margin itself the inequality is singular. */
  private static final double COVERAGE = 0.9999;

  private static final int MOST_PIECES = 2000;

  private final Criterion criterion;
  private final LyapunovFunctions functions;
  private final List<Certificate.Piece> pieces = new ArrayList<>();

  private Certifier(Criterion criterion, LyapunovFunctions functions) {
    this.criterion = criterion;
    this.functions = functions.withAllowance(functions.parts().get(0).allowance().halved());
  }

  /**
   * Returns a verified certificate for 99.99% of the margin, and up to the nominal coupling if that
   * lies within the margin. The one exception is a long cascade, whose weights leave the range of
   * doubles: its certificate ends where they still fit.
   *
   * @param gains the gains at which the functions' system was formed from the model
   * @throws ArithmeticException if the margin is 0, or the exact check does not confirm it
   * @throws UnsupportedOperationException for the full criterion, discrete time or neutral modes,
   *     which format 1 cannot express. An {@code Assessor} certifies those too
   */
  public static Certificate certify(
      Model model, double[] gains, Criterion criterion, LyapunovFunctions functions) {
    return inFormatOne(certify(model, gains, criterion, functions, criterion.margin(functions)));
  }

  @Internal
  public static Certificate inFormatOne(Evidence evidence) {
    if (evidence instanceof Certificate certificate) {
      return certificate;
    }
    throw new UnsupportedOperationException(
        "this proof needs format 2; take it from the design's assessment");
  }

  /** The same in whichever format it needs, where the functions have their margin already. */
  @Internal
  public static Evidence certify(
      Model model,
      double[] gains,
      Criterion criterion,
      LyapunovFunctions functions,
      Margin margin) {
    CoupledSystem system = functions.system();
    if (margin.value() == 0) {
      throw new ArithmeticException("a margin of 0 has no certificate");
    }
    double nominal = margin.reaches(system.coupling()) ? Math.abs(system.coupling().nominal()) : 0;
    Certifier certifier = new Certifier(criterion, functions);
    certifier.cover(
        0, certifier.representable(Math.max(COVERAGE * margin.value(), nominal), nominal), 0);

    Evidence certificate = certifier.evidence(Subjects.of(model, gains, system));
    Verdict verdict = Verifier.verify(certificate);
    if (!verdict.verified()) {
      throw new ArithmeticException(
          "the exact check does not confirm the margin: " + verdict.explanation());
    }
    return certificate;
  }

  private Evidence evidence(Subject subject) {
    if (!subject.isDiscrete() && subject.reduction() == null) {
      return subject.provedBy(pieces);
    }
    List<CellCertificate.Cell> cells = new ArrayList<>();
    for (Certificate.Piece piece : pieces) {
      DMatrixRMaj w = Matrices.blockDiagonal(piece.w().stream().map(DMatrixRMaj::new).toList());
      cells.add(
          new CellCertificate.Cell(
              piece.from(), piece.to(), Collections.singletonList(Matrices.toRows(w))));
    }
    return new CellCertificate(
        subject,
        List.of(new CellCertificate.Group(IntStream.range(0, subject.order()).toArray(), cells)));
  }

  /** Either way of allowing for rounding is enough, and criteria differ in which they take. */
  private static boolean holds(LyapunovFunctions weighted, double from, double to) {
    return Stream.<Function<SubsystemFunction, DMatrixRMaj>>of(
            SubsystemFunction::normalized, SubsystemFunction::graded)
        .anyMatch(
            block ->
                weighted.pencil(block).dissipation(/* guarded= */ false).holdsOn(from, to, 10));
  }

  /** Halves an end until its weights fit, and passes the nominal coupling on the way. */
  private double representable(double end, double nominal) {
    double reach = end;
    while (reach > 1e-30 * end
        && !Arrays.stream(criterion.weights(functions, reach))
            .allMatch(weight -> weight > 1e-250 && weight < 1e250)) {
      reach = reach > nominal ? Math.max(nominal, reach / 2) : reach / 2;
    }
    return reach;
  }

  /**
   * Tries the weights of the far end and of the middle on the whole interval, and then halves it.
   */
  private void cover(double from, double to, int depth) {
    double middle = 0.5 * (from + to);
    for (double anchor : new double[] {to, middle}) {
      LyapunovFunctions weighted = functions.weighted(criterion.weights(functions, anchor));
      if (holds(weighted, from, to)) {
        double side = functions.system().coupling().side();
        List<double[][]> w =
            weighted.parts().stream()
                .map(part -> Matrices.toRows(Matrices.gram(Matrices.transpose(part.back()))))
                .toList();
        pieces.add(new Certificate.Piece(from == 0 ? 0 : side * from, side * to, w));
        return;
      }
    }
    if (depth == 60 || pieces.size() == MOST_PIECES) {
      throw new ArithmeticException(
          "no certificate was found near a coupling of magnitude " + middle);
    }
    cover(from, middle, depth + 1);
    cover(middle, to, depth + 1);
  }
}
