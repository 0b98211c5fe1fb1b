package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.work.Parallel;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides a {@link RobustCertificate}, and words the claims about uncertain systems. */
@Internal
public final class RobustCheck {

  /** About the multiply-adds that a cell is worth. */
  private static final double CELL_WORK = 1e7;

  private RobustCheck() {}

  /**
   * For a certificate whose cells have each been confirmed, checks the rest.
   *
   * @throws ArithmeticException if they do not cover what it claims
   */
  public static void requireCover(RobustCertificate certificate) {
    String failure = checkCover(certificate);
    if (failure != null) {
      throw new ArithmeticException("the exact check does not confirm the margin: " + failure);
    }
  }

  private static @Nullable String checkCover(RobustCertificate certificate) {
    Uncertainty uncertainty = certificate.uncertainty();
    List<RobustCertificate.Cell> cells = certificate.cells();
    Region region =
        Region.of(uncertainty, certificate.from(), certificate.to(), certificate.absolute());
    if (!region.isTiledBy(cells.stream().map(RobustCertificate.Cell::box).toList())) {
      return "its cells do not cover the couplings and the ranges that it claims, or they overlap";
    }
    for (int axis = 1; axis < region.axes(); axis++) {
      Uncertainty.Parameter parameter = uncertainty.parameters().get(axis - 1);
      if (parameter.varying() && !isCommonAlong(axis, region, cells)) {
        return "%s is said to vary in time, but W changes with it, which proves stability for its constant values alone"
            .formatted(parameter.name());
      }
    }
    return null;
  }

  /** Returns why it fails, or null if it holds. */
  static @Nullable String check(RobustCertificate certificate) {
    String failure = checkCover(certificate);
    if (failure != null) {
      return failure;
    }
    Uncertainty uncertainty = certificate.uncertainty();
    List<RobustCertificate.Cell> cells = certificate.cells();
    List<Channel> channels = Channel.of(certificate.subject(), uncertainty);
    List<Optional<CellInequality.Doubt>> doubts =
        Parallel.map(
            cells.size(),
            CELL_WORK * cells.size(),
            k ->
                Optional.ofNullable(
                    CellInequality.check(
                        certificate.subject(),
                        uncertainty,
                        channels,
                        certificate.absolute(),
                        cells.get(k),
                        Patience.full())));
    for (int k = 0; k < cells.size(); k++) {
      CellInequality.Doubt doubt = doubts.get(k).orElse(null);
      if (doubt != null) {
        return "cell %s fails near a coupling of %s: %s"
            .formatted(
                k + 1,
                Numbers.format(uncertainty.side() * cells.get(k).box().at(doubt.shares())[0] + 0.0),
                doubt.why());
      }
    }
    return null;
  }

  private static boolean isCommonAlong(
      int axis, Region region, List<RobustCertificate.Cell> cells) {
    return cells.stream()
        .allMatch(
            cell ->
                cell.box().low()[axis] <= region.low()[axis]
                    && cell.box().high()[axis] >= region.high()[axis]
                    && Arrays.stream(cell.moves()).noneMatch(moving -> moving == axis));
  }

  /** What may vary, how far, and whether in time. It follows the claim about the coupling. */
  static String allowances(RobustCertificate certificate) {
    Uncertainty uncertainty = certificate.uncertainty();
    double scale =
        uncertainty.nominal() == 0 ? 0 : certificate.to() / Math.abs(uncertainty.nominal());
    List<String> parts = new ArrayList<>();
    for (Uncertainty.Parameter p : uncertainty.parameters()) {
      parts.add(
          (p.varying()
                  ? "%s varying in time in any way from %s to %s"
                  : "any constant %s from %s to %s")
              .formatted(
                  p.name(),
                  inwards(p.scaled(p.min(), scale), p.nominal()),
                  inwards(p.scaled(p.max(), scale), p.nominal())));
    }
    var bounds =
        uncertainty.cones().stream().mapToDouble(cone -> scale * cone.bound()).summaryStatistics();
    if (bounds.getCount() > 0) {
      parts.add(
          "any nonlinear or time-varying input within "
              + (bounds.getCount() == 1
                  ? "its cone, of bound " + inwards(bounds.getMax(), 0)
                  : "each of its %s cones, of %s times the stated bounds"
                      .formatted(bounds.getCount(), inwards(scale, 0))));
    }
    if (uncertainty.hasLinks()) {
      parts.add(
          "each link failing or varying in time by itself, at any factor from -%1$s to %1$s, while each subsystem's own block stays as it is"
              .formatted(inwards(certificate.to(), 0)));
    }
    boolean shrinking =
        certificate.from() < certificate.to()
            && !certificate.absolute()
            && (bounds.getCount() > 0 || !uncertainty.parameters().isEmpty());
    return (shrinking ? ", with ranges that grow in step with it, at the last " : ", with ")
        + String.join(", and ", parts);
  }

  /**
   * Seven digits, rounded towards another value, so that the words claim no more than the proof.
   */
  private static String inwards(double end, double inner) {
    return Double.isFinite(end)
        ? Numbers.format(
            new BigDecimal(Double.toString(end))
                .round(new MathContext(7, end > inner ? RoundingMode.FLOOR : RoundingMode.CEILING))
                .doubleValue())
        : Double.toString(end);
  }

  static String values(RobustWitness witness) {
    return IntStream.range(0, witness.values().length)
        .mapToObj(
            k ->
                witness.uncertainty().parameters().get(k).name()
                    + " = "
                    + Numbers.exact(witness.values()[k]))
        .collect(Collectors.joining(", ", ", with the constant values ", ""));
  }
}
