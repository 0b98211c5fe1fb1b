package io.ximax.model.robust;

import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.RobustCheck;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/**
 * What Lyapunov cells prove from ξ = 0, on their way to the worst case. If a short try does not get
 * there, it goes by stages, so that whatever the budget or the clock cuts off, the last stage
 * stands. One thread's.
 */
final class Coverage {
  /** Multiply-adds in all, and the share of them that the first try gets. */
  static final double BUDGET = 9e10;

  private static final double FIRST_TRY = 0.02;

  /** As shares of the aim. */
  private static final double[] STAGES = {
    1.0 / 4096, 1.0 / 128, 1.0 / 16, 0.25, 0.5, 0.75, 0.9, 0.98, 1
  };

  /** Makes a search between two couplings, which books its work. */
  interface Searches {
    CellSearch between(double from, double to, LongAdder work);
  }

  private final Subject subject;
  private final Uncertainty uncertainty;
  private final boolean absolute;
  private final Aim aim;
  private final Searches searches;

  private final LongAdder work = new LongAdder();
  private final List<RobustCertificate.Cell> cells = new ArrayList<>();
  private double target;
  private double reached;
  private boolean spent;

  Coverage(Subject subject, Uncertainty uncertainty, boolean absolute, Aim aim, Searches searches) {
    this.subject = subject;
    this.uncertainty = uncertainty;
    this.absolute = absolute;
    this.aim = aim;
    this.searches = searches;
    target = aim.target();
  }

  private double heed(double[] unstable) {
    target = Math.min(target, aim.heedNear(unstable));
    return target;
  }

  /**
   * Keeps cells that reach farther. In absolute coordinates they replace the earlier ones, and
   * otherwise they adjoin them.
   */
  void keep(double end, List<RobustCertificate.Cell> found) {
    if (end > reached) {
      reached = end;
      if (absolute) {
        cells.clear();
      }
      cells.addAll(found);
    }
  }

  void extend() {
    if (isComplete()
        || reach(target, FIRST_TRY * BUDGET, /* inPart= */ false)
        || (Work.isOver() && reached > 0)) {
      return;
    }
    for (double stage : STAGES) {
      // The first stage is short, and is what gives a stopped run any margin. Its share comes on
      // top of what the first try spent, which a batch of cells can take far past its own.
      Supplier<Boolean> step =
          () ->
              reach(
                  stage * target,
                  reached == 0 ? (double) work.sum() + FIRST_TRY * BUDGET : BUDGET,
                  /* inPart= */ true);
      if (stage * target > reached && !(reached == 0 ? Work.regardless(step) : step.get())) {
        return;
      }
    }
  }

  /** Returns whether it gets there, or to an aim that has come down meanwhile. */
  private boolean reach(double end, double budget, boolean inPart) {
    CellSearch search = searches.between(absolute ? 0 : reached, end, work);
    double proved = search.run(budget, this::heed);

    boolean whole = proved >= Math.min(end, target);
    boolean fits = cells.size() + search.cells().size() <= RobustCertificate.MOST_CELLS;
    spent = search.isSpent() || !fits;
    if (fits && (whole || inPart || absolute || Work.isOver())) {
      keep(proved, search.cells());
    }
    return fits && whole;
  }

  private boolean isComplete() {
    return reached >= target;
  }

  boolean isSpent() {
    return spent;
  }

  Optional<RobustCertificate> certificate() {
    return reached > 0
        ? Optional.of(certificate(subject, uncertainty, absolute, 0, reached, cells))
        : Optional.empty();
  }

  /**
   * Takes cells that have each been confirmed, and leaves out those that the claim does not need.
   */
  static RobustCertificate certificate(
      Subject subject,
      Uncertainty uncertainty,
      boolean absolute,
      double from,
      double to,
      List<RobustCertificate.Cell> cells) {
    Region region = Region.of(uncertainty, from, to, absolute);
    RobustCertificate certificate =
        new RobustCertificate(
            subject,
            uncertainty,
            from,
            to,
            absolute,
            cells.stream().filter(cell -> region.clip(cell.box()) != null).toList());
    RobustCheck.requireCover(certificate);
    return certificate;
  }
}
