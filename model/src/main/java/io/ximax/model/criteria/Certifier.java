package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.certificate.BlockCertificate;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verdict;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Turns the margin of any criterion into a {@link Certificate}, and has it verified exactly. */
public final class Certifier {
  /** The share of the margin that is covered. At the margin itself the inequality is singular. */
  private static final double COVERAGE = 0.9999;

  /** How far an interval is split, where floating point or else the exact check tries its parts. */
  private static final int DEEPEST = 60;

  private static final int DEEPEST_EXACTLY = 14;
  private static final int MOST_PIECES = 2000;

  /** Weights up to this size, and down to its inverse, leave room for W in doubles. */
  private static final double GREATEST_WEIGHT = 1e250;

  private final Subject subject;
  private final Criterion criterion;
  private final LyapunovFunctions functions;
  private final boolean small;
  private final List<BlockCertificate.Piece> pieces = new ArrayList<>();

  private Certifier(Model model, double[] gains, Criterion criterion, LyapunovFunctions functions) {
    subject = Subjects.of(model, gains, functions.system());
    this.criterion = criterion;
    this.functions = functions.withAllowance(functions.parts().get(0).allowance().halved());
    small = subject.order() <= Limits.DENSE_CERTIFICATE_STATES;
  }

  /**
   * Returns a verified certificate in format 1 for 99.99% of the margin, and up to the nominal
   * coupling if that lies within the margin. The one exception is a long cascade, whose weights
   * leave the range of doubles: its certificate ends where they still fit. An {@code Assessor}
   * covers that in full. Where a coefficient of the system is no double, format 1 holds the nearest
   * one, and the pieces have been verified for both.
   *
   * @param gains the gains at which the functions' system was formed from the model
   * @throws ArithmeticException if the margin is 0, or the exact check does not confirm it
   * @throws UnsupportedOperationException for what format 1 cannot express: the full criterion,
   *     discrete time, neutral modes, uncertain parameters, cones, links, exponents, and more than
   *     2,000 states
   */
  public static Certificate certify(
      Model model, double[] gains, Criterion criterion, LyapunovFunctions functions) {
    if (!functions.system().uncertainty().isEmpty()) {
      throw needsFormatTwo();
    }
    Margin margin = criterion.margin(functions);
    Certifier certifier = new Certifier(model, gains, criterion, functions);
    double nominal = certifier.nominal(margin);
    double end = Math.max(COVERAGE * margin.value(), nominal);
    double reach = end;
    while (reach > 1e-30 * end && certifier.plainWeights(reach) == null) {
      reach = reach > nominal ? Math.max(nominal, reach / 2) : reach / 2;
    }
    BlockCertificate proof = certifier.upTo(reach, /* plain= */ true);
    Optional<Certificate> exact = proof.inFormatOne();
    return exact.orElseGet(
        () -> verified(proof.roundedToFormatOne().orElseThrow(Certifier::needsFormatTwo)));
  }

  private static <T extends Evidence> T verified(T certificate) {
    Verdict verdict = Verifier.verify(certificate);
    if (!verdict.verified()) {
      throw new ArithmeticException(
          "the exact check does not confirm the margin: " + verdict.explanation());
    }
    return certificate;
  }

  /** What a caller is told who asks for format 1 in vain. */
  @Internal
  public static UnsupportedOperationException needsFormatTwo() {
    return new UnsupportedOperationException(
        "this proof needs format 2 or later; take it from the design's assessment");
  }

  /**
   * The whole certificate, for functions that have their margin already.
   *
   * @param forced whether format 1 is used, where it can be, even above its usual size
   */
  @Internal
  public static Evidence certify(
      Model model,
      double[] gains,
      Criterion criterion,
      LyapunovFunctions functions,
      Margin margin,
      boolean forced) {
    Certifier certifier = new Certifier(model, gains, criterion, functions);
    boolean plain =
        certifier.small || (forced && certifier.subject.order() <= Limits.FORCED_STATES);
    double usual = COVERAGE * margin.value();
    double nominal = certifier.nominal(margin);
    try {
      return certifier.evidenceUpTo(Math.max(usual, nominal), plain);
    } catch (ArithmeticException tooNearTheMargin) {
      if (nominal <= usual) {
        throw tooNearTheMargin;
      }
      return certifier.evidenceUpTo(usual, plain);
    }
  }

  private Evidence evidenceUpTo(double end, boolean plain) {
    if (!functions.system().uncertainty().isEmpty()) {
      return criterion instanceof QuadraticCriterion
          ? QuadraticSearch.certificate(subject, functions.system(), functions.cell().orElseThrow())
          : AggregateCells.upTo(subject, functions, end);
    }
    BlockCertificate certificate = upTo(end, plain);
    Optional<Certificate> older = plain ? certificate.inFormatOne() : Optional.empty();
    return older.isPresent() ? older.get() : certificate;
  }

  /** The magnitude of the nominal coupling if it lies within the margin, and else 0. */
  private double nominal(Margin margin) {
    if (margin.value() == 0) {
      throw new ArithmeticException("a margin of 0 has no certificate");
    }
    Coupling coupling = functions.system().coupling();
    return margin.reaches(coupling) ? Math.abs(coupling.nominal()) : 0;
  }

  /** A plain certificate does without exponents where it can. */
  private BlockCertificate upTo(double end, boolean plain) {
    pieces.clear();
    cover(0, end, plain, 0);
    BlockCertificate certificate = new BlockCertificate(subject, List.copyOf(pieces));
    // The one piece of a large system has just passed this very check.
    return small || pieces.size() > 1 ? verified(certificate) : certificate;
  }

  private double @Nullable [] plainWeights(double xi) {
    double[] weights = criterion.weights(functions, xi);
    return Arrays.stream(weights).allMatch(d -> d > 1 / GREATEST_WEIGHT && d < GREATEST_WEIGHT)
        ? weights
        : null;
  }

  /**
   * Tries the weights of the far end and of the middle on the whole interval, and then halves it.
   */
  private void cover(double from, double to, boolean plain, int depth) {
    double middle = 0.5 * (from + to);
    for (double anchor : new double[] {to, middle}) {
      double[] weights = plain ? plainWeights(anchor) : null;
      LyapunovFunctions weighted =
          weights == null
              ? functions.raised(criterion.logWeights(functions, anchor))
              : functions.weighted(weights);
      BlockCertificate.Piece piece = piece(weighted, from, to);
      if (small ? seemsToHold(weighted, from, to) : Verifier.holds(subject, piece)) {
        pieces.add(piece);
        return;
      }
    }
    if (depth == (small ? DEEPEST : DEEPEST_EXACTLY) || pieces.size() == MOST_PIECES) {
      throw new ArithmeticException(
          "no certificate was found near a coupling of magnitude " + middle);
    }
    cover(from, middle, plain, depth + 1);
    cover(middle, to, plain, depth + 1);
  }

  private static BlockCertificate.Piece piece(LyapunovFunctions weighted, double from, double to) {
    double side = weighted.system().coupling().side();
    return new BlockCertificate.Piece(
        from == 0 ? 0 : side * from,
        side * to,
        weighted.parts().stream()
            .map(part -> Matrices.toRows(Matrices.gram(Matrices.transpose(part.back()))))
            .toList(),
        Arrays.stream(weighted.exponents()).map(exponent -> -exponent).toArray());
  }

  /** Either way of allowing for rounding is enough, and criteria differ in which they take. */
  private static boolean seemsToHold(LyapunovFunctions weighted, double from, double to) {
    return Stream.<Function<SubsystemFunction, DMatrixRMaj>>of(
            SubsystemFunction::normalized, SubsystemFunction::graded)
        .anyMatch(
            block ->
                weighted.pencil(block).dissipation(/* guarded= */ false).holdsOn(from, to, 10));
  }
}
