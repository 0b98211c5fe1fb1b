package io.ximax.model.inequality;

import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.lmi.SplitInequality;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.CoupledSystem;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A {@link SampledLmi} in which the system may change too, to first order. That is one step of the
 * path-following method for bilinear inequalities (Hassibi, How and Boyd 1999). One thread's, for
 * one use.
 */
public final class Linearization {
  /** The products of the two changes are dropped, so W may change only by this share. */
  private static final double RADIUS = 0.5;

  private static final double RELATIVE_GAP = 0.01;
  private static final double ABSOLUTE_GAP = 1e-8;

  /** A multiplier that is free in some direction is known only to about the root of this. */
  private static final double MULTIPLIER_GAP = 1e-5;

  /** A solution, and the gain in the logarithm of the margin that it promises. */
  public record Step(SdpSolution solution, double promise) {}

  private final SampledLmi lmi;
  private final List<DMatrixRMaj> values;

  Linearization(CuttingPlanes planes, Frame frame, Region box, SampledLmi.Freedom freedom) {
    lmi = planes.pose(frame, box, freedom);
    Formulation form = lmi.inequality().form();
    // A reference has no multipliers, so a solution is linearized around where there are any.
    values =
        form.inequality().channels() == 0
            ? Arrays.stream(form.inequality().orders()).mapToObj(Matrices::identity).toList()
            : lmi.values(lmi.problem().solve(MULTIPLIER_GAP, 0.01 * ABSOLUTE_GAP));
  }

  /** The problem, for adding the unknowns of the changes. */
  public Sdp problem() {
    return lmi.problem();
  }

  /**
   * Passes on what another system adds to each constraint, by the group of each subsystem's rows.
   */
  public void forEachChange(CoupledSystem other, int[] groups, SplitInequality.Changes changes) {
    lmi.forEachChange(
        lmi.inequality().of(other.family()),
        (posed, change) -> posed.forEachChange(change, values, groups, changes));
  }

  public Step solve() {
    lmi.confine(RADIUS);
    SdpSolution solution = lmi.problem().solve(RELATIVE_GAP, ABSOLUTE_GAP);
    double fall = -lmi.slope(solution) * lmi.inequality().box().high()[0];
    return new Step(
        solution,
        solution.objective() <= 0
            ? 0
            : fall > 0 ? StrictMath.log1p(solution.objective() / fall) : 1);
  }
}
