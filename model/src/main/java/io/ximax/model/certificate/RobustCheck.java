package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.certificate.RobustCertificate.Cell;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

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
    Optional<String> failure = Rejection.of(() -> checkCover(certificate));
    if (failure.isPresent()) {
      throw new ArithmeticException(
          "the exact check does not confirm the margin: " + failure.get());
    }
  }

  private static void checkCover(RobustCertificate certificate) {
    Uncertainty uncertainty = certificate.uncertainty();
    List<Cell> cells = certificate.cells();
    Region region =
        Region.of(uncertainty, certificate.from(), certificate.to(), certificate.absolute());
    Rejection.unless(
        region.isTiledBy(cells.stream().map(Cell::box).toList()),
        "its cells do not cover the couplings and the ranges that it claims, or they overlap");
    for (int k = 0; k < uncertainty.parameters().size(); k++) {
      int axis = k + 1;
      Uncertainty.Parameter parameter = uncertainty.parameters().get(k);
      Rejection.unless(
          !parameter.varying()
              || cells.stream().allMatch(cell -> isCommonAlong(axis, region, cell)),
          "%s is said to vary in time, but W changes with it, which proves stability for its"
              + " constant values alone",
          parameter.name());
    }
  }

  static void check(RobustCertificate certificate) {
    checkCover(certificate);
    Subject subject = certificate.subject();
    Uncertainty uncertainty = certificate.uncertainty();
    List<Cell> cells = certificate.cells();
    var inequality = new CellInequality(subject, uncertainty, certificate.absolute());
    Parallel.forEach(
        cells.size(),
        CELL_WORK * cells.size(),
        k -> {
          var doubt = inequality.check(cells.get(k), CheckBudget.full(), /* thorough= */ true);
          if (doubt != null) {
            double at = uncertainty.side() * cells.get(k).box().at(doubt.shares())[0] + 0.0;
            throw new Rejection(
                "cell %s fails near a coupling of %s: %s", k + 1, Numbers.format(at), doubt.why());
          }
        });
  }

  private static boolean isCommonAlong(int axis, Region region, Cell cell) {
    return cell.box().low()[axis] <= region.low()[axis]
        && cell.box().high()[axis] >= region.high()[axis]
        && Arrays.stream(cell.moves()).noneMatch(moving -> moving == axis);
  }
}
