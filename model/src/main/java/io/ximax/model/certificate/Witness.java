package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Uncertainty;
import java.util.Arrays;
import java.util.List;

/**
 * A proof of instability. If the Lyapunov inequality holds for a symmetric X with vᵀX v &lt; 0,
 * then by the inertia theorem a mode lies beyond the level that the inequality is taken at. A small
 * group may have an empty X and v, and then fails Routh's test at a level beyond the boundary.
 *
 * @param at the signed ξ
 * @param groups as in a {@link CellCertificate}
 * @param group the one that has the mode, counted from 0
 * @param level a real part, or in discrete time a magnitude
 */
@Internal
public record Witness(
    Subject subject,
    double at,
    List<int[]> groups,
    int group,
    double level,
    double[][] x,
    double[] v)
    implements Evidence {
  /** Checks the shape alone. */
  public Witness {
    Shapes.requireEachStateOnce(groups, subject.order());
    Shapes.require(group >= 0 && group < groups.size(), "the witness names no group");
    Shapes.require(
        v.length == x.length
            && (x.length == 0
                ? groups.get(group).length <= Hurwitz.MOST_STATES
                : Shapes.order(x, "X") == groups.get(group).length),
        "X and v must have a row for each state of their group, and only one of up to "
            + Hurwitz.MOST_STATES
            + " states may go without them");
    Shapes.require(
        Double.isFinite(at)
            && Double.isFinite(level)
            && Arrays.stream(v).allMatch(Double::isFinite),
        "the witness holds a number that is not finite");
  }

  boolean hasMatrix() {
    return x.length > 0;
  }

  @Override
  public double start() {
    return at;
  }

  @Override
  public double end() {
    return at;
  }

  @Override
  public Witness about(Subject other, Uncertainty declared) {
    return new Witness(other, at, groups, group, level, x, v);
  }
}
