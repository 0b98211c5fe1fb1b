package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Uncertainty;
import java.util.Arrays;
import java.util.List;

/**
 * A proof of instability. If the Lyapunov inequality holds for a symmetric X with vᵀX v &lt; 0,
 * then by the inertia theorem a mode lies beyond the level that the inequality is taken at.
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
        Shapes.order(x, "X") == groups.get(group).length && v.length == x.length,
        "X and v must have a row for each state of their group");
    Shapes.require(
        Double.isFinite(at)
            && Double.isFinite(level)
            && Arrays.stream(v).allMatch(Double::isFinite),
        "the witness holds a number that is not finite");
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
