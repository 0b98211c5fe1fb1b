package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.certificate.exact.Routh;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.List;

/**
 * A proof of stability in format 2. The system is block triangular in some groups of states, so it
 * is stable where each group is. Each group has its own adjoining cells of ξ.
 */
@Internal
public record CellCertificate(Subject subject, List<Group> groups) implements Evidence {
  /** States, counted from 0, whose rows have entries only in their own and in earlier groups. */
  public record Group(int[] states, List<Cell> cells) {}

  /**
   * An interval of the signed ξ, with one W for all of it, or one at each end and a line between. A
   * single point of a small group may have none, and is then decided by Routh's test.
   */
  public record Cell(double from, double to, List<double[][]> w) {}

  /** Checks the shape alone. */
  public CellCertificate {
    Shapes.requireEachStateOnce(groups.stream().map(Group::states).toList(), subject.order());
    for (Group group : groups) {
      Shapes.require(!group.cells().isEmpty(), "a group has no cells");
      for (Cell cell : group.cells()) {
        Shapes.require(
            Double.isFinite(cell.from) && Double.isFinite(cell.to), "a cell must have finite ends");
        Shapes.require(cell.w().size() <= 2, "a cell has one W, or one for each end");
        Shapes.require(
            !cell.w().isEmpty()
                || (cell.from() == cell.to() && group.states().length <= Routh.MOST_STATES),
            "a cell without a W must be one point, of up to " + Routh.MOST_STATES + " states");
        Shapes.require(
            cell.w().stream().allMatch(w -> Shapes.order(w, "a W") == group.states().length),
            "a W must have a row for each state of its group");
      }
    }
  }

  /** The sign of the couplings that it is about. */
  double side() {
    return groups.stream().flatMap(g -> g.cells.stream()).anyMatch(cell -> cell.to < 0) ? -1 : 1;
  }

  @Override
  public double start() {
    double side = side();
    var starts = groups.stream().mapToDouble(group -> side * group.cells.get(0).from);
    return side * starts.max().orElseThrow() + 0.0;
  }

  @Override
  public double end() {
    double side = side();
    var ends = groups.stream().mapToDouble(g -> side * g.cells.get(g.cells.size() - 1).to);
    return side * ends.min().orElseThrow();
  }

  @Override
  public Evidence about(Subject other, Uncertainty declared) {
    return new CellCertificate(other, groups);
  }
}
