package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.document.Numbers;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides a {@link RobustCertificate}: that its cells cover its region, and that each holds. */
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
                        CheckBudget.full(),
                        /* thorough= */ true)));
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
}
